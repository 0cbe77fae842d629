"""Read a formula over the real numbers: for the elimination of its quantifiers, or as a segment."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage.rings.rational_field import QQ

from ..algorithms.real.quantifiers import eliminated
from ..core.frame import Frame
from ..core.problem import Problem
from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing, RingSpec
from ..core.rings.meanings import SympySymbol
from ..core.sets import formulas
from ..core.sets.formulas import TRUE, ZERO, Formula, all_of, atom
from ..core.sets.segment import Segment, whole_space
from . import assumptions, logic, misreads
from .conditions import Located, parsed_argument, read_segments, segments_of
from .forms import source_of
from .formula_texts import FormulaText, formula_text
from .functions import Definer
from .items import Item
from .logic import Compound, Syntax, Usage
from .meaning import real_formula
from .names import natural_order, read_names
from .parser import Entry
from .renaming import Renaming, read_with_functions
from .symbolic import is_symbolic, is_sympy, node
from .tokens import INEQUALITIES
from .vocabulary import DIALECT_CONSTANTS, PI


def _texts(given: Any) -> list[FormulaText]:
    """Return the formulas that must all hold."""
    if source := source_of(given, "the formula"):
        return [formula_text(source)]
    if is_sympy(given) and (given.is_Boolean or given.is_Relational) and not given.is_Symbol:
        return [FormulaText(Item(given, "the formula"))]
    if is_symbolic(given):
        if node(given)[0] not in formulas.RELATIONS:
            raise ValueError(
                f"{str(given)[:60]} is no condition; write a relation such as == 0 or > 0"
            )
        return [FormulaText(Item(given, "the formula"))]
    if not isinstance(given, (list, tuple, set, frozenset)):
        advice = ", as == or < has compared its sides" if isinstance(given, bool) else ""
        raise TypeError(
            f"the formula is of type {type(given).__name__}{advice}; give a text or a symbolic relation"
        )
    members = sorted(given, key=str) if isinstance(given, (set, frozenset)) else given
    return [text for member in members for text in _texts(member)]


def _about_complex_names(text: FormulaText, syntax: Syntax) -> Iterator[str]:
    """Yield a doubt if Mathematica would let a bound name or an unknown range over the complex numbers."""
    if text.real_names is None:
        return
    names = (logic.names_in(syntax)[1] | set(text.unknowns)) - text.real_names
    for leaf in logic.leaves(syntax):
        if any(token.kind in INEQUALITIES for token in leaf.content.tokens):
            names -= logic.names_in(leaf)[0]
    if names:
        yield (
            f"in Mathematica, {', '.join(natural_order(names))} would range over the complex numbers, "
            "and here all names are real; to settle that, write Resolve[..., Reals]"
        )


def _parameters(
    free: set[str], bound: set[str], given: object, last: Sequence[str]
) -> tuple[str, ...]:
    """Return the free names in their order. If the user gives none, those in ``last`` come last."""
    if given is None:
        return (*natural_order(free - set(last)), *dict.fromkeys(last))
    names = read_names(given, "parameters")
    for name in sorted(bound & set(names)):
        raise ValueError(
            f"{name} is both bound by a quantifier and declared as a parameter; rename one of them"
        )
    names += tuple(sorted(free & set(PI) - set(names)))
    for name in sorted(free - set(names)):
        raise ValueError(
            f"the name {name} is neither bound nor among the parameters ({', '.join(names)}); "
            "correct it, or list it"
        )
    return names


def _frame_of(names: tuple[str, ...], symbols: tuple[SympySymbol, ...] = ()) -> Frame:
    return Frame(
        BlockRing(RingSpec(QQ, (), names, (), orders.default(len(names)), symbols=symbols))
    )


def _translated(syntax: Syntax, home: Frame) -> tuple[Renaming, Formula]:
    """Return the way to the ring of a formula, and the formula there."""

    def read(builder: Definer) -> Formula:
        found = real_formula(syntax, builder, True)
        free_angles = (i for i in builder.angles() if i not in builder.definitions)
        return all_of(found, *(atom(builder.circle(i), ZERO) for i in free_angles))

    builder, renaming, formula = read_with_functions(home, "real", True, read)
    builder.check_bare([part.poly for part in formulas.atoms(formula)])
    return renaming, renaming.formula(formula)


def read_formula(
    given: object, parameters: object, where: object, symbols: tuple[SympySymbol, ...] = ()
) -> Problem:
    """Return the problem of a formula. Its parameters are the free names.

    ``symbols`` are those of an earlier result, from which the formula comes.
    """
    texts = _texts(given)
    parts = [logic.syntax_of(text.item, Usage.FORMULA) for text in texts]
    doubts = logic.doubts(Compound("and", parts))
    doubts += [d for text, part in zip(texts, parts) for d in _about_complex_names(text, part)]
    further_names: list[str] = []
    if isinstance(where, Located):
        own = where._frame.ring.spec
        further_names = own.given_parameters()
        # A relation that always holds makes each angle of the segment an angle here.
        parts += [parsed_argument(f"cos({t}) <= 1") for t in own.angles() if t in further_names]
    elif where is not None:
        parts.append(parsed_argument(where))
    syntax = Compound("and", parts)
    (free, bound), leaves = logic.names_in(syntax), logic.leaves(syntax)
    last = texts[0].unknowns if source_of(given, "") else ()
    names = _parameters(free | set(further_names), bound, parameters, last)
    home = _frame_of(names, assumptions.sympy_symbols(leaves, [parameters]) or symbols)
    assumed = assumptions.declared_for(leaves, [parameters], home.ring, True)
    renaming, formula = _translated(Compound("and", [syntax, *assumed.conditions]), home)
    ring = renaming.frame.ring
    if isinstance(where, Located):
        formula = all_of(formula, formulas.of_segments(read_segments(where, ring)))

    doubts += [*misreads.about_comments(leaves), *assumed.doubts, *renaming.doubts]
    guessed = [name for name in ring.spec.parameters if parameters is None or name in PI]
    dialects = {i.content.source.dialect for i in leaves if isinstance(i.content, Entry)}
    constants = DIALECT_CONSTANTS["Mathematica"] if "Mathematica" in dialects else ()
    doubts += misreads.about_names(
        leaves, (), sorted(bound), guessed, constants, "pass parameters=", has_labels=False
    )
    misreads.warn(doubts)
    notes = (
        *(f"warning: {doubt}" for doubt in doubts),
        *renaming.notes,
        *(note for note in assumed.notes if "declared real" not in note),
    )
    declared = formulas.adopted(assumed.on_parameters, home.ring, ring)
    return Problem(
        renaming.frame, (), (whole_space(ring),), notes=notes, formula=formula, declared=declared
    )


def read_real_segment(where: object, ring: BlockRing) -> tuple[list[Segment], Formula]:
    """Return the segments for the equations and inequations of ``segment=``, and a formula for the rest."""
    if where is None or isinstance(where, Located):
        return read_segments(where, ring), TRUE
    algebraic, real = list[Syntax](), list[Syntax]()
    for part in logic.conjuncts(parsed_argument(where)):
        try:
            segments_of(part, ring)
            algebraic.append(part)
        except ValueError:
            real.append(part)
    segments, syntax = segments_of(Compound("and", algebraic), ring), Compound("and", real)
    if not real:
        return segments, TRUE
    free, bound = logic.names_in(syntax)
    for name in sorted(free & set(ring.spec.unknowns())):
        raise ValueError(
            f"the segment holds the variable {name}, and a segment constrains parameters only; "
            "add that condition to the system"
        )
    names = ring.spec.given_parameters()
    renaming, formula = _translated(syntax, _frame_of(_parameters(free, bound - free, names, ())))
    misreads.warn(renaming.doubts)
    own = renaming.frame.ring
    return segments, formulas.adopted(eliminated(own, formula), own, ring)
