"""Names that other programs give to functions and constants, and that we must not take for unknowns."""

from __future__ import annotations

import re
from collections.abc import Collection

_FUNCTION = re.compile(
    r"(?:a|arc|ar)?(?:sin|cos|tan|cot|sec|csc)h?|atan2|exp|log(?:2|10)?|ln|sqrt|cbrt|abs|surd|"
    r"floor|ceil|ceiling|conj|conjugate|erfc?|factorial|binomial",
    re.IGNORECASE,
)
#: Mathematica's functions of one number whose names people also give to quantities.
_MATHEMATICA = re.compile(
    r"N|Re|Im|Arg|Sign|Gamma|Zeta|Min|Max|Round|Prime|Root|CubeRoot|Sinc|Power|Minus|Plus|Times|"
    r"Fibonacci|LucasL|Boole|UnitStep|Ramp|RealAbs|Chop|Rationalize|Numerator|Denominator|Identity|"
    r"(?:Integer|Fractional)Part|(?:Log|Poly)Gamma|ProductLog|Random\w*|Elliptic\w+|Airy\w+|"
    r"(?:Catalan|Harmonic)Number|BernoulliB|Euler(?:E|Phi)|PrimePi|Factorial2|Simplify|Expand|Factor"
)
#: The functions that are read, by each of their spellings.
FUNCTIONS = {
    spelling: name
    for name in ("sin", "cos", "tan", "sqrt", "cbrt", "abs", "min", "max")
    for spelling in (name, name.title())
} | {"CubeRoot": "cbrt", "RealAbs": "abs", "min_symbolic": "min", "max_symbolic": "max"}
PI = ("pi", "Pi", "π")

CONSTANTS = ("pi", "Pi", "PI", "π", "I", "oo", "inf", "Inf", "infinity", "Infinity", "NaN", "nan")
DIALECT_CONSTANTS = {
    "Mathematica": ("E", "Degree", "GoldenRatio", "EulerGamma", "Catalan", "ComplexInfinity"),
    "Maple": ("gamma", "Catalan"),
    "Macaulay2": ("ii",),
}
#: What the commands of other programs take beside the unknowns.
OPTIONS = (
    *("Reals", "Integers", "Rationals", "Algebraics", "Primes", "Booleans", "Complexes"),
    *("PositiveReals", "NonNegativeReals", "PositiveIntegers", "NonNegativeIntegers"),
    *("parametric", "allsolutions", "AllSolutions", "explicit", "Explicit", "real", "symbolic"),
    *("useassumptions", "UseAssumptions", "dropmultiplicity", "tryhard", "maxsols"),
)
#: Commands of other programs that ask what one of our calls answers.
OUR_CALLS = {
    "Eliminate": "MinimalCGB(F, parameters).elimination_ideal(variables), or exists() of a ParametricSegment",
    "eliminate": "MinimalCGB(F, parameters).elimination_ideal(variables)",
    "locus": "locus(F, tracer)",
    "envelop": "envelope(f, constraints, tracer)",
    "jacob": "milnor_number(f) or tjurina_number(f), or else list the derivatives",
    "milnor": "milnor_number(f)",
    "tjurina": "tjurina_number(f)",
    "intersect": "MinimalCGB(F, parameters).intersection(J)",
    "quotient": "MinimalCGB(F, parameters).quotient(J)",
    "sat": "MinimalCGB(F, parameters).saturation(J)",
}


def is_function(name: str) -> bool:
    """Tell whether a name is that of an elementary function, such as ``sin`` or ``Sqrt``."""
    return bool(_FUNCTION.fullmatch(name))


def is_mathematica_function(name: str) -> bool:
    """Tell whether ``name[3]`` is a value that Mathematica would compute."""
    return is_function(name) or bool(_MATHEMATICA.fullmatch(name))


def may_be_constant(name: str, names: Collection[str]) -> bool:
    """Tell whether a name may be meant as a constant. In a run such as d, e, f it is not."""
    if name in ("i", "e", "E"):
        return all(chr(ord(name) + step) not in names for step in (-1, 1))
    return name in CONSTANTS


def function_advice(name: str) -> str:
    """Say what to do about ``name(...)``."""
    name = name[:40]
    if name in OUR_CALLS:
        return f"{name} is a command, and a text holds only the system; call {OUR_CALLS[name]}"
    remedy = f"use a new name for {name}(...), with an equation that defines it"
    if is_mathematica_function(name) and len(name) > 1:
        return f"{name} is a function that is not read; {remedy}"
    return f"{name}(...) is a function, not a polynomial; for a product write {name}*(...), or else {remedy}"
