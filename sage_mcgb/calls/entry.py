"""The way into the package: what happens around each call from outside."""

from __future__ import annotations

import inspect
import threading
from collections.abc import Callable
from functools import partial
from types import FunctionType
from typing import TYPE_CHECKING, Any, TypeVar, cast

from sage.misc.decorators import sage_wraps

from ..core.rings.session import shielded
from ..execution.threads import free_left_overs, is_main_thread
from .forwarding import forwarded
from .help import completed_help
from .pickles import reduced

C = TypeVar("C", bound=type)
Function = TypeVar("Function", bound=Callable[..., object])

_pickling = threading.local()


def entry_point(function: Function) -> Function:
    """Mark a function that users call. It is ``shielded``, works in any thread, and has its full help."""
    here = shielded(function)

    @sage_wraps(function)
    def call(*arguments: object, **keywords: object) -> Any:
        if is_main_thread():
            free_left_overs()
            return here(*arguments, **keywords)
        if getattr(_pickling, "is_on", False):
            return function(*arguments, **keywords)
        return forwarded(function, arguments, keywords)

    # The help shows the keywords that ``limited`` has added, if it has.
    call._sage_argspec_ = partial(inspect.getfullargspec, function)
    call.__doc__ = completed_help(function.__doc__, function)
    return cast(Function, call)


def public(cls: C) -> C:
    """Mark a class that users meet: make each method an entry point.

    Python and Sage call methods with an underscore from outside too, so all are included but those
    by which an object travels between processes, and the list of its attributes.
    """
    cls.__doc__ = completed_help(cls.__doc__, cls.__init__)  # type: ignore[misc]
    for name, method in list(vars(cls).items()):
        if name in ("__reduce__", "_unpickled", "__dir__"):
            continue
        if isinstance(method, (classmethod, staticmethod)):
            setattr(cls, name, type(method)(entry_point(method.__func__)))
        elif isinstance(method, FunctionType):
            setattr(cls, name, entry_point(method))
    return cls


class Saved:
    """An object that is pickled as its JSON document, in any thread.

    One that another thread has unpickled holds only that ``_document``, until the main thread needs more.
    """

    to_json: Callable[..., str]
    from_json: Callable[..., Any]

    def __reduce__(self) -> tuple[object, ...]:
        _pickling.is_on = True  # to write a document needs none of the libraries
        try:
            document = vars(self).get("_document") or self.to_json()
        finally:
            _pickling.is_on = False
        return reduced(type(self), document)

    @classmethod
    def _unpickled(cls, document: str) -> Saved:
        """Outside the main thread, an object keeps its document, and reads that later."""
        if is_main_thread():
            return cls.from_json(document)
        unread = cls.__new__(cls)
        vars(unread)["_document"] = document
        return unread

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            own = vars(self)
            if is_main_thread() and "_document" in own and "_is_read" not in own:
                own.update(vars(self.from_json(own["_document"])), _is_read=True)
                return getattr(self, name)
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
