"""Seeded random questions about solutions, each with an independent check. The tests and the soak share them."""

from itertools import product
from operator import eq, ge, gt, le, lt, ne
from random import Random

import checker
from point_checks import assert_right_at
from sage.rings.rational_field import QQ
from support import tower

from sage_mcgb import count_solutions, eliminate_quantifiers, generic_solution, solve_parametric
from sage_mcgb.strategy import overridden

SIGNS = ["=", "=", "<", "<=", ">", ">=", "!="]
LARGE = {"lex_up_to_terms": 0, "flint_from_terms": 0, "interpolate_from_degree": 1}
LONG = {"reshape_up_to_weight": 0, "expand_discriminant_up_to": 0}
#: The ways for large systems are forced on most seeds.
WAYS = [{}, LARGE, LARGE | LONG, {"lex_up_to_terms": 0}]
DIRECT = {"direct_from_parameters": 1, "covering_budget": 0}
COVERINGS_ALONE = {"virtual_conditions": 0, "real_splits": 0, "subresultant_from_field_degree": 2}
VALUES = [-2, -1, 0, QQ(1) / 2, 1, 2]


def polynomial(rng, names, terms, degree=2):
    def term():
        factors = rng.choices(names, k=rng.randint(0, degree))
        return "*".join([str(rng.choice([1, 1, 1, 2, 3])), *factors])

    return (
        rng.choice(names)
        + "*"
        + rng.choice([*names, "1"])
        + "".join(rng.choice([" + ", " - "]) + term() for _ in range(terms - 1))
    )


def degenerate(rng, names):
    """Return a polynomial made of lines and conics, which often touch or meet in rational points."""

    def simple():
        other = rng.choice(names)
        rest = [
            "",
            "",
            " - 1",
            " + 1",
            f" + {other}",
            f" - {other}",
            f"^2 - {other}",
            f"*{other} - 1",
        ]
        return f"({rng.choice(names)}{rng.choice([*rest, f'^2 + {other}^2 - 1'])})"

    forms = ["{}", "{}*{}", "{}^2", "{}^2 + {}", "{}*{} - " + rng.choice(names)]
    return rng.choice(forms).format(simple(), simple())


def of_either_kind(rng, names, terms):
    return degenerate(rng, names) if rng.random() < 0.4 else polynomial(rng, names, terms)


def check_solutions(seed):
    """Compare counts and formulas with Sage's radical, at a point of every case."""
    rng, ring = Random(seed), tower(("a", "a,b")[seed % 2], "x,y")
    names = ["x", "y", "x", "y", *ring.base_ring().variable_names()]
    F = [
        ring(polynomial(rng, names, rng.randint(2, 3)))
        + ring(rng.choice(["0", "a*x^2", "a*x*y", "y^2"]))
        for _ in range(rng.choice([1, 2, 2, 2]))
    ]
    N = [ring(polynomial(rng, names, 2))] if rng.random() < 0.3 else []
    given = [*F, *(f"{g} != 0" for g in N)]
    with overridden(**WAYS[seed % len(WAYS)]):
        S, counts, generic = (
            solve_parametric(given),
            count_solutions(given),
            generic_solution(given),
        )
    for segment in [case.segment() for case in S] + [generic.segment()]:
        for values, field in checker.points_of(ring, segment.equations(), segment.excluded()):
            (case,) = [case for case in S if values in case.segment()]
            if field.degree() < 4:
                assert_right_at(case, F, N, ring, values, field)
                if values in generic.segment():
                    assert_right_at(generic, F, N, ring, values, field)
            assert [n for n, where in counts.items() if values in where] == [
                case.number_of_solutions()
            ]


def random_formula(rng, free):
    bound = ["x", "y"][: rng.choice([1, 1, 2])]

    def part(depth):
        if not depth or rng.random() < 0.25:
            return (
                f"{of_either_kind(rng, free + 2 * bound, rng.randint(2, 3))} {rng.choice(SIGNS)} 0"
            )
        word = rng.choice(["and", "and", "or", "implies"])
        return f"{'not ' * (rng.random() < 0.1)}({part(depth - 1)} {word} {part(depth - 1)})"

    return "".join(f"{rng.choice(['exists', 'exists', 'forall'])} {x}: " for x in bound) + part(
        rng.choice([1, 2])
    )


def check_formula(seed):
    """Have z3 prove the answer equivalent or, where it is late, compare at points of a grid."""
    from benchmarks import oracle

    rng = Random(seed)
    free = ["a", "b"][: rng.choice([1, 2])]
    text = random_formula(rng, free)
    with overridden(**(COVERINGS_ALONE if seed % 3 == 2 else {})):
        found = eliminate_quantifiers(text, free)
    verdict = oracle.are_equivalent(text, found.formula(), 0.3)
    assert verdict is not False, (text, found)
    for point in rng.sample(list(product(VALUES, repeat=len(free))), 2 if verdict else 6):
        expected = oracle.is_satisfiable(
            oracle.at(oracle.formula(text), dict(zip(free, point))), 0.3
        )
        assert expected in (None, point in found), (text, found, point)


def check_conditions(seed):
    """Evaluate a formula without quantifiers on a grid. Its boundaries run through many of the points."""
    rng = Random(seed)
    free = ["a", "b"][: rng.choice([1, 1, 2])]
    ring, tests = QQ[tuple(free)], {"=": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}

    def part(depth):
        if depth and rng.random() < 0.8:
            word, parts = rng.choice(["and", "or"]), [part(depth - 1) for _ in range(2)]
            text = f"({parts[0][0]} {word} {parts[1][0]})"
            return text, lambda at: (all if word == "and" else any)(test(at) for _, test in parts)
        lines = (rng.choice(ring.gens()) - rng.choice([*VALUES, *ring.gens()[1:]]) for _ in "12")
        poly, sign = next(lines) * rng.choice([1, 1, next(lines)]), rng.choice(SIGNS)
        return f"{poly} {sign} 0", lambda at: tests[sign](QQ(ring(poly)(*at)), 0)

    text, holds = part(3)
    found = eliminate_quantifiers(text, free)
    for point in product(
        [QQ(k) / 4 for k in (-9, -8, -6, -4, -2, 0, 1, 2, 3, 4, 6, 8, 9)], repeat=len(free)
    ):
        assert (point in found) == holds(point), (text, found, point)


def check_real_counts(seed):
    """Have z3 list the real solutions at points of a grid, many of them on boundaries, and of each set."""
    from benchmarks import oracle

    rng = Random(seed)
    free, unknowns = ["a", "b"][: rng.choice([1, 1, 2])], ["x", "y"][: rng.choice([1, 2, 2])]
    names = free + 2 * unknowns
    given = [
        f"{of_either_kind(rng, names, 3)} = 0"
        for _ in range(len(unknowns) + rng.choice([-1, 0, 0, 0, 0, 0, 1]))
    ]
    given += [
        f"{of_either_kind(rng, names, 2)} {rng.choice(SIGNS[2:])} 0"
        for _ in range(rng.choice([0, 1, 1, 2]) or not given)
    ]
    with overridden(**[{}, COVERINGS_ALONE, DIRECT][seed % 3]):
        counts, generic = (
            count_solutions(given, free, variables=unknowns, real=True, generic=g)
            for g in (False, True)
        )
    points = rng.sample(list(product(VALUES, repeat=len(free))), 5)
    elements = [tuple(where.an_element().values()) for where in counts.values()]
    points += [point for point in elements if all(value in QQ for value in point)]
    for point in points:
        (number,) = [n for n, where in counts.items() if point in where]
        assert [n for n, where in generic.items() if point in where] in ([], [number]), (
            given,
            point,
        )
        system = oracle.at(oracle.formula(" and ".join(given)), dict(zip(free, point)))
        assert oracle.count(system, unknowns, 6, 0.3) in (
            None,
            min(6, number),
        ), (given, point)
