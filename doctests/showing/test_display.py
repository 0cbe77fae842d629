"""Text, LaTeX, plots and explanations."""

import re

import pytest
from sage.misc.latex import latex

from sage_mcgb import (
    ComprehensiveGroebnerSystem,
    MinimalCGB,
    ParametricSegment,
    count_solutions,
    examples,
    solve_parametric,
)


def drawn(picture, kind):
    return [primitive for primitive in picture if type(primitive).__name__ == kind]


def legend(picture):
    labels = (primitive.options().get("legend_label") for primitive in picture)
    return [" ".join(label.split()) for label in labels if label]


def test_polynomials_are_grouped_as_in_the_paper():
    M = MinimalCGB(examples.ideal("illustrative"))
    assert "f3 = (a - 2*b)*x + y^2 + (a + b)*z" in str(M)
    assert "f_{3} = (a - 2 b) x + y^{2} + (a + b) z" in latex(M)
    assert latex(ParametricSegment("2*alpha = 3, b_1 != 0")) == r"2 \alpha - 3 = 0,\; b_{1} \neq 0"


def test_printed_polynomials_read_back():
    M = MinimalCGB(examples.ideal("s12"))
    printed = re.findall(r"^f\d+ = (.*)", str(M), re.MULTILINE)
    assert [M.ring()(text) for text in printed] == list(M)


def test_large_results_are_abridged_but_print_in_full():
    C = ComprehensiveGroebnerSystem(
        [f"a{i}*x{i}" for i in range(6)], variables=[f"x{i}" for i in range(6)]
    )
    assert "and 24 more" in repr(C) and "and 24 more" in C._repr_latex_()
    assert "\n63 |" in str(C) and "63 &" in latex(C)
    M = MinimalCGB("(a + x + 1)^30", "a")
    assert len(repr(M)) < 700 and "[496 terms]" in repr(M)
    assert str(M).endswith("30*a + 1")
    assert max(map(len, latex(M).splitlines())) < 250


def test_latex_is_balanced_for_odd_names():
    text = latex(ComprehensiveGroebnerSystem("x__1*a_b_c + f1*y_", "a_b_c,f1"))
    assert r"\mathit{x\_\_1}" in text and "g_{1} =" in text
    assert text.count("{") == text.count("}")


def on_lines(picture):
    """Return the corners of the lines in the window; the legend's own lie to the right of it."""
    right = picture.get_axes_range()["xmax"]
    return [p for d in drawn(picture, "Line") for p in zip(d.xdata, d.ydata) if p[0] <= right]


def test_a_count_has_one_colour():
    def colour(text, label, real):
        picture = count_solutions(text, "a,b", real=real).plot()
        (options,) = (
            d.options() for d in picture if label in (d.options().get("legend_label") or "")
        )
        return options["rgbcolor"]

    two = colour("x^2 = a*b", "2 real", True)
    assert two == colour("x^4 + a*x^2 + b", "2 real", True) == colour("x^2 = a*b", "2 sol", False)
    assert two != colour("x^3 + a*x + b", "3 real", True)


def test_a_diagram_marks_the_folds():
    picture = solve_parametric("x^3 - 3*x = a", "a").plot(variable="x")
    (folds,) = (d for d in picture if d.options().get("legend_label") == "fold")
    assert [*folds.xdata, *folds.ydata] == pytest.approx([-2, 2, 1, -1], abs=1e-3)
    inside = [(a, x) for a, x in on_lines(picture) if abs(x) < 2]
    assert len(inside) > 50 and all(x**3 - 3 * x == pytest.approx(a, abs=1e-9) for a, x in inside)


def test_a_plot_shows_isolated_real_points(tmp_path):
    """The cubic has an isolated point at the origin, and the circle has only one real point."""
    picture = ComprehensiveGroebnerSystem(
        "(b^2 - a^3 + a^2)*((a - 5)^2 + (b - 2)^2)*x = 1", "a,b"
    ).plot()
    window = picture.get_axes_range()
    dots = {
        p for d in drawn(picture, "Point") for p in zip(d.xdata, d.ydata) if p[0] <= window["xmax"]
    }
    assert dots == {(0, 0), (5, 2)}
    curve = [p for p in on_lines(picture) if abs(p[1]) < window["ymax"]]
    assert len(curve) > 50 and all(b * b == pytest.approx(a**3 - a * a, abs=1e-6) for a, b in curve)
    assert len(legend(picture)) == 2
    picture.save(str(tmp_path / "plane.png"))
    assert (tmp_path / "plane.png").read_bytes().startswith(b"\x89PNG")


def test_a_plot_on_the_line(tmp_path):
    picture = ComprehensiveGroebnerSystem(
        "(a^2 - 4)*x^2 + (a^2 + 1)*y, (a^2 + 1)*z", "a", segment="a != 0"
    ).plot()
    assert {x for d in drawn(picture, "Point") for x in d.xdata} >= {-2, 0, 2}
    assert any("a^2 + 1 = 0" in label and "no real points" in label for label in legend(picture))
    assert "left out" in legend(picture)
    picture.save(str(tmp_path / "line.png"))


@pytest.mark.parametrize(
    ("names", "field", "words"), [("a,b,c", "QQ", "one or two"), ("a", "GF(5)", "QQ")]
)
def test_what_cannot_be_plotted(names, field, words):
    with pytest.raises(NotImplementedError, match=words):
        ComprehensiveGroebnerSystem("a*x", names, field=field).plot()


def test_the_explanation_accounts_for_every_polynomial():
    C = ComprehensiveGroebnerSystem(examples.ideal("montes_wibmer_5"), algorithm="ksw")
    text, kept = C.explain(), len(C.minimal_basis())
    assert (text.count("  kept"), text.count("  dropped")) == (kept, len(C.basis()) - kept)
    assert "supplies" in text


@pytest.mark.parametrize(
    ("curve", "box"),
    [
        ("a^2 + b^2 - 100", (-10, 10, -10, 10)),
        ("(a^2 + b^2 - 9)*(a^2 + b^2 - 1)", (-3, 3, -3, 3)),
        ("(a - 1000)^2 + (b - 5)^2 - 1", (999, 1001, 4, 6)),
        ("(a - 50)*(b - 2*a)", (50, 50, 100, 100)),
    ],
)
def test_the_window_holds_the_features_at_equal_scales(curve, box):
    picture = ComprehensiveGroebnerSystem(f"({curve})*x = 1", "a,b").plot()
    left, right, bottom, top = (
        picture.get_axes_range()[k] for k in ("xmin", "xmax", "ymin", "ymax")
    )
    assert left < box[0] <= box[1] < right and bottom < box[2] <= box[3] < top
    assert box[0] == box[1] or right - left < 2 * (box[1] - box[0])
    assert picture._extra_kwds["aspect_ratio"] == 1 and len(on_lines(picture)) > 50


def test_ranges_are_honoured():
    C = ComprehensiveGroebnerSystem("(a^2 + b^2 - 1)*x = 1", "a,b")
    wanted = {"xmin": -30, "xmax": 20, "ymin": -8, "ymax": 9}
    for picture in (
        C.plot(**wanted),
        C.plot((-30, 20), (-8, 9)),
        C.plot(("b", -8, 9), ("a", -30, 20)),
    ):
        (background,) = drawn(picture, "Polygon")
        assert picture.get_axes_range() == background.get_minmax_data() == wanted
    with pytest.raises(ValueError, match="empty"):
        C.plot(xmin=1, xmax=0)


def test_a_branch_whose_closure_alone_has_real_points_is_not_drawn():
    labels = legend(ComprehensiveGroebnerSystem(examples.ideal("s10")).plot())
    assert ["no real points" in label for label in labels] == ["r^2 + z^2 = 0" in x for x in labels]
