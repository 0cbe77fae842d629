"""The one module that calls Singular. Each call leaves its global options as they were."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from heapq import nlargest
from importlib.util import find_spec
from operator import methodcaller, mul
from typing import Any

from sage.libs.singular.function import lib, singular_function
from sage.libs.singular.option import opt, opt_ctx
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal

from ...execution import interrupts
from . import flint, interpolation
from .division import reduce_tails
from .exponents import check_degree, degree, suits_slimgb, too_large
from .protocols import Poly, Ring

# Without returnSB, Singular 4.4.1 takes a shortcut modulo 32003 on lex and block orders,
# and returns a wrong basis when that prime is unlucky.
_REDUCING = opt_ctx(redSB=True, redTail=True, returnSB=True)
# With returnSB a lift computes all syzygies, which can take a thousand times as long.
_RAW = opt_ctx(redSB=False, redTail=False, returnSB=False)
_RELATIONS = opt_ctx(redSB=False, redTail=True, returnSB=False)
_LOCAL = opt_ctx(redSB=False, redTail=False, returnSB=True)

_LARGEST_HINT = 2**20  # Singular may hold a Hilbert series in 32 bits

leading_monomial = methodcaller("lm")


class _WithoutSearch:
    """Put a missing module into ``sys.modules`` as missing, for the length of one call.

    passagemath tries to import its Boolean polynomials for each list that Singular returns. Where
    they are not installed, that search of the disk outlasts a small Gröbner basis. The mark is
    removed again so that installing them later still works.
    """

    def __init__(self, package: str, module: str) -> None:
        self._marks: dict[str, Any] = {} if find_spec(package) else {f"{package}.{module}": None}

    def __enter__(self) -> None:
        sys.modules.update(self._marks)

    def __exit__(self, *error: object) -> None:
        for name in self._marks:
            sys.modules.pop(name, None)


_WITHOUT_SEARCH = _WithoutSearch("sage.rings.polynomial.pbori", "pbori")


class _Ideal(MPolynomialIdeal):
    """An argument for Singular that costs next to nothing to build. It has what Sage asks of one."""

    __hash__ = object.__hash__

    def __init__(self, ring: Ring, polys: Sequence[Poly]) -> None:
        self._ring, self._polys = ring, list(polys)

    def ring(self) -> Ring:
        return self._ring

    def gens(self) -> list[Poly]:
        return self._polys


@contextmanager
def _set_for(ring: Ring, options: Any) -> Iterator[None]:
    """Set Singular's options for one call, so that they do not depend on earlier calls.

    Singular keeps three options with each ring, and brings them back when it turns to that ring. Each
    can change the time of ``std`` tenfold. So we turn first, and then set all three: ``options`` has
    ``redTail``, and the other two are as for a new ring.
    """
    ring.gen().reduce(())
    field = ring.base_ring()
    with options, _WITHOUT_SEARCH:
        opt["redThrough"] = ring.term_order().name() in ("degrevlex", "deglex")
        opt["intStrategy"] = not (field.characteristic() and field.is_prime_field())
        yield


def _call(
    command: str,
    ring: Ring,
    *ideals: Sequence[Poly],
    options: Any = _REDUCING,
    basis: bool = False,
    more: Sequence[object] = (),
) -> Any:
    """Call Singular on some ideals. ``basis`` promises that the first is a Gröbner basis."""
    interrupts.check()
    arguments = [*(_Ideal(ring, polys) for polys in ideals), *more]
    attributes = {arguments[0]: {"isSB": 1}} if basis else None
    try:
        with _set_for(ring, options):
            # A handle crashes once anyone has loaded a library, so none is kept.
            return singular_function(command)(*arguments, ring=ring, attributes=attributes)
    except RuntimeError as error:
        if "overflow" in str(error).lower() or "exponent bound" in str(error):
            raise too_large() from error
        raise


def unscaled_groebner(polys: Sequence[Poly], method: str = "std", *more: object) -> list[Poly]:
    """Return a Gröbner basis, ascending, with the leading coefficients that Singular leaves."""
    polys = [p for p in polys if p]
    basis = _call(method, polys[0].parent(), polys, more=more) if polys else []
    return sorted(filter(None, basis), key=leading_monomial)


def homogeneous_groebner(polys: Sequence[Poly], graded: Ring) -> list[Poly]:
    """Return a Gröbner basis of some forms, ascending and unscaled, given their ring with degrevlex.

    The basis there is cheap, and its Hilbert series tells Singular when a degree is complete.
    """
    from sage.rings.polynomial.hilbert import first_hilbert_series

    basis, ring = unscaled_groebner(list(map(graded, polys))), polys[0].parent()
    leads = [g.lm() for g in basis]
    if all(ring(g).lm() == ring(t) for g, t in zip(basis, leads)):  # it is a basis here as well
        return sorted(map(ring, basis), key=leading_monomial)
    series = tuple(map(int, first_hilbert_series(graded.ideal(leads)).list()))
    if max(map(abs, series), default=_LARGEST_HINT) >= _LARGEST_HINT:
        return unscaled_groebner(polys)
    return unscaled_groebner(polys, "std", (*series, 0))


def groebner(polys: Sequence[Poly], method: str = "std") -> list[Poly]:
    """Return the reduced Gröbner basis, monic and ascending. ``method`` may be ``"slimgb"``."""
    basis = [g if (c := g.lc()).is_one() else g * ~c for g in unscaled_groebner(polys, method)]
    if method == "slimgb":  # unlike std, it does not promise reduced tails
        return reduce_tails(basis)
    return basis


def _reduce(polys: Sequence[Poly], basis: Sequence[Poly], options: Any, *flags: int) -> list[Poly]:
    if not polys:
        return []
    check_degree(max(map(degree, polys)))
    with _set_for(ring := basis[0].parent(), options):
        arguments = _Ideal(ring, polys), _Ideal(ring, basis)
        attributes = {arguments[1]: {"isSB": 1}}
        return list(
            singular_function("reduce")(*arguments, *flags, ring=ring, attributes=attributes)
        )


def reduce_to_zero(polys: Sequence[Poly], basis: Sequence[Poly]) -> bool:
    """Tell whether some polynomials lie in the ideal of a degrevlex basis. It forms no fractions."""
    return not any(_reduce(polys, basis, _RAW, 5))


def normal_forms(polys: Sequence[Poly], basis: Sequence[Poly]) -> list[Poly]:
    """Divide some polynomials by a degrevlex basis. One by one, each division would copy the basis."""
    return _reduce(polys, basis, _REDUCING)


def truncated_groebner(polys: Sequence[Poly], bound: int) -> list[Poly]:
    """Return what ``std`` has found when it has treated all pairs up to a degree."""
    options = opt_ctx(redSB=True, redTail=True, returnSB=True, deg_bound=bound)
    return list(filter(None, _call("std", polys[0].parent(), polys, options=options)))


def standard_basis(polys: Sequence[Poly]) -> list[Poly]:
    """Return a standard basis of nonzero polynomials in a local or mixed order. Tails stay as they are."""
    return list(filter(None, _call("std", polys[0].parent(), polys, options=_LOCAL)))


def _module(vectors: Sequence[Sequence[Poly]]) -> Any:
    from sage.modules.free_module import FreeModule
    from sage.structure.sequence import Sequence as SageSequence

    space = FreeModule(vectors[0][0].parent(), len(vectors[0]))
    return SageSequence([space(vector) for vector in vectors], universe=space, check=False)


def module_groebner(vectors: Sequence[Sequence[Poly]], bound: int = 0) -> list[list[Poly]]:
    """Return a Gröbner basis of a module, or its part up to a degree. Terms are compared before their places."""
    ring, rank = vectors[0][0].parent(), len(vectors[0])
    options = opt_ctx(redSB=True, redTail=True, returnSB=True, deg_bound=bound)
    found = _call("std", ring, options=options, more=[_module(vectors)])
    return [[*vector, *[ring.zero()] * (rank - len(vector))] for vector in found if any(vector)]


def module_cofactors(vectors: Sequence[Sequence[Poly]], target: list[Poly]) -> list[Poly]:
    """Write an element of a module as a combination of its generators."""
    modules = [_module(vectors), _module([target])]
    found = _call("lift", target[0].parent(), options=_RAW, more=modules).list()
    if [sum(map(mul, found, column)) for column in zip(*vectors)] != target:
        raise ArithmeticError("Singular failed to lift an element of a module")
    return found


def relations(polys: Sequence[Poly], equations: Sequence[Poly]) -> list[list[Poly]]:
    """Return generators of the vectors c for which Σ cᵢ·fᵢ lies in the ideal of some equations."""
    ring = polys[0].parent()
    found = _call("syz", ring, [*polys, *equations], options=_RELATIONS)
    return [[*vector, *[ring.zero()] * len(polys)][: len(polys)] for vector in found]


def betti_numbers(monomials: Sequence[Poly]) -> dict[tuple[int, int], int]:
    """Return the nonzero graded Betti numbers of the quotient by some monomials, none of which is 1."""
    ring = monomials[0].parent()
    table = _call(
        "betti", ring, options=_RAW, more=[_call("mres", ring, monomials, options=_RAW, more=[0])]
    )
    return {(i, i + row): int(number) for (row, i), number in table.dict().items()}


def cofactors(
    wanted: Sequence[Poly], others: Sequence[Poly], targets: Sequence[Poly]
) -> list[list[Poly]]:
    """Write each target in the ideal of ``wanted + others``; return the cofactors of ``wanted``."""
    ring, generators = targets[0].parent(), [*wanted, *others]
    if len(wanted) == 1 and not others:
        rows = [[g // wanted[0]] for g in targets]
        if all(q * wanted[0] == g for [q], g in zip(rows, targets)):
            return rows
    for options in (_RAW, _REDUCING):
        try:
            matrix = _call("lift", ring, generators, targets, options=options)
        except RuntimeError:
            continue
        flat = matrix.list()
        rows = [flat[i :: len(targets)] for i in range(len(targets))]
        if all(sum(map(mul, row, generators)) == g for row, g in zip(rows, targets)):
            return [row[: len(wanted)] for row in rows]
    if not suits_slimgb(generators):  # the division inside a lift checks no exponents either
        raise too_large()
    raise ArithmeticError("Singular failed to lift a polynomial that lies in the ideal")


def dimension(basis: Sequence[Poly], ring: Ring) -> int:
    """Return the Krull dimension of the quotient by a Gröbner basis; -1 for the unit ideal."""
    return int(_call("dim", ring, [p.lm() for p in basis] or [ring.zero()], basis=True))


def dependent(basis: Sequence[Poly]) -> list[int]:
    """Return the positions of the names outside a largest set that is free modulo a basis."""
    free = _call("indepSet", basis[0].parent(), [p.lm() for p in basis], basis=True)
    return [i for i, is_free in enumerate(free) if not is_free]


def intersect(first: Sequence[Poly], second: Sequence[Poly]) -> list[Poly]:
    """Return generators of the intersection of two ideals."""
    if not first or not second:
        return []
    return list(_call("intersect", first[0].parent(), first, second))


def quotient(polys: Sequence[Poly], divisor: Poly) -> list[Poly]:
    """Return generators of the quotient of an ideal by a nonzero polynomial."""
    return list(_call("quotient", divisor.parent(), polys, [divisor])) if polys else []


def resultant(first: Poly, second: Poly, x: Poly) -> Poly:
    """Return the resultant of two polynomials in one of their names."""
    interrupts.check()
    # Each term of Sylvester's determinant has n coefficients of the first polynomial, and m of the second.
    m, n = first.degree(x), second.degree(x)
    others = (u for u in x.parent().gens() if u != x)
    check_degree(max([m, n, *(n * first.degree(u) + m * second.degree(u) for u in others)]))
    if first.degree(x) > 0 < second.degree(x):
        if interpolation.pays((first, second), x):
            return interpolation.subresultant(first, second, x, 0)
        if flint.pays(x.parent(), (first, second)):
            return flint.resultant(first, second, x)
    return first.resultant(second, x)


def minors(rows: Sequence[Sequence[Poly]], size: int) -> list[Poly]:
    """Return the nonzero minors of one size."""
    from sage.matrix.constructor import matrix

    interrupts.check()
    ring = rows[0][0].parent()
    check_degree(sum(nlargest(size, (max(map(degree, row)) for row in rows))))
    with _set_for(ring, _RAW):
        return list(filter(None, singular_function("minor")(matrix(ring, rows), size, ring=ring)))


def load_primdec() -> None:
    """Load the library that has ``radical`` and ``minAssGTZ``, unless the session has it."""
    try:
        singular_function("radical")
    except NameError:
        lib("primdec.lib")
        singular_function("radical")  # mends the handles that the session may hold


def radical(polys: Sequence[Poly]) -> list[Poly]:
    """Return generators of the radical of a nonzero ideal over a prime field.

    This is a procedure of a library. Sage leaks its result, and an interrupt inside it leaves the
    interpreter unsound, so call it in a child process.
    """
    return list(_call("radical", polys[0].parent(), polys))


def by_fglm(polys: Sequence[Poly]) -> list[Poly]:
    """Return the reduced basis of an ideal with finitely many zeros, by way of degrevlex; call it like ``radical``."""
    lib("standard.lib")
    return list(filter(None, _call("stdfglm", polys[0].parent(), polys)))


def minimal_primes(polys: Sequence[Poly], procedure: str) -> list[list[Poly]]:
    """Return the minimal primes of a nonzero ideal over a prime field; call it like ``radical``."""
    return [list(prime) for prime in _call(procedure, polys[0].parent(), polys)]


def factor_powers(poly: Poly) -> list[tuple[Poly, int]]:
    """Return the irreducible factors of a non-constant polynomial, with their exponents."""
    interrupts.check()
    if flint.pays(poly.parent(), [poly]):
        return flint.factor_powers(poly)
    with _WITHOUT_SEARCH:
        return list(poly.factor(proof=False))
