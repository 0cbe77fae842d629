"""Answers at floats are compared with Python's fractions, and slices with the question asked anew."""

from fractions import Fraction
from math import atan2, cos, nextafter, sin, sqrt
from random import Random

import pytest
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from sage_mcgb import SemialgebraicSet, count_solutions, solve_parametric

pytestmark = pytest.mark.filterwarnings("error")


def test_contains_on_and_beside_a_boundary():
    numpy, rng = pytest.importorskip("numpy"), Random(1)
    points = [(1.0, 0.0), (0.0, 0.0), (1e-200, 1.0), (1e200, 0.0), (5e-324, 1.0)]
    for _ in range(300):
        u = rng.uniform(-1, 1)
        v = sqrt(1 - u * u)
        points += [(u, v), (u, nextafter(v, 2)), (u, nextafter(v, 0))]
    expected = [Fraction(u) ** 2 + Fraction(v) ** 2 <= 1 for u, v in points]
    disc = SemialgebraicSet("a^2 + b^2 <= 1")
    assert list(disc.contains(numpy.array(points))) == list(disc.contains(points)) == expected


def test_contains_rounds_no_exact_number():
    circle = SemialgebraicSet("a^2 + b^2 = 1")
    points = [(QQ((3, 5)), QQ((4, 5))), (Fraction(3, 5), Fraction(4, 5)), (0.6, 0.8)]
    assert [bool(circle.contains([point])[0]) for point in points] == [True, True, False]
    assert list(SemialgebraicSet(f"a > {2**60}").contains([2**60 + 1, 2**60])) == [True, False]


def test_no_number_is_an_error():
    with pytest.raises(ValueError, match="no number"):
        SemialgebraicSet("a > 0").contains([float("nan")])


def test_the_arm_follows_a_path():
    arm = solve_parametric("cos(s) + cos(s + t) = x, sin(s) + sin(s + t) = y", "x,y")
    for k in range(1, 12):
        x, y = 2 * cos(k / 4), 1.0
        poses = arm.n({"x": x, "y": y}, real=True)
        assert len(poses) == (2 if x * x + y * y < 4 else 0)
        for pose in poses:
            s, t = float(pose["s"]), float(pose["t"])
            assert (cos(s) + cos(s + t), sin(s) + sin(s + t)) == pytest.approx((x, y), abs=1e-14)
    (stretched,) = arm.n((0.0, 2.0), real=True)
    assert (float(stretched["s"]), stretched["t"]) == (atan2(1, 0), 0)
    with pytest.raises(ValueError, match=r"n\(\)"):
        arm.at({"x": 2 * cos(0.3), "y": 1.0}, real=True)


@pytest.mark.parametrize("b", [2.0, nextafter(2, 0), nextafter(2, 3), 1e-30, 0.0])
def test_all_digits_are_right_near_a_double_root(b):
    found, field = solve_parametric("x^3 - 3*x + b", "b"), RealField(100)
    x = QQ["x"].gen()
    roots = (x**3 - 3 * x + QQ(b.as_integer_ratio())).roots(QQbar, multiplicities=False)
    real = sorted(AA(root) for root in roots if root.imag() == 0)
    assert len(found.n([b])) == len(roots)
    values = [zero["x"] for zero in found.n([b], real=True, prec=100)]
    assert len(values) == len(real)
    assert all(abs(v - field(r)) <= abs(v) / 2**98 for v, r in zip(values, real))


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("a", [-3, 0, 1])
def test_a_slice_is_the_answer_to_the_sliced_question(a, real):
    text = "a*x^3 - 3*x*a^2 + b*x = b - 2"
    sliced = count_solutions(text, "a,b", real=real).specialize({"a": a})
    solutions = solve_parametric(text, "a,b").specialize({"a": a})
    anew = count_solutions(text.replace("a", f"({a})"), "b", real=real)
    for b in [-1, 0, 2, 3, 27]:
        assert sliced.at([b]) == anew.at([b]) == len(solutions.at([b], real=real))


def test_exact_angles_at_points_with_long_coordinates():
    arm = solve_parametric("cos(s) + cos(s + t) = x, sin(s) + sin(s + t) = y", "x,y")
    rng = Random(1)
    for point in ((rng.uniform(-1.4, 1.4), rng.uniform(-1.4, 1.4)) for _ in range(2)):
        exact = arm.at([QQ(value.as_integer_ratio()) for value in point], real=True)
        angles = [float(pose["t"]) for pose in arm.n(point, real=True)]
        assert sorted(float(pose["t"]) for pose in exact) == pytest.approx(sorted(angles))
