"""The tree of a computation that has not finished, as JSON data."""

from __future__ import annotations

from ..algorithms.branches import FaithfulBranch, UnliftedBranch
from ..algorithms.recursion import Cases, Node
from ..core import engines
from ..core.problem import Problem
from ..core.variety import Variety
from ..execution.tree import Tree
from .documents import Codec, Data


def write_tree(codec: Codec, tree: Tree) -> Data:
    """Write the finished and the open nodes. Only faithful branches carry their polynomials."""

    def write(branch: FaithfulBranch | UnliftedBranch) -> Data:
        if isinstance(branch, FaithfulBranch):
            source, basis = branch.segment.variety, codec.write_members(branch.members)
        else:
            source, basis = branch.equations, None
        return {
            "segment": codec.write_segment(branch.segment),
            "monomials": codec.write_monomials(branch.monomials),
            "source": codec.write_polys(source.basis),
            "basis": basis,
        }

    return {
        "finished": [
            {"path": list(path), "branches": list(map(write, tree.finished[path].branches))}
            for path in sorted(tree.finished)
        ],
        "open": [
            {"path": list(path), "segment": codec.write_segment(tree.open[path].segment)}
            for path in sorted(tree.open)
        ],
    }


def read_tree(codec: Codec, data: Data, problem: Problem) -> Tree:
    """Undo ``write_tree``."""

    def read(item: Data) -> FaithfulBranch | UnliftedBranch:
        head = codec.read_segment(item["segment"]), codec.read_monomials(item["monomials"])
        if item["basis"] is not None:
            return FaithfulBranch(*head, tuple(codec.read_members(item["basis"])))
        return UnliftedBranch(*head, Variety.of(codec.ring, codec.read_polys(item["source"])), None)

    tree, engine = Tree(), engines.first_engine(problem.generators)
    for node in data["finished"]:
        tree.finished[tuple(map(int, node["path"]))] = Cases(list(map(read, node["branches"])))
    for node in data["open"]:
        tree.open[tuple(map(int, node["path"]))] = Node(codec.read_segment(node["segment"]), engine)
    return tree
