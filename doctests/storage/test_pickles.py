"""Pickles of release 1.2, one of each public class, and what new pickles name."""

import pickle
import pickletools
import zlib

import pytest
from sage.misc.persist import loads
from support import ROOT, python

import sage_mcgb as m

FOLDER = ROOT / "doctests" / "data" / "release-1.2"
NAMES = sorted(path.stem for path in FOLDER.glob("*.sobj"))
F, U, A = "a*x^2 + b*x, a*y - 1", "a,b", "[[a, 1, b], [1, b, a]]"


def opened(name):
    return loads((FOLDER / f"{name}.sobj").read_bytes())


def test_each_class_of_that_release_has_a_pickle():
    classes = [name for name in NAMES if name[0].isupper()]
    assert len(classes) == 26  # its other class, UnfinishedComputation, has no instance of its own
    assert all(type(opened(name)) is getattr(m, name) for name in classes)
    assert (opened("function"), opened("class")) == (m.count_solutions, m.MinimalCGB)


@pytest.mark.long
def test_plain_pickle_opens_them_in_a_fresh_process():
    # Each gets a fork of a process that has not imported the package, so that no pickle helps another.
    code = (
        "import os, pickle, sys, zlib\n"
        "for path in sys.argv[1:]:\n"
        "    if not os.fork():\n"
        "        found = pickle.loads(zlib.decompress(open(path, 'rb').read()))\n"
        "        print(type(found).__name__, flush=True)\n"
        "        os._exit(0)\n"
        "    assert os.wait()[1] == 0, path\n"
    )
    first = ["Ranks", "explanation", "point"]
    done = python("-c", code, *(str(FOLDER / f"{name}.sobj") for name in first))
    assert done.stdout.split() == [type(opened(name)).__name__ for name in first], done.stderr
    done = python("-c", code.replace("for path", "import sage_mcgb\nfor path"), *FOLDER.iterdir())
    assert len(done.stdout.split()) == len(NAMES), done.stderr


def test_they_still_say_what_they_said():
    assert list(map(str, opened("MinimalCGB"))) == list(map(str, m.MinimalCGB("u*x, v*x", "u,v")))
    assert opened("SolutionCounts") == m.count_solutions(F, U)
    assert [opened("SolutionCounts").at(p) for p in ([1, 1], [1, 0], [0, 1])] == [2, 1, 0]
    assert opened("ByCases").at([1, 2]) == m.MinimalCGB(F, U).reduce("x^2").at([1, 2])
    assert opened("Ranks")[1] == m.ParametricSegment("a*b = 1, a^2 = b")
    assert opened("SemialgebraicSet") == m.SemialgebraicSet("a^2 + b^2 < 1")
    assert opened("ComprehensiveGroebnerSystem").specialize([1, 2]) == opened(
        "GroebnerCover"
    ).specialize([1, 2])
    assert [opened("real-counts").at([a]) for a in (-1, 0, 1)] == [0, 1, 2]
    assert opened("point")["a"] == 2
    assert "inverse of (" not in str(opened("inverses")) and "cos(t)" in str(opened("angles"))


def test_stopped_computations_resume():
    assert list(opened("ComputationTimeout").resume()) == list(m.MinimalCGB(F, U))
    assert opened("WorkerError").resume() == m.parametric_rank(A)
    assert opened("stopped-jordan").resume() == m.parametric_jordan_type("[[a, 1], [0, b]]")
    multiplicity = opened("stopped-multiplicity").resume()
    assert (multiplicity.at([0]), multiplicity.at([1])) == (2, 3)


@pytest.mark.parametrize("name", [name for name in NAMES if name not in ("function", "class")])
def test_a_new_pickle_names_no_module_inside_the_package(name):
    old = pickle.loads(zlib.decompress((FOLDER / f"{name}.sobj").read_bytes()))
    data = pickle.dumps(old)
    texts = [text for _, text, _ in pickletools.genops(data) if isinstance(text, str)]
    assert [text for text in texts if text.startswith("sage_mcgb.")] == []
    assert str(pickle.loads(data)) == str(old)
