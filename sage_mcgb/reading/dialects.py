"""Read a system as it is written for msolve, Mathematica, Maple or Macaulay2."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from sage.rings.integer_ring import ZZ

from ..core.frame import Layer
from ..core.rings import order as orders
from ..core.rings.protocols import Field
from .foreign import refuse_foreign
from .names import field_from_text, read_names
from .parser import Entry, entries
from .tokens import (
    MAX_LENGTH,
    OPERATORS,
    Source,
    Token,
    balanced,
    encloses,
    is_exception,
    parts,
    plain_text,
    steps,
    tokenize,
    with_conjunctions,
)
from .vocabulary import DIALECT_CONSTANTS, FUNCTIONS, OPTIONS, is_function, is_mathematica_function

_COMMANDS = {
    "Mathematica": r"\b(?:N?Solve|Reduce|GroebnerBasis)\s*\[",
    "Maple": r"\bsolve\s*\(",
    "Macaulay2": r"\bideal\s*[({]",
}
_COMMENTS = {"Mathematica": r"\(\*.*?\*\)", "Maple": r"\(\*.*?\*\)", "Macaulay2": r"--[^\r\n]*"}
_WITHOUT_EFFECT = ("restart", "with", "Clear", "ClearAll", "gb", "gens", "dim", "degree")
_MSOLVE = re.compile(r"\s*(\w+(?:[ \t]*,[ \t]*\w+)*)[ \t,]*[\r\n]\s*([0-9]{1,18})[ \t]*[\r\n]\s*\S")
_M2_RING = re.compile(
    r"(?:^|(?<=[;\r\n]))[ \t]*(\w+)[ \t]*=((?:[ \t(]|frac\b)*\w+(?:[ \t]*/[ \t]*[0-9]+)?"
    r"(?:[ \t)]*\[[^\]]*\])+[ \t)]*)(?=[;\r\n]|\Z)"
)
_M2_ORDERS = {"Lex": "lex", "GLex": "deglex", "GRevLex": "degrevlex"}


class Document(NamedTuple):
    """The equations of a text, what it says about their ring, its built-in constants, and warnings.

    ``order`` is the term order that its command takes by default, and ``is_real`` tells that it asks for ``Reals``.
    """

    entries: Sequence[Entry]
    layers: Sequence[Layer] = ()
    field: Field | None = None
    unknowns: tuple[str, ...] | None = None
    constants: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    order: str | None = None
    is_real: bool = False


def blanked(text: str, pattern: str) -> str:
    """Put blanks for what matches, so that lines and columns stay as they were."""
    return re.sub(pattern, lambda m: re.sub(r"[^\r\n]", " ", m[0]), text, flags=re.DOTALL)


def read_text(source: Source, *, one_line: bool = False) -> Document:
    """Read any text but a Singular script. With ``one_line``, line ends are blanks."""
    code = blanked(plain_text(source.text), r"(?:#|//)[^\r\n]*")
    dialect = next((name for name, mark in _COMMANDS.items() if re.search(mark, code)), None)
    comments = _COMMENTS[dialect or "Mathematica"]
    if re.search(comments, code, re.DOTALL):
        code, source = (
            blanked(code, comments),
            replace(source, text=blanked(source.text, comments)),
        )
    refuse_foreign(source, code, dialect)
    if dialect is not None:
        return Session(replace(source, dialect=dialect), dialect).document()
    header = None if one_line else _MSOLVE.match(code)
    if header and header[2] != "1" and not re.search(r"\b[0-9]", header[1]):
        return _msolve(source, header)
    is_mathematica = "&&" in code or bool(re.match(r"\s*(?:\w+\s*=\s*)?\{", code))
    if is_mathematica or re.search(r"\|\||\b[A-Z][a-z]+\[", code):
        source = replace(source, dialect="Mathematica")
    found_entries = _without_labels(_with_whole_exceptions(entries(source, one_line=one_line)))
    if is_mathematica:
        found_entries = [Entry(source, with_products(e.tokens, source)) for e in found_entries]
    constants = DIALECT_CONSTANTS["Mathematica"] if is_mathematica else ()
    return Document(found_entries, constants=constants)


def _with_whole_exceptions(given: Sequence[Entry]) -> list[Entry]:
    """Give a list of exceptions what follows it after commas, which have not ended it."""
    found, is_open = list[Entry](), False
    for entry in given:
        if is_open and entry.tokens[0].text != "or":
            comma = Token(",", ",", entry.tokens[0].start)
            entry = Entry(entry.source, [*found.pop().tokens, comma, *entry.tokens])
        found.append(entry)
        is_open = False
        for i, (token, depth) in enumerate(steps(entry.tokens)):
            if not depth:
                is_open = is_exception(entry.tokens, i) or (is_open and token.text != "or")
    return found


def _msolve(source: Source, header: re.Match[str]) -> Document:
    """Read the names, the characteristic, and polynomials that only commas separate."""
    if int(header[2]) and not ZZ(header[2], 10).is_prime():
        problem = "in an msolve file this is the characteristic; write 0 or a prime"
        raise source.error(header.start(2), problem)
    names = read_names(header[1], "names")
    tokens = [t for t in balanced(source, tokenize(source)) if t.start >= header.end(2)]
    lists = parts([t for t in tokens if t.kind not in ("break", ";", ":")], ",")
    layer = Layer(names, orders.named("degrevlex", len(names)))
    field = field_from_text(str(int(header[2])))
    return Document([Entry(source, part) for part in lists if part], [layer], field)


def _without_labels(labelled: Sequence[Entry]) -> list[Entry]:
    """Drop each ``f1 :=`` in front of an entry, and the ``F =`` in front of a list."""
    found, labels = [], set()
    for source, tokens in labelled:
        tokens = tokens[:-1] if len(tokens) > 1 and tokens[-1].kind == ":" else tokens
        if len(tokens) > 2 and tokens[0].kind == "name" and tokens[1].kind in (":=", "=", ":"):
            body = [token for token in tokens[2:] if token.kind != "break"]
            is_list = encloses(body) and len(parts(body[1:-1], ",")) > 1
            if is_list or tokens[1].kind != "=":
                labels.add(tokens[0].text)
                found += [Entry(source, part) for part in _members(body)]
                continue
        found += (
            [Entry(source, part) for part in _members(tokens)]
            if _is_bracketed(tokens)
            else [Entry(source, tokens)]
        )
    for source, tokens in found:
        for token in tokens:
            if token.text in labels:
                problem = f"{token.text} is a label, and here part of an equation; write it out"
                raise source.error(token.start, problem)
    return found


def _is_bracketed(tokens: Sequence[Token]) -> bool:
    """Tell whether the tokens are one equation in parentheses."""
    return (
        tokens[0].kind == "("
        and encloses(tokens)
        and len(parts(tokens[1:-1], "=")) == 2
        and not any(t.text in ("or", "||", "implies") for t in tokens)
    )


def _members(tokens: Sequence[Token]) -> Iterator[Sequence[Token]]:
    """Yield the entries of nested lists, and of conjunctions."""
    if any(t.kind == "||" and not depth for t, depth in steps(tokens)):  # && binds more tightly
        tokens = with_conjunctions(tokens)
    for part in filter(None, parts(tokens, ",")):
        if encloses(part):
            yield from _members(part[1:-1])
        else:
            yield part


def with_products(tokens: Sequence[Token], source: Source, always: bool = False) -> list[Token]:
    """Put * between neighbours. Unless ``always``, only if blanks on one line part them."""
    found = list(tokens[:1])
    for last, token in pairwise(tokens):
        gap = source.text[last.start + len(last.text) : token.start]
        if (
            last.kind in ("name", "number", ")")
            and token.kind in ("name", "number", "(")
            and {last.text, token.text}.isdisjoint(
                ("or", "and", "not", "implies", "exists", "forall", "except", "at")
            )
            and not (is_function(last.text) or last.text in FUNCTIONS)
            and (always or (gap.isspace() and not re.search(r"[\r\n]", gap)))
            and (last.kind, token.kind) != ("number", "number")
        ):
            found.append(Token("*", "", token.start))
        found.append(token)
    return found


class Session:
    """Some definitions, and one command that holds the system."""

    def __init__(self, source: Source, dialect: str) -> None:
        self._dialect, self._layers = dialect, list[Layer]()
        self._field: Field | None = None
        self._source = self._without_rings(source) if dialect == "Macaulay2" else source
        self._defined: dict[str, Sequence[Token]] = {}
        self._seen: set[str] = set()
        self._size = 0
        self._doubts: dict[str, None] = {}
        self._plain_names = {t.text for t in tokenize(self._source) if t.kind == "name"}

    def _without_rings(self, source: Source) -> Source:
        """Note what lines such as ``R = QQ[a,b][x,y]`` declare, and blank them."""
        rings: dict[str, list[Layer]] = {}
        text = source.text
        for match in _M2_RING.finditer(plain_text(text)):
            base, *groups = re.split(r"\[", re.sub(r"\bfrac\b|[\s()\]]", "", match[2]))
            try:
                if base not in rings:
                    self._field = field_from_text(re.sub(r"^ZZ/?", "", base) or "QQ")
                layers = [_m2_layer(group) for group in groups[::-1]]
            except ValueError as error:
                raise source.error(match.start(2), str(error)) from None
            self._layers = rings[match[1]] = layers + rings.get(base, [])
            text = text[: match.start()] + blanked(match[0], ".+") + text[match.end() :]
        return replace(source, text=text)

    def _statements(self) -> Iterator[list[Token]]:
        statement: list[Token] = []
        is_maple = self._dialect == "Maple" and re.search(r"[;:]\s*$", self._source.text)
        for token, depth in steps(list(balanced(self._source, tokenize(self._source)))):
            goes_on = is_maple or not statement or statement[-1].kind in (*OPERATORS, ",")
            if not depth and (token.kind in (";", ":") or (token.kind == "break" and not goes_on)):
                yield statement
                statement = []
            elif token.kind != "break":
                statement.append(token)
        yield statement

    def command(self, pattern: str) -> tuple[Token, list[Token]]:
        """Return the one command that fits a pattern, and its arguments with the definitions written out."""
        source, found = self._source, None
        for tokens in filter(None, self._statements()):
            is_definition = (
                len(tokens) > 2 and tokens[1].kind in (":=", "=") and tokens[1].text != "=="
            )
            body = tokens[2:] if is_definition else tokens
            call = "".join(token.text for token in body[:2])
            if re.fullmatch(pattern, call) and encloses(body[1:]):
                if found is not None:
                    raise source.error(body[0].start, "this is a second system; keep one")
                found = body[0], self._written_out(body[2:-1])
            elif is_definition and found is None:
                self._define(tokens[0], self._written_out(body))
            elif len(body) > 1 and body[0].text not in _WITHOUT_EFFECT:
                problem = f"cannot read this line of {self._dialect}; keep the system alone"
                raise source.error(tokens[0].start, problem)
        if found is None:
            problem = f"cannot read this as {self._dialect}; give the command a line of its own"
            raise source.error(0, problem)
        return found

    def document(self) -> Document:
        """Return the system of the command."""
        command, arguments = self.command(_COMMANDS[self._dialect])
        return self._system(arguments, command)

    def _define(self, name: Token, body: Sequence[Token]) -> None:
        if name.text in self._seen:
            problem = f"{name.text} is defined after its use, or twice; define it once, before"
            raise self._source.error(name.start, problem)
        self._seen.add(name.text)
        self._defined[name.text] = body

    def _indexed(self, head: Token, index: str) -> Token:
        """Return the name for ``x[1]``, unless the brackets may hold the argument of a function."""
        name, is_mathematica = f"{head.text}_{index}", self._dialect == "Mathematica"
        if is_mathematica_function(head.text) if is_mathematica else is_function(head.text):
            remedy = (
                "for a constant, write a fraction, or use a parameter or the generator of a field="
            )
            problem = f"{head.text} is a function, and only polynomials are read; {remedy}"
            raise self._source.error(head.start, problem)
        if name in self._plain_names:
            problem = (
                f"{head.text}[{index}] is read as {name}, which is another name here; rename one"
            )
            raise self._source.error(head.start, problem)
        if is_mathematica and re.fullmatch(r"[A-Z][a-z]{2,}[A-Za-z]*", head.text):
            doubt = f"{head.text}[...] is read as an indexed name, not as a function of Mathematica"
            self._doubts[f"{doubt}; to settle that, start the name with a small letter"] = None
        return head._replace(text=name)

    def _written_out(self, tokens: Sequence[Token]) -> list[Token]:
        """Replace defined names by their values, x[1] by x_1, and blanks by products."""
        plain: list[Token] = []
        for token in tokens:
            plain.append(token)
            is_indexed = [t.kind for t in plain[-4:]] == ["name", "[", "number", "]"]
            if is_indexed and not (self._dialect == "Mathematica" and plain[-4].text in FUNCTIONS):
                plain[-4:] = [self._indexed(plain[-4], plain[-2].text)]
        found: list[Token] = []
        is_mathematica = self._dialect == "Mathematica"
        for token in with_products(plain, self._source, True) if is_mathematica else plain:
            if is_mathematica and token.kind == "number" and "e" in token.text.lower():
                raise self._source.error(token.start, "this is no number here; write * or 10^")
            self._seen.add(token.text)
            if (value := self._defined.get(token.text)) is None:
                found.append(token)
                continue
            self._size += len(value)
            if self._size > MAX_LENGTH // 10:
                raise self._source.error(token.start, "written out, this is past the limit on size")
            found += [Token("(", "(", token.start), *value, Token(")", ")", token.start)]
        return list(balanced(self._source, found))

    def _system(self, tokens: Sequence[Token], command: Token) -> Document:
        source, unknowns, domain = self._source, None, None
        if self._dialect != "Macaulay2":
            apart = with_conjunctions(tokens)
            first, *others = parts(apart, ",")
            tokens = tokens[: len(first)]
            if others and [token.text for token in others[-1]] in (["Complexes"], ["Reals"]):
                domain = others.pop()[0].text
            names = [member for other in others for member in _members(other)]
            is_list = len(others) < 2 or (self._dialect == "Maple" and len(names) == len(others))
            used = {token.text for token in tokens}
            is_option = (
                len(name) > 1
                or (
                    name[0].text not in used
                    and (name[0].text in OPTIONS or (bool(others[1:]) and len(name[0].text) > 3))
                )
                for name in names
            )
            if not is_list or any(is_option):
                problem = "only the equations and one list of unknowns are read; remove the rest"
                raise source.error(command.start, problem)
            unknowns = read_names([name[0].text for name in names], "unknowns") if names else None
        equations = [Entry(source, member) for member in _members(tokens)]
        return Document(
            equations,
            self._layers,
            self._field,
            unknowns,
            DIALECT_CONSTANTS[self._dialect],
            tuple(self._doubts),
            "lex" if command.text == "GroebnerBasis" else None,
            domain == "Reals",
        )


def _m2_layer(text: str) -> Layer:
    listed, _, order = text.partition(",MonomialOrder=>")
    if order and order not in _M2_ORDERS:
        raise ValueError(f"cannot read this order; use one of {', '.join(_M2_ORDERS)}")
    if ".." in listed or "=>" in listed:
        raise ValueError("ranges and options of a ring are not read; list the names alone")
    names = read_names(listed, "names")
    return Layer(names, orders.named(_M2_ORDERS[order or "GRevLex"], len(names)))
