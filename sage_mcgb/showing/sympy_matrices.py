"""A ``Piecewise`` of matrices that SymPy's ``lambdify`` turns into a function which is right on every case.

SymPy's own code for NumPy evaluates all cases, and so divides by zero at just the special points. This module needs SymPy,
and is imported only for an export.
"""

from __future__ import annotations

from typing import Any

import sympy

from ..core.rings.protocols import Symbolic


def _as_code(expression: Any, printer: Any) -> str:
    """Write an expression for NumPy. Square roots are complex, and a sum over roots finds them numerically."""

    def complex_root(power: Any) -> Symbolic:
        return sympy.Symbol(f"complex({printer._print(power.base)})") ** power.exp

    def summed(total: Any) -> Symbolic:
        (name,), term = total.fun.variables, total.fun.expr
        polynomial = printer._print(total.poly.all_coeffs())
        roots = f"{printer._module_format('numpy.roots')}({polynomial})"
        return sympy.Symbol(f"sum([{printer._print(term)} for {printer._print(name)} in {roots}])")

    plain = expression.replace(lambda e: isinstance(e, sympy.RootSum), summed)
    plain = plain.replace(lambda e: e.is_Pow and e.exp.is_Rational and e.exp.q > 1, complex_root)
    code = printer._print(plain)
    return (
        code if plain == expression else f"{printer._module_format('numpy.real_if_close')}({code})"
    )


class MatrixPiecewise(sympy.Piecewise):
    """Its code evaluates only the case that holds."""

    def _numpycode(self, printer: Any) -> str:
        cases = (
            f"{_as_code(value, printer)} if {printer._print(where)} else "
            for value, where in self.args
        )
        return f"({''.join(cases)}{printer._print(sympy.nan)})"

    def _sympystr(self, printer: Any) -> str:
        return f"Piecewise({printer.stringify(self.args, ', ')})"
