"""Notice text that has a second likely reading, and say so."""

from __future__ import annotations

import os
import re
import sys
import warnings
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from ..core.rings.block_ring import BlockRing
from ..core.rings.protocols import Poly
from .items import Item, free_names
from .names import natural_order
from .parser import Entry
from .tokens import doubtful_slashes, spellings, steps
from .vocabulary import is_function, may_be_constant

_PACKAGE = str(Path(__file__).parents[1]) + os.sep
_LABEL = re.compile(
    r"[fgFG]|(?:([fghpqeFGHPQE])\1?_?[0-9]+)|(?:[Ee]q(?:n|uation)?|poly?|expr)_?[0-9]*"
)
_LONGEST_PRODUCT = 40


class AmbiguousInputWarning(UserWarning):
    """A text was read in one way, and may have been meant in another.

    The message names the cause and the remedy, and the result prints it too.

    EXAMPLES::

        sage: from sage_mcgb import AmbiguousInputWarning, MinimalCGB
        sage: import warnings
        sage: with warnings.catch_warnings():
        ....:     warnings.simplefilter("error", AmbiguousInputWarning)
        ....:     MinimalCGB("x^2 + k = 9, y = kx + 5", "k")
        Traceback (most recent call last):
        ...
        AmbiguousInputWarning: kx is read as one name; for a product write k*x, and otherwise ...
    """

    __module__ = "sage_mcgb"


def warn(messages: Sequence[str], kind: type[Warning] = AmbiguousInputWarning) -> None:
    """Give each warning at the line of the user's call."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, kind, stacklevel=level)


def _as_product(name: str, others: Collection[str], has_powers: bool) -> list[str] | None:
    """Split a name into other names, which may carry exponents as in Singular."""
    ways: dict[int, list[str]] = {0: []}
    for start in range(min(len(name), _LONGEST_PRODUCT)):
        for end in range(len(name), start, -1) if start in ways else ():
            if (part := name[start:end]) != name and part in others:
                ways.setdefault(end, [*ways[start], part])
                if has_powers and (power := re.match(r"[2-9](?![0-9])", name[end:])):
                    ways.setdefault(end + 1, [*ways[start], f"{part}^{power[0]}"])
    return ways.get(len(name))


def _is_applied(name: str, others: Collection[str]) -> bool:
    """Recognise a function that runs into its argument, as in sinx or sqrt2."""
    found = re.fullmatch(r"(sin|cos|tan|exp|log|sqrt)(\w+)", name)
    return bool(found and (found[2] in others or (found[1] == "sqrt" and found[2].isdigit())))


def _labels(entries: Sequence[Entry], guessed: Collection[str]) -> list[str]:
    """Return the names that stand alone in front of = and look like labels."""
    uses = Counter(token.text for entry in entries for token in entry.tokens)
    heads = [t[0].text for _, t in entries if len(t) > 2 and t[1].kind == "="]
    heads = [head for head in dict.fromkeys(heads) if spellings(head)[0] in guessed]
    stems = {spellings(head)[0].rstrip("0123456789_") for head in heads}
    if (
        1 < len(heads) == len(entries)
        and all(uses[head] == 1 for head in heads)
        and ((len(stems) == 1 and stems.isdisjoint("uvwxyz")) or stems <= set("fghpqFGHPQ"))
    ):
        return heads
    return [h for h in heads if _LABEL.fullmatch(spellings(h)[0]) and (uses[h] == 1 or h[1:])]


def about_names(
    items: Sequence[Item],
    parameters: Collection[str],
    declared: Collection[str],
    guessed: Collection[str],
    constants: Collection[str] = (),
    settle: str = "name both the parameters and the variables",
    has_labels: bool = True,
) -> Iterator[str]:
    """Yield doubts about the names that the text alone brought into the ring.

    ``parameters`` are those that the user named, and ``declared`` is all that is not guessed.
    """
    entries = [item.content for item in items if isinstance(item.content, Entry)]
    if not entries:
        return
    written = {way for item in items for ways in free_names(item) for way in ways}
    in_text = {w for e in entries for ways in free_names(Item(e, "")) for w in ways}
    names, absent = {*declared, *guessed}, natural_order(set(declared) - written)
    has_powers = not any(re.search(r"\D[01]$", name) for name in names)
    suspects = [name for name in guessed if name in in_text]
    for name in suspects:
        letters = set(name) if any(other in name for other in absent) and len(name) < 5 else set()
        factors = _as_product(name, names | set(filter(str.isalpha, letters)), has_powers)
        if name in constants or may_be_constant(name, names):
            yield (
                f"{name} is read as a name, not as a constant; make it a parameter or the "
                f"generator of the field, or {settle}"
            )
        elif is_function(name) or _is_applied(name, names):
            yield (
                f"{name} is read as a name, not as a function; use a new name for a function's value, "
                f"with an equation that defines it, or {settle}"
            )
        elif name == "dt" and any(re.search(r"\bd\w+\s*/\s*dt\b", e.source.text) for e in entries):
            yield f"dt is read as a name, not as part of a derivative; for steady states write 0 there, or {settle}"
        elif factors:
            yield (
                f"{name} is read as one name; for a product write {'*'.join(factors)}, and "
                f"otherwise {settle}"
            )
    if labels := has_labels and _labels(entries, guessed):
        yield (
            f"the equations are read with {', '.join(labels[:5])}{', ...' if labels[5:] else ''} as "
            f"names; for a label write {labels[0]} := ..., and otherwise {settle}"
        )
    if all(isinstance(item.content, Entry) for item in items):
        for name in (name for name in absent if name in parameters):
            yield f"the parameter {name} occurs nowhere; check its spelling, or {settle}"


def about_comments(items: Sequence[Item]) -> Iterator[str]:
    """Yield doubts about // in the texts."""
    for source in dict.fromkeys(i.content.source for i in items if isinstance(i.content, Entry)):
        yield from doubtful_slashes(source)


def about_roles(
    variables: Sequence[str], parameters: Sequence[str], like_solve: bool
) -> Iterator[str]:
    """Yield a doubt if the names given as parameters look like the second argument of Sage's ``solve``.

    ``like_solve`` says that they came as symbols, as they do there.
    """
    look_unknown = all(re.fullmatch(r"[xyz]_?[0-9]*", name) for name in parameters)
    look_known = all(re.fullmatch(r"[a-r]", name) for name in variables)
    if parameters and (not variables or (look_unknown and look_known and like_solve)):
        left = f"the variables are {', '.join(variables)}" if variables else "no variable is left"
        yield (
            f"the names {', '.join(parameters)} are read as the parameters, so {left}; to solve for "
            "them write variables=, and otherwise name both the parameters and the variables"
        )


def about_generators(generators: Sequence[Poly], ring: BlockRing) -> Iterator[str]:
    """Yield a doubt if the ideal beside a supposed basis looks like a list of the parameters."""
    if generators and set(generators) <= set(ring.parameter_gens()):
        listed = ", ".join(n for n, i in ring.positions.items() if ring.work.gen(i) in generators)
        yield (
            f"F, the second argument, generates the ideal, which is thus read as ({listed}); "
            "to name the parameters, or to settle this, write parameters="
        )


def about_commas(items: Sequence[Item]) -> Iterator[str]:
    """Yield a doubt if a line lists conditions, and one of them has an "or" outside all brackets."""
    entries = [item.content for item in items if isinstance(item.content, Entry)]
    for first, second in pairwise(entries):
        gap = first.source.text[first.tokens[-1].start : second.tokens[0].start]
        is_one_line = first.source is second.source and not re.search(r"[\r\n]", gap)
        outside = (t.text for e in (first, second) for t, depth in steps(e.tokens) if not depth)
        if is_one_line and not {"or", "||", "implies"}.isdisjoint(outside):
            if not first.source.dialect:
                yield (
                    "in a system, 'or' is read as binding more tightly than a comma or a semicolon; "
                    "to settle that, add parentheses"
                )
            return


def about_modules(is_like_a_module: bool) -> Iterator[str]:
    """Yield a doubt if the polynomials of a basis came as the generators of a module would."""
    if is_like_a_module:
        yield (
            "the vectors are read as the ideal of all their entries, not as a module, since bases of "
            "modules are not computed; to settle that, pass the entries in one list"
        )
