"""Execute the notebooks: on Python's kernel with passagemath, and else on SageMath's."""

import shutil
import subprocess

import nbformat
import pytest
from support import IS_PASSAGEMATH, ROOT

from notebooks.execute import executed

KERNEL = "python3" if IS_PASSAGEMATH else "sagemath"
NAMES = [
    "paper_tour",
    "robot_arm",
    "geometry_theorem",
    "bistable_network",
    "singularities",
    "compartments",
]


def shown(notebook):
    """Return the LaTeX and the number of pictures of each cell."""
    cells = [
        [output.get("data", {}) for output in cell.get("outputs", [])] for cell in notebook.cells
    ]
    return [
        (
            [data["text/latex"] for data in cell if "text/latex" in data],
            sum("image/png" in data for data in cell),
        )
        for cell in cells
    ]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
@pytest.mark.parametrize("name", NAMES)
def test_each_result_fits_the_page_of_an_article(name, tmp_path):
    notebook = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", as_version=4)
    body = "\n\n".join(f"\\[{text.strip('$')}\\]" for latex, _ in shown(notebook) for text in latex)
    head = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "page.tex").write_text(head + body + r"\end{document}")
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "page.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert [line for line in log.splitlines() if "Overfull" in line] == []


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.long
def test_a_notebook_shows_what_is_stored(name):
    notebook = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", as_version=4)
    stored = shown(notebook)
    assert any(latex for latex, _ in stored) and any(pictures for _, pictures in stored)
    assert shown(executed(notebook, KERNEL)) == stored


def test_progress_shows_in_a_notebook():
    code = (
        "from sage_mcgb import *; from sage_mcgb.showing import bars; bars._DELAY_SECONDS = 0\n"
        "M = MinimalCGB(examples.ideal('s12'))"
    )
    notebook = executed(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]), KERNEL)
    assert "segments: 0/1" in "".join(output.text for output in notebook.cells[0].outputs)
