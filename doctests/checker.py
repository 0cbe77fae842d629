"""An independent check of comprehensive bases. It uses Sage and ``cgsdr``, and none of our code.

Polynomials lie in K[U][X]. There are two checks: an exact one that descends through the prime
components of the segments of ``cgsdr``, and Gröbner bases computed directly at points.
"""

import random
from functools import cache

from sage.rings.number_field.number_field import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import number_field_elements_from_algebraics
from sage.rings.rational_field import QQ

from benchmarks.reference import cgsdr, prepared


@cache
def _over(ring, field):
    return PolynomialRing(field, ring.ngens(), ring.variable_names(), order=ring.term_order())


def specialised(polys, ring, values, field):
    """Return the ring over a field, and the nonzero images of polynomials at a point."""
    target = _over(ring, field)
    images = [target({e: field(c(*values)) for e, c in p.dict().items()}) for p in polys]
    return target, [image for image in images if image]


def direct_basis(F, ring, values, field):
    """Return the reduced Gröbner basis at a point, as Sage computes it."""
    target, images = specialised(F, ring, values, field)
    algorithm = "libsingular:std" if field.characteristic() else ""
    return [g / g.lc() for g in target.ideal(images).groebner_basis(algorithm)] if images else []


def is_basis_at(G, F, ring, values, field):
    """Tell whether polynomials of the ideal specialise to a Gröbner basis at a point."""
    leads = {g.lm() for g in specialised(G, ring, values, field)[1]}
    return all(g.lm() in leads for g in direct_basis(F, ring, values, field))


def in_a_number_field(values):
    """Return rational or algebraic numbers in a field that Singular knows, and that field."""
    field, values, _ = number_field_elements_from_algebraics(list(values))
    return values, field


def is_faithful(G, F, ring):
    names = ring.variable_names() + ring.base_ring().variable_names()
    flat = PolynomialRing(ring.base_ring().base_ring(), len(names), names)

    def flatten(p):
        return flat({(*s, *e): c for s, u in p.dict().items() for e, c in u.dict().items()})

    ideal = flat.ideal([flatten(f) for f in F])
    return all(flatten(g) in ideal for g in G)


@cache
def _primes(ring, equations):
    if not any(equations):
        return [[]]
    ideal = ring.ideal(list(equations))
    return (
        []
        if ideal.is_one()
        else [list(p.groebner_basis()) for p in ideal.minimal_associated_primes()]
    )


def _survives(poly, prime):
    return bool(poly.reduce(prime) if prime else poly)


def components(ring, equations, excluded):
    """Return Gröbner bases of the prime components of V(equations) outside V(excluded)."""
    primes = _primes(ring, tuple(equations))
    return [prime for prime in primes if any(_survives(n, prime) for n in excluded)]


def _graded(ring):
    return ring.base_ring().change_ring(order="degrevlex")


def reference_segments(F):
    """Return (E, N, exponents of the leading monomials) for each branch of ``cgsdr``."""
    space = _graded(F[0].parent())

    def conditions(ideal):
        return [space(g.constant_coefficient().numerator()) for g in ideal]

    segments = []
    for E, N, basis in cgsdr(prepared(F)):
        leads = {g.lm() for g in basis if g}
        minimal = [
            t for t in leads if not any(s != t and t.parent().monomial_divides(s, t) for s in leads)
        ]
        segments.append((conditions(E), conditions(N), [t.exponents()[0] for t in minimal]))
    return segments


def find_gap(G, ring, segments):
    """Return a prime on whose generic point a leading monomial is missing, or ``None``."""
    space = _graded(ring)
    columns = [
        [(t.exponents()[0], space(c)) for c, t in sorted(g, key=lambda x: x[1])[::-1]] for g in G
    ]
    for E, N, monomials in segments:
        for t in monomials:
            pending, seen = components(space, E, N), []
            while pending:
                prime = pending.pop()
                if prime in seen:
                    continue
                seen.append(prime)
                tops = [
                    next(((s, c) for s, c in col if _survives(c, prime)), (None, 0))
                    for col in columns
                ]
                leading = [c for s, c in tops if s is not None and tuple(s) == tuple(t)]
                if not leading:
                    return prime
                pending += components(space, prime + leading, N)
    return None


def _point_of(ring, prime, excluded, rng):
    """Fix parameters at random until finitely many points are left, and adjoin one of them."""
    wide = PolynomialRing(QQ, [*ring.variable_names(), "primitive"], order="lex")
    line = PolynomialRing(QQ, "t")
    for spread in range(2, 60):
        finite = prime
        for u in rng.sample(ring.gens(), ring.ngens()):
            if not finite or ring.ideal(finite).dimension() > 0:
                cut = components(ring, [*finite, u - rng.randint(-spread, spread)], excluded)
                finite = rng.choice(cut) if cut else finite
        if not finite or ring.ideal(finite).dimension() > 0:
            continue
        form = wide.gens()[-1] - sum(rng.randint(1, spread) * u for u in wide.gens()[:-1])
        *shape, last = wide.ideal([*map(wide, finite), form]).groebner_basis()
        if [g.lm() for g in shape] == list(wide.gens()[:-1]):
            modulus = last(*[0] * ring.ngens(), line.gen()).monic()
            field = QQ if modulus.degree() == 1 else NumberField(modulus, "root", check=False)
            root = -modulus[0] if field is QQ else field.gen()
            return [field((g.lm() - g / g.lc())(*[0] * ring.ngens(), root)) for g in shape], field
    raise AssertionError("found no point")


def points_of(ring, equations, excluded):
    """Yield (values, field) for a point, often algebraic, on each component of a segment."""
    space, rng = _graded(ring), random.Random(0)
    excluded = [space(n) for n in excluded]
    for prime in components(space, [space(e) for e in equations], excluded):
        yield _point_of(space, prime, excluded, rng)
