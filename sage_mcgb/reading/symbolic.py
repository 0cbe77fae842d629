"""Read the symbolic expressions of Sage and of SymPy, through one view of their trees."""

from __future__ import annotations

import operator
import sys
from collections.abc import Sequence
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Expression

from .arithmetic import Refusal

Node = tuple[str, Sequence[Any]]

_RELATIONS = {"eq": "=", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}


def is_sympy(given: Any, kind: str = "Basic") -> bool:
    """Tell whether something is of a class of SymPy, without loading SymPy."""
    return "sympy" in sys.modules and isinstance(given, getattr(sys.modules["sympy"], kind))


def is_symbolic(given: Any) -> bool:
    """Tell whether something is an expression or a relation."""
    return isinstance(given, Expression) or is_sympy(given)


def symbols(expression: Any) -> list[str]:
    """Return the names in an expression."""
    found = expression.free_symbols if is_sympy(expression) else expression.variables()
    return [str(symbol) for symbol in found]


def node(expression: Any) -> Node:
    """Return what stands on top: "name", "number", "other" or a sign, and its operands."""
    return _sympy_node(expression) if is_sympy(expression) else _sage_node(expression)


def _sage_node(expression: Any) -> Node:
    from sage.symbolic.operators import add_vararg, mul_vararg

    if expression.is_symbol():
        return "name", [str(expression)]
    if expression.is_numeric():
        return "number", [py_scalar_to_element(expression.pyobject())]
    head, operands = expression.operator(), expression.operands()
    if expression.is_relational():
        return _RELATIONS[head.__name__], operands
    if head is operator.pow and operands[1].is_integer() and operands[1].is_numeric():
        return "^", [operands[0], QQ(operands[1])]
    return "+" if head is add_vararg else "*" if head is mul_vararg else "other", operands


def _sympy_node(expression: Any) -> Node:
    if is_sympy(expression, "Poly"):
        if getattr(expression.domain, "domain", expression.domain).is_FiniteField:
            raise Refusal("this Poly has a modulus; pass its as_expr(), and the field as field=")
        expression = expression.as_expr()
    if expression.is_Symbol and expression.is_commutative:
        return "name", [str(expression)]
    if expression.is_Rational:
        return "number", [QQ((int(expression.p), int(expression.q)))]
    if expression.is_Float:
        return "number", [py_scalar_to_element(float(expression))]
    if expression.is_Relational:
        return expression.rel_op.replace("==", "="), expression.args
    if expression.is_Pow and expression.exp.is_Integer:
        return "^", [expression.base, QQ(int(expression.exp))]
    return "+" if expression.is_Add else "*" if expression.is_Mul else "other", expression.args


def constant(expression: Any, field: Any) -> Any:
    """Return an expression that is no polynomial as an element of the field, if it is one."""
    shown = str(expression)[:60]
    if symbols(expression):
        raise Refusal(
            f"{shown} is not a polynomial; use a new name for it, with an equation that defines it"
        )
    if not field.characteristic() and field is not QQ:
        try:
            exact = expression._sage_() if is_sympy(expression) else expression
            if exact.is_exact():
                return field(exact)
        except (TypeError, ValueError, AttributeError):
            pass
    raise Refusal(
        f"the constant {shown} does not lie in {field}; put a parameter in its place, or pass a "
        "field= that holds it"
    )
