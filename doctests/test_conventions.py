"""The public classes and functions behave as those of Sage do."""

import inspect
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from sage.misc.sage_unittest import TestSuite as Suite
from sage.misc.sageinspect import sage_getargspec
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

import sage_mcgb
from sage_mcgb import (
    ByCases,
    ComprehensiveGroebnerSystem,
    GroebnerCover,
    MinimalCGB,
    ParametricSegment,
    count_solutions,
    eliminate_quantifiers,
    locus,
    parametric_rank,
    solve_parametric,
    verify_basis,
)

F, U = "a*x^2 + b*x, a*y - 1", "a,b"
PUBLIC = [getattr(sage_mcgb, name) for name in sage_mcgb.__all__]
ENTRY_POINTS = [
    *filter(inspect.isfunction, PUBLIC),
    *(kind for kind in PUBLIC if inspect.isclass(kind) and "INPUT" in kind.__doc__),
    ComprehensiveGroebnerSystem.from_basis,
    ComprehensiveGroebnerSystem.from_branches,
]


@pytest.fixture(scope="module")
def one_of_each():
    system, solutions = ComprehensiveGroebnerSystem(F, U), solve_parametric("x^2 = a", "a")
    disc, cases = eliminate_quantifiers("a^2 + b^2 < 1"), solutions.real_cases()
    objects = [
        *(MinimalCGB(F, U), system, system[0], GroebnerCover(F, U), verify_basis(F, parameters=U)),
        *(system[0].segment(), ParametricSegment("a = 0") | ParametricSegment("b != 0")),
        *(solutions, solutions[0], solutions[0].families()[0], count_solutions(F, U)),
        *(system.reduce("x^2"), curve := locus("x = t, y = t^2", "x,y"), curve[0]),
        sage_mcgb.ParametricMatrix("[[a, 1/b]]"),
        *(cases, cases[0], solutions.real_families(), disc, disc.solve_for("b")),
    ]
    return {type(thing): thing for thing in objects}


@pytest.mark.parametrize(
    "kind", [kind for kind in PUBLIC if inspect.isclass(kind) and issubclass(kind, SageObject)]
)
def test_sages_test_suite(kind, one_of_each):
    Suite(one_of_each[kind]).run(raise_on_failure=True)


def test_dimensions_and_ranks_are_sages_integers(one_of_each):
    numbers = [thing.dimension() for thing in one_of_each.values() if hasattr(thing, "dimension")]
    numbers = [n for found in numbers for n in (found if isinstance(found, ByCases) else [found])]
    numbers += parametric_rank("[[a, b], [b, a]]")
    assert len(numbers) > 6
    assert {type(number) for number in numbers} == {Integer}


@pytest.mark.parametrize("entry", ENTRY_POINTS, ids=lambda entry: entry.__name__)
def test_the_help_lists_each_argument(entry):
    names = list(inspect.signature(entry).parameters)
    listed = " ".join(
        line.split(" -- ")[0] for line in entry.__doc__.splitlines() if " -- " in line
    )
    assert "keywords" not in names
    assert [name for name in names if f"``{name}``" not in listed] == []
    if inspect.isfunction(entry):
        shown = sage_getargspec(entry)
        assert [*shown.args, *shown.kwonlyargs] == names


@pytest.mark.parametrize("ring", [QQ["a,b"]["x,y"], QQ["a,b"]["x"], QQ["x,y,a,b"]], ids=str)
def test_a_basis_generates_an_ideal(ring):
    basis = MinimalCGB([ring("a*x - 1"), ring("b*x^2")], U)
    assert list(basis.ring().ideal(basis).gens()) == list(basis)
    assert len(basis) > 1


def test_a_basis_is_an_immutable_list():
    basis = MinimalCGB(F, U)
    members = list(basis)
    with ThreadPoolExecutor(1) as pool:
        unread = pool.submit(pickle.loads, pickle.dumps(basis)).result()
    assert [0] + unread == [0, *members]  # noqa: RUF005
    assert basis + basis == 2 * members
    for change in (lambda: basis.append(0), basis.reverse, lambda: basis.__setitem__(0, 0)):
        with pytest.raises(TypeError, match="immutable"):
            change()
    assert list(basis) == members


def test_tab_shows_only_what_is_public():
    assert [name for name in dir(sage_mcgb) if name[0] != "_"] == sorted(sage_mcgb.__all__)
    M = sage_mcgb.MinimalCGB("u*x, v*x", "u,v")
    changing = {"append", "clear", "extend", "insert", "pop", "remove", "reverse", "sort"}
    assert isinstance(M, list) and "least" in dir(M)
    assert not changing & {*dir(M), *dir(type(M))}


OF_EVERY_RESULT = "parameters specialize to_json from_json _latex_ _sympy_"
OF_SETS = """an_element complement conditions difference exists forall intersection is_empty is_equal is_subset plot union
    __and__ __or__ __sub__ __invert__ __le__ __contains__"""
OF_VALUES = "at get items keys values plot map combine where __getitem__"


@pytest.mark.parametrize(
    ("kinds", "methods"),
    [
        ("ParametricSegment SegmentUnion SemialgebraicSet", f"{OF_EVERY_RESULT} {OF_SETS}"),
        ("ByCases SolutionCounts", f"{OF_EVERY_RESULT} {OF_VALUES}"),
        ("Ranks", f"parameters specialize _latex_ _sympy_ {OF_VALUES}"),
        ("Bounds Locus ParametricSolutions RealCases RealFamilies", OF_EVERY_RESULT),
        ("MinimalCGB ComprehensiveGroebnerSystem GroebnerCover", "parameters specialize plot"),
    ],
)
def test_results_share_their_methods(kinds, methods):
    pairs = ((kind, name) for kind in kinds.split() for name in methods.split())
    assert [pair for pair in pairs if not hasattr(getattr(sage_mcgb, pair[0]), pair[1])] == []


@pytest.mark.parametrize(
    "make",
    [
        lambda b: ParametricSegment(f"a*{b} = 1", ring="a,b" if b == "b" else "a"),
        lambda b: sage_mcgb.SegmentUnion(f"a*{b} = 1 or a = 0"),
        lambda b: parametric_rank(f"[[a, {b}], [1, a]]"),
        lambda b: sage_mcgb.envelope(f"m*y = m^2*x + {b}", [], "x,y", variables="m"),
        lambda b: eliminate_quantifiers(f"x^2 < {b} + a").solve_for("x"),
    ],
)
def test_a_slice_is_the_answer_with_the_value_put_in(make):
    found, expected = make("b").specialize({"b": 2}), make("2")
    assert found.parameters() == expected.parameters()
    assert found._sympy_() == expected._sympy_() or found == expected
