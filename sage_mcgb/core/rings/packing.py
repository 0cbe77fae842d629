"""Pass values that hold polynomials between the processes of one computation."""

from __future__ import annotations

import io
import pickle
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

from sage.rings.rational_field import QQ

from ...core.rings.protocols import Scalar
from .block_ring import BlockRing
from .protocols import Poly

T = TypeVar("T")


class Packable:
    """An object that travels as its attributes, if it belongs to the frame of the computation."""

    _frame: object


def _polynomial(ring: BlockRing, exponents: list[tuple[int, ...]], values: list[Scalar]) -> Poly:
    return ring.work(dict(zip(exponents, values)))


def _rational_polynomial(ring: BlockRing, exponents: list[tuple[int, ...]], text: str) -> Poly:
    return _polynomial(ring, exponents, [QQ(c, 16) for c in text.split()])


class _Packer(pickle.Pickler):
    """Leaves the ring out, and writes polynomials in a form that loads in linear time."""

    def __init__(self, stream: io.BytesIO, ring: BlockRing, frame: object) -> None:
        super().__init__(stream, pickle.HIGHEST_PROTOCOL)
        self._ring, self._frame = ring, frame
        self._kind = type(ring.work.zero())

    def reducer_override(self, value: Any) -> Any:
        if value is self._ring:
            return _the_ring, ()
        # To unpickle a finite field, Sage would first import all its modules.
        if value is self._ring.field:
            return getattr, (self._ring, "field")
        if value is self._frame:
            return _the_frame, ()
        if isinstance(value, Packable) and value._frame is self._frame:  # not by way of its JSON
            return _blank, (type(value),), vars(value)
        if type(value) is not self._kind or value.parent() is not self._ring.work:
            return NotImplemented
        exponents, values = value.exponents(as_ETuples=False), value.coefficients()
        if self._ring.field is QQ:
            text = " ".join([c.str(16) for c in values])
            return _rational_polynomial, (self._ring, exponents, text)
        return _polynomial, (self._ring, exponents, values)


def _the_ring() -> BlockRing:
    raise TypeError("packed polynomials must be read with unpack()")


def _the_frame() -> object:
    raise TypeError("packed results must be read with unpack()")


def _blank(kind: Any) -> Any:
    return kind.__new__(kind)


class _Unpacker(pickle.Unpickler):
    ring: BlockRing
    frame: object

    def find_class(self, module: str, name: str) -> object:
        if (module, name) == (__name__, _the_ring.__name__):
            return lambda: self.ring
        if (module, name) == (__name__, _the_frame.__name__):
            return lambda: self.frame
        return super().find_class(module, name)


def pack(value: object, ring: BlockRing, frame: object = None) -> bytes:
    """Serialise a value whose polynomials lie in ``ring.work``."""
    stream = io.BytesIO()
    _Packer(stream, ring, frame).dump(value)
    return stream.getvalue()


def unpack(data: bytes, ring: BlockRing, frame: object = None) -> Any:
    """Rebuild a packed value in an equal ring."""
    reader = _Unpacker(io.BytesIO(data))
    reader.ring, reader.frame = ring, frame
    return reader.load()


class PackedList(Sequence[T]):
    """A long list that stays packed on its way through a process, until an entry is asked for."""

    def __init__(self, ring: BlockRing, entries: Sequence[T] | None, data: bytes = b"") -> None:
        self._ring, self._data = ring, data
        if entries is not None:
            self._entries = entries

    def __reduce__(self) -> tuple[object, ...]:
        self._data = self._data or pack(self._entries, self._ring)
        return _packed_list, (self._ring, self._data)

    @cached_property
    def _entries(self) -> Sequence[T]:
        return unpack(self._data, self._ring)

    def __len__(self) -> int:
        return len(self._entries)

    def __getitem__(self, index: int | slice) -> Any:
        return self._entries[index]

    def __iter__(self) -> Iterator[T]:
        return iter(self._entries)


def _packed_list(ring: BlockRing, data: bytes) -> PackedList[Any]:
    """Return the one list with this content, so that a worker unpacks it once for all its tasks."""
    return ring.known_lists.setdefault(data, PackedList(ring, None, data))
