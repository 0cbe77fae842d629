"""Global term orders as plain data: they can be restricted, compared, stored and sorted by."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import mul, neg
from typing import NamedTuple

from sage.rings.polynomial.term_order import TermOrder

from .protocols import Exponents

PLAIN = ("lex", "deglex", "degrevlex", "invlex", "degneglex")
WEIGHTED = ("wdeglex", "wdegrevlex")
Key = Callable[[Exponents], tuple[int, ...]]

_LOCAL_ADVICE = "For local questions, see local_multiplicity, milnor_number and tjurina_number"

_KEYS: dict[str, Key] = {
    "lex": tuple,
    "deglex": lambda e: (sum(e), *e),
    "degrevlex": lambda e: (sum(e), *map(neg, e[::-1])),
}


class Block(NamedTuple):
    """One block of an order. ``weights`` holds the weights, or a matrix row by row."""

    name: str
    size: int
    weights: tuple[int, ...] = ()

    def rows(self) -> list[Exponents]:
        """Return rows whose products with the exponents, compared in turn, give this order."""
        n = self.size
        if self.name == "matrix":
            return [self.weights[i * n : (i + 1) * n] for i in range(n)]
        units = [tuple(int(i == j) for j in range(n)) for i in range(n)]
        if self.name in ("lex", "invlex"):
            return units if self.name == "lex" else units[::-1]
        if self.name.endswith(("revlex", "neglex")):
            units = [tuple(map(neg, row)) for row in units]
        if self.name.endswith("revlex"):
            units.reverse()
        return [self.weights or (1,) * n, *units[:-1]]


Order = tuple[Block, ...]


def named(name: str, size: int) -> Order:
    """Return the order of this name on ``size`` names."""
    return _nonempty([Block(name, size)])


def default(size: int) -> Order:
    """Return the order for names on which the user has chosen none: degrevlex."""
    return tidy(named("degrevlex", size))


def _nonempty(blocks: Sequence[Block]) -> Order:
    return tuple(block for block in blocks if block.size)


def check(order: Order) -> Order:
    """Return the order if it is a global term order, and raise ``ValueError`` if not."""
    for block in order:
        name, n = block.name, block.size
        if name in PLAIN and not block.weights:
            continue
        if name.startswith("neg"):
            raise ValueError(
                f"{name} is a local term order; Gröbner systems need a global one, "
                f"such as 'lex' or 'degrevlex'. {_LOCAL_ADVICE}"
            )
        if name not in (*WEIGHTED, "matrix"):
            raise ValueError(f"unknown term order {name!r}; use one of {', '.join(PLAIN)}")
        if len(block.weights) != (n * n if name == "matrix" else n):
            raise ValueError(f"the {name} order has the wrong number of weights")
        rows = block.rows()
        if len(_independent(rows)) < n:
            raise ValueError(f"the {name} order does not separate all monomials")
        if any(next(filter(None, column)) < 0 for column in zip(*rows)):
            raise ValueError(
                f"this {name} order is local or mixed; Gröbner systems need a global one, "
                f"in which every variable is larger than 1. {_LOCAL_ADVICE}"
            )
    return order


def tidy(order: Order) -> Order:
    """Check an order, and write each block of one name as lex, since all global ones agree."""
    return tuple(Block("lex", 1) if b.size == 1 else b for b in check(order))


def from_sage(order: TermOrder) -> Order:
    """Describe a Sage ``TermOrder``."""
    name = order.name()
    if name == "block":
        return tuple(block for part in order.blocks() for block in from_sage(part))
    weights = order.matrix().list() if name == "matrix" else order.weights() or ()
    return _nonempty([Block(name, len(order), tuple(map(int, weights)))])


def to_sage(order: Order) -> TermOrder:
    """Build the Sage ``TermOrder``."""
    parts = [
        TermOrder(block.weights)
        if block.name == "matrix"
        else TermOrder(block.name, block.weights or block.size)
        for block in order
    ]
    return sum(parts[1:], parts[0]) if parts else TermOrder("degrevlex", 0)


def _independent(rows: Sequence[Exponents]) -> list[Exponents]:
    from sage.matrix.constructor import matrix

    return [rows[i] for i in matrix([list(row) for row in rows]).pivot_rows()]


def restrict(order: Order, keep: Sequence[int]) -> Order:
    """Return the order induced on the names at the ascending positions ``keep``."""
    blocks, start = [], 0
    for block in order:
        inside = [i - start for i in keep if start <= i < start + block.size]
        start += block.size
        if block.name == "matrix" and inside:
            rows = _independent([tuple(row[i] for i in inside) for row in block.rows()])
            weights = sum(rows, ())
        else:
            weights = tuple(block.weights[i] for i in inside if block.weights)
        blocks.append(Block(block.name, len(inside), weights))
    return _nonempty(blocks)


def eliminates(order: Order, large: Sequence[int]) -> bool:
    """Tell whether the names at the positions ``large`` dominate all the others."""
    remaining, start = set(large), 0
    for block in order:
        inside = {i - start for i in remaining if start <= i < start + block.size}
        remaining -= {i + start for i in inside}
        start += block.size
        if len(inside) < block.size:
            top = block.rows()[: len(inside)]
            mixes = any(w and i not in inside for row in top for i, w in enumerate(row))
            return not remaining and not mixes
    return True


def sort_key(order: Order) -> Key:
    """Return a function that sorts exponent tuples in this order."""
    if len(order) == 1 and order[0].name in _KEYS:
        return _KEYS[order[0].name]
    if len(order) == 1:
        rows = order[0].rows()
        return lambda e: tuple(sum(map(mul, row, e)) for row in rows)
    if not order:
        return tuple
    size, first, rest = order[0].size, sort_key(order[:1]), sort_key(order[1:])
    return lambda e: first(e[:size]) + rest(e[size:])
