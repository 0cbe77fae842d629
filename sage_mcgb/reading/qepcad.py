"""Put a formula of QEPCAD, as Sage's ``qepcad_formula`` writes it, into our own words."""

from __future__ import annotations

import re

from .tokens import Source

_QUANTIFIER = r"\(\s*([EAFGC]|X[0-9]+)\s+(\w+)\s*\)"
_MARK = re.compile(
    rf"{_QUANTIFIER}\s*(?:\[|{_QUANTIFIER})|/\\(?![A-Za-z]{{3}})|\\/|<==|==>|[\w)\s]/="
)
_WORDS = {
    "<==>": " iff ",
    "==>": " implies ",
    "/\\": " and ",
    "\\/": " or ",
    "/=": "!=",
    "~": " not ",
    "[": "(",
    "]": ")",
    "TRUE": "true",
    "FALSE": "false",
}


def is_qepcad_formula(given: object) -> bool:
    """Tell whether something is a formula of Sage's interface to QEPCAD, without loading that."""
    return type(given).__name__ == "qformula"


def translated(source: Source, always: bool = False) -> Source:
    """Return a text in our syntax if it is in that of QEPCAD, and else as it is."""
    code = re.sub(r"(?:#|//)[^\r\n]*", lambda comment: " " * len(comment[0]), source.text)
    if (
        source.dialect
        or not (always or _MARK.search(code))
        or re.search(r"[;{]|\\[A-Za-z]{3}", code)
    ):
        return source
    if found := re.search(r"_root_|<==(?!>)", code):
        remedy = "write it the other way round, with ==>" if "<" in found[0] else "use a quantifier"
        raise source.error(found.start(), f"QEPCAD's {found[0]} is not read; {remedy}")

    def quantifier(match: re.Match[str]) -> str:
        if match[1] not in "EA":
            problem = f"of QEPCAD's quantifiers only E and A are read; for {match[1]}, see count_solutions"
            raise source.error(match.start(), problem)
        return f"{'exists' if match[1] == 'E' else 'forall'}\0{match[2]}: "

    # Quantifiers stand only before a bracket. Elsewhere, (E u) is a product.
    text = re.sub(rf"{_QUANTIFIER}(?=(?:\s*{_QUANTIFIER})*\s*~?\s*\[)", quantifier, code)
    text = re.sub(r"(?<=[\w)])\s+(?=[\w(])", "*", text.strip().removesuffix(".")).replace("\0", " ")
    text = re.sub(r"<==>|==>|/\\|\\/|/=|[~\[\]]|\bTRUE\b|\bFALSE\b", lambda m: _WORDS[m[0]], text)
    return Source(" ".join(text.split()), f"{source.label}, in our syntax", "QEPCAD")
