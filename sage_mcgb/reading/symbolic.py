"""Read the symbolic expressions of Sage and of SymPy, through one view of their trees."""

from __future__ import annotations

import operator
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Expression

from ..core.rings.fields import spelled_out
from .arithmetic import Refusal, short_decimal

#: What stands on top of an expression, and its operands.
Top = tuple[str, Sequence[Any]]

_RELATIONS = {"eq": "=", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}


def is_sympy(given: object, kind: str = "Basic") -> bool:
    """Tell whether something is of a class of SymPy, without loading SymPy."""
    return "sympy" in sys.modules and isinstance(given, getattr(sys.modules["sympy"], kind))


def is_symbolic(given: object) -> bool:
    """Tell whether something is an expression or a relation."""
    return isinstance(given, Expression) or is_sympy(given)


def symbols(expression: Any) -> list[str]:
    """Return the names in an expression."""
    found = expression.free_symbols if is_sympy(expression) else expression.variables()
    return [spelled_out(str(symbol)) for symbol in found]


def is_nonnegative(expression: Any) -> bool:
    """Tell whether an expression is known to be positive or zero."""
    return bool(expression.is_nonnegative if is_sympy(expression) else expression.is_positive())


def node(expression: object) -> Top:
    """Return what stands on top: "name", "number", a sign or the name of a function, and its operands."""
    return _sympy_node(expression) if is_sympy(expression) else _sage_node(expression)


def _exponent(number: Any) -> Any:
    """Return an exponent as a rational number; ``None`` if it is none, or is no short decimal."""
    number = py_scalar_to_element(number)
    if number.parent().is_exact():
        return QQ(number) if number in QQ else None
    return (short_decimal(number) or [None])[0]


def _sage_node(expression: Any) -> Top:
    from sage.symbolic.operators import add_vararg, mul_vararg

    if expression.is_symbol():
        return "name", [spelled_out(str(expression))]
    if expression.is_numeric():
        return "number", [py_scalar_to_element(expression.pyobject())]
    head, operands = expression.operator(), expression.operands()
    if expression.is_relational():
        return _RELATIONS[head.__name__], operands
    if (
        head is operator.pow
        and operands[1].is_numeric()
        and (power := _exponent(operands[1].pyobject())) is not None
    ):
        return "^", [operands[0], power]
    if head in (add_vararg, mul_vararg):
        return "+" if head is add_vararg else "*", operands
    return "other" if head in (None, operator.pow) else str(head), operands


def _sympy_node(expression: Any) -> Top:
    if is_sympy(expression, "Poly"):
        if getattr(expression.domain, "domain", expression.domain).is_FiniteField:
            raise Refusal("this Poly has a modulus; pass its as_expr(), and the field as field=")
        expression = expression.as_expr()
    if expression.is_Symbol and expression.is_commutative:
        return "name", [spelled_out(str(expression))]
    if expression.is_Rational:
        return "number", [QQ((int(expression.p), int(expression.q)))]
    if expression.is_Float:
        from sage.rings.real_mpfr import RealField

        sign, digits, shift, _ = expression._mpf_
        floats = RealField(expression._prec)  # Sage 9.5 has no shift by a negative number
        return "number", [floats((-1) ** sign * int(digits)) * floats(2) ** int(shift)]
    if expression.is_Relational:
        return expression.rel_op.replace("==", "="), expression.args
    if (
        expression.is_Pow
        and (expression.exp.is_Rational or expression.exp.is_Float)
        and (power := _exponent(_sympy_node(expression.exp)[1][0])) is not None
    ):
        return "^", [expression.base, power]
    if expression.is_Add or expression.is_Mul:
        return "+" if expression.is_Add else "*", expression.args
    is_function = expression.args and not expression.is_Pow
    return type(expression).__name__ if is_function else "other", expression.args


def constant(expression: Any, head: str, shown: str) -> Any:
    """Return an exact constant as an expression of Sage, and refuse anything else."""
    from sage.symbolic.ring import SR

    if symbols(expression):
        cause = (
            f"{shown} is not a polynomial"
            if head == "other"
            else f"{head} is a function that is not read, so {shown} is not a polynomial"
        )
        raise Refusal(f"{cause}; use a new name for it, with an equation that defines it")
    with suppress(TypeError, ValueError, AttributeError, NotImplementedError):
        exact = SR(expression._sage_()) if is_sympy(expression) else expression
        if exact.is_exact():
            return exact
    raise Refusal(f"the constant {shown} is inexact, or no number; put a parameter in its place")
