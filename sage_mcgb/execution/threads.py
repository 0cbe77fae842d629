"""Keep PARI in the main thread. It crashes in any other, and so does a process that another has forked."""

from __future__ import annotations

import gc
import threading

# A forked process calls the thread that forked it the main one, but that keeps its old identity.
_MAIN_THREAD = threading.main_thread().ident
_left_over: list[object] = []


def is_main_thread() -> bool:
    """Tell whether Sage's libraries work in this thread."""
    return threading.get_ident() == _MAIN_THREAD


class FreedInMainThread:
    """An object that holds values of PARI.

    Python collects garbage in whichever thread is running, and to free such a value in another one
    damages PARI's memory. So there the object is kept, with all that it refers to.
    """

    def __del__(self) -> None:
        if not is_main_thread():
            _left_over.append(self)


def free_left_overs() -> None:
    """In the main thread, free what other threads have had to keep."""
    if _left_over:
        _left_over.clear()
        gc.collect()
