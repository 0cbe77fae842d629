"""Read a formula over the real numbers, for the elimination of its quantifiers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sage.rings.rational_field import QQ

from ..core.frame import Frame, Located
from ..core.problem import Problem
from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing, RingSpec
from ..core.sets import formulas
from ..core.sets.formulas import ZERO, Formula, all_of, atom
from ..core.sets.segment import whole_space
from . import assumptions, logic, misreads
from .dialects import blanked, with_products
from .foreign import refuse_foreign
from .forms import source_of
from .functions import Definer, with_new_names
from .items import Item
from .names import natural_order, read_names
from .parser import Entry
from .problems import read_segments
from .renaming import Renaming
from .symbolic import is_symbolic, is_sympy, node
from .tokens import (
    OPERATORS,
    Source,
    Token,
    balanced,
    encloses,
    parts,
    plain_text,
    steps,
    tokenize,
    with_conjunctions,
)
from .vocabulary import DIALECT_CONSTANTS, OPTIONS, PI

_MATHEMATICA = re.compile(r"\b(?:Reduce|Resolve|ForAll|Exists|Implies)\s*\[|&&|\|\|")


def _joined_lines(tokens: Sequence[Token]) -> Iterator[Token]:
    """Read a line end as "and" if a whole relation stands on each side of it, and else as a blank."""
    lines = [line for line in parts(tokens, "break") if line]
    for before, line in zip([[], *lines], lines):
        line = [token for token in line if token.kind != "break"]
        is_whole = all(any(t.kind in formulas.RELATIONS for t in side) for side in (before, line))
        if (
            is_whole
            and before[-1].kind in ("name", "number", ")", "]")
            and line[0].kind not in OPERATORS
        ):
            joint = [before[-1], line[0]]
            if (
                not any(t.text in ("and", "or", "implies") or t.kind in ("||", ",") for t in joint)
                and before[-1].text != "not"
            ):
                yield Token(",", ",", line[0].start)
        yield from line


def _from_text(source: Source) -> tuple[Item, tuple[str, ...]]:
    """Return a text as one item, and the names that Mathematica's command puts last."""
    source = source._replace(text=blanked(source.text, r"\(\*.*?\*\)"))
    code = blanked(plain_text(source.text), r"(?:#|//)[^\r\n]*")
    refuse_foreign(source, code, "Mathematica")
    tokens, last = list(_joined_lines(list(balanced(source, tokenize(source))))), tuple[str, ...]()
    tokens = tokens[:-1] if tokens and tokens[-1].kind == ";" else tokens
    if not tokens:
        raise ValueError(f"{source.label} holds no formula")
    if _MATHEMATICA.search(code):
        tokens = with_products(tokens, source)
    if tokens[0].text in ("Reduce", "Resolve") and encloses(tokens[1:]):
        marked = with_conjunctions(tokens[2:-1])
        command, (tokens, *others) = tokens[0], parts(marked, ",")
        others = others[:-1] if others and [t.text for t in others[-1]] == ["Reals"] else others
        last = tuple(t.text for other in others for t in other if t.kind == "name")
        if not tokens or others[1:] or any(name in OPTIONS for name in last):
            raise source.error(
                command.start, "only a formula, a list of names and Reals are read; remove the rest"
            )
    return Item(Entry(source, tokens), source.label), last


def _items(given: Any) -> tuple[list[Item], tuple[str, ...]]:
    if source := source_of(given, "the formula"):
        item, last = _from_text(source)
        return [item], last
    if is_sympy(given) and (given.is_Boolean or given.is_Relational) and not given.is_Symbol:
        return [Item(given, "the formula")], ()
    if is_symbolic(given):
        if node(given)[0] not in formulas.RELATIONS:
            raise ValueError(
                f"{str(given)[:60]} is no condition; write a relation such as == 0 or > 0"
            )
        return [Item(given, "the formula")], ()
    if not isinstance(given, (list, tuple, set, frozenset)):
        advice = ", as == or < has compared its sides" if isinstance(given, bool) else ""
        raise TypeError(
            f"the formula is of type {type(given).__name__}{advice}; give a text or a symbolic relation"
        )
    members = sorted(given, key=str) if isinstance(given, (set, frozenset)) else given
    return [item for member in members for item in _items(member)[0]], ()


def _doubts(items: Iterable[Item]) -> Iterator[str]:
    for source, tokens in (item.content for item in items if isinstance(item.content, Entry)):
        outside = [t.text for t, depth in steps(tokens) if not depth]
        body = outside[max((i + 1 for i, text in enumerate(outside) if text == ":"), default=0) :]
        if "," in body and {"or", "implies"} & set(body):
            yield (
                f"in {source.label}, a comma is read as 'and', which binds more tightly than 'or' "
                "and 'implies'; to settle that, add parentheses"
            )


def read_formula(given: Any, parameters: Any, where: Any) -> Problem:
    """Return the problem whose condition is a formula. Its parameters are the free names."""
    items, last = _items(given)
    if where is not None and not isinstance(where, Located):
        items += _items(where.formula() if hasattr(where, "solve_for") else where)[0]
    tree = logic.Logic("and", [logic.tree_of(item, True) for item in items])
    (free, bound), leaves = logic.names_in(tree), list(logic.leaves(tree))
    free |= set(where._frame.ring.spec.parameters) if isinstance(where, Located) else set()
    if parameters is None:
        names = (*natural_order(free - set(last)), *dict.fromkeys(last))
    else:
        names = read_names(parameters, "parameters")
        for name in sorted(bound & set(names)):
            raise ValueError(
                f"{name} is both bound by a quantifier and declared as a parameter; rename one of them"
            )
        names += tuple(sorted(free & set(PI) - set(names)))
        for name in sorted(free - set(names)):
            raise ValueError(
                f"the name {name} is neither bound nor among the parameters ({', '.join(names)}); correct it, or list it"
            )
    home = Frame(BlockRing(RingSpec(QQ, (), names, (), orders.default(len(names)))))
    assumed = assumptions.declared_for(leaves, [parameters], home.ring, True)
    tree = logic.Logic("and", [tree, *assumed.conditions])

    def read(builder: Definer) -> Formula:
        found = logic.formula_of(tree, builder, True)
        circles = (
            atom(builder.circle(i), ZERO) for i in builder.angles() if i not in builder.definitions
        )
        segments = (
            formulas.of_segments(read_segments(where, builder.ring))
            if isinstance(where, Located)
            else formulas.TRUE
        )
        return all_of(found, segments, *circles)

    builder, formula = with_new_names(home.ring, "real", True, read)
    builder.check_bare([part.poly for part in formulas.atoms(formula)])
    renaming = Renaming(builder, home)
    doubts = [*_doubts(items), *misreads.about_comments(items), *assumed.doubts]
    guessed = [
        name for name in renaming.frame.ring.spec.parameters if parameters is None or name in PI
    ]
    is_mathematica = any(
        _MATHEMATICA.search(i.content.source.text) for i in items if isinstance(i.content, Entry)
    )
    constants = DIALECT_CONSTANTS["Mathematica"] * is_mathematica
    doubts += misreads.about_names(
        leaves, (), sorted(bound), guessed, constants, "pass parameters=", has_labels=False
    )
    misreads.warn(doubts)
    notes = (
        *(f"warning: {doubt}" for doubt in doubts),
        *renaming.notes,
        *(n for n in assumed.notes if "declared real" not in n),
    )
    segments = (whole_space(renaming.frame.ring),)
    return Problem(renaming.frame, (), segments, notes=notes, condition=renaming.formula(formula))
