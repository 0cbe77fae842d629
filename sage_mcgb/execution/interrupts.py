"""Put off Ctrl-C and alarms until the work is at a point where it can stop safely.

Sage interrupts Singular by jumping out of it, which may leave the memory allocator locked or
damaged. So, while a public call runs, Ctrl-C does not reach Sage. Python cannot run a handler
inside Singular, so the handler is the C function ``alarm``. It gets the number of the signal,
2, and thus only starts a timer of two seconds. ``check`` looks at that timer. If no check comes
in time, the timer fires and Sage interrupts in its usual way, so no call ignores Ctrl-C.
"""

from __future__ import annotations

import ctypes
import os
import signal
import threading
from time import monotonic

from cysignals.pysignals import SigAction, getossignal, setossignal
from cysignals.signals import python_check_interrupt

_GRACE_SECONDS = float(signal.SIGINT)
_TOLERANCE_SECONDS = 0.05
_USUAL_HANDLERS = (python_check_interrupt, signal.default_int_handler)
_NO_HANDLERS = (SigAction(signal.SIG_DFL), SigAction(signal.SIG_IGN))


def _timer_starter() -> SigAction:
    libc, usual = ctypes.CDLL(None), getossignal(signal.SIGINT)
    try:
        libc.signal(signal.SIGINT, libc.alarm)
        return getossignal(signal.SIGINT)
    finally:
        setossignal(signal.SIGINT, usual)


_START_TIMER = _timer_starter()


class Deferred:
    """A context in which interrupts wait for ``check``, or for the end of the context.

    A session with its own handler of Ctrl-C, or with a repeating timer, is left as it is. If it has its
    own handler for alarms, Sage's stands in for that, and the session's alarm waits for a ``check``.
    """

    current: Deferred | None = None

    def __init__(self) -> None:
        self._usual: SigAction | None = None
        self._own_action: SigAction | None = None  # the session's handler for alarms, if it has one
        self._alarm: float | None = None  # when the session's own alarm is due

    def __enter__(self) -> None:
        left, interval = signal.getitimer(signal.ITIMER_REAL)
        handler, on_alarm = signal.getsignal(signal.SIGINT), getossignal(signal.SIGALRM)
        is_own = on_alarm in _NO_HANDLERS or callable(signal.getsignal(signal.SIGALRM))
        if (
            interval
            or threading.current_thread() is not threading.main_thread()
            or handler not in ((python_check_interrupt,) if is_own else _USUAL_HANDLERS)
        ):
            return
        self._usual, Deferred.current = getossignal(signal.SIGINT), self
        try:
            if left:
                self._alarm = monotonic() + left
                signal.setitimer(signal.ITIMER_REAL, 0 if is_own else left + _GRACE_SECONDS)
            if is_own:  # Sage has one handler for both signals
                self._own_action = on_alarm
                setossignal(signal.SIGALRM, self._usual)
            setossignal(signal.SIGINT, _START_TIMER)
        except BaseException:  # an interrupt that came just before
            self.__exit__()
            raise

    def _release(self) -> None:
        if Deferred.current is self:
            Deferred.current = None
            setossignal(signal.SIGINT, self._usual)

    def __exit__(self, *error: object) -> None:
        if Deferred.current is not self:
            return
        try:
            self.deliver()
        finally:
            try:
                self._release()
            finally:
                self._restore_timer()

    def _is_interrupted(self) -> bool:
        left = signal.getitimer(signal.ITIMER_REAL)[0]
        if self._alarm is None or self._own_action is not None or not left:
            return bool(left)
        expected = self._alarm + _GRACE_SECONDS - monotonic()
        return left <= _GRACE_SECONDS and abs(left - expected) > _TOLERANCE_SECONDS

    def _restore_action(self) -> None:
        if self._own_action is not None:
            setossignal(signal.SIGALRM, self._own_action)

    def _restore_timer(self) -> None:
        interrupted = self._is_interrupted()
        if interrupted:
            signal.setitimer(signal.ITIMER_REAL, 0)
        self._restore_action()
        if self._alarm is not None:
            signal.setitimer(signal.ITIMER_REAL, max(self._alarm - monotonic(), 1e-6))
        if interrupted:
            raise KeyboardInterrupt

    def deliver(self) -> None:
        """Act on a Ctrl-C, or on an alarm that is due."""
        if self._is_interrupted():
            left = 0.0
            if self._alarm is not None and self._own_action is None:
                left = max(self._alarm - monotonic(), 0) + _GRACE_SECONDS
            signal.setitimer(signal.ITIMER_REAL, left)
            raise KeyboardInterrupt
        if self._alarm is None or monotonic() < self._alarm:
            return
        self._alarm = None
        if self._own_action is not None:
            self._ring_own_alarm()
        elif signal.setitimer(signal.ITIMER_REAL, 0)[0]:  # else it has fired by itself
            signal.raise_signal(signal.SIGALRM)

    def _ring_own_alarm(self) -> None:
        """Run the session's own handler. If that sets another alarm, it waits like the first."""
        self._restore_action()
        try:
            signal.raise_signal(signal.SIGALRM)
        finally:
            if left := signal.setitimer(signal.ITIMER_REAL, 0)[0]:
                self._alarm = monotonic() + left
            self._own_action = setossignal(signal.SIGALRM, self._usual)


def check() -> None:
    """Stop here if an interrupt is waiting."""
    current = Deferred.current
    if current is None or not (current._alarm or signal.getitimer(signal.ITIMER_REAL)[0]):
        return
    if threading.current_thread() is threading.main_thread():
        current.deliver()


def is_deferred() -> bool:
    """Tell whether Ctrl-C is being put off, as it is in the user's own process and in no child."""
    return Deferred.current is not None


def _forget() -> None:
    if (current := Deferred.current) is not None:
        current._release()
        current._restore_action()


os.register_at_fork(after_in_child=_forget)
