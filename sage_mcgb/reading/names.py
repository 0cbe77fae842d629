"""Read the small arguments: lists of names, term orders and fields."""

from __future__ import annotations

import re
from collections.abc import Iterable
from numbers import Integral

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, Vector

from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing, RingSpec
from ..core.rings.fields import checked_field, is_name
from ..core.rings.order import Block, Order
from ..core.rings.protocols import Field
from .arithmetic import Builder
from .parser import Parser, entries
from .sage_objects import lifted
from .tokens import Source, plain_text, spellings

ORDER_ALIASES = {
    "lp": "lex",
    "dp": "degrevlex",
    "Dp": "deglex",
    "rp": "invlex",
    "ip": "invlex",
    "wp": "wdegrevlex",
    "Wp": "wdeglex",
    "M": "matrix",
    "ls": "neglex",
    "ds": "negdegrevlex",
    "Ds": "negdeglex",
}


def read_names(given: object, what: str) -> tuple[str, ...]:
    """Return the names in ``"a,b"``, a list of strings, or one or several generators."""
    if isinstance(given, str):
        words = re.findall(r"[^,\s]+", plain_text(given))
    elif hasattr(given, "variable_names") and hasattr(given, "gens"):
        words = list(given.variable_names())
    elif isinstance(given, (set, frozenset)):
        words = natural_order(map(str, given))
    elif isinstance(given, Matrix):
        words = [str(item) for item in given.list()]
    elif isinstance(given, Vector) or (
        isinstance(given, Iterable) and not hasattr(given, "parent")
    ):
        words = [plain_text(str(lifted(item))).strip() for item in given]
    elif hasattr(given, "parent") or hasattr(given, "free_symbols"):
        words = [str(lifted(item)) for item in (given if isinstance(given, list) else [given])]
    else:
        raise TypeError(f'give the {what} as generators, a list of strings or "a,b"')
    names = tuple(spellings(word)[0] for word in words)
    for i, name in enumerate(names):
        if not is_name(name) or plain_text(name) != name:
            raise ValueError(
                f"{name[:40]!r} cannot be one of the {what}: a name consists of letters, "
                "digits and underscores, and starts with no digit"
            )
        if name in names[:i]:
            raise ValueError(f"{name} appears twice among the {what}; list it once")
    return names


def read_some_parameters(given: object, spec: RingSpec) -> tuple[str, ...]:
    """Return some of the parameters of a set of points. An angle stands for its cosine and its sine."""
    angles = spec.angles()
    names = tuple(part for name in read_names(given, "names") for part in angles.get(name, [name]))
    for name in (name for name in names if name not in spec.parameters):
        known = ", ".join(spec.parameters) or "none"
        raise ValueError(f"{name} is no name of this set; its names are: {known}")
    return names


def read_degree(given: object) -> int | None:
    """Return a degree, if one is given."""
    if given is None:
        return None
    if not isinstance(given, Integral):
        raise TypeError(f"the degree must be a whole number, not {given!r}")
    if given < 0:
        raise ValueError(f"the degree must be zero or more, not {given}")
    return int(given)


def natural_order(names: Iterable[str]) -> list[str]:
    """Sort names as people do: x2 before x10."""
    return sorted(
        set(names), key=lambda name: re.sub(r"\d+", lambda m: m[0].zfill(12), name) + name
    )


def read_order(given: object, size: int, what: str) -> Order:
    """Return the order given by a name, a text like ``"lex(1),deglex(2)"`` or a ``TermOrder``."""
    if isinstance(given, TermOrder):
        order = orders.from_sage(given) if len(given) else (Block(given.name(), size),)
    elif isinstance(given, str):
        blocks = [
            re.fullmatch(r"\s*(\w+)\s*(?:\(\s*([0-9]{1,6})\s*\))?\s*", b) for b in given.split(",")
        ]
        order = tuple(
            Block(ORDER_ALIASES.get(b[1], b[1]), int(b[2] or size))
            if b
            else Block(given[:40], size)
            for b in blocks
        )
    else:
        raise TypeError(f"give the order as a name such as 'lex' or a TermOrder, not {given!r}")
    order = orders.tidy(order)
    if (total := sum(block.size for block in order)) != size:
        raise ValueError(f"the term order is for {total} names, but there are {size} {what}")
    return tuple(block for block in order if block.size)


def field_from_text(text: str) -> Field:
    """Return the field written as ``QQ``, ``GF(7)``, ``GF(9,t)`` or ``QQ[t]/(t^2+1)``."""
    from sage.rings.finite_rings.finite_field_constructor import GF

    compact = "".join(plain_text(text).split())
    if compact in ("QQ", "Q", "0"):
        return QQ
    finite = r"(?:GF\()?([0-9]{1,18})(?:\^([0-9]{1,2}))?(?:,([A-Za-z]\w*))?\)?"
    if match := re.fullmatch(finite, compact):
        size = ZZ(int(match[1])) ** int(match[2] or 1)
        if size.nbits() > 256 or not size.is_prime_power():
            raise ValueError(f"the size of a field must be a prime power below 2^256: {compact}")
        return checked_field(GF(size) if size.is_prime() or not match[3] else GF(size, match[3]))
    if match := re.fullmatch(r"QQ\[([A-Za-z]\w*)\]/(\(.*\))", compact):
        return _number_field(match[1], match[2])
    raise ValueError(
        f"cannot read the field {text[:40]!r}; write QQ, GF(7), GF(9,t) or QQ[t]/(t^2+1)"
    )


def _number_field(name: str, modulus: str) -> Field:
    from sage.rings.number_field.number_field import NumberField

    builder = Builder(BlockRing(RingSpec(QQ, (name,), (), orders.named("lex", 1), ())))
    value, _ = Parser(entries(Source(modulus, "the field"))[0], builder).relation()
    poly = QQ["x"]({e[0]: c for e, c in value.numerator.dict().items()})
    if poly.degree() < 1 or not poly.is_irreducible():
        raise ValueError(f"{modulus} is not irreducible, so it defines no field")
    return NumberField(poly.monic(), name)


def read_field(given: object) -> Field:
    """Return the field for a Sage field or its text."""
    return field_from_text(given) if isinstance(given, str) else checked_field(given)
