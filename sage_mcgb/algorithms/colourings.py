"""Colour things so that none of some sets of them, the *conflicts*, has one colour.

The search is exact. It takes next the thing that has the fewest colours left, as Brélaz (1979) does for
graphs. A set is an integer with one bit for each thing.

EXAMPLES::

    sage: from sage_mcgb.algorithms.budget import Budget
    sage: from sage_mcgb.algorithms.colourings import colouring
    sage: triangle = list(map(int, [0b011, 0b101, 0b110]))
    sage: colouring(int(0b111), triangle, 2, Budget(1000)), colouring(int(0b111), triangle, 3, Budget(1000))
    (None, [1, 2, 4])
"""

from __future__ import annotations

from collections.abc import Sequence

from .budget import Budget
from .hitting_sets import bits, size


def colouring(things: int, conflicts: Sequence[int], most: int, budget: Budget) -> list[int] | None:
    """Return at most so many classes, none of which holds a conflict; ``None`` if there are none."""
    own = [conflict for conflict in conflicts if not conflict & ~things]
    partners = {bit: [conflict - bit for conflict in own if conflict & bit] for bit in bits(things)}
    # Most conflicts have two elements, and one mask tests all those at once.
    rivals = {bit: sum({p for p in partners[bit] if size(p) == 1}) for bit in partners}
    groups = {bit: [p for p in partners[bit] if size(p) != 1] for bit in partners}

    def fits(bit: int, members: int) -> bool:
        return not rivals[bit] & members and all(group & ~members for group in groups[bit])

    pending: list[tuple[int, list[int]]] = [(things, [])]
    while pending:
        left, classes = pending.pop()
        if not left:
            return classes
        budget.spend(10 * size(left) * (1 + len(classes)))  # a test costs as much as ten terms
        options = {bit: [i for i, c in enumerate(classes) if fits(bit, c)] for bit in bits(left)}
        bit = min(options, key=lambda bit: (len(options[bit]), -len(partners[bit])))
        if len(classes) < most:
            pending.append((left - bit, [*classes, bit]))
        for i in reversed(options[bit]):
            pending.append((left - bit, [*classes[:i], classes[i] | bit, *classes[i + 1 :]]))
    return None
