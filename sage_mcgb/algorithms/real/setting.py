"""The real space in which a formula or a count is evaluated, with its names in an order for projection.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: (1, 2) in eliminate_quantifiers("a^2 < b")
    True
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import inf
from typing import Any

from ...core.rings.block_ring import BlockRing
from ...core.rings.maps import renamed
from ...core.rings.protocols import Poly
from ...core.sets import formulas
from ...core.sets.formulas import Formula, atom
from ...strategy import STRATEGY
from . import finite_systems
from .constants import Constants
from .evaluation import Compiler, Evaluator, in_order
from .projection import Factor, Space
from .samples import RootSample


class Setting:
    """The real space of the parameters of a ring, with the parameters in an order for projection.

    The names that are ``held`` to a value come before them, and the ``origin`` has these values as its coordinates.
    """

    is_generic = False

    def __init__(
        self,
        ring: BlockRing,
        order: Sequence[int],
        budget: float = inf,
        held: Constants | None = None,
    ) -> None:
        self.held = held or {}
        self.levels = {i: level for level, i in enumerate(dict.fromkeys([*self.held, *order]))}
        self.ring, self.size = ring, len(self.levels)
        self.space = Space(ring.work.ngens(), budget)
        self.origin = RootSample(self.space).at(list(self.held.values()))

    def factors(self, poly: Poly) -> list[Factor]:
        """Return the factors of a polynomial of the ring."""
        return self.space.factors(renamed(poly, self.levels, self.space.ring))

    def polynomial(self, poly: Poly) -> Poly:
        """Take a polynomial of the space back to the ring."""
        return renamed(poly, {level: i for i, level in self.levels.items()}, self.ring.work)

    def formula(self, formula: Formula) -> Formula:
        """Take a formula of the space back to the ring."""
        return formulas.mapped(formula, lambda poly, signs: atom(self.polynomial(poly), signs))

    def evaluator(self, formula: Formula) -> Evaluator:
        """Return a formula of the ring, ready to be evaluated."""
        return self.compiler().evaluator(formula, self.levels)

    def compiler(self) -> Compiler:
        """Return what turns formulas into evaluators here."""
        return Compiler(self.space, partial(finite_systems.shortcut, self.space, self.is_generic))


def projection_order(ring: BlockRing, parts: Sequence[Formula]) -> list[int]:
    """Return the positions of the parameters in some formulas. The last is projected away first."""
    used = {i for part in parts for i in formulas.free_names(part) if i >= ring.width}
    return in_order(sorted(used), [a.poly for part in parts for a in formulas.atoms(part)])


def made_once(kind: Any, ring: BlockRing, *arguments: object) -> Any:
    """Return a function on the space. It is made once, and so keeps its projections from call to call."""
    return ring.remembered((kind, *arguments), partial(kind, ring, *arguments))


def hints(setting: Setting, parts: Sequence[Formula]) -> list[Factor]:
    """Return the factors of the short conditions on the parameters alone. Readers know those."""
    own = (
        a
        for part in parts
        for a in formulas.atoms(part)
        if formulas.free_names(a) <= set(setting.levels)
    )
    return [
        f
        for a in own
        if a.poly.number_of_terms() <= STRATEGY.short_up_to_terms
        for f in setting.factors(a.poly)
    ]
