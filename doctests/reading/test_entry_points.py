"""What one entry point reads, each reads where it makes sense: a table of entry points against kinds of input."""

from pathlib import Path
from tempfile import mkdtemp

import pytest
import sympy
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ
from sage.schemes.affine.affine_space import AffineSpace
from sage.schemes.curves.constructor import Curve
from sage.schemes.projective.projective_space import ProjectiveSpace
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from sage_mcgb import (
    AmbiguousInputWarning,
    ComprehensiveGroebnerSystem,
    GroebnerCover,
    MinimalCGB,
    ParametricSegment,
    SegmentUnion,
    count_solutions,
    envelope,
    generic_branch,
    generic_solution,
    local_multiplicity,
    locus,
    milnor_number,
    parametric_gcd,
    parametric_jordan_type,
    parametric_rank,
    parametric_smith_form,
    solve_parametric,
    tjurina_number,
    verify_basis,
)

FLAT = QQ["x,y,a"]
ROOT = SR(3).sqrt()


def _file(text):
    path = Path(mkdtemp()) / "system.txt"
    path.write_text(text)
    return path


def _in_sympy(text):
    return sympy.sympify(text.replace("^", "**"))


#: Each form makes one polynomial in x, y and a from its text.
FORMS = {
    "a list": lambda text: [text],
    "a file": _file,
    "a polynomial": FLAT,
    "an ideal": lambda text: FLAT.ideal(FLAT(text)),
    "an expression": lambda text: SR(FLAT(text)),
    "a relation": lambda text: SR(FLAT(text)) == 0,
    "SymPy": _in_sympy,
    "a subscheme": lambda text: AffineSpace(FLAT).subscheme(FLAT(text)),
}
SYSTEMS = [
    MinimalCGB,
    ComprehensiveGroebnerSystem,
    GroebnerCover,
    generic_branch,
    solve_parametric,
    generic_solution,
    count_solutions,
    parametric_gcd,
    local_multiplicity,
    milnor_number,
    tjurina_number,
]


def _name(function):
    return function.__name__


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("entry", SYSTEMS, ids=_name)
def test_each_form_of_a_system(entry, form):
    text = "x^3 + a*y^2"
    assert entry(FORMS[form](text), "a") == entry(text, "a")


@pytest.mark.parametrize("form", FORMS)
def test_each_form_in_the_other_entry_points(form):
    text = "y - 2*a*x + a^2"
    given = FORMS[form](text)
    assert envelope(given, [], "x,y")[0].segment() == ParametricSegment("y = x^2")
    assert locus(given, "x,y", variables="a")[0].segment() == ParametricSegment([], ring="x,y")
    assert verify_basis(given, parameters="a")
    assert ParametricSegment(given) == ParametricSegment(text)
    assert MinimalCGB(text, "a").where_equal(given) == ParametricSegment([], ring="a")
    assert list(MinimalCGB(text, "a").reduce(given)) == [0]


#: Ways to write √3 and i, with their squares.
CONSTANTS = {
    "text": ("sqrt(3)", 3),
    "Sage": (ROOT, 3),
    "SymPy": (sympy.sqrt(3), 3),
    "Sage's I": (SR(-1).sqrt(), -1),
    "SymPy's I": (sympy.I, -1),
}


def _minus(name, constant):
    if isinstance(constant, str):
        return f"{name} - {constant}"
    return (sympy.Symbol if isinstance(constant, sympy.Basic) else SR.symbol)(name) - constant


@pytest.mark.parametrize("kind", CONSTANTS)
def test_a_constant_in_each_place(kind):
    c, square = CONSTANTS[kind]
    root = SR(square).sqrt()

    def is_just_the_root(where):
        return [root] in where and [-root] not in where and [1] not in where

    assert is_just_the_root(parametric_rank([["a", c], [1, 1]])[1])
    assert is_just_the_root(parametric_jordan_type([["a", 1], [0, c]])[((2,),)])
    smith = parametric_smith_form([[_minus("x", c), 0], [0, "x - a"]], "a")
    assert [f.degree() for f in smith.at([root])] == [1, 1]
    assert [f.degree() for f in smith.at([-root])] == [0, 2]
    assert is_just_the_root(ParametricSegment([_minus("a", c)]))
    assert is_just_the_root(local_multiplicity("x - a, y", "a", at=[c, 0])[1])
    assert milnor_number(f"(x^2 - ({square}))^3 + a*y^2", "a", at={"x": c, "y": 0}).at([1]) == 2
    basis = MinimalCGB("x - a", "a")
    assert is_just_the_root(basis.where_contains(_minus("x", c)))
    assert basis.reduce(_minus("x", c)).at([root]) == 0
    assert is_just_the_root(basis.saturation(_minus("x", c)).dimension()[-1])
    assert list(count_solutions(f"x^2 = a^2 - ({square})", "a", segment=[_minus("a", c)])) == [1]
    assert list(parametric_rank(f"[[a^2 - ({square})]]", segment=[_minus("a", c)])) == [0]
    counts = count_solutions(f"x^2 = b*(a^2 - ({square}))", "a,b")
    assert counts.at([c, 1]) == 1
    assert list(counts.specialize({"a": c})) == [1]
    assert [root, 5] in locus([_minus("x", c), "y - u"], "x,y")[0].segment()


def test_an_undeclared_i_is_the_imaginary_unit():
    with pytest.warns(UserWarning, match="imaginary unit"):
        ranks = parametric_rank("[[a, I], [-I, a]]", "a")
    assert ranks[1] == ParametricSegment("a^2 = 1")


def test_a_slice_at_a_further_constant():
    counts = count_solutions("x^2 = a*b - sqrt(2)", "a,b").specialize({"a": ROOT})
    assert [counts.at([(SR(2) / 3).sqrt() * sign]) for sign in (1, -1)] == [1, 2]


def test_angles_in_matrices_and_segments():
    ranks = parametric_rank("[[cos(t) - 1, -sin(t)], [sin(t), cos(t) - 1]]")
    assert (list(ranks), ranks.at([0]), ranks.at([pi / 3])) == ([2, 0], 0, 2)
    turn = parametric_jordan_type("[[cos(t), 1], [0, sin(t + pi/6)]]")
    assert (turn.at([pi / 6]), turn.at([0])) == (((2,),), ((1,), (1,)))
    assert list(count_solutions("cos(t)*x = 1", "t", segment="sin(t) = 0")) == [1]
    assert list(count_solutions("cos(t)*x = 1", "t", segment="cos_t = 0")) == [0]
    assert list(parametric_rank("[[sin(t)]]", segment="cos(t) = 1")) == [0]
    where = count_solutions("cos(t)*x = a", "a,t")[0]
    assert SegmentUnion(str(where)) == where


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: parametric_rank("[[t, cos(t)]]"), "also occurs outside"),
        (lambda: parametric_rank("[[sqrt(a)]]"), "fractional power"),
        (lambda: parametric_smith_form("[[cos(x)]]", variables="x"), "is a function"),
        (lambda: count_solutions("x = t", "t", segment="cos(t) = 0"), "angle in the segment"),
        (lambda: count_solutions("x = cos(t)", "t", segment="t = 0"), "t is not a parameter"),
        (lambda: locus("cos(x) = u, y = u", "x,y"), "cannot be an angle"),
        (lambda: envelope("x != m*y", [], "x,y"), "one equation"),
    ],
)
def test_what_makes_no_sense_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("family", "constraints", "curve"),
    [
        ("x*cos(w) + y*sin(w) = 3", [], "x^2 + y^2 = 9"),
        ("x*cos(w + pi/2) + y*sin(w + pi/2) = 3", [], "x^2 + y^2 = 9"),
        ("x/p + y/q = 1", "p*q = 6", "2*x*y = 3"),
        ("y = m*x + 1/m", [], "y^2 = 4*x, x != 0"),
        ("y = 2*m*x - m^2", "m != 1", "y = x^2, x != 1"),
        ("y = m*x + sqrt(1 + m^2)", [], "x^2 + y^2 = 1, y != 0"),
    ],
)
@pytest.mark.filterwarnings("ignore:a locus is a set of complex points")
def test_envelopes_as_textbooks_pose_them(family, constraints, curve):
    found = envelope(family, constraints, "x,y")
    assert [c.segment() for c in found if c.kind() == "normal"] == [ParametricSegment(curve)]
    assert type(found).from_json(found.to_json()) == found
    assert "inverse" not in str(found)


def test_loci_with_angles_and_inequations():
    (ellipse,) = locus("x = 2*cos(t), y = sin(t)", "x,y")
    assert (ellipse.kind(), ellipse.segment()) == ("normal", ParametricSegment("x^2 + 4*y^2 = 4"))
    (rest,) = locus("x = u, y = u^2, u != 0", "x,y")
    assert rest.segment() == ParametricSegment("y = x^2, x != 0")
    with pytest.warns(AmbiguousInputWarning, match="inequalities play no part"):
        locus("x = u, y = u^2, u > 0", "x,y")


def test_the_roles_in_a_locus():
    family = "m*y = m^2*x + c"
    with pytest.warns(AmbiguousInputWarning, match="c moves too.*parameters="):
        assert "mover m; also moving c" in str(envelope(family, [], "x,y", mover="m"))
    with pytest.warns(AmbiguousInputWarning, match="too much freedom"):
        locus("x = r*cos(t), y = r*sin(t)", "x,y")
    found = envelope(family, [], "x,y", parameters="c")
    assert "tracer x, y; mover m; fixed c" in str(found)
    assert found == envelope(family, [], "x,y", variables="m")
    assert found[0].segment().closure() == ParametricSegment("y^2 = 4*c*x")
    assert [c.kind() for c in locus("x*y = 5", "x,y")] == ["normal"]
    with pytest.raises(ValueError, match="both a coordinate of the tracer and a fixed"):
        locus("x = u, y = c*u", "x,y", parameters="c,y")


def test_curves_and_schemes():
    x, y = QQ["x,y"].gens()
    assert list(milnor_number(Curve(y**2 - x**3), [])) == [2]
    assert count_solutions([Curve(y**2 - x**3), "x = a"], "a") == count_solutions(
        "y^2 = x^3, x = a", "a"
    )
    segment = ParametricSegment("a*b = 0, a != 1")
    assert ParametricSegment(segment.scheme()) == segment
    assert MinimalCGB("x - a*b", "a,b", segment=segment.scheme()).segment() == segment
    plane = ProjectiveSpace(QQ, 2, "x,y,z")
    with pytest.warns(AmbiguousInputWarning, match="affine cone"):
        assert list(MinimalCGB(plane.subscheme(plane.gen(0)), []).dimension()) == [2]


@pytest.mark.parametrize("names", [None, "c,s"])
@pytest.mark.parametrize("variables", ["x,y", "x"])
def test_coefficients_in_a_quotient_ring(names, variables):
    cover = QQ["c,s"]
    circle = cover.quotient(cover("c^2 + s^2 - 1"), names)
    (c, s), x = circle.gens(), circle[variables].gen(0)
    counts = count_solutions([c * x - s])
    assert counts.keys() == {0, 1} if variables == "x" else len(counts) == 2
    assert counts[0] == ParametricSegment("c = 0, s^2 = 1")
    assert counts.at({c: 0, s: 1}) == 0
    assert MinimalCGB([c * x, s * x], [c, s]).where_contains("x") == ParametricSegment(
        "c^2 + s^2 = 1"
    )
    assert list(parametric_rank(matrix([[c, -s], [s, c]]))) == [2]


def test_coefficients_modulo_one_polynomial():
    line = QQ["e"]
    idempotents = line.quotient(line("e^2 - e"), "f")
    counts = count_solutions([idempotents.gen() * idempotents["x"].gen() - 1])
    assert counts == {1: ParametricSegment("f = 1"), 0: ParametricSegment("f = 0")}


@pytest.mark.parametrize(
    ("own", "other"), [(GF(3), QQ), (QQ, GF(3)), (GF(3), GF(5)), (QuadraticField(2, "w"), QQ)]
)
@pytest.mark.parametrize("entry", [solve_parametric, count_solutions], ids=_name)
def test_a_result_is_not_read_over_an_unrelated_field(entry, own, other):
    basis = MinimalCGB("x*(x - 2*a)", "a", field=own)
    for result in (basis, basis.saturation("x")):
        with pytest.raises(ValueError, match=r"over|does not lie"):
            entry(result, field=other)


def test_a_result_is_read_over_a_larger_field():
    saturation = MinimalCGB("x*(x^2 + a)", "a", field=GF(3)).saturation("x")
    assert count_solutions(saturation, field=GF(9, "z")).at([1]) == 2
