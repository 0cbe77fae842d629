"""Pass values that hold polynomials between the processes of one computation."""

from __future__ import annotations

import io
import pickle
from typing import Any, Generic, TypeVar

from sage.rings.rational_field import QQ

from .ring import BlockRing
from .singular import Poly

T = TypeVar("T")


def _polynomial(ring: BlockRing, exponents: list[tuple[int, ...]], values: list[Any]) -> Poly:
    return ring.work(dict(zip(exponents, values)))


def _rational_polynomial(ring: BlockRing, exponents: list[tuple[int, ...]], text: str) -> Poly:
    return _polynomial(ring, exponents, [QQ(c, 16) for c in text.split()])


class _Packer(pickle.Pickler):
    """Leaves the ring out, and writes polynomials in a form that loads in linear time."""

    def __init__(self, stream: io.BytesIO, ring: BlockRing) -> None:
        super().__init__(stream, pickle.HIGHEST_PROTOCOL)
        self._ring = ring
        self._kind = type(ring.work.zero())

    def reducer_override(self, value: Any) -> Any:
        if value is self._ring:
            return _the_ring, ()
        if type(value) is not self._kind:
            return NotImplemented
        exponents, values = value.exponents(as_ETuples=False), value.coefficients()
        if self._ring.field is QQ:
            text = " ".join([c.str(16) for c in values])
            return _rational_polynomial, (self._ring, exponents, text)
        return _polynomial, (self._ring, exponents, values)


def _the_ring() -> BlockRing:
    raise TypeError("packed polynomials must be read with unpack()")


class _Unpacker(pickle.Unpickler):
    ring: BlockRing

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == (__name__, _the_ring.__name__):
            return lambda: self.ring
        return super().find_class(module, name)


def pack(value: Any, ring: BlockRing) -> bytes:
    """Serialise a value whose polynomials lie in ``ring.work``."""
    stream = io.BytesIO()
    _Packer(stream, ring).dump(value)
    return stream.getvalue()


def unpack(data: bytes, ring: BlockRing) -> Any:
    """Rebuild a packed value in an equal ring."""
    reader = _Unpacker(io.BytesIO(data))
    reader.ring = ring
    return reader.load()


class Parcel(Generic[T]):
    """A large value that a process can pass on without spending the time to unpack it."""

    def __init__(self, ring: BlockRing, value: T | None, data: bytes = b"") -> None:
        self._ring, self._value, self._data = ring, value, data

    def __reduce__(self) -> tuple[Any, ...]:
        return Parcel, (self._ring, None, self._data or pack(self._value, self._ring))

    def open(self) -> T:
        """Return the value."""
        if self._value is None:
            self._value = unpack(self._data, self._ring)
        return self._value
