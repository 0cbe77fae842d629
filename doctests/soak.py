"""Run seeded random systems through the default, ``least()`` and ``faithful=False``, and check them.

Over a finite field the check is at every rational point and at a point of the quadratic extension.
Over the rationals it is exact, on the prime components of the segments of ``cgsdr``. The checks of
solutions, real counts and quantifiers are in random_questions.py and harsh_questions.py, and those of
the computations with ideals in random_ideals.py.
"""

import argparse
import multiprocessing
import sys
import traceback
from collections import Counter
from itertools import count, product
from random import Random
from time import monotonic

from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB

# isort: split
import checker
import harsh_questions
import random_families
import random_ideals
import random_matrices
import random_programs
import random_questions
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ
from support import fast_paths, set_key, tower

SECONDS_FOR_ONE = 10


def random_system(seed, field=None):
    rng = Random(seed)
    field = field or rng.choices([GF(2), GF(3), QQ], [12, 7, 1])[0]
    ring = tower("a,b", "x,y", rng.choice(["lex", "deglex", "degrevlex"]), field)
    (a, b), (x, y) = ring.base_ring().gens(), ring.gens()
    coefficients = [1, 1, -1, a, a, b, b, a + 1, a - b, a * b, b * b + 1, a * a - b]
    monomials = [ring.one(), x, y, x * x, x * y, y * y]
    sizes = rng.choice([(2, 2), (2, 3), (3, 3), (2, 2, 2), (2, 2, 3)])
    polys = [sum(rng.choice(coefficients) * t for t in rng.sample(monomials, n)) for n in sizes]
    return ring, polys, rng


def check(seed, field=None):
    ring, F, rng = random_system(seed, field)
    M, C = MinimalCGB(F), ComprehensiveGroebnerSystem(F, faithful=False)
    L = M.least()
    bases = [list(M)] if L == M else [list(M), list(L)]
    assert checker.is_faithful([g for G in bases for g in G], F, ring)
    assert set_key(L) <= set_key(M)
    if p := ring.characteristic():
        points = [(values, GF(p)) for values in product(GF(p), repeat=2)]
        points.append((rng.choices(list(GF(p * p)), k=2), GF(p * p)))
    else:
        segments = checker.reference_segments(F)
        assert all(checker.find_gap(G, ring, segments) is None for G in bases)
        points = [point for E, N, _ in segments for point in checker.points_of(ring, E, N)]
    for values, field in points:
        expected = checker.direct_basis(F, ring, values, field)
        for G in bases:
            leads = {g.lm() for g in checker.specialised(G, ring, values, field)[1]}
            assert leads >= {g.lm() for g in expected}
        assert C.specialize(values) == expected


def check_fast_paths(seed):
    """Some of these paths exist only over the rationals, so every second system is rational."""
    with fast_paths():
        check(seed, QQ if seed % 2 else None)


CHECKS = {
    "bases": check,
    "fast-paths": check_fast_paths,
    "solutions": random_questions.check_solutions,
    "conditions": random_questions.check_conditions,
    "formulas": random_questions.check_formula,
    "real-counts": random_questions.check_real_counts,
    "ideals": random_ideals.check,
    "matrices": random_matrices.check,
    "programs": random_programs.check,
    "families": random_families.check,
    "coefficients": harsh_questions.check_coefficients,
    "poles": harsh_questions.check_poles,
    "set-operations": harsh_questions.check_set_operations,
}


def _serve(pipe, check):
    while True:
        seed = pipe.recv()
        try:
            check(seed)
            pipe.send("right")
        except Exception:
            traceback.print_exc(limit=-4)
            pipe.send("wrong")


def outcomes(seeds, check=check):
    """Yield each seed with "right", "wrong", "crashed" or "late". A child does the work."""
    child = None
    for seed in seeds:
        if child is None:
            near, far = multiprocessing.Pipe()
            child = multiprocessing.get_context("fork").Process(
                target=_serve, args=(far, check), daemon=True
            )
            child.start()
            far.close()
        near.send(seed)
        try:
            outcome = near.recv() if near.poll(SECONDS_FOR_ONE) else "late"
        except EOFError:
            outcome = "crashed"
        if outcome != "right" or seed % 1000 == 999:  # Sage's library calls leak
            child.kill()
            child = None
        yield seed, outcome


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--systems", type=int, help="stop after so many")
    parser.add_argument("--check", choices=CHECKS, default="bases")
    given = parser.parse_args()
    CHECKS[given.check](0)  # so that each child starts with everything loaded
    deadline, tally = monotonic() + given.seconds, Counter()
    for seed, outcome in outcomes(count(given.first), CHECKS[given.check]):
        tally[outcome] += 1
        if outcome != "right" or seed % 1000 == 999:
            print(f"seed {seed}: {outcome}; so far {dict(tally)}", flush=True)
        if monotonic() > deadline or tally.total() == given.systems:
            break
    print(f"{tally.total()} systems: {dict(tally)}")
    return bool(tally["wrong"] or tally["crashed"])


if __name__ == "__main__":
    sys.exit(main())
