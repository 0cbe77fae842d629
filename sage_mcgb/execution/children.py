"""Child processes. Killing one is the only safe way to stop Singular in mid-computation."""

from __future__ import annotations

import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from multiprocessing.connection import Connection, Pipe, wait
from time import monotonic
from typing import Any, cast

from . import logbook, progress

_PR_SET_PDEATHSIG = 1
_PULSE_SECONDS = 0.05
_HAS_DEATH_SIGNAL = sys.platform == "linux"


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
        lifeline = _lifeline()[0]
        if fresh:
            handles = [far_end.fileno(), lifeline]
            self._process = subprocess.Popen(
                [
                    sys.executable,
                    "-c",
                    f"from {__name__} import _main; _main()",
                    *map(str, handles),
                ],
                pass_fds=handles,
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
                _live(serve, far_end, self._owner, lifeline)
        far_end.close()

    def send(self, message: object) -> None:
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


def silence() -> None:
    """In a child, discard what libraries write to the standard output."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


@cache
def _lifeline() -> tuple[int, int]:
    """Return a pipe into which nothing is written. Only this process holds its far end, which closes when it dies."""
    return os.pipe()


def _drop_lifeline() -> None:
    """After a fork, let go of the parent's end. The fork gets a pipe of its own when it needs one."""
    if _lifeline.cache_info().currsize:
        os.close(_lifeline()[1])
        _lifeline.cache_clear()


os.register_at_fork(after_in_child=_drop_lifeline)


def _end_with_parent(lifeline: int) -> None:
    """Have this process killed when its parent ends.

    Linux can do that itself. Elsewhere a shell waits for the end of the lifeline, and then kills the group of this
    process. A thread could not, since Singular does not let other threads run.
    """
    if _HAS_DEATH_SIGNAL:
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    else:
        command = ["sh", "-c", "read line; kill -9 0"]
        os.posix_spawn("/bin/sh", command, {}, file_actions=[(os.POSIX_SPAWN_DUP2, lifeline, 0)])
    os.close(lifeline)


def _live(
    serve: Callable[[Connection], None], connection: Connection, parent: int, lifeline: int
) -> None:
    status = 1
    try:
        with suppress(PermissionError):  # a fresh Python leads its own group already
            os.setpgid(0, 0)
        _end_with_parent(lifeline)
        progress.listener.set(None)
        logbook.courier.set(lambda line: None)
        if os.getppid() == parent:
            serve(connection)
            status = 0
    finally:
        os._exit(status)


def _main() -> None:
    handle, lifeline = map(int, sys.argv[1:])
    os.set_inheritable(handle, False)
    connection = Connection(handle)
    serve, parent = connection.recv()
    _live(serve, connection, parent, lifeline)
