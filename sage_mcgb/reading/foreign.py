"""Recognise text in a form that we do not read, so that the error names it and says what to do."""

from __future__ import annotations

import re

from .tokens import Source
from .vocabulary import function_advice

_ALONE = "write the equations alone, as in a*x^2 + b*y = 1, x*y = 1/2"
QUANTIFIERS = "write a formula as in 'forall x: exists y: x^2 + a*y > 0 and (y < 1 or y != b)'"
_RATES = "write the right side of each rate equation, as in 2*k1*Y - k2*X^2, which is zero at a steady state"

#: For each form: its name, a mark of it, and the remedy. The first that fits counts.
_FORMS = (
    (
        "a named character of Mathematica",
        r"\\\[[A-Z][A-Za-z]+\]",
        "write the letter or its name, as in alpha",
    ),
    ("SBML, a form of XML", r"<sbml\b", _RATES),
    ("XML", r"\A\s*<[?!A-Za-z]|</[A-Za-z][\w:]*>", _ALONE),
    (
        "SMT-LIB",
        r"\(\s*(?:(?:declare|define)-(?:fun|const)|set-(?:logic|info|option)|check-sat|assert\s*\()",
        "write each assertion with its signs between the terms, as in a*x^2 + b*y = 1, x > 0, or "
        + QUANTIFIERS,
    ),
    ("SMT-LIB", r"\(\s*(?:exists|forall)\s*\(\s*\(\s*\w+\s+(?:Real|Int)\b", QUANTIFIERS),
    (
        "code for z3",
        r"""\b(?:Reals?|Ints?)\s*\(\s*['"]|\bSolver\s*\(\s*\)|\bz3\b\s*(?:\.|import)""",
        QUANTIFIERS,
    ),
    ("Redlog", r"\b(?:ex|all)\s*\(\s*(?:\{|\w+\s*,)|\brl(?:qe|set|cad)\b", QUANTIFIERS),
    ("LaTeX", r"\\[A-Za-z(\[]|_\{|&=|\$[^$\n:]*[=^][^$\n:]*\$", _ALONE),
    ("Magma", r"\bideal\s*<|\b\w+\s*(?<!\.)<\s*[\w\[\], ]+>\s*:=|\bRationals\s*\(", _ALONE),
    (
        "Sage or Python code",
        r"\.<|\b(?:var|symbols|PolynomialRing|Eq)\s*\(|(?m:^\s*(?:import|from) )",
        _ALONE,
    ),
    ("Julia code", r"@(?:(?:poly)?var|reaction_network)\b|\bpolynomial_ring\s*\(", _ALONE),
    ("CoCoA", r"::=", _ALONE),
    ("Maxima", r"\balgsys\s*\(|%(?:i|pi|e)\b|(?m:\$[ \t]*$)", _ALONE),
    ("MATLAB", r"\bsyms\s+\w", _ALONE),
    (
        "JSON, or a list of quoted texts",
        r"""\A\s*[\[{]\s*["']""",
        "leave out the quotes, and " + _ALONE,
    ),
)
_ARROW = r"<?-{1,3}>|<=>|<--\s|[→←↔⇌⇄⟶⟷]"
_DERIVATIVE = r"\w['′](?:\s*[(\[]\w+[)\]])?\s*=|\bdiff\s*\("
_MAXIMA_LABEL = r"(?m)(?:^|(?<=;))[ \t]*(?!restart\b)\w+[ \t]*:[ \t]*[^\s:=]"


def refuse_foreign(source: Source, code: str, dialect: str | None) -> None:
    """Raise an error if a text, given without its comments as ``code``, has a form that is not read."""
    if found := re.search(r"\bEliminate\s*\[", code):
        raise source.error(found.start(), function_advice("Eliminate"))
    forms = [*_FORMS]
    forms += [
        ("a differential equation", _DERIVATIVE, "for steady states, write its right side alone")
    ]
    if dialect is None and not re.search(r"[{^]|:=|Modulus", code):  # else it is a rule or a map
        forms.append(("a chemical reaction", _ARROW, _RATES))
    if dialect == "Maple" and ":=" not in code:
        forms.append(("Maxima", _MAXIMA_LABEL, _ALONE))
    for name, mark, remedy in forms:
        if found := re.search(mark, code):
            problem = f"this looks like {name}, which is not read; {remedy}"
            raise source.error(found.end() - len(found[0].lstrip()), problem)
