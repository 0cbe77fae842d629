"""The quotient by an ideal with finitely many zeros, as a vector space over the rationals.

The degrevlex basis of such an ideal is mostly cheap, and all else is linear algebra on normal forms: the minimal
polynomial of a name, and the basis in another order (Faugère, Gianni, Lazard and Mora, 1993). A prime tells which
normal forms are dependent, and an exact kernel then gives the relation. See Cox, Little and O'Shea, Using Algebraic
Geometry, chapter 2.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby, islice
from random import Random

from cypari2.gen import Gen
from sage.libs.pari import pari
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...execution import progress
from ...execution.races import Withdrawal
from ...strategy import STRATEGY
from . import flint, singular
from . import order as orders
from .block_ring import flat_ring
from .maps import LARGE_PRIME, from_terms, residue, terms
from .polynomials import count_standard_monomials, normalized, standard_monomials
from .protocols import Exponents, Poly, Scalar, Univariate

#: So many powers are reduced between two tests for a relation among them.
_POWERS_AT_ONCE = 16


class OutOfReach(Withdrawal):
    """The zeros of an ideal are not finitely many, or too many for dense matrices."""


class UnluckyPrime(OutOfReach):
    """The prime divides a denominator, or makes a relation that the rationals do not have."""


def residues(polys: Sequence[Poly], order: orders.Order = ()) -> list[Poly]:
    """Take some rational polynomials modulo the prime, by default with degrevlex."""
    target = flat_ring(
        GF(LARGE_PRIME), order or orders.named("degrevlex", polys[0].parent().ngens())
    )
    try:
        return [residue(p, target) for p in polys]
    except ZeroDivisionError:
        raise UnluckyPrime from None


def _leads(basis: Iterable[Poly]) -> list[Exponents]:
    return [tuple(g.lm().degrees()) for g in basis]


def check_reach(basis: Sequence[Poly]) -> Sequence[Poly]:
    """Return a Gröbner basis if it has zeros, and few enough; else raise ``OutOfReach``."""
    if not basis or singular.dimension(basis, basis[0].parent()) != 0:
        raise OutOfReach
    if count_standard_monomials(_leads(basis)) > STRATEGY.finite_up_to_zeros:
        raise OutOfReach
    return basis


class FiniteQuotient:
    """The quotient by a monic degrevlex basis with finitely many zeros, over the rationals or modulo the prime."""

    def __init__(self, basis: Sequence[Poly], monomials: Sequence[Exponents] = ()) -> None:
        """``monomials`` are the standard ones, if they are known."""
        self.basis, self.ring = basis, basis[0].parent()
        self.monomials = monomials or standard_monomials(_leads(basis), self.ring.ngens())
        self._places = {t: i for i, t in enumerate(self.monomials)}

    @cached_property
    def image(self) -> FiniteQuotient:
        """The quotient modulo the prime. It has the same monomials, and the residues of the same normal forms."""
        return FiniteQuotient(residues(self.basis), self.monomials)

    def _column(self, form: Poly) -> Gen:
        """Return PARI's column of the coordinates of a normal form."""
        entries: list[Scalar | int] = [0] * len(self.monomials)
        for e, c in terms(form):
            entries[self._places[e]] = c
        return pari(entries).Col()

    def _columns(self, forms: Iterable[Poly]) -> Gen:
        return pari.matconcat(list(map(self._column, forms)))

    def characteristic_polynomial(self, poly: Poly) -> Univariate:
        """Return the characteristic polynomial of the multiplication by a polynomial, for a quotient modulo the prime."""
        products = [poly * self.ring.monomial(*t) for t in self.monomials]
        forms, size = singular.normal_forms(products, self.basis), len(self.monomials)
        univariates = PolynomialRing(self.ring.base_ring(), "t")
        if not (library := flint.library()):
            return univariates(self._columns(forms).charpoly().lift().Vecrev().sage())
        table = library.nmod_mat(size, size, LARGE_PRIME)
        for j, form in enumerate(forms):
            for e, c in terms(form):
                table[self._places[e], j] = int(c)
        return univariates(list(map(int, table.charpoly().coeffs())))

    def has_simple_zeros(self) -> bool:
        """Try to prove that no zero is multiple, for a quotient modulo the prime.

        Multiplication by a linear form has its values at the zeros as eigenvalues (Stickelberger). So it is
        enough that these are distinct for one form.
        """
        rng = Random(0)
        form = self.ring.sum(rng.randrange(LARGE_PRIME) * x for x in self.ring.gens())
        found = self.characteristic_polynomial(form)
        return bool(found.gcd(found.derivative()).is_constant())

    def _powers(self, x: Poly) -> Iterator[Poly]:
        power = self.ring.one()
        while True:
            progress.pulse()
            yield power
            (power,) = singular.normal_forms([x * power], self.basis)

    def minimal_polynomial(self, x: Poly) -> Univariate:
        """Return the polynomial of least degree, in a ring of its own, that has x as a root.

        The prime must divide no denominator of the basis, as is so if ``image`` exists.
        """
        powers, columns, rank = self._powers(x), list[Gen](), 0
        while rank == len(columns):
            columns += map(self._column, islice(powers, _POWERS_AT_ONCE))
            rank = int((pari.matconcat(columns) * pari.Mod(1, LARGE_PRIME)).matrank())
        # The powers below this one are independent modulo the prime, and so over the rationals.
        if not len(relations := pari.matconcat(columns[: rank + 1]).matker()):
            raise UnluckyPrime
        return PolynomialRing(QQ, "t")(relations[0].sage()).monic()

    def _monomial_forms(self, monomials: Iterable[Exponents]) -> dict[Exponents, Poly]:
        """Return the normal forms of some monomials, among which are all divisors of each."""
        forms = {(0,) * self.ring.ngens(): self.ring.one()}

        def product(t: Exponents) -> Poly:
            i = max(i for i, k in enumerate(t) if k)
            return self.ring.gen(i) * forms[(*t[:i], t[i] - 1, *t[i + 1 :])]

        for _, group in groupby(sorted(filter(any, monomials), key=sum), sum):
            level = list(group)
            forms.update(zip(level, singular.normal_forms(list(map(product, level)), self.basis)))
        return forms

    def converted(self, order: orders.Order) -> list[Poly]:
        """Return the reduced Gröbner basis in another order. This needs a child process.

        The prime gives the leading monomials. The polynomials found lie in the ideal, and leave as many standard
        monomials as the quotient has dimensions. So they are its basis if they do lead with those monomials.
        """
        target = flat_ring(QQ, order)
        leads = _leads(singular.by_fglm(residues(self.basis, order)))
        standard = standard_monomials(leads, target.ngens())
        forms = self._monomial_forms([*standard, *leads])
        left, right = (self._columns([forms[t] for t in part]) for part in (standard, leads))
        found = []
        for lead, column in zip(leads, left.matsolve(right)):
            tail = {t: -c for t, c in zip(standard, map(QQ, column)) if c}
            found.append(from_terms(target, tail | {lead: QQ.one()}))
        if _leads(found) != leads:
            raise UnluckyPrime
        return sorted(map(normalized, found), key=singular.leading_monomial)
