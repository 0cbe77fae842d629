"""Check formulas and branches against Sage's own computation at a point."""

from math import prod

import checker

from sage_mcgb import solve_parametric


def closure(ring, equations, nonzero):
    """Return the radical ideal of the zeros of some polynomials at which others are nonzero."""
    ideal = ring.ideal(equations or [0])
    ideal = ideal.saturation(ring.ideal(prod(nonzero)))[0] if nonzero else ideal
    return ideal if ideal.is_zero() or ideal.is_one() else ideal.radical()


def conditions_at(family, ring, values):
    """Return the equations of a family at a point, and what it keeps nonzero."""

    def at(p):
        return ring(p.change_ring(ring.base_ring())(*ring.gens(), *values))

    formulas = family.formulas().items()
    equations = [at(x * r.denominator() - r.numerator()) for x, r in formulas]
    nonzero = [at(p) for p in family.inequations()]
    for _, r in formulas:  # a denominator vanishes nowhere on the family
        roots = [*map(at, family.equations()), at(r.denominator())]
        assert closure(ring, roots, nonzero).is_one()
    return equations + [at(p) for p in family.equations()], nonzero


def assert_right_at(case, F, N, ring, values, field):
    target, images = checker.specialised(F, ring, values, field)
    target = target.change_ring(order="degrevlex")
    nonzero = [target(sum(checker.specialised([g], ring, values, field)[1])) for g in N]
    expected = closure(target, list(map(target, images)), nonzero)
    found = target.ideal(1)
    for family in case.families():
        found = found.intersection(closure(target, *conditions_at(family, target, values)))
    assert found == expected
    assert case.dimension() == expected.dimension()
    if case.dimension() == 0:
        assert case.number_of_solutions() == expected.vector_space_dimension()


def assert_right(F, N=(), most=None):
    ring = F[0].parent()
    S = solve_parametric([*F, *(f"{g} != 0" for g in N)])
    for case in S[:most]:
        segment = case.segment()
        for values, field in checker.points_of(ring, segment.equations(), segment.excluded()):
            assert [c for c in S if values in c.segment()] == [case]
            if field.degree() < 5:
                assert_right_at(case, F, N, ring, values, field)


def assert_branch_right_at(B, F, ring, values, field):
    expected = checker.direct_basis(F, ring, values, field)
    leads = [t.exponents()[0] for t in B.leading_monomials()]
    assert leads == [g.lm().exponents()[0] for g in expected[::-1]]
    _, images = checker.specialised(B.reduced_basis(), ring, values, field)
    assert {g / g.lc() for g in images} == set(expected)
