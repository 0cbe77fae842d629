"""Documents and pickles of the types that release 1.3 added. The expected values are worked out by hand."""

import pytest
from sage.matrix.constructor import matrix
from sage.misc.persist import loads
from sage.rings.rational_field import QQ
from support import ROOT

import sage_mcgb as m

FOLDER = ROOT / "doctests" / "data" / "release-1.3"


def rows(*given):
    return matrix(QQ, given)


#: For each file, its class and what it must say.
CHECKS = {
    "matrix": (m.ParametricMatrix, lambda A: A.at([2]) == rows([2, 1], [0, 1])),
    "echelon-form": (m.ByCases, lambda R: R.at([0]) == rows([0, 1], [0, 0])),
    "inverse": (
        m.ByCases,
        lambda R: R.at([-1]) == rows([-1, 1], [0, 1]) and R.at([0]) == "singular",
    ),
    "eigenvalues": (m.ByCases, lambda R: sorted(R.at([2])) == [1, 2]),
    "eigenvectors": (m.ByCases, lambda R: [(e, len(v), k) for e, v, k in R.at([1])] == [(1, 1, 2)]),
    "exponential": (m.ByCases, lambda R: len(R) == 2 and "t*exp(t)" in str(R)),
    "function": (
        m.ByCases,
        lambda R: R.at([2]) == (QQ(1) / 2, "text", True) and [0] in R.left_out(),
    ),
    "syzygies": (m.ByCases, lambda R: R.at([1]).dimensions() == (1, 2)),
    "lift": (m.ByCases, lambda R: list(R.at([2])) == [1, 0]),
    "betti-numbers": (m.ByCases, lambda R: R.at([1]) != R.at([0]) and R.at([1])[2, 2] == 1),
    "factors": (m.ByCases, lambda R: [(k, n) for _, k, n in R.at([0])] == [(2, 1)]),
    "radical": (m.ComprehensiveGroebnerSystem, lambda C: str(C.specialize([0])) == "[x]"),
    "real-families": (
        m.RealFamilies,
        lambda R: [where for _, where in R] == [m.SemialgebraicSet("a >= 0")],
    ),
    "stopped-echelon-form": (m.UnfinishedComputation, lambda E: E.resume().at([0]).rank() == 1),
    "stopped-radical": (
        m.UnfinishedComputation,
        lambda E: str(E.resume().specialize([0])) == "[x]",
    ),
}


def test_each_file_is_checked():
    assert {path.stem for path in FOLDER.iterdir()} == CHECKS.keys()


@pytest.mark.parametrize("name", CHECKS)
def test_the_document_and_the_pickle_open(name):
    kind, holds = CHECKS[name]
    document = kind.from_json((FOLDER / f"{name}.json").read_text())
    for found in (document, loads((FOLDER / f"{name}.sobj").read_bytes())):
        assert isinstance(found, kind) and holds(found)
