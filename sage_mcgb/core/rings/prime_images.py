"""The reduced Gröbner basis of a rational ideal modulo one prime, by msolve or by Singular.

msolve (Berthomieu, Eder and Safey El Din) is optional. It knows degrevlex on one or two blocks, and
there its F4 is several times as fast as Singular. Its result is only a guess: its linear algebra is
probabilistic, and it keeps exponents in 16 bits and wraps them in silence.
"""

from __future__ import annotations

import re
import subprocess
from array import array
from collections.abc import Sequence
from functools import cache, partial
from hashlib import sha256
from tempfile import TemporaryFile
from typing import NamedTuple

from sage.rings.finite_rings.finite_field_constructor import GF

from ...execution.children import end_with_parent
from . import singular
from .block_ring import flat_ring
from .order import Order
from .singular import Exponents

#: A polynomial with integer coefficients, as a list of terms.
Table = list[tuple[Exponents, int]]

_COEFFICIENT = re.compile(rb"(?<=[\[+\n])[0-9]+")


class Image(NamedTuple):
    """A monic, ascending basis modulo a prime. Equal shapes mean equal monomials.

    ``coefficients`` lists those of all elements, each from its largest term down. ``support`` has the
    monomials of each element, if they were asked for.
    """

    prime: int
    shape: bytes
    coefficients: Sequence[int]
    support: list[list[Exponents]]
    is_guess: bool = False


@cache
def msolve_program() -> str | None:
    """Return the path of msolve, if this Sage has it."""
    try:
        from sage.features.msolve import msolve

        return str(msolve().absolute_filename())
    except (ImportError, RuntimeError):
        return None


def by_singular(order: Order, tables: Sequence[Table], prime: int) -> Image:
    """Return the basis of some polynomials modulo a prime below 2^29."""
    ring = flat_ring(GF(prime), order)
    basis = singular.groebner([ring(dict(table)) for table in tables])
    support = [list(map(tuple, g.exponents(as_ETuples=False))) for g in basis]
    values = array("l", [int(c) for g in basis for c in g.coefficients()])
    return Image(prime, sha256(repr(support).encode()).digest(), values, support)


def _exponents(size: int, monomial: bytes) -> Exponents:
    powers = {int(i): int(k or 1) for i, k in re.findall(rb"v([0-9]+)\^?([0-9]*)", monomial)}
    return tuple(powers.get(i, 0) for i in range(size))


@cache
def _monomial(exponents: Exponents) -> str:
    return "".join(f"*v{i}^{k}" for i, k in enumerate(exponents) if k)


def _by_msolve(
    program: str, order: Order, tables: Sequence[Table], prime: int, is_first: bool
) -> Image | None:
    """Return ``None`` if msolve fails."""
    size = sum(block.size for block in order)
    sums = ("+".join(f"{c % prime}{_monomial(e)}" for e, c in t if c % prime) for t in tables)
    header = ",".join(f"v{i}" for i in range(size)) + f"\n{prime}\n"
    options = ["-g", "2", "-l", "44"]
    options += ["-e", str(order[0].size)] if order[1:] else []
    with TemporaryFile("w+") as file:  # it has no name, so a killed process leaves nothing behind
        file.write(header + ",\n".join(filter(None, sums)) + "\n")
        file.seek(0)
        done = subprocess.run(
            [program, "-f", "/dev/stdin", *options],
            stdin=file,
            capture_output=True,
            preexec_fn=end_with_parent if is_first else None,  # slow, and later images end soon
        )
    start, end = done.stdout.find(b"\n["), done.stdout.rfind(b"]")
    if done.returncode or start < 0 or not (text := done.stdout[start + 1 : end])[1:]:
        return None
    values, shape = array("l", map(int, _COEFFICIENT.findall(text))), _COEFFICIENT.sub(b"", text)
    read = cache(partial(_exponents, size))
    support = [list(map(read, g.split(b"+"))) for g in shape.split(b",")] if is_first else []
    return Image(prime, sha256(shape).digest(), values, support, is_guess=True)


def guess(order: Order, tables: Sequence[Table], prime: int, is_first: bool = False) -> Image:
    """Guess that basis, by msolve if it can be used. Only the first of several needs its support."""
    is_known = len(order) < 3 and all(b.name == "degrevlex" or b.size == 1 for b in order)
    program = msolve_program() if is_known else None
    found = program and _by_msolve(program, order, tables, prime, is_first)
    return found or by_singular(order, tables, prime)


def is_complete(order: Order, image: Image, tables: Sequence[Table]) -> bool:
    """Tell whether a guess is a Gröbner basis of an ideal that holds some polynomials.

    Singular starts from the guess. If that is right, it has only to reduce each S-polynomial to zero.
    """
    ring, values = flat_ring(GF(image.prime), order), iter(image.coefficients)
    guessed = [ring(dict(zip(monomials, values))) for monomials in image.support]
    given = [ring(dict(table)) for table in tables]
    leads = [g.lm().exponents(as_ETuples=False)[0] for g in singular.groebner(guessed + given)]
    return leads == [monomials[0] for monomials in image.support]
