"""Hitting sets: sets that meet each of some given sets, which are called clauses.

A set is an integer with one bit for each element. The reduction rules of Weihe (Covering trains by
stations, 1998) keep the least size. GLPK's integer programming then guesses a smallest set. It computes
in floats, so an exact search confirms that there is no smaller one.

EXAMPLES::

    sage: from sage_mcgb.algorithms.hitting_sets import minimum
    sage: bin(minimum(map(int, [0b011, 0b110])))
    '0b10'
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from ..execution import progress


def bits(mask: int) -> Iterator[int]:
    """Yield the one-element subsets, least first."""
    while mask:
        yield mask & -mask
        mask &= mask - 1


def size(mask: int) -> int:
    """Return the number of elements."""
    return mask.bit_count()


def _irredundant(clauses: Iterable[int]) -> list[int]:
    """Drop the clauses that hold another one. The shortest come first."""
    kept: list[int] = []
    for clause in sorted(set(clauses), key=lambda c: (size(c), c)):
        if all(other & ~clause for other in kept):
            kept.append(clause)
    return kept


def _kernel(clauses: Iterable[int]) -> list[int]:
    """Remove needless clauses, and each element that another one could always replace."""
    while True:
        clauses = _irredundant(clauses)
        companions: dict[int, int] = {}
        for clause in clauses:
            for bit in bits(clause):
                companions[bit] = companions.get(bit, clause) & clause
        removed = 0
        for bit in sorted(companions, reverse=True):
            if companions[bit] & ~bit & ~removed:
                removed |= bit
        if not removed:
            return clauses
        clauses = [clause & ~removed for clause in clauses]


def _guessed(clauses: list[int]) -> int:
    from sage.numerical.mip import MixedIntegerLinearProgram

    program = MixedIntegerLinearProgram(maximization=False, solver="GLPK")
    taken = program.new_variable(binary=True)
    for clause in clauses:
        program.add_constraint(program.sum(taken[bit] for bit in bits(clause)) >= 1)
    program.set_objective(program.sum(taken.values()))
    program.solve()
    return sum(bit for bit, value in program.get_values(taken).items() if round(value))


def _within(clauses: list[int], most: int) -> int | None:
    """Return a hitting set with at most so many elements, by branch and bound; ``None`` if there is none."""
    pending = [(0, clauses)]
    while pending:
        progress.pulse()
        chosen, clauses = pending.pop()
        clauses = _kernel(clauses)
        used = disjoint = 0
        for clause in clauses:  # each of some disjoint clauses needs an element of its own
            if not clause & used:
                used, disjoint = used | clause, disjoint + 1
        if size(chosen) + disjoint > most:
            continue
        if not clauses:
            return chosen
        for bit in bits(clauses[0]):
            pending.append((chosen | bit, [clause for clause in clauses if not clause & bit]))
            clauses = [clause & ~bit for clause in clauses]
            if not all(clauses):
                break
    return None


def minimum(clauses: Iterable[int]) -> int:
    """Return a hitting set of the least size."""
    clauses = _kernel(clauses)
    if all(size(clause) == 1 for clause in clauses):
        return sum(clauses)
    found = _guessed(clauses)
    for clause in clauses:
        found |= 0 if found & clause else clause
    while (smaller := _within(clauses, size(found) - 1)) is not None:
        found = smaller
    return found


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
