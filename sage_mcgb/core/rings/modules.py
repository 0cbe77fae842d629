"""The Gröbner basis of a submodule of a free module, if a probe shows that it is within reach.

In a block order, Singular's reductions can run far past any bound on the degree. So the generators are made
homogeneous by a last name that breaks no ties. The basis then grows one degree at a time, and gives a basis of
the module when that name is 1 again.
"""

from __future__ import annotations

from collections.abc import Sequence

from . import order as orders
from . import singular
from .block_ring import flat_ring
from .exponents import degree
from .maps import dehomogenised, homogenised
from .probe import has_small_module_basis
from .protocols import Poly


def affordable_basis(
    vectors: Sequence[Sequence[Poly]], most_terms: float
) -> list[list[Poly]] | None:
    """Return a Gröbner basis for the order that compares terms before their places; ``None`` if it is long."""
    ring = vectors[0][0].parent()
    order = orders.from_sage(ring.term_order()) + orders.named("lex", 1)
    wider, forms = flat_ring(ring.base_ring(), order), []
    for vector in vectors:
        top = max(map(degree, vector))
        forms.append([homogenised(p, wider, top, ring.ngens()) for p in vector])
    if not has_small_module_basis(forms, most_terms):
        return None
    return [
        [dehomogenised(p, ring, ring.ngens()) for p in vector]
        for vector in singular.module_groebner(forms)
    ]
