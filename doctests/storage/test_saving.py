"""Pickles, ``save`` and ``load``, and the JSON format."""

import hashlib
import json
import pickle
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.misc.persist import load, save
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from support import ROOT, tower

import sage_mcgb
from sage_mcgb import MinimalCGB, ParametricSegment, UnfinishedComputation, examples, verify_basis

DATA = ROOT / "doctests" / "data"
M = MinimalCGB(examples.ideal("illustrative"))
FLAT = PolynomialRing(QQ, "x,a,b", order="lex")
OBJECTS = [
    M,
    M.groebner_system(),
    M.groebner_system()[1],
    M.groebner_system()[1].segment(),
    MinimalCGB("a*x = b", "a,b").where_solvable(),
    MinimalCGB([FLAT("a*x^2 + b/3")], "a,b", segment="a*b != 1"),
    MinimalCGB("x/a + t", "a", field="GF(9,t)").groebner_system(),
    ParametricSegment("1 = 0", ring=QQ["a"]),
    verify_basis("u*x + 1, x", parameters="u"),
]


def signed(data):
    """Return a document with the checksum that docs/format.rst specifies."""
    data = {key: value for key, value in data.items() if key != "sha256"}
    text = json.dumps(data, sort_keys=True, separators=(",", ":"))
    return json.dumps(data | {"sha256": hashlib.sha256(text.encode()).hexdigest()})


@pytest.mark.parametrize("original", OBJECTS, ids=range(len(OBJECTS)))
def test_round_trips(original, tmp_path):
    save(original, str(tmp_path / "saved"))
    pretty = json.dumps(json.loads(original.to_json()), indent=2).replace("\n", "\r\n")
    for copy in (
        load(str(tmp_path / "saved.sobj")),
        pickle.loads(pickle.dumps(original)),
        type(original).from_json("\ufeff" + pretty),
        type(original).from_json(pretty.encode("utf-16")),
    ):
        assert (copy, hash(copy), str(copy)) == (original, hash(original), str(original))
        assert copy.to_json() == original.to_json()
        assert not hasattr(copy, "ring") or copy.ring() is original.ring()


def test_different_objects_differ():
    assert len(set(OBJECTS)) == len(OBJECTS)
    assert MinimalCGB("x", "a") != MinimalCGB("x", "a", segment="a = 0")


def test_a_loaded_basis_keeps_working():
    copy = MinimalCGB.from_json(M.to_json())
    assert (copy.explain(), copy.smallest(), copy.canonical()) == (
        M.explain(),
        M.smallest(),
        M.canonical(),
    )
    assert pickle.loads(pickle.dumps(M.witness(M[0]))) == copy.witness(M[0])


def opened_by_type(name):
    opened = {}
    for line in (DATA / name).read_text().splitlines():
        kind = json.loads(line)["type"]
        opened.setdefault(kind, []).append(getattr(sage_mcgb, kind).from_json(line))
    return opened


def test_format_1_still_opens():
    """The file holds one document of each type, for Weispfenning's example. Never rewrite it."""
    opened = opened_by_type("format-1.jsonl")
    ring = tower("v,u", "z,y,x")
    f, g, h = map(ring, ("u*y + x", "v*z + x + 1", "v*z - u*y + 1"))
    basis, gaussian = opened["MinimalCGB"]
    assert (list(basis), basis.generators(), basis.ring()) == ([f, g, h], [f, g], ring)
    assert gaussian.ring().base_ring().base_ring() is QuadraticField(-1, "i")
    assert list(gaussian) == [gaussian.ring()("a*x + i")]
    assert gaussian.segment() == ParametricSegment("a != 0")
    (system,), (branch,), (segment,) = (
        opened[k] for k in ("ComprehensiveGroebnerSystem", "Branch", "ParametricSegment")
    )
    assert (len(system), system.basis(), system.branch_at((0, 0))) == (4, [f, g, h], branch)
    assert (branch.basis(), branch.segment()) == ([h], segment)
    assert opened["SegmentUnion"] == [ParametricSegment([], ["u", "v"])]
    assert opened["Verdict"][0].counterexample().segment() == segment == ParametricSegment("u, v")
    for stopped in opened["ComputationTimeout"]:
        assert stopped.finished_branches() and stopped.open_segments()
        assert list(stopped.resume()) == [f, g, h]
    assert load(str(DATA / "format-1.sobj")) == basis


def test_saved_cases_covers_and_certificates_still_open():
    """The system is a*x = b, apart from the least basis, which is Weispfenning's."""
    opened = opened_by_type("format-1-cases.jsonl")
    least, on_axes = opened["MinimalCGB"]
    assert least.witness(least[2]).prime().dimension() == 0
    assert on_axes.segment() == ParametricSegment("a*b = 0")
    (cases,), (branch,), (cover,), (stopped,) = (
        opened[k]
        for k in ("ComprehensiveGroebnerSystem", "Branch", "GroebnerCover", "ComputationTimeout")
    )
    segments = [ParametricSegment(s, ring=QQ["a,b"]) for s in ("a != 0", "a, b != 0", "a, b")]
    for system in (cases, cover, stopped.resume()):
        assert [B.segment() for B in system] == segments
    assert cases.basis() == branch.basis() == [cases.ring()("a*x - b")]


def test_saved_solutions_still_open():
    """The systems are x^2 = a with x != 1 and x > 0, and x^2 = a*b."""
    opened = opened_by_type("format-1-cases.jsonl")
    (solutions,), (case,), (family,), (line, plane), (interval,) = (
        opened[k]
        for k in ("ParametricSolutions", "SolutionCase", "SolutionFamily", "RealCases", "RealCase")
    )
    assert (solutions.case_at([4]), case.families()) == (case, [family])
    assert family.equations() == [solutions.ring()("x^2 - a")]
    assert [solutions.number_of_real_solutions([a]) for a in (0, 1, 4)] == [0, 0, 1]
    assert [part.number_of_solutions() for part in line] == [0, 1, 0, 1]
    assert [4] in interval and [1] not in interval
    for point, count in [((1, 2), 2), ((-1, -2), 2), ((1, -2), 0)]:
        assert [part.number_of_solutions() for part in plane if point in part] == [count]


def test_saved_counts_real_sets_and_angles_still_open():
    """The systems are x^2 = a*b, sin(t) = a, x^2 = a + b + c, and x^2 + y = a with y^2 + x = 1."""
    opened = opened_by_type("format-1-real.jsonl")
    (where,), (bounds,), (counts, positive), (angles,), (cases,), (generic,) = opened.values()
    assert where == sage_mcgb.SemialgebraicSet("a^3 > 2 or b = 0")
    assert bounds == sage_mcgb.eliminate_quantifiers("a*x^2 > 1").solve_for("x")
    assert (list(counts), counts[1]) == ([2, 1], ParametricSegment("a*b = 0"))
    assert positive[1] == sage_mcgb.SemialgebraicSet("a*b > 0")
    assert positive.left_out() == sage_mcgb.SemialgebraicSet("a*b = 0")
    assert [angles.number_of_real_solutions([a]) for a in (0, 1, 2)] == [2, 1, 0]
    assert [part.number_of_solutions() for part in cases if (1, -2, 1) in part] == [1]
    assert generic.number_of_solutions() == 4
    assert [1] in generic.segment()


def test_damaged_and_newer_documents():
    text, data = M.to_json(), json.loads(M.to_json())
    ring = data["ring"]
    for damaged, words in [
        (text[:-20], "damaged"),
        ("", "not JSON"),
        ("[" * 100_000, "not JSON"),
        ("[]", "not a sage_mcgb document"),
        (text.replace('"1/4"', '"1/5"'), "checksum"),
        (json.dumps(data | {"version": 2}), "newer.*upgrade"),
        (M.groebner_system().to_json(), "holds a ComprehensiveGroebnerSystem"),
        (signed(data | {"members": [[[[0] * 5, "__import__('os')"]]]}), "not a fraction"),
        (signed(data | {"members": [[[[0] * 4, "1"]]]}), "number of exponents"),
        (signed(data | {"ring": ring | {"variables": ["x", "y", "z);quit;"]}}), "name"),
    ]:
        with pytest.raises(ValueError, match=words):
            MinimalCGB.from_json(damaged)
    assert MinimalCGB.from_json(signed(data)) == M
    with pytest.raises(ValueError, match="holds a MinimalCGB"):
        UnfinishedComputation.from_json(text)


@settings(max_examples=200)
@given(st.data())
def test_a_malformed_document_is_read_or_clearly_refused(data):
    original = OBJECTS[data.draw(st.sampled_from([1, 6]))]
    node = document = json.loads(original.to_json())
    while True:
        key = data.draw(
            st.sampled_from(sorted(node) if isinstance(node, dict) else range(len(node)))
        )
        if not (node[key] and isinstance(node[key], (dict, list)) and data.draw(st.integers(0, 4))):
            break
        node = node[key]
    node[key] = data.draw(st.sampled_from([None, -1, 10**30, 1.5, "", "1/0", [], [[]], {}]))
    try:
        assert type(original).from_json(signed(document)).to_json()
    except ValueError as error:
        assert "document" in str(error)


def test_evidence_that_an_earlier_release_pickled():
    point = pickle.loads(b"ccopyreg\n__newobj__\n(csage_mcgb.io.values\nNamedPoint\ntR.")
    text = pickle.loads(b"ccopyreg\n__newobj__\n(csage_mcgb.io.explanation\nExplanation\nVwhy\ntR.")
    M = MinimalCGB("a*x", "a")
    assert (type(point), repr(text)) == (type(M.witness(M[0]).point()), "why")


def test_real_cases_that_were_saved_without_their_regions():
    """Release 1.0.0 gave only the boundary for over two parameters. The system is a*x^2 + b*x + c = 0."""
    ((cases,),) = opened_by_type("format-1-boundary.jsonl").values()
    assert "0 cases" not in str(cases) and "left the regions out" in str(cases)
    assert cases.boundary() == ParametricSegment("a*(b^2 - 4*a*c) = 0")


def stopped_calls():
    """Return the calls whose first steps ``format-1-stopped.jsonl`` holds, in its order."""
    F, U, S = "a*x^2 + b*x", "a,b", "a*x^2 + b*x = 0, x >= 0"
    system, cover = sage_mcgb.ComprehensiveGroebnerSystem, sage_mcgb.GroebnerCover
    count = sage_mcgb.count_solutions
    return [
        partial(MinimalCGB, F, U),
        partial(MinimalCGB, F, U, algorithm="ksw", dickson="nonzero"),
        partial(system, F, U),
        partial(system, F, U, algorithm="ksw"),
        partial(system, F, U, faithful=False),
        partial(cover, F, U),
        partial(verify_basis, F, F, U),
        partial(system.from_basis, F, U),
        partial(cover.from_basis, F, U),
        partial(sage_mcgb.generic_branch, F, U),
        partial(sage_mcgb.solve_parametric, S, U),
        partial(sage_mcgb.generic_solution, F, U),
        partial(count, F, U),
        partial(count, F, U, generic=True),
        partial(count, S, U, real=True),
        partial(count, S, U, real=True, generic=True),
        partial(sage_mcgb.eliminate_quantifiers, "exists x: a*x^2 + b*x = 1"),
        partial(sage_mcgb.parametric_rank, "[[a, b], [b, a]]"),
    ]


def test_each_kind_of_stopped_computation_still_resumes():
    lines = (DATA / "format-1-stopped.jsonl").read_text().splitlines()
    for line, call in zip(lines, stopped_calls(), strict=True):
        stopped = UnfinishedComputation.from_json(line)
        again = UnfinishedComputation.from_json(stopped.to_json())
        assert stopped.resume() == again.resume() == call()


def test_what_release_1_2_saved():
    """The file holds values by cases, a locus, an operation, a lower bound, and what is put off. Never rewrite it."""
    opened = opened_by_type("format-1-by-cases.jsonl")
    form, milnor, jordan = opened["ByCases"]
    assert form.at({"a": 2, "b": 6}) == 3  # x modulo a*x - b
    assert [milnor.at([a]) for a in (0, 1)] == [2, 1]  # of x^3 + a*x^2 + y^2
    assert jordan == sage_mcgb.parametric_jordan_type([["a", "1"], ["0", "b"]])
    ((curve,),), (component,) = opened["Locus"], opened["LocusComponent"]
    assert curve == component and "x^2 + 4*y^2 - 4" in str(curve)
    (saturation,) = opened["ComprehensiveGroebnerSystem"]  # of x^2 - a*x by x
    assert [str(saturation.specialize([a])) for a in (0, 3)] == ["[1]", "[x - 3]"]
    assert opened["MinimalCGB"][0].lower_bound() == 1
    (counts,) = opened["SolutionCounts"]  # of x^2 = a
    assert "discriminant" in str(counts) and counts[2] == ParametricSegment("a != 0")
    (stopped,) = opened["ComputationTimeout"]  # the counts of a*x^2 = 1
    assert "only a sample" in str(stopped) and stopped.sample()[1] == 2
    assert list(stopped.resume()) == [2, 0]
