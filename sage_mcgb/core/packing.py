"""Pass values that hold polynomials between the processes of one computation."""

from __future__ import annotations

import io
import pickle
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar

from sage.rings.rational_field import QQ

from .problem import Problem
from .ring import BlockRing, RingSpec
from .session import shielded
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


class PackedList(Sequence[T]):
    """A long list that stays packed on its way through a process, until an entry is asked for."""

    def __init__(self, ring: BlockRing, entries: Sequence[T] | None, data: bytes = b"") -> None:
        self._ring, self._data = ring, data
        if entries is not None:
            self._entries = entries

    def __reduce__(self) -> tuple[Any, ...]:
        return PackedList, (self._ring, None, self._data or pack(self._entries, self._ring))

    @cached_property
    def _entries(self) -> Sequence[T]:
        return unpack(self._data, self._ring)

    def __len__(self) -> int:
        return len(self._entries)

    def __getitem__(self, index: Any) -> Any:
        return self._entries[index]


class ProblemContext:
    """What a runner needs to carry tasks on one problem to other processes."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    def __reduce__(self) -> tuple[Any, ...]:
        return _context, (self._problem.ring.spec, self.pack(self._problem))

    def pack(self, value: Any) -> bytes:
        """Serialise the arguments or the value of a task."""
        return pack(value, self._problem.ring)

    def unpack(self, data: bytes) -> Any:
        """Undo ``pack``."""
        return unpack(data, self._problem.ring)

    @shielded
    def perform(self, task: Callable[..., T], arguments: Sequence[Any]) -> T:
        """Call a task with the problem in front of its arguments."""
        return task(self._problem, *arguments)


def _context(spec: RingSpec, problem: bytes) -> ProblemContext:
    return ProblemContext(unpack(problem, BlockRing(spec)))
