"""Execute the notebooks: on Python's kernel with passagemath, and else on SageMath's."""

import nbformat
import pytest
from support import IS_PASSAGEMATH, ROOT

from notebooks.execute import executed

KERNEL = "python3" if IS_PASSAGEMATH else "sagemath"
NAMES = ["paper_tour", "robot_arm", "geometry_theorem", "bistable_network"]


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


@pytest.mark.parametrize(
    "name", ["paper_tour", "robot_arm", "geometry_theorem", "bistable_network"]
)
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
