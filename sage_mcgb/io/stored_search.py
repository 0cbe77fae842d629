"""A search that has not finished, as JSON data."""

from __future__ import annotations

from ..algorithms.ksw import DICKSON_CHOICES, piece_of
from ..algorithms.problem import Problem
from ..algorithms.search import ALGORITHMS, Search
from ..algorithms.strata import Node, Stratum, first_engine
from ..core.parcel import Parcel
from .storage import Codec, Data


def write_search(codec: Codec, search: Search) -> Data:
    """Write the finished and the open nodes. Only KSW's strata carry their polynomials."""

    def write(stratum: Stratum) -> Data:
        is_faithful = search.algorithm == "ksw"
        return {
            "segment": codec.write_cell(stratum.cell),
            "monomials": codec.write_monomials(stratum.monomials),
            "source": codec.write_polys(stratum.source.basis),
            "basis": codec.write_members(piece_of(stratum).members) if is_faithful else None,
        }

    return {
        "algorithm": search.algorithm,
        "dickson": search.dickson,
        "finished": [
            {"path": list(path), "branches": [write(stratum) for stratum in strata]}
            for path, strata in sorted(search.finished.items())
        ],
        "open": [
            {"path": list(path), "segment": codec.write_cell(search.open[path].cell)}
            for path in sorted(search.open)
        ],
    }


def read_search(codec: Codec, data: Data, problem: Problem) -> Search:
    """Undo ``write_search``."""
    ring = codec.ring

    def read(item: Data) -> Stratum:
        basis = None if item["basis"] is None else codec.read_members(item["basis"])
        return Stratum(
            codec.read_cell(item["segment"]),
            codec.read_monomials(item["monomials"]),
            ring.variety(codec.read_polys(item["source"])),
            None if basis is None else Parcel(ring, [(member,) for member in basis]),
        )

    if data["algorithm"] not in ALGORITHMS or data["dickson"] not in DICKSON_CHOICES:
        raise ValueError("the algorithm is unknown")
    search = Search(problem, data["algorithm"], data["dickson"])
    for node in data["finished"]:
        search.finished[tuple(map(int, node["path"]))] = [read(item) for item in node["branches"]]
    for node in data["open"]:
        cell = codec.read_cell(node["segment"])
        search.open[tuple(map(int, node["path"]))] = Node(cell, first_engine(problem))
    return search
