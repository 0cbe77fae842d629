"""What the names of a ring stand for, where that is more than the name says."""

from __future__ import annotations

import re
from collections.abc import Collection
from enum import Enum
from typing import NamedTuple

_WORDS = {"+": "plus", "-": "minus", "*": "times", "/": "over", "^": "to"}
_LONGEST_STEM = 40


class Kind(Enum):
    """The kinds of value for which the package brings in a name."""

    COSINE = "cos"
    SINE = "sin"
    #: The inverse of a polynomial, which turns an inequation into an equation. Users never see it.
    INVERSE = "inverse"
    #: The value of any other function, or an algebraic constant.
    VALUE = "value"


class Meaning(NamedTuple):
    """What a name of ours stands for. ``text`` is the name of the angle, or else what the user wrote."""

    kind: Kind
    text: str

    @property
    def is_trigonometric(self) -> bool:
        """Whether it is the cosine or the sine of an angle."""
        return self.kind in (Kind.COSINE, Kind.SINE)

    def __str__(self) -> str:
        if self.kind is Kind.INVERSE:
            return f"inverse of ({self.text})"
        return f"{self.kind.value}({self.text})" if self.is_trigonometric else self.text

    @staticmethod
    def read(text: str) -> Meaning:
        """Undo ``str``. Saved documents hold meanings in that form."""
        if angle := re.fullmatch(r"(cos|sin)\((\w+)\)", text):
            return Meaning(Kind(angle[1]), angle[2])
        if inverse := re.fullmatch(r"inverse of \((.*)\)", text):
            return Meaning(Kind.INVERSE, inverse[1])
        return Meaning(Kind.VALUE, text)


class SympySymbol(NamedTuple):
    """What sets a user's symbol of SymPy apart from the plain one of its name, so that an export can return it."""

    name: str
    assumptions: tuple[tuple[str, bool], ...]
    #: The number that SymPy has given to a ``Dummy``.
    dummy_index: int | None = None


def name_for(expression: str) -> str:
    """Spell an expression as a name for a ring of Sage: cos(t) as ``cos_t``, and sqrt(x + 1) as ``sqrt_x_plus_1``."""
    words = [_WORDS.get(word, word) for word in re.findall(r"\w+|[-+*/^]", expression)]
    stem = "_".join(words)[:_LONGEST_STEM].rstrip("_")
    return stem if stem[:1].isalpha() else f"value_{stem}"


def unused_name(stem: str, taken: Collection[str]) -> str:
    """Return the stem, with as many underscores as make it longer than each such name that is taken."""
    lengths = [len(name) for name in taken if name.rstrip("_") == stem]
    return stem.ljust(max(lengths, default=0) + 1, "_")
