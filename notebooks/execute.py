"""Execute the notebooks and store their output: ``python notebooks/execute.py``."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

FOLDER = Path(__file__).resolve().parent


def executed(notebook: Any, kernel: str) -> Any:
    """Run a notebook on a kernel that sees the checkout, and return it with its output."""
    client = NotebookClient(notebook, kernel_name=kernel, timeout=300, record_timing=False)
    return client.execute(env=os.environ | {"PYTHONPATH": str(FOLDER.parent)})


if __name__ == "__main__":
    for path in sorted(FOLDER.glob("*.ipynb")):
        notebook = executed(nbformat.read(path, as_version=4), "python3")
        for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
            output.get("data", {}).pop("image/svg+xml", None)  # each picture is there as PNG
        nbformat.write(notebook, path)
