"""What the tasks of one computation share, and how it travels to other processes."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from .frame import Frame
from .rings.block_ring import BlockRing, RingSpec
from .rings.packing import pack, unpack
from .rings.session import shielded

T = TypeVar("T")


class TaskContext:
    """What a runner needs to carry tasks to other processes: a frame, and what they all share.

    Without a frame, values travel as plain pickles.
    """

    def __init__(self, frame: Frame | None, shared: Any) -> None:
        self.frame, self.shared = frame, shared

    def __reduce__(self) -> tuple[object, ...]:
        assert self.frame is not None
        users_ring = vars(self.frame).get("parent")
        return _context, (self.frame.ring.spec, users_ring, self.pack(self.shared))

    def pack(self, value: object) -> bytes:
        """Serialise the arguments, the value or the error of a task."""
        if self.frame is None:
            return pickle.dumps(value)
        return pack(value, self.frame.ring, self.frame)

    def unpack(self, data: bytes) -> Any:
        """Undo ``pack``."""
        if self.frame is None:
            return pickle.loads(data)
        return unpack(data, self.frame.ring, self.frame)

    @shielded
    def perform(self, task: Callable[..., T], arguments: Sequence[object]) -> T:
        """Call a task with what is shared in front of its arguments."""
        return task(self.shared, *arguments)


def _context(spec: RingSpec, users_ring: Any, shared: bytes) -> TaskContext:
    frame = Frame(BlockRing(spec), users_ring)
    return TaskContext(frame, unpack(shared, frame.ring, frame))
