"""Parametric systems from the literature, by name.

They are the worked examples of Kapur and Yang's paper, the systems of its table, and the
benchmarks of Kapur, Sun and Wang. The paper names no term orders for its table; these are the
ones under which the authors' records match its rows.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB, examples
    sage: len(MinimalCGB(examples.ideal("s12")))
    7
"""

from __future__ import annotations

from typing import NamedTuple

from .calls.entry import entry_point
from .core.rings.protocols import Ideal
from .reading.problems import read_problem
from .reading.rings import Declared

__all__ = ["credit", "ideal", "names", "paper_table"]

_PAPER = "D. Kapur and Y. Yang, ISSAC 2015"
_SUITE = f"the test suite of {_PAPER}"
_WEISPFENNING = f"V. Weispfenning, as used by {_PAPER}"
_MONTES = f"A. Montes, as used by {_PAPER}"
_SUZUKI_SATO = f"A. Suzuki and Y. Sato, as used by {_PAPER}"
_KSW = "the benchmarks of D. Kapur, Y. Sun and D. Wang, as listed with Macaulay2's ParametricGB"


class _System(NamedTuple):
    parameters: str
    variables: str
    order: str
    credit: str
    equations: str


_MONTES_3 = "a*x^2*y + a + 3*b^2, a*(b - c)*x*y + a*b*x + 5*c"

# fmt: off
_SYSTEMS = {
    "weispfenning": _System("v,u", "z,y,x", "lex", _WEISPFENNING, "u*y + x, v*z + x + 1"),
    "parametric_multiple": _System("a,b", "x", "lex", _PAPER,
        "(a^3 - b^3)*x^2 + (a^2 + b^2 + 1)*x + (a - b)*(b + 2)"),
    "illustrative": _System("a,b", "x,y,z", "lex", _PAPER,
        "(a - 2*b)*x + y^2 + (a + b)*z, a^2*x + y + b*z"),
    "simplification": _System("u,v", "x,y,z", "lex", _PAPER,
        "u*x^2 - 2*y + 4*(u + v)*z, 2*(v - u)*x^2 - 2*y + 4*v*z"),
    "dickson_choice": _System("a,b", "x,y", "deglex", _PAPER,
        "a*x^2*y + a^2*x^2 - 3*a, 4*a*b^2*y^2 + 4*b^3 - 4"),
    "non_monotonic": _System("u", "z,y,x", "lex", _PAPER, "u*z + x, (u + 1)*y - x"),
    "bad_test": _System("a,b", "x,y,u,v", "lex", _SUITE,
        "(a - 1)*u = b*(x - 1), (a - 1)*(x + 1) + b*u,"
        "(a + 1)*v = b*(y + 1), (a + 1)*(y - 1) + b*v"),
    "example51": _System("a,b,c", "x,y", "deglex", f"D. Kapur, Y. Sun and D. Wang, as used by {_PAPER}",
        "a*x = b, b*y = a, c*x^2 = y, c*y^2 = x"),
    "higher_1": _System("u,v", "x,y,z", "lex", _SUITE,
        "z^3 - 4*v*z = x^2*y + 3*u*x, x^2*y + 4*u*x = 2*z^3 + 4*v*z,"
        "2*x*y + 3*u*x*z + 2*v^2*z, -2*(x*y + u*x*z + 2*v^2*z)"),
    "higher_3": _System("u,v", "x,y,z", "lex", _SUITE,
        "u*x^2*(y + 2) - 2*u*v*x + 3*y*z, 3*(u*x^2 - u*v*x + y*z), -(v*x + y*z)"),
    "linear": _System("u,v", "x,y,z", "lex", _SUITE,
        "v*x + (u - v)*y + (u + v)*z, (v - u)*x + (u + v)*y - v*z"),
    "montes_3": _System("a,b,c", "x,y", "lex", _MONTES, _MONTES_3),
    "montes_wibmer_5": _System("a,b", "x_2,x_3,y_2,y_3", "lex",
        f"A. Montes and M. Wibmer, as used by {_PAPER}",
        "(a - 1)*y_2 = b*(x_2 - 1), (a - 1)*(x_2 + 1) + b*y_2,"
        "(a + 1)*y_3 = b*(x_3 + 1), (a + 1)*(x_3 - 1) + b*y_3,"
        "(x_3 - a)^2 + y_3^2 = (x_2 - a)^2 + y_2^2"),
    "sato_suzuki_1": _System("a,b", "x,y,z", "lex", _SUZUKI_SATO, "x^3 = a, y^4 = b, x + y = z"),
    "sato_suzuki_3": _System("a,b,c,d", "x_1,x_2,y_1,y_2,s", "deglex", _SUZUKI_SATO,
        "a*x_1^2 + b*y_1, c*y_2^2 + d*x_2, (x_1 - x_2)^2 + (y_1 - y_2)^2 = s,"
        "4*a*c*x_1*y_2 = b*d, 2*a*x_1*(y_1 - y_2) = b*(x_1 - x_2)"),
    "sit21": _System("a,b", "z1,z2,z3", "lex", f"W. Sit, as used by {_PAPER}",
        "(b - a)*z1 + a*z2 + (a^2 - 1)*z3, b*z1 + (a^2 + 1)*z2 + a^3*z3"),
    "weispfenning_4": _System("v,u", "y,x", "lex", _WEISPFENNING, "y + u*x + v, u*y + x + v"),
    "principal": _System("Z,r,r2,d3,d4", "t", "degrevlex", _SUITE,
        "(r^4 - Z^3 + d3^2)*t^3 + (d3^2*d4 - r2)*t^2 + (r^3*d3 - d4)*t + Z - d4^2"),
    "ctd": _System("u,v", "x,y", "deglex", _SUITE, "x*(u*x + v*y + 1), x^2 + u*y^2"),
    "s10": _System("r,z", "s1,c1,s2,c2,l", "lex", _SUITE,
        "r = c1 + l*(c1*c2 - s1*s2), z = s1 + l*(s1*c2 + c1*s2), s1^2 + c1^2 = 1, s2^2 + c2^2 = 1"),
    "s12": _System("a,b,l2,l3", "c3,s3,c1,s1", "degrevlex", _SUITE,
        "a = l2*c1 + l3*c3, b = l2*s1 + l3*s3, c1^2 + s1^2 = 1, c3^2 + s3^2 = 1"),
    "s13": _System("a,b,c", "x,y", "degrevlex", _MONTES, _MONTES_3),
    "s16": _System("x,y,z", "w2,w3,w4,w5", "lex", _SUITE,
        "(x - y - z)*w5, z*(w4 - w5), (x + y - 1)*w4 + (1 - z)*w5,"
        "(y - 1)*w3 + y*w4 + (1 - 2*z)*w5, (x - z)*w3 - y*w4,"
        "(z - 1)*w2 + z*w3 + (2*z - 1)*w5, (y - 1)*w2 + (y + 2*z - 1)*w5,"
        "(x - 1)*w2 + z*w3 + (y + 2*z - 1)*w5"),
    "s53": _System("a,b", "x2,y2,x3,y3", "degrevlex", _SUITE,
        "(a - 1)*y2 = b*(x2 - 1), (a - 1)*(x2 + 1) + b*y2,"
        "b*(x3 + 1) = (a + 1)*y3, (a + 1)*(x3 - 1) + b*y3,"
        "(x3 - a)^2 + y3^2 = (x2 - a)^2 + y2^2"),
    "nonlinear02": _System("a,b", "x,y", "deglex", _SUITE,
        "(a - b)*x^2 - b*y^2 + a*y, y*(a*x - a*y - b)"),
    "ksw_s1": _System("a,b,c", "x,y", "degrevlex", _KSW,
        "x*(a*x^3*y + y^2 + b), x^3 + (2*x + c)*y, x^2*(y + b)"),
    "ksw_s3": _System("a,b,c,d", "x,y", "degrevlex", _KSW,
        "y + a*x^4 + c*x^2, y + b*x^3 + x^2 + 2, y + c*x^2 + d*x"),
    "ksw_s4": _System("a,b,c,d", "x,y,z", "degrevlex", _KSW,
        "x*(a*x^2*y + c*z^2), (x^4 + 3*d)*y + z, x*(c*x + b*y), x^2*(y^2 + 1), x^5 + y^5"),
    "ksw_s6": _System("a,b,c,d", "x", "degrevlex", _KSW,
        "d*(x^4 + 1) + a*x^3 + b*x^2 + c*x, b*(4*x^3 + 2*x) + 3*a*x^2 + c"),
    "ksw_s7": _System("a,b,c,d", "x,y,z,w", "degrevlex", _KSW,
        "a*x^2 + b*y*z, c*w^2 + b*y + z, (x - z)^2 + (y - w)^2, 2*d*x*w = 2*b*y*z"),
    "p3p": _System("p,q,r,a,b", "x,y", "degrevlex", _KSW,
        "y^2 - p*y + 1 = a*(x^2 - r*x*y + y^2), x^2 - q*x + 1 = b*(x^2 - r*x*y + y^2)"),
}

_TABLE = (
    ("bad test", "bad_test", 6), ("KSW51", "example51", 6), ("higher 1", "higher_1", 6),
    ("higher 3", "higher_3", 4), ("linear", "linear", 3), ("montes 3", "montes_3", 6),
    ("GBCover", "montes_wibmer_5", 7), ("SS 1", "sato_suzuki_1", 10), ("SS 3", "sato_suzuki_3", 27),
    ("Sit 21", "sit21", 3), ("Weispfenning 4", "weispfenning_4", 2), ("Principal", "principal", 1),
    ("CTD", "ctd", 4), ("S 10", "s10", 12), ("S 12", "s12", 8), ("S 13", "s13", 6),
    ("S 16", "s16", 9), ("Nonlinear 1", "nonlinear02", 4),
)
# fmt: on


def _lookup(name: str) -> _System:
    if name not in _SYSTEMS:
        raise ValueError(f"there is no example {name!r}; choose from {', '.join(_SYSTEMS)}")
    return _SYSTEMS[name]


def names() -> list[str]:
    """Return the names of all examples.

    OUTPUT: a list of strings

    EXAMPLES::

        sage: from sage_mcgb import examples
        sage: examples.names()[:3]
        ['weispfenning', 'parametric_multiple', 'illustrative']
    """
    return list(_SYSTEMS)


@entry_point
def ideal(name: str, order: str | None = None) -> Ideal:
    """Return a system as an ideal of K[U][X], which carries the term order.

    INPUT:

    - ``name`` -- one of :func:`names`
    - ``order`` -- (optional) another term order for both blocks

    OUTPUT: a Sage ideal

    EXAMPLES::

        sage: from sage_mcgb import examples
        sage: examples.ideal("weispfenning").gens()
        [u*y + x, v*z + x + 1]
    """
    system = _lookup(name)
    declared = Declared(system.parameters, system.variables, order or system.order)
    problem, _ = read_problem(system.equations, declared, None)
    return problem.frame.ideal([problem.frame.export(f) for f in problem.generators])


def credit(name: str) -> str:
    """Return where a system comes from.

    INPUT:

    - ``name`` -- one of :func:`names`

    OUTPUT: a string

    EXAMPLES::

        sage: from sage_mcgb import examples
        sage: examples.credit("sit21")
        'W. Sit, as used by D. Kapur and Y. Yang, ISSAC 2015'
    """
    return _lookup(name).credit


def paper_table() -> list[tuple[str, str, int]]:
    """Return the rows of the paper's table as (its label, our name, its size of the basis).

    Of its 19 rows, "S 53" is left out: it gives 6, but the authors' records for ``s53`` have 8 or more.

    OUTPUT: a list of triples

    EXAMPLES::

        sage: from sage_mcgb import examples
        sage: examples.paper_table()[0]
        ('bad test', 'bad_test', 6)
    """
    return list(_TABLE)
