"""Each real component of a set is drawn, and what is drawn lies in the set."""

from itertools import pairwise
from math import dist, prod
from random import Random

import pytest
from sage.plot.line import Line
from sage.plot.point import Point
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF

from sage_mcgb import ParametricSegment, SemialgebraicSet, count_solutions, locus

PLANE, LINE = QQ["a,b"], QQ["t"]
a, b = PLANE.gens()
WINDOW = (-4, 4), (-4, 4)
#: About the width of a stroke, in this window.
NEAR = 0.05


def random_curve(rng):
    def k():
        return rng.choice([-3, -2, 2, 3])

    u, v = rng.choice([(a, b), (a, b), (b, a)])
    return rng.choice(
        [
            k() * u - 1,
            abs(k()) * u**2 - 1,
            2 * u**3 - 3 * u + QQ(k()) / 7,
            k() * u + k() * v - 1,
            (k() * u - 1) ** 2 + 2 * v**2 - 3,
            (k() * u - 1) * v - 1,
            k() * v**2 - u**3,
            (k() * u - 1) ** 2 + (k() * v - 1) ** 2,
        ]
    )


def real_points(curve):
    """Return its points on a grid of lines, and those at which it is singular, by Sage."""
    t, steps = LINE.gen(), [QQ(k) / 2 + QQ(1) / 101 for k in range(-7, 7)]
    found = [(s, r) for s in steps for r, _ in LINE(curve(s, t)).roots(AA)]
    found += [(r, s) for s in steps for r, _ in LINE(curve(t, s)).roots(AA)]
    singular = PLANE.ideal([curve, *curve.gradient()])
    found += [(p[a], p[b]) for p in singular.variety()] if singular.dimension() == 0 else []
    return [tuple(map(float, p)) for p in found if max(map(abs, p)) < 3.8]


def strokes(picture):
    """Return the pieces of the solid and dashed lines, and the filled dots as pieces of no length."""
    found = []
    for part in picture:
        if isinstance(part, Line) and part.options().get("linestyle") != "dotted":
            found += pairwise(zip(part.xdata, part.ydata))
        elif isinstance(part, Point) and not part.options().get("faceted"):
            found += [(p, p) for p in zip(part.xdata, part.ydata)]
    return found


def distance(point, stroke):
    (x, y), (u, v) = stroke
    length = (u - x) ** 2 + (v - y) ** 2
    share = min(max(((point[0] - x) * (u - x) + (point[1] - y) * (v - y)) / (length or 1), 0), 1)
    return dist(point, (x + share * (u - x), y + share * (v - y)))


def assert_faithful(picture, curves):
    drawn = strokes(picture)
    for point in (p for curve in curves for p in real_points(curve)):
        assert min(distance(point, stroke) for stroke in drawn) < NEAR, point
    for point in {p for (x, y), (u, v) in drawn for p in ((x, y), ((x + u) / 2, (y + v) / 2))}:
        if max(map(abs, point)) <= 4:
            point = tuple(map(RDF, point))
            slopes = ([abs(g(*point)) for g in curve.gradient()] for curve in curves)
            values = zip((abs(curve(*point)) for curve in curves), slopes)
            assert any(value <= NEAR * sum(slope) + 1e-9 for value, slope in values), point


PICTURES = {
    "segment": lambda f: ParametricSegment([f]),
    "counts": lambda f: count_solutions([f * PLANE["x"].gen() - 1]),
    "locus": lambda f: locus([f], "a,b"),
    "real set": lambda f: SemialgebraicSet(f"{f} = 0", "a,b"),
}


@pytest.mark.parametrize("seed", range(24))
def test_random_curves(seed):
    rng = Random(seed)
    curves = [random_curve(rng) for _ in range(rng.randint(1, 2))]
    assert_faithful(list(PICTURES.values())[seed % 4](prod(curves)).plot(*WINDOW), curves)


@pytest.mark.parametrize("kind", PICTURES)
@pytest.mark.parametrize("curve", [2 * a - 1, 2 * a**2 - 1, 3 * b - 1], ids=str)
def test_lines_along_the_axes(kind, curve):
    assert_faithful(PICTURES[kind](curve).plot(*WINDOW), [curve])


def test_a_line_of_special_counts():
    assert_faithful(count_solutions("(2*a-1)*x = b", "a,b").plot(*WINDOW), [2 * a - 1])
