"""The help on the arguments that several entry points share. Each is described here, once."""

from __future__ import annotations

import inspect
import re
import textwrap
from typing import Any

_SHARED = {
    "F": "an ideal; a vector or an iterable of polynomials, symbolic equations or strings; a text or a "
    "script; or a ``pathlib.Path`` to one. See :doc:`/input`",
    "parameters": 'generators, a list of strings or ``"a,b"``, largest first',
    "variables": "the variables in the same way. A ring K[U][X] needs neither these nor the parameters, "
    "and other input needs one of the two",
    "order": 'the term order on the variables; by default the ring\'s, or ``"degrevlex"`` without a ring',
    "parameter_order": "the term order on the parameters; by default ``order``, or else the ring's",
    "segment": "a :class:`~sage_mcgb.ParametricSegment`, a pair ``(E, N)`` or conditions such as "
    '``"a = 0, b != 0"``; by default all parameter points',
    "algorithm": '``"lift"`` (cover first, lift on demand) or ``"ksw"`` (that of the paper)',
    "dickson": 'only for reproducing the paper: whether ``"ksw"`` breaks ties by the ``"faithful"`` form or the '
    '``"nonzero"`` part',
    "timeout": "seconds after which a ``TimeoutError`` is raised; see :doc:`/long_runs`",
    "field": "the field of the coefficients; by default that of the input, or ``QQ``",
    "ideal": "the name of the system in a Singular script that has several ideals",
    "executor": "a ``concurrent.futures.Executor`` for independent branches and checks",
    "processes": "a number of local processes to use instead",
    "progress": "whether to show a bar after two seconds; by default only if interactive",
    "point": "a dict keyed by names or parameters, or a tuple, with exact values in the coefficient "
    "field or an extension",
    "J": "the other ideal: polynomials in any form of :doc:`/input`, another basis or system, or a branch. "
    "The result holds at the points that both have",
    "at": "the point, as a dict keyed by the variables or as a tuple; by default the origin. Its coordinates "
    "may depend on the parameters",
    "tracer": 'the coordinates of the moving point, as generators, a list of strings or ``"x,y"``. A ring '
    "K[U][X] or a script has them as its parameters",
    "mover": "the variables that drive the construction; by default the last, as many as the tracer has",
    "ranges": "``(low, high)`` or ``(parameter, low, high)`` for each parameter; by default, all special "
    "points, crossings and closed curves are in view",
    "options": "``xmin``, ``xmax``, ``ymin``, ``ymax``, and others of Sage's ``show``",
}
_PLACE = re.compile(r"^( *)- the shared arguments\n", re.MULTILINE)
_DESCRIBED = re.compile(r"^ *- (``.*?``) --", re.MULTILINE)


def completed_help(text: str | None, function: Any) -> str | None:
    """Replace the item "the shared arguments" by those arguments of a function that have no item yet."""
    if not text or not (place := _PLACE.search(text)):
        return text
    own = set(re.findall(r"\w+", " ".join(_DESCRIBED.findall(text))))
    names = [n for n in inspect.signature(function).parameters if n not in {*own, "self", "cls"}]
    indent = place[1]
    items = [
        textwrap.fill(
            f"``{name}`` -- {_SHARED[name]}",
            width=96,
            initial_indent=indent + "- ",
            subsequent_indent=indent + "  ",
            break_on_hyphens=False,
        )
        for name in names
    ]
    return text.replace(place[0], "\n".join(items) + "\n")
