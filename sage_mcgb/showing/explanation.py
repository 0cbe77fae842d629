"""Tell, in sentences, why each polynomial was kept or dropped."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..algorithms.bases.fewest import LowerBound
from ..algorithms.bases.mcgb_main import is_parametric_multiple
from ..algorithms.branches import FaithfulBranch
from ..algorithms.covering import Need, exact_partition
from ..core.rings.parametric import ParametricPolynomial
from ..core.sets.segment import Segment
from ..core.sets.variety import Variety
from . import display
from .notation import Text

_MOST_REASONS = 3


class Explanation(str):
    """A text that shows its lines, without quotes, at a prompt and in a notebook."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def _ideal(style: Text, prime: Variety) -> str:
    polys = (style.polynomial(style.ring.monic(g)) for g in prime.basis[::-1])
    return f"({', '.join(polys) or '0'})"


def no_smaller(style: Text, segment: Segment) -> str:
    """Say that a member is least at the generic point of an irreducible segment."""
    return f"modulo the prime {_ideal(style, segment.variety)} no smaller polynomial of the ideal has it"


def _why_so_many(style: Text, bound: LowerBound) -> list[str]:
    """Name the demands that force a bound. Pairs with one prime share a line."""
    pairs: dict[Variety, list[str]] = {}
    heights = []
    for prime, t, base, number in bound.demands:
        if prime is base:
            pairs.setdefault(prime, []).append(style.monomial(t))
        else:
            heights.append(
                f"  {number} members with a coefficient of {style.monomial(t)} outside {_ideal(style, base)}, and "
                f"that and all higher ones in {_ideal(style, prime)} (Krull)"
            )
    lines = [
        f"Every comprehensive basis has at least {display.counted(bound.number, 'member')}. It needs"
    ]
    for prime, monomials in pairs.items():
        noun = "leading monomials" if monomials[1:] else "leading monomial"
        lines.append(f"  the {noun} {', '.join(monomials)} modulo the prime {_ideal(style, prime)}")
    return [*lines, *heights, "and fewer polynomials of the ideal cannot do all this."]


def _why_dropped(
    style: Text,
    p: ParametricPolynomial,
    named: Mapping[ParametricPolynomial, str],
    branches: Sequence[FaithfulBranch],
) -> list[str]:
    for member, label in named.items():
        if is_parametric_multiple(p, member):
            return [f"it is {label} times a polynomial in the parameters"]
    reasons: list[str] = []
    for branch in branches:
        for t, member in zip(branch.monomials, branch.members):
            if any(server is p for _, server in exact_partition(Need(branch.segment, t), [p])):
                if len(reasons) == _MOST_REASONS:
                    return [*reasons, "and likewise on the other branches"]
                where = display.written_segment(style, branch.segment)
                reasons.append(f"on {where}: {named[member]} supplies {style.monomial(t)} instead")
    return reasons or ["its leading monomial is nowhere a minimal one of the ideal"]


def explain(
    style: Text,
    witnesses: Mapping[ParametricPolynomial, Need],
    dropped: Sequence[ParametricPolynomial],
    branches: Sequence[FaithfulBranch],
    tabled: Sequence[ParametricPolynomial],
    is_least: bool,
    bound: LowerBound | None,
) -> Explanation:
    """Return the reasons, given a witness for each member and the system of the members.

    Polynomials keep the names that they have in a table of the ``tabled`` ones.
    """
    others = [p for p in (*witnesses, *dropped) if p not in tabled]
    named = display.labels(style, tabled) | display.labels(style, others, skip=1)
    kept = {p: named[p] for p in witnesses}
    lines = []
    for member, (segment, t) in witnesses.items():
        lines += [
            f"{named[member]} = {style.polynomial(style.ring.monic(member.poly))}",
            f"  kept, as it is essential: on {display.written_segment(style, segment)}, "
            f"no other member has the leading monomial {style.monomial(t)}",
        ]
        if is_least:
            lines.append(f"  least: {no_smaller(style, segment)}")
    for p in dropped:
        lines.append(f"{named[p]} = {style.polynomial(style.ring.monic(p.poly))}")
        first, *rest = _why_dropped(style, p, kept, branches)
        lines += [f"  dropped: {first}", *(f"           {reason}" for reason in rest)]
    if bound is not None and bound.number:
        lines += _why_so_many(style, bound)
    return Explanation("\n".join(lines) or "The basis is empty: no point needs a polynomial.")
