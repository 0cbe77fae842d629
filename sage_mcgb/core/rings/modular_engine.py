"""A reduced Gröbner basis over the rationals, guessed from primes and then proved.

Let B be the monic degrevlex basis of the ideal I, which is far cheaper than a basis in a block order.
Let p be a prime that divides no denominator of B, and modulo which the generators have a degrevlex
basis with the same leading monomials. They then generate the same ideal as B modulo p. Let Gₚ be a
reduced basis, in the wanted order, of an ideal that holds the generators modulo p. Singular computes
or confirms both of these. From Gₚ and guesses at further primes we reconstruct rational polynomials G
that reduce to Gₚ. If each reduces to zero by B, then G is the reduced basis of I.

For otherwise I holds a nonzero f none of whose terms is divisible by a leading monomial of G. Scale f
to coprime integers. Division by B commutes with taking residues, so f modulo p is a nonzero member of
the ideal of Gₚ, and no leading monomial of Gₚ divides its own. That is impossible. The argument is
that of Arnold (Modular algorithms for computing Gröbner bases, 2003), and needs no S-polynomials.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from math import prod

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ...execution import helpers
from . import order as orders
from . import singular
from .block_ring import graded_ring
from .order import Order
from .polynomials import from_terms, integral, terms
from .prime_images import Image, Table, by_singular, guess, is_complete
from .singular import Poly

#: A reconstruction is believed if it has so many bits to spare. The proof catches an accident.
_SPARE_BITS = 20
#: A common denominator is sought from so many coefficients at once, which almost halves the primes.
_SAMPLE = 6


def primes() -> Iterator[int]:
    """Yield the primes below 2^29, where Singular's fast arithmetic ends, from the largest down."""
    prime = ZZ(2**29)
    while True:
        yield int(prime := prime.previous_prime())


def _table(poly: Poly) -> Table:
    return [(tuple(e), int(c)) for e, c in terms(integral(poly))]


def _denominator(residues: Sequence[int], modulus: int) -> int | None:
    """Return a d that makes d·r small for each residue r: the shortest vector of a lattice."""
    from sage.libs.pari import pari

    k = len(residues)
    rows = [[1, *[0] * k]]
    rows += [[r, *(modulus * (i == j) for j in range(k))] for i, r in enumerate(residues)]
    lattice = pari.matrix(k + 1, k + 1, [entry for row in rows for entry in row])
    shortest = list(map(int, lattice * lattice.qflll()[0]))
    bits = max(map(abs, shortest)).bit_length()
    is_short = (k + 1) * bits + _SPARE_BITS < k * modulus.bit_length()
    return abs(shortest[0]) if is_short and shortest[0] else None


def _reconstructed(images: Sequence[Image], start: int, end: int) -> list[int] | None:
    """Return integers proportional to some of the coefficients; ``None`` if more primes are needed."""
    from sage.matrix.constructor import matrix

    modulus = ZZ(prod(one.prime for one in images))
    units = [(rest := modulus // one.prime) * rest.inverse_mod(one.prime) for one in images]
    residues = matrix(ZZ, [list(one.coefficients[start:end]) for one in images])
    values, half = (matrix(ZZ, [units]) * residues).list(), modulus >> 1
    while True:
        values = [(value + half) % modulus - half for value in values]
        large = [int(value) for value in values if abs(value) > modulus >> _SPARE_BITS]
        if not large:
            return list(map(int, values))
        scale = _denominator(large[:: -(-len(large) // _SAMPLE)], int(modulus))
        if not scale or scale == 1 or abs(values[0] * scale) > modulus >> _SPARE_BITS:
            return None
        values = [value * scale for value in values]


def are_members(tables: Sequence[Table], basis: Sequence[Table]) -> bool:
    """Tell whether some polynomials reduce to zero by a degrevlex basis."""
    ring = graded_ring(QQ, len(basis[0][0][0]))
    polys, divisors = ([from_terms(ring, dict(t)) for t in part] for part in (tables, basis))
    return singular.reduce_to_zero(polys, divisors)


def _lifted(
    order: Order,
    given: Sequence[Table],
    basis: Sequence[Table],
    supply: Iterator[int],
    fewest: int,
    is_guessed: bool,
) -> list[Table] | int:
    """Return the proved basis from at least so many primes, or else how many to take at least next time.

    The attempt fails if the first prime is unlucky, if a guess is wrong, or if a reconstruction was
    believed too soon.
    """
    prime, leads = next(supply), [table[0] for table in basis]
    graded = by_singular(orders.named("degrevlex", len(leads[0][0])), given, prime).support
    if [(monomials[0], True) for monomials in graded] != [(t, c % prime != 0) for t, c in leads]:
        return fewest
    first = guess(order, given, prime, True) if is_guessed else by_singular(order, given, prime)
    if first.is_guess and not is_complete(order, first, given):
        return fewest
    images, strays = [first], 0
    support = images[0].support
    ends = [0, *accumulate(map(len, support))]
    found: dict[int, Table] = {}
    while True:
        for i in (i for i in reversed(range(len(support))) if i not in found):
            values = len(images) >= fewest and _reconstructed(images, ends[i], ends[i + 1])
            if not values:
                break
            found[i] = list(zip(support[i], values))
        else:
            tables, parts = [found[i] for i in range(len(support))], 2 * helpers.width() - 1
            jobs = [(tables[k::parts], basis) for k in range(parts)]
            is_proved = all(t[0][1] % prime for t in tables) and all(
                helpers.spread(are_members, jobs)
            )
            return tables if is_proved else 2 * len(images)
        batch = islice(supply, helpers.width() * (1 + len(images) // (6 * helpers.width())))
        further = helpers.spread(
            guess if is_guessed else by_singular, [(order, given, p) for p in batch]
        )
        images += [image for image in further if image.shape == first.shape]
        strays += sum(image.shape != first.shape for image in further)
        if strays > len(images) + 1:
            return fewest


def modular_basis(polys: Sequence[Poly], order: Order) -> list[Table]:
    """Return the reduced basis of nonzero rational polynomials, ascending, with integer coefficients."""
    graded = graded_ring(QQ, polys[0].parent().ngens())
    basis = list(map(_table, singular.unscaled_groebner(list(map(graded, polys)))))
    given, supply = list(map(_table, polys)), primes()
    found = _lifted(order, given, basis, supply, 1, True)
    while isinstance(found, int):  # a wrong guess might be wrong for each prime
        found = _lifted(order, given, basis, supply, found, False)
    return found
