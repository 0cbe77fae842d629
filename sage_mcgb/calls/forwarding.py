"""Make a call from another thread than the main one, in which Sage's libraries would crash.

The arguments travel to the thread's assistant as pickles, with what the session has declared about their
symbols. The value, the error and the warnings travel back. One of our own objects arrives as its JSON
document, and stays that until the main thread uses it.
"""

from __future__ import annotations

import inspect
import io
import os
import pickle
import warnings
from collections.abc import Callable, ItemsView, Iterator, KeysView, Mapping, Sequence, ValuesView
from functools import reduce
from importlib import import_module
from operator import methodcaller
from typing import Any
from weakref import WeakValueDictionary

from sage.rings.number_field.number_field_base import NumberField
from sage.structure.element import Expression

from ..core.rings.protocols import Field
from ..execution import logbook
from ..execution.assistants import assisted
from ..execution.children import ChildDied
from ..reading import assumptions, misreads

#: The number fields that have been arguments, by their descriptions. A result gets the same objects.
_users_fields: WeakValueDictionary[str, Field] = WeakValueDictionary()


class _Sender(pickle.Pickler):
    """Also takes iterators and the views of a dict, and notes the symbols and the fields that it meets."""

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream)
        self.symbols: dict[str, object] = {}

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, Expression):
            self.symbols |= {str(symbol): symbol for symbol in value.variables()}
        elif isinstance(value, NumberField):
            _users_fields[repr(value)] = value
        elif isinstance(value, Iterator):
            return iter, (list(value),)
        elif isinstance(value, KeysView):
            return methodcaller("keys"), (dict.fromkeys(value),)
        elif isinstance(value, ValuesView):
            return methodcaller("values"), (dict(enumerate(value)),)
        elif isinstance(value, ItemsView):
            return methodcaller("items"), (dict(value),)
        return NotImplemented


class _Replier(_Sender):
    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, NumberField):
            return _field, (repr(value), pickle.dumps(value))
        return super().reducer_override(value)


def _field(description: str, pickled: bytes) -> Field:
    if (known := _users_fields.get(description)) is not None:
        return known
    if b"LazyAlgebraic" in pickled:  # Sage calls PARI to rebuild this kind of embedding
        raise RuntimeError(
            f"outside the main thread, Sage cannot build the {description}; print the result here, "
            "or ask for its polynomials in the main thread"
        )
    return pickle.loads(pickled)


def _called(
    module: str, path: list[str], arguments: Sequence[object], keywords: Mapping[str, object]
) -> object:
    """Call a function that is given by its name. In place of a constructor, call its class."""
    owner = reduce(getattr, path[:-1], import_module(module))
    function = inspect.getattr_static(owner, path[-1])
    if path[-1] == "__init__":
        return owner(*arguments, **keywords)  # type: ignore[operator]
    return getattr(function, "__func__", function)(*arguments, **keywords)


def _reply(module: str, path: list[str], folder: str, given: bytes, session: bytes) -> bytes:
    """In the assistant, return the pickled value or error of a call, and its warnings."""

    def pickled(is_error: bool, outcome: object) -> bytes:
        _Replier(stream := io.BytesIO()).dump(outcome)
        issued = [(str(warning.message), warning.category) for warning in caught]
        return pickle.dumps((is_error, stream.getvalue(), issued))

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            os.chdir(folder)
            assumptions.callers_session.set(pickle.loads(session))
            return pickled(False, _called(module, path, *pickle.loads(given)))
        except Exception as error:
            return pickled(True, error)


def forwarded(
    function: Callable[..., object], arguments: tuple[object, ...], keywords: dict[str, object]
) -> Any:
    """Return the value of a public function or method, which the assistant of this thread computes."""
    path = function.__qualname__.split(".")
    blank = None
    if path[-1] == "__init__":
        blank, arguments = arguments[0], arguments[1:]
    if keywords.get("executor") is not None:
        misreads.warn(["executor= has no effect outside the main thread"], UserWarning)
        keywords = keywords | {"executor": None}
    sender = _Sender(stream := io.BytesIO())
    try:
        sender.dump((arguments, keywords))
    except (pickle.PicklingError, TypeError, AttributeError) as error:
        raise TypeError(
            f"outside the main thread, the arguments must be picklable: {error}"
        ) from None
    session = pickle.dumps(assumptions.this_session(list(sender.symbols.values())))
    try:
        reply, lines = assisted(
            None, _reply, function.__module__, path, os.getcwd(), stream.getvalue(), session
        )
    except ChildDied as death:
        raise RuntimeError(f"the process that did the work died: {death}") from None
    for line in lines:
        logbook.note(line)
    is_error, outcome, issued = pickle.loads(reply)
    for message, category in issued:
        misreads.warn([message], category)
    value = pickle.loads(outcome)
    if is_error:
        raise value
    if blank is not None:
        vars(blank).update(vars(value))
        return None
    return value
