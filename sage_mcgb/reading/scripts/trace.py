"""Follow what the names of a Singular script stand for, without running it.

A name whose value only a run would tell becomes ``Unknown``. That is no error until the system
depends on it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

from ..arithmetic import Refusal
from ..tokens import Source, Token, encloses, parts, steps
from .ring import ScriptRing, expanded_names, read_ring
from .script_values import SCALARS, ScriptExpression, Unknown
from .statements import Statement, split

SYSTEM_COMMANDS = ("cgsdr", "grobcov", "locus", "stdlocus", "WLcgs", "WLemma")
OTHER_COMMANDS = (
    *("pdivi", "pnormalf", "Crep", "Prep", "extendpoly", "envelop", "AssocTanToEnv"),
    *("FamElemsAtEnvCompPoints", "ADGT"),
)
_IN_A_RING = ("poly", "number", "ideal", "def", "vector", "module", "matrix", "map", "resolution")
_TYPES = (*_IN_A_RING, "int", "bigint", "intvec", "intmat", "bigintmat", "list", "string", "link")
_UNTRACEABLE = ("execute", "export", "exportto", "importfrom", "keepring", "alias")
_MOST_GENERATORS = 100_000


@dataclass(eq=False)
class Scope:
    """A ring, or the reason why it cannot be read, and the names that live in it."""

    ring: ScriptRing | ValueError | Unknown | None
    names: dict[str, Any] = field(default_factory=dict)


@dataclass(eq=False)
class Ideal:
    """An ideal of a script. A derived one is the result of a command on another ideal."""

    name: str
    generators: Sequence[ScriptExpression] | Unknown
    ring: ScriptRing | ValueError | Unknown | None
    is_derived: bool = False

    def is_zero(self) -> bool:
        """Tell whether the ideal is written as 0."""
        return not isinstance(self.generators, Unknown) and all(
            [token.text for token in f.tokens] == ["0"] for f in self.generators
        )


class Call(NamedTuple):
    """A command of grobcov.lib. An argument is a string's text, or else is read as an ideal."""

    command: Token
    arguments: list[str | Ideal]


class Trace:
    """The ideals and the calls of a script."""

    def __init__(self, source: Source, statements: Sequence[Statement]) -> None:
        self.source = source
        self.calls: list[Call] = []
        self.ideals: dict[tuple[Scope, str], Ideal] = {}
        self._global = self._scope = Scope(None)
        self._rings: dict[str, Scope] = {}
        self._types: dict[tuple[Scope, str], str] = {}
        self._clashes: dict[str, Unknown] = {}
        self._derived: set[str] = set()
        self._procedures: dict[str, Statement] = {}
        self._spoiled: Unknown | None = None
        self._follow(statements)

    def unreadable_rings(self) -> list[ValueError]:
        """Return the errors in declarations of rings."""
        return [scope.ring for scope in self._rings.values() if isinstance(scope.ring, ValueError)]

    def _follow(self, statements: Sequence[Statement]) -> None:
        after_procedure = False
        for statement in statements:
            words = [token.text for token in statement.tokens[:7]]
            if words[:1] in (["exit"], ["quit"]):
                return
            if "proc" in words[:2] and len(words) > words.index("proc") + 1:
                self._procedures[words[words.index("proc") + 1]] = statement
            elif statement.block is None:
                self._simple(statement.tokens, None)
            elif words in ([], ["example"]):
                self._follow(() if after_procedure else statement.block)
            elif words[:4] == ["if", "(", "defined", "("] and [
                token.text for token in statement.everything()
            ][5:] == [")", ")", "kill", words[4]]:
                self._simple(statement.block[0].tokens, None)
            else:
                for _ in range(2):  # a loop's commands also see what its later lines change
                    self._uncertain(statement, Unknown(statement.tokens[0].start))
            after_procedure = "proc" in words[:2]

    def _uncertain(self, statement: Statement, doubt: Unknown) -> None:
        """Follow a statement that may run any number of times."""
        if statement.block is None:
            self._simple(statement.tokens, doubt)
            return
        for inner in [*split(statement.tokens[2:-1]), *statement.block]:
            self._uncertain(inner, doubt)

    def _simple(self, tokens: Sequence[Token], doubt: Unknown | None) -> None:
        first, words = tokens[0].text, {token.text for token in tokens}
        here = doubt or Unknown(tokens[0].start)
        if first in ("<", "if", "else", "for", "while") or not words.isdisjoint(_UNTRACEABLE):
            self._spoil(here)
        if not words.isdisjoint(self._procedures):
            self._call_procedures(here)
        self._note_calls(tokens)
        left, *right = parts(tokens, "=")
        if first in ("ring", "qring") and len(tokens) > 1:
            ring = self._ring(right[0], here) if right and first == "ring" and not doubt else here
            self._scope = self._rings[tokens[1].text] = Scope(ring)
            self._global.names[tokens[1].text] = self._scope
        elif first == "setring":
            name = "".join(t.text for t in tokens[1:]).strip("()")
            self._scope = self._rings[name] if name in self._rings and not doubt else Scope(here)
        elif first == "minpoly" and right:
            self._scope.ring = here
            for (scope, _), ideal in self.ideals.items():
                ideal.ring = here if scope is self._scope else ideal.ring
        elif first == "kill":
            for name in words & {*self._scope.names, *self._global.names}:
                self._forget(name, doubt)
        elif first in _TYPES and len(tokens) > 1 and tokens[1].kind == "name":
            self._declare(first, left[1:], right[0] if right else None, doubt)
        elif right:
            self._assign(left, right[0], doubt)
        elif tokens[-1].kind in ("++", "--"):
            self._assign(tokens[:-1], tokens, here)

    def _spoil(self, cause: Unknown) -> None:
        self._spoiled = self._spoiled or cause
        for (scope, name), ideal in self.ideals.items():
            self.ideals[scope, name] = Ideal(name, cause, scope.ring, ideal.is_zero())

    def _call_procedures(self, cause: Unknown) -> None:
        """A procedure of the script may change each name that it does not declare."""
        for procedure in self._procedures.values():
            tokens = list(procedure.everything())
            if procedure.block is None or any(t.text in _UNTRACEABLE for t in tokens):
                self._spoil(cause)
            outermost = [
                procedure.tokens,
                *(s.tokens for s in procedure.block or () if not s.block),
            ]
            own = {b.text for line in outermost for a, b in pairwise(line) if a.text in _TYPES}
            pending = list(procedure.block or ())
            while pending:
                line, block = pending.pop()
                pending += [*split(line[2:-1]), *block] if block is not None else []
                left, *right = parts(line, "=")
                changes = right or any(t.text in ("++", "--", "kill") for t in line)
                if changes and block is None and line[0].text not in _TYPES:
                    for name in {t.text for t in left} - own:
                        if self._held(name) is not None:
                            self._bind(name, cause)

    def _ring(self, tokens: Sequence[Token], here: Unknown) -> ScriptRing | ValueError:
        def written(token: Token) -> str:
            held = self._global.names.get(token.text)
            if isinstance(held, ScriptExpression) and len(held.tokens) == 1:
                return held.tokens[0].text
            return token.text

        try:
            return read_ring("".join(map(written, tokens)))
        except ValueError as error:
            return self.source.error(here.start, str(error))

    def _home(self, name: str) -> Scope:
        is_local = name in self._scope.names or name not in self._global.names
        return self._scope if is_local else self._global

    def _held(self, name: str) -> Any:
        return self._home(name).names.get(name)

    def _forget(self, name: str, doubt: Unknown | None) -> None:
        home = self._home(name)
        if doubt:
            home.names[name] = doubt
        else:
            del home.names[name]
            self._types.pop((home, name), None)
            self._rings.pop(name, None)

    def _bind(self, name: str, value: Any, is_derived: bool = False) -> None:
        home = self._home(name)
        if self._types.get((home, name)) == "ideal":
            before = self.ideals.get((home, name))
            is_derived = is_derived and (not before or before.is_zero() or before.is_derived)
            value = self.ideals[home, name] = Ideal(name, value, home.ring, is_derived)
        home.names[name] = value

    def _declare(
        self, kind: str, left: Sequence[Token], right: Sequence[Token] | None, doubt: Unknown | None
    ) -> None:
        home = self._scope if kind in _IN_A_RING else self._global
        if kind == "def" and right and self._is_ideal(right):
            kind = "ideal"
        texts = ["".join(t.text for t in part).partition("[")[0] for part in parts(left, ",")]
        try:
            names = list(expanded_names(texts))
        except Refusal:  # such as poly f(i)
            self._spoil(Unknown(left[0].start))
            return
        for name in names:
            ring, before = self._scope.ring, self._types.get((self._home(name), name))
            if (self._held(name) is not None and before != kind) or (
                isinstance(ring, ScriptRing) and name in ring.names()
            ):
                self._clashes[name] = Unknown(left[0].start, f"this gives {name} a second meaning")
            doubt = doubt or self._clashes.get(name)
            self._types[home, name], home.names[name] = kind, Unknown(left[0].start)
            if doubt or kind == "ideal":
                self._bind(name, doubt or self._generators(_zero(left[0])))
            elif kind in SCALARS:
                self._bind(name, self._formula(_zero(left[0]), kind))
        if right is not None:
            self._assign([Token("name", name, left[0].start) for name in names], right, doubt, True)

    def _assign(
        self,
        left: Sequence[Token],
        right: Sequence[Token],
        doubt: Unknown | None,
        is_new: bool = False,
    ) -> None:
        name, here = left[0].text if left else "", doubt or Unknown((left or right)[0].start)
        kind, before = self._types.get((self._home(name), name), ""), self._held(name)
        is_known = isinstance(before, ScriptExpression)
        is_derived = self._mentions_ideal(right) and _is_call(right)
        if doubt or not right or (kind != "ideal" and len(parts(right, ",")) > 1):
            kind = ""
        if len(left) == 1 and kind == "ideal" and isinstance(before, Ideal) and before.is_zero():
            self._bind(name, self._generators(right), is_derived)
        elif len(left) == 1 and (
            kind in (*SCALARS, "def") if is_new else kind in SCALARS and is_known
        ):
            # If Singular refuses the earlier value, the name is not declared at all.
            self._bind(name, self._formula(right, kind, {} if is_new else {"": before}))
        elif kind == "ideal" and (generators := self._with_entry(before, left, right)):
            self._bind(name, generators)
        else:
            inside = left[1:-1] if left and encloses(left) else left
            for target in inside if is_new else [p[0] for p in parts(inside, ",") if p]:
                is_indexed = not is_new and any(t.kind == "(" for t in inside)
                for known in [*self._scope.names, *self._global.names]:
                    if known == target.text or (is_indexed and known.startswith(target.text + "(")):
                        self._bind(known, here, is_derived)
        if self._mentions_ideal(right):
            self._derived |= {token.text for token in left if token.kind == "name"}

    def _with_entry(self, ideal: Ideal, left: Sequence[Token], right: Sequence[Token]) -> Any:
        """Return the generators after ``F[3] = f``, if that fills the next free place."""
        generators = getattr(ideal, "generators", None)
        if not isinstance(generators, list):
            return None
        index = "".join(token.text for token in left[1:])
        if index == "[1]" and len(generators) == 1 and ideal.is_zero():
            return [self._formula(right)]
        return [*generators, self._formula(right)] if index == f"[{len(generators) + 1}]" else None

    def _mentions_ideal(self, tokens: Sequence[Token]) -> bool:
        return any(t.text in self._derived or isinstance(self._held(t.text), Ideal) for t in tokens)

    def _is_ideal(self, tokens: Sequence[Token]) -> bool:
        if len(tokens) == 1:
            return isinstance(self._held(tokens[0].text), Ideal)
        return bool(tokens) and tokens[0].text == "ideal" and encloses(tokens[1:])

    def _formula(
        self, tokens: Sequence[Token], kind: str = "poly", earlier: Any = ()
    ) -> ScriptExpression:
        scope = {t.text: held for t in tokens if (held := self._held(t.text)) is not None}
        scope.update(earlier)
        ring = self._scope.ring if isinstance(self._scope.ring, ScriptRing) else None
        return ScriptExpression(self.source, tokens, ring, scope, kind)

    def _generators(self, tokens: Sequence[Token]) -> Sequence[ScriptExpression] | Unknown:
        """Return the generators in a list of polynomials and ideals.

        A sum of ideals is left unread: Singular drops from it what is a multiple over K(U).
        """
        if self._spoiled:
            return self._spoiled
        found: list[ScriptExpression] = []
        for part in parts(tokens, ","):
            if not part:
                return Unknown(tokens[0].start, "a polynomial is missing at a comma here")
            if not self._is_ideal(part):
                inner: Sequence[ScriptExpression] | Unknown = [self._formula(part)]
            elif len(part) == 1:
                inner = self._held(part[0].text).generators
            elif len(listed := parts(part[2:-1], ",")) > 1 and any(map(self._is_ideal, listed)):
                return Unknown(part[0].start, "Singular's ideal(...) joins only polynomials")
            else:
                inner = self._generators(part[2:-1] or _zero(part[0]))
            if isinstance(inner, Unknown):
                return inner
            found += inner
            if len(found) > _MOST_GENERATORS:
                return Unknown(tokens[0].start, "this ideal is past the limit on generators")
        return found

    def _note_calls(self, tokens: Sequence[Token]) -> None:
        for i, token in enumerate(tokens[:-1]):
            if token.text not in SYSTEM_COMMANDS + OTHER_COMMANDS or tokens[i + 1].kind != "(":
                continue
            rest = tokens[i + 2 :]
            end = next(j for j, (_, depth) in enumerate(steps(rest)) if depth < 0)
            arguments = [self._argument(part) for part in parts(rest[:end], ",") if part]
            self.calls.append(Call(token, arguments))

    def _argument(self, tokens: Sequence[Token]) -> str | Ideal:
        if len(tokens) == 1 and tokens[0].kind == "string":
            return tokens[0].text.strip('"')
        if len(tokens) == 1 and self._is_ideal(tokens) and not self._spoiled:
            return self._held(tokens[0].text)
        return Ideal("", self._generators(tokens), self._scope.ring)


def _zero(place: Token) -> list[Token]:
    return [Token("number", "0", place.start)]


def _is_call(tokens: Sequence[Token]) -> bool:
    """Tell whether the tokens are a command or an entry, as in ``std(F)`` or ``L[1][2]``."""
    outside = [token for token, depth in steps(tokens) if not depth]
    return (
        len(tokens) > 1
        and tokens[0].text != "ideal"
        and all(token.kind in "()[]" for token in outside[1:])
    )
