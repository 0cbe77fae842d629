"""Read what users have declared about their symbols, in SymPy and by Sage's ``assume``.

A declaration counts only for a name that reaches us as a symbol. It is never applied to a text or
to the generator of a polynomial ring that happens to have the same name.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ
from sage.structure.element import Expression

from ..core.rings.block_ring import BlockRing
from ..core.rings.fields import is_name, spelled_out
from ..core.rings.meanings import SympySymbol
from ..core.sets.formulas import NONZERO, RELATIONS, TRUE, Formula, all_of, atom
from . import symbolic
from .arithmetic import Builder
from .items import Item, relation
from .parser import entries
from .tokens import INEQUALITIES, Source

_SIGNS = {"zero": "=", "positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<="}
_PROPERTIES = ("prime", "even", "odd", "integer", "rational", "irrational", "imaginary")


class Fact(NamedTuple):
    """A declaration in words. It is a ``relation``, or says that one name is ``real``, or neither."""

    words: str
    relation: Any = None
    real: str = ""


class Declarations(NamedTuple):
    """The declarations that become conditions, notes that say so, and warnings about the others."""

    conditions: list[Item]
    notes: list[str]
    doubts: list[str]
    #: Those of the conditions that hold only parameters, if the coefficients are rational.
    on_parameters: Formula = TRUE


class Session(NamedTuple):
    """What a session has declared: the assumptions of Sage and of SymPy, and the domains of Sage's symbols.

    Each of Sage's assumptions is a relation, or a text such as "x is integer".
    """

    of_sage: list[Any]
    of_sympy: list[Any]
    domains: dict[str, list[str]]


#: In a process that works for another one, the declarations there.
callers_session: ContextVar[Session | None] = ContextVar("callers_session", default=None)


def this_session(symbols: Sequence[object]) -> Session:
    """Return the declarations of this process, with the domains of some symbols of Sage."""
    module, sympy = sys.modules.get("sage.symbolic.assumptions"), sys.modules.get("sympy")
    of_sage = module.assumptions() if module and symbols else []
    domains = {
        str(symbol): [
            domain
            for domain in ("integer", "positive", "real")
            if getattr(symbol, f"is_{domain}")()
        ]
        for symbol in symbols
    }
    return Session(
        [given if isinstance(given, Expression) else str(given) for given in of_sage],
        sorted(sympy.assumptions.global_assumptions, key=str) if sympy else [],
        domains,
    )


def _sign(name: str, sign: str) -> Fact:
    words = f"{name} {sign} 0"
    return Fact(words, entries(Source(words, "a declaration"))[0])


def _real(name: str) -> Fact:
    return Fact(f"{name} is real", real=name)


def _of_sympy_symbol(name: str, known: dict[str, bool]) -> Iterator[Fact]:
    honoured: dict[str, bool] = {}
    if key := next((key for key in _SIGNS if known.get(key)), None):
        honoured[key] = True
        yield _sign(name, _SIGNS[key])
    else:
        if known.get("zero") is False:
            honoured["zero"] = False
            yield _sign(name, "!=")
        if known.get("real"):
            honoured["real"] = True
            yield _real(name)
    implied = sys.modules["sympy"].Symbol(name, complex=True, **honoured).assumptions0
    if left := {key: value for key, value in sorted(known.items()) if implied.get(key) != value}:
        key = next((key for key in (*_PROPERTIES, *left) if left.get(key)), next(iter(left)))
        yield Fact(f"{name} is {'' if left[key] else 'not '}{key}")


def _of_sympy(symbols: Sequence[object], session: Session) -> Iterator[Fact]:
    sympy, names = sys.modules["sympy"], list(map(str, symbols))
    for name, symbol in zip(names, symbols):
        if names.count(name) > 1:
            yield Fact(f"{name} names several different symbols")
        yield from _of_sympy_symbol(name, getattr(symbol, "assumptions0", {}))
    for given in session.of_sympy:
        if given.free_symbols.isdisjoint(symbols):
            continue
        key, (first, *_) = str(getattr(given, "function", ""))[2:], getattr(given, "arguments", [0])
        if given.is_Relational:
            yield Fact(str(given), given)
        elif key in (*_SIGNS, "nonzero", "real") and first in symbols:
            yield from _of_sympy_symbol(str(first), sympy.Symbol("x", **{key: True}).assumptions0)
        else:
            yield Fact(str(given))


def _of_sage(names: Sequence[str], session: Session) -> Iterator[Fact]:
    for given in session.of_sage:
        if isinstance(given, Expression):
            if not set(names).isdisjoint(symbolic.symbols(given)):
                yield Fact(str(given), given)
            continue
        name, _, quality = given.partition(" is ")
        if name in names and quality != "complex":
            yield _real(name) if quality == "real" else Fact(given)
    for name in names:  # a domain= may be known to the symbol alone
        domains = session.domains.get(name, [])
        if "integer" in domains:
            yield Fact(f"{name} is integer")
        if "positive" in domains:
            yield _sign(name, ">")
        elif "real" in domains:
            yield _real(name)


def _symbols(items: Sequence[Item], names: Sequence[object]) -> tuple[set[Any], dict[str, Any]]:
    """Return the symbols of SymPy, and by their names those of Sage, in some items and some lists of names."""
    given = [item.content for item in items]
    for group in names:
        given += group if isinstance(group, (list, tuple, set, frozenset)) else [group]
    of_sympy, of_sage = set[Any](), dict[str, Any]()
    for expression in filter(symbolic.is_symbolic, given):
        if symbolic.is_sympy(expression):
            of_sympy |= expression.free_symbols
        else:
            of_sage |= {str(symbol): symbol for symbol in expression.variables()}
    return of_sympy, of_sage


def sympy_symbols(items: Sequence[Item], names: Sequence[object]) -> tuple[SympySymbol, ...]:
    """Describe those symbols of SymPy that their names alone would not give back."""
    found = (
        SympySymbol(
            spelled_out(str(symbol)),
            tuple(sorted(symbol.assumptions0.items())),
            int(symbol.dummy_index) if symbol.is_Dummy else None,
        )
        for symbol in _symbols(items, names)[0]
        if symbol.is_Symbol and symbol != sys.modules["sympy"].Symbol(str(symbol))
    )
    return tuple(sorted((symbol for symbol in found if is_name(symbol.name)), key=str))


def _facts(items: Sequence[Item], names: Sequence[object], ring: BlockRing) -> list[Fact]:
    of_sympy, of_sage = _symbols(items, names)
    if not of_sage and not of_sympy:
        return []
    session = callers_session.get() or this_session(list(of_sage.values()))
    facts = list(_of_sage(sorted(of_sage.keys() & ring.positions.keys()), session))
    if ours := [s for s in of_sympy if str(s) in ring.positions]:
        ours.sort(key=lambda s: (str(s), sorted(s.assumptions0.items())))
        facts += _of_sympy(ours, session)
    return list({fact.words: fact for fact in facts}.values())


def declared_for(
    items: Sequence[Item], names: Sequence[object], ring: BlockRing, general: bool = False
) -> Declarations:
    """Sort the declarations about the symbols in some items, and in the arguments that list names.

    A ``general`` system takes any relation. Other input takes only what a segment can hold.
    """
    conditions: dict[object, tuple[Item, str]] = {}
    real, doubts, signed = [], [], set[str]()
    on_parameters: Formula = TRUE
    for fact in _facts(items, names, ring):
        reason = "polynomial conditions cannot express it"
        if fact.real:
            if (ring.field is QQ and general) or fact.real in ring.spec.parameters:
                real.append(fact)
                continue
            reason = "this answer is over an algebraically closed field"
        elif fact.relation is not None:
            item, builder = Item(fact.relation, "a declaration"), Builder(ring, general=True)
            try:
                value, sign = relation(item, builder)
            except ValueError:
                reason = "it is no polynomial condition in the names of the system"
            else:
                poly = value.numerator * value.denominator
                if sign in INEQUALITIES and not (general and ring.field is QQ):
                    reason = "this answer is over an algebraically closed field, which has no signs"
                elif not general and ring.has_variables(poly):
                    reason = "here only the parameters can have conditions"
                else:
                    key = (-poly, sign.replace("<", ">")) if "<" in sign else (poly, sign)
                    conditions.setdefault(key, (item, fact.words))
                    signed |= {fact.words.split()[0]} if sign in INEQUALITIES else set()
                    if ring.field is QQ and not ring.has_variables(poly):
                        own = atom(poly, RELATIONS[sign]), atom(value.denominator, NONZERO)
                        on_parameters = all_of(on_parameters, *own)
                    continue
        doubts.append(f'the declaration "{fact.words}" is not honoured: {reason}')
    notes = []
    if conditions:
        listed = ", ".join(words for _, words in conditions.values())
        notes.append(f"declared, and taken as conditions: {listed}")
    if listed := ", ".join(fact.real for fact in real if fact.real not in signed):
        notes.append(f"declared real, which holds in real answers only: {listed}")
    return Declarations([item for item, _ in conditions.values()], notes, doubts, on_parameters)
