"""Child processes. Killing one is the only safe way to stop Singular in mid-computation."""

from __future__ import annotations

import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe, wait
from time import monotonic
from typing import Any, cast

from . import logbook, progress

_PR_SET_PDEATHSIG = 1
_PULSE_SECONDS = 0.05
_is_child = False


class ChildDied(Exception):
    """A child ended without an answer."""


class Child:
    """A process that runs ``serve(connection)``, and ends with its parent at the latest."""

    def __init__(self, serve: Callable[[Connection], None], *, fresh: bool = False) -> None:
        """Fork; or, if ``fresh``, start a new Python, for which ``serve`` must be importable."""
        self.connection, far_end = Pipe()
        self._owner = os.getpid()
        self._process: subprocess.Popen[bytes] | None = None
        self._pid = 0
        if fresh:
            handle = far_end.fileno()
            self._process = subprocess.Popen(
                [sys.executable, "-c", f"from {__name__} import _main; _main()", str(handle)],
                pass_fds=[handle],
                stdin=subprocess.DEVNULL,
                start_new_session=True,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.fsdecode, sys.path))},
            )
            self._pid = self._process.pid
            self.connection.send((serve, self._owner))
        else:
            self._pid = os.fork()
            if not self._pid:
                self.connection.close()
                _live(serve, far_end, self._owner)
        far_end.close()

    def send(self, message: Any) -> None:
        """Pass a message to the child."""
        try:
            self.connection.send(message)
        except OSError:
            raise ChildDied(self.kill()) from None

    def receive(self) -> Any:
        """Return the child's next message."""
        try:
            return self.connection.recv()
        except (EOFError, OSError):
            raise ChildDied(self.kill()) from None

    def is_ours(self) -> bool:
        """Tell whether this process has started the child, and is not a fork of the one that did."""
        return os.getpid() == self._owner

    def allow(self, is_allowed: bool) -> None:
        """Let the child and the programs that it runs go on, or pause them."""
        for send_signal in (os.killpg, os.kill) if self._pid else ():
            with suppress(ProcessLookupError, PermissionError):
                send_signal(self._pid, signal.SIGCONT if is_allowed else signal.SIGSTOP)

    def kill(self) -> str:
        """End the child and its own children, and say how it ended."""
        pid, self._pid = self._pid, 0
        if not pid or not self.is_ours():
            return "it was stopped"
        for send_signal in (os.killpg, os.kill):
            with suppress(ProcessLookupError, PermissionError):
                send_signal(pid, signal.SIGKILL)
        self.connection.close()
        code = 0
        with suppress(ChildProcessError):
            if self._process is not None:
                code = self._process.wait()
            else:
                code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        return f"it got signal {-code}" if code < 0 else f"it ended with status {code}"

    def __del__(self) -> None:
        self.kill()


def first_ready(children: Sequence[Child], deadline: float | None) -> Child | None:
    """Wait for a child with a message, or a dead one. ``None`` if the deadline comes first."""
    by_connection = {child.connection: child for child in children}
    while True:
        progress.pulse()
        left = _PULSE_SECONDS if deadline is None else deadline - monotonic()
        if left <= 0:
            return None
        if ready := wait(list(by_connection), min(left, _PULSE_SECONDS)):
            return by_connection[cast(Connection, ready[0])]


def end_with_parent() -> None:
    """Have the system kill this process when its parent ends, where it can."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _live(serve: Callable[[Connection], None], connection: Connection, parent: int) -> None:
    global _is_child
    status = 1
    try:
        if (
            not _is_child or sys.platform == "linux"
        ):  # elsewhere it must die with its parent's group
            with suppress(PermissionError):  # a fresh Python leads its own group already
                os.setpgid(0, 0)
        _is_child = True
        end_with_parent()
        progress.listener.set(None)
        logbook.courier.set(lambda line: None)
        if os.getppid() == parent:
            serve(connection)
            status = 0
    finally:
        os._exit(status)


def _main() -> None:
    connection = Connection(int(sys.argv[1]))
    serve, parent = connection.recv()
    _live(serve, connection, parent)
