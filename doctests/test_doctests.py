"""Run the examples in the docstrings, the manual, the README and the walk through the paper."""

import inspect
import re

import pytest
from support import IS_PASSAGEMATH, ROOT, python

import sage_mcgb
from sage_mcgb import examples

_RUN = """
import sys
from sage.doctest.control import DocTestController, DocTestDefaults
options = DocTestDefaults(environment={environment!r}, optional={{"sage"}}, timeout=600, warn_long=0)
sys.exit(DocTestController(options, sys.argv[1:]).run())
"""


def run_doctests(paths):
    if IS_PASSAGEMATH:
        command = ["-m", "sage.doctest", "--environment=sage.all__sagemath_singular"]
    else:
        command = [
            "-c",
            "import sage.all" + _RUN.format(environment="sage.repl.ipython_kernel.all_jupyter"),
        ]
    done = python(*command, *map(str, paths))
    assert done.returncode == 0, done.stdout + done.stderr
    assert sum(map(int, re.findall(r"\[(\d+) tests?,", done.stdout))) >= len(paths)


@pytest.mark.parametrize("pattern", ["sage_mcgb/**/*.py", "docs/*.rst", "doctests/*.rst"])
def test_examples(pattern):
    run_doctests([path for path in sorted(ROOT.glob(pattern)) if "sage: " in path.read_text()])


def test_readme(tmp_path):
    sessions = re.findall(r"```\w*\n(sage: .*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    lines = "\n".join(sessions).splitlines()
    (tmp_path / "readme.rst").write_text("::\n\n" + "".join(f"    {line}\n" for line in lines))
    run_doctests([tmp_path / "readme.rst"])


def test_every_public_method_has_an_example():
    owners = [getattr(sage_mcgb, name) for name in sage_mcgb.__all__]
    routines = [sage_mcgb.verify_basis, *(getattr(examples, name) for name in examples.__all__)]
    for owner in filter(inspect.isclass, owners):
        routines += [
            routine
            for name, routine in inspect.getmembers(owner, inspect.isroutine)
            if name[0] != "_"
            and getattr(routine, "__name__", name)[0] != "_"
            and (getattr(routine, "__module__", None) or "").startswith("sage_mcgb")
        ]
    assert len(routines) > 80
    assert [r.__qualname__ for r in routines if "sage: " not in (r.__doc__ or "")] == []
