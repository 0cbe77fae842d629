"""Shield our work from the state of the user's session, and the session from our work."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from sage.libs.singular.option import LibSingularOptions, opt
from sage.rings.rational_field import QQ

from ...execution.interrupts import Deferred
from .exponents import too_large

Function = TypeVar("Function", bound=Callable[..., object])


def _options() -> tuple[int, ...]:
    flags, *bounds = opt.save()
    return flags % 2**32, *bounds  # Sage gives the flags a sign that it does not take back


def _default_options() -> tuple[int, ...]:
    saved = _options()
    try:
        LibSingularOptions().reset_default()
        return _options()
    finally:
        opt.load(saved)


_DEFAULT_OPTIONS = _default_options()
_ELSEWHERE = QQ["p, q"].gen()
_OUT_OF_MEMORY = "the computation has run out of memory; the manual's page on long runs tells what to ask for instead"
_state = threading.local()


def shielded(function: Function) -> Function:
    """Mark an entry into the package from outside.

    Inside, Singular has its default options, Ctrl-C waits for a safe point, and an exponent that
    overflows gives our error. The session's options come back afterwards: Sage changes some of
    them whenever it turns to another ring.
    """

    @wraps(function)
    def call(*arguments: object, **keywords: object) -> Any:
        if getattr(_state, "inside", False):
            return function(*arguments, **keywords)
        saved = _options()
        with Deferred():
            try:
                _state.inside = True
                _ELSEWHERE.reduce(())  # so the options do not depend on the ring used last
                opt.load(_DEFAULT_OPTIONS)
                return function(*arguments, **keywords)
            except OverflowError as error:
                if "exponent" in str(error).lower():
                    raise too_large() from error
                raise
            except MemoryError as error:
                raise MemoryError(str(error) or _OUT_OF_MEMORY) from error
            finally:
                _state.inside = False
                opt.load(saved)

    return cast(Function, call)
