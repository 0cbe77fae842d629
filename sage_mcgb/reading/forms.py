"""Tell which form a user's system has, and list its polynomials."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from numbers import Rational
from typing import Any, NamedTuple

from sage.categories.fields import Fields
from sage.modules.module import Module
from sage.rings.ideal import Ideal_generic, Ideal_principal
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, Expression, Matrix, Vector

from ..core.frame import Layer, is_polynomial_ring
from ..core.rings.protocols import Field, Ideal
from .dialects import read_text
from .files import read_file
from .foreign import QUANTIFIERS
from .items import Item
from .qepcad import is_qepcad_formula, translated
from .sage_objects import PROJECTIVE, is_scheme
from .scripts.script import read_script
from .scripts.statements import is_script
from .symbolic import is_symbolic, is_sympy
from .tokens import Source

_EQUATION_ADVICE = (
    'for an equation write left - right, and for a condition with != a text, as in segment="a != 0"'
)
_CONDITION_ADVICE = 'write the condition as a text, such as "a != 0" or "a = 0"'


class Given(NamedTuple):
    """The polynomials of an input, and what it says about their ring and their segment."""

    items: list[Item]
    layers: Sequence[Layer] = ()
    field: Field | None = None
    unknowns: tuple[str, ...] | None = None
    constants: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    order: str | None = None
    is_real: bool = False
    null: Sequence[Item] = ()
    nonnull: Sequence[Item] | None = None
    note: str = ""
    is_script: bool = False
    #: Whether it is a list of several vectors of one length, as the generators of a module are.
    is_like_a_module: bool = False


def source_of(given: object, label: str) -> Source | None:
    """Return the text of a string or a file; ``None`` for anything else."""
    if isinstance(given, Source):
        return given
    if isinstance(given, os.PathLike):
        return translated(read_file(given))
    if is_qepcad_formula(given):
        return translated(Source(str(given), label), always=True)
    if type(given).__module__.partition(".")[0] == "z3":
        raise TypeError(f"{label} is an object of z3, which is not read; {QUANTIFIERS}")
    return translated(Source(given, label)) if isinstance(given, str) else None


def _from_text(source: Source, ideal: str | None, one_line: bool) -> Given:
    def labelled(contents: Iterable[object]) -> list[Item]:
        return [Item(content, source.label) for content in contents]

    if is_script(source):
        ring, generators, null, nonnull, note = read_script(source, ideal)
        inequations = None if nonnull is None else labelled(nonnull)
        return Given(
            labelled(generators),
            ring.layers(),
            ring.field,
            null=labelled(null),
            nonnull=inequations,
            note=note,
            is_script=True,
        )
    document = read_text(source, one_line=one_line)
    return Given(labelled(document.entries), *document[1:])


def read_given(given: Any, noun: str = "polynomial", ideal: str | None = None) -> Given:
    """Read a text, a file, an ideal, a vector, an iterable or a single polynomial.

    ``ideal`` is the name of the system in a Singular script.
    """
    if source := source_of(given, "the text"):
        found = _from_text(source, ideal, False)
        if not found.items and not isinstance(given, str) and not found.is_script:
            raise ValueError(f"{source.label} holds no polynomial; write 0 for the zero ideal")
    else:
        members = list(_members(given, noun))
        if len(members) == 1 and isinstance(members[0], str):
            found = _from_text(Source(members[0], f"{noun} 1"), ideal, True)
        else:
            labelled = ((one, f"{noun} {i}") for i, one in enumerate(members, 1))
            found = Given([item for one, label in labelled for item in _items(one, label, noun)])
            found = found._replace(is_like_a_module=_are_alike_vectors(members))
        if is_scheme(given) and given.ambient_space().is_projective():
            found = found._replace(doubts=(PROJECTIVE,))
    if ideal is not None and not found.is_script:
        raise ValueError(
            "ideal= names an ideal of a Singular script, and this is none; leave it out"
        )
    return found


def items_of(given: object, noun: str = "polynomial") -> list[Item]:
    """Return the polynomials of an input in any form."""
    return read_given(given, noun).items


def _is_array(given: object) -> bool:
    return isinstance(given, (Vector, Matrix)) or is_sympy(given, "MatrixBase")


def _are_alike_vectors(members: Sequence[Any]) -> bool:
    if len(members) < 2 or not all(map(_is_array, members)):
        return False
    lengths = {len(one.list() if isinstance(one, Matrix) else one) for one in members}
    return len(lengths) == 1 and lengths != {1}


def _members(given: Any, noun: str) -> Iterable[Any]:
    if is_scheme(given):
        return given.defining_polynomials() or [given.ambient_space().coordinate_ring().zero()]
    if is_scheme(given, "quasi"):
        raise TypeError(
            "a quasi-affine scheme is no list of equations; pass it as a segment, or pass its X()"
        )
    if isinstance(given, Ideal_generic):
        _check_ideal(given)
        return given.gens()
    if isinstance(given, (set, frozenset)) or is_sympy(given, "FiniteSet"):
        return sorted(given, key=str)
    if is_sympy(given, "And") or is_sympy(given, "Tuple"):
        return given.args
    if is_sympy(given, "Eq") and _is_array(given.lhs):
        given = given.lhs - given.rhs
    if isinstance(given, Vector):
        return list(given)
    if _is_array(given):
        if min(given.dimensions() if isinstance(given, Matrix) else given.shape) > 1:
            raise TypeError(
                "a matrix of several rows and columns is no list of equations; for a linear system "
                "pass A*X - b, and to set each entry to zero pass the list of the entries"
            )
        return given.list() if isinstance(given, Matrix) else list(given)
    if isinstance(given, (Polynomial, MPolynomial, bool)) or is_symbolic(given):
        return [given]
    if isinstance(given, Module):
        raise TypeError(
            "this is a module, and only ideals are read; for the ideal of all the entries of its "
            "generators, pass the list of those"
        )
    if not isinstance(given, Iterable) or isinstance(given, (bytes, Mapping)):
        raise TypeError(
            f"expected an ideal, a list of polynomials or a text, not {type(given).__name__}"
        )
    return given


def _check_ideal(ideal: Ideal) -> None:
    """Refuse an ideal whose generators Sage has replaced by their gcd over a field of functions."""
    ring = ideal.ring()
    over_functions = ring.base_ring() in Fields() and is_polynomial_ring(ring.base_ring())
    if ideal.is_zero():
        return
    if (
        isinstance(ring.one(), Expression)
        or (ring in Fields() and is_polynomial_ring(ring))
        or (over_functions and isinstance(ideal, Ideal_principal) and ring.ngens() == 1)
    ) and not isinstance(ring.one(), MPolynomial):
        raise ValueError(
            f"Sage keeps only one generator, here {str(ideal.gens()[0])[:40]}, of an ideal of "
            f"{ring}, so the system is lost; pass the list of the polynomials, without ideal()"
        )


def _items(given: Any, label: str, noun: str) -> list[Item]:
    if isinstance(given, Item):
        return [given]
    if source := source_of(given, label):
        found = _from_text(source, None, isinstance(given, str))
        if found.layers or found.unknowns:
            raise ValueError(f"{label} is a whole system with its own names; pass it alone")
        return found.items
    if isinstance(given, bool) or (is_sympy(given) and given.is_Boolean and given.is_Atom):
        advice = _EQUATION_ADVICE if "polynomial" in noun else _CONDITION_ADVICE
        if not isinstance(given, bool):
            advice = "SymPy also decides a relation by the declared signs, which we read ourselves"
            raise TypeError(f"{label} is {given}, so nothing of it is left; {advice}")
        raise TypeError(f"{label} is {given}, because == or != has compared its sides; {advice}")
    if isinstance(given, (float, complex)):
        return [Item(py_scalar_to_element(given), label)]
    if _is_array(given) or isinstance(given, Ideal_generic) or is_scheme(given):
        return [item._replace(label=label) for item in items_of(given, noun)]
    if isinstance(given, Element) or is_sympy(given):
        return [Item(given, label)]
    if isinstance(given, Rational):
        return [Item(QQ((int(given.numerator), int(given.denominator))), label)]
    raise TypeError(
        f"{label} is of type {type(given).__name__}; give a Sage polynomial, a symbolic "
        "expression or a string"
    )
