"""Hitting sets of clauses. A set is an integer with one bit for each element."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import count

from ..core import progress


def bits(mask: int) -> Iterator[int]:
    """Yield the one-element subsets, least first."""
    while mask:
        yield mask & -mask
        mask &= mask - 1


def size(mask: int) -> int:
    """Return the number of elements."""
    return bin(mask).count("1")


def _irredundant(clauses: Iterable[int]) -> list[int]:
    """Drop the clauses that hold another one. The shortest come first."""
    kept: list[int] = []
    for clause in sorted(set(clauses), key=lambda c: (size(c), c)):
        if all(other & ~clause for other in kept):
            kept.append(clause)
    return kept


def _components(clauses: list[int]) -> list[list[int]]:
    spans: list[int] = []
    for clause in clauses:
        spans = [s for s in spans if not s & clause] + [
            clause | sum(s for s in spans if s & clause)
        ]
    return [[clause for clause in clauses if clause & span] for span in spans]


def _within(clauses: list[int], limit: int) -> int | None:
    """Return a hitting set with at most ``limit`` elements, if there is one."""
    clauses = _irredundant(clauses)
    if not clauses:
        return 0
    used, disjoint = 0, 0
    for clause in clauses:
        if not clause & used:
            used, disjoint = used | clause, disjoint + 1
    if disjoint > limit:
        return None
    progress.pulse()
    missed_by_earlier: list[set[int]] = []
    for bit in bits(clauses[0]):
        missed = {clause for clause in clauses if not clause & bit}
        if not any(earlier <= missed for earlier in missed_by_earlier):
            missed_by_earlier.append(missed)
            if (rest := _within(list(missed), limit - 1)) is not None:
                return rest | bit
    return None


def minimum(clauses: Iterable[int]) -> int:
    """Return a hitting set of the least size, for non-empty clauses."""
    chosen = 0
    for component in _components(_irredundant(clauses)):
        attempts = (_within(component, limit) for limit in count(1))
        chosen |= next(found for found in attempts if found is not None)
    return chosen


def _extendable(chosen: int, free: int, clauses: list[int], banned: list[int]) -> bool:
    """Tell whether some free elements complete a hitting set that holds no banned set."""
    pending = [(chosen, free, clauses, banned)]
    while pending:
        chosen, free, clauses, banned = pending.pop()
        clauses = [clause & free for clause in clauses if not clause & chosen]
        banned = [ban & ~chosen for ban in banned if not ban & ~(chosen | free)]
        if not all(clauses) or not all(banned):
            continue
        if not clauses or not banned:
            return True
        if forced := sum({clause for clause in clauses if not clause & (clause - 1)}):
            pending.append((chosen | forced, free & ~forced, clauses, banned))
            continue
        for bit in bits(min(clauses, key=size)):
            free &= ~bit
            pending.append((chosen | bit, free, clauses, banned))
    return False


def all_minimal(n: int, clauses: list[int], missed: Callable[[int], list[int]]) -> Iterator[int]:
    """Yield the minimal hitting sets on ``n`` elements, in the order of the integers.

    ``clauses`` are those known so far, and ``missed(s)`` gives further ones that ``s`` does not
    hit. Subsets come before supersets, so a hitting set is minimal if it holds no earlier one.
    """
    found: list[int] = []
    pending = [(n, 0)]
    while pending:
        undecided, chosen = pending.pop()
        if not _extendable(chosen, (1 << undecided) - 1, clauses, found):
            continue
        if undecided:
            pending += [(undecided - 1, chosen | 1 << (undecided - 1)), (undecided - 1, chosen)]
        elif further := missed(chosen):
            clauses = _irredundant(clauses + further)
        else:
            found.append(chosen)
            yield chosen
