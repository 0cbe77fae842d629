"""What all public objects share: printing, LaTeX, JSON and pickling."""

from __future__ import annotations

from collections.abc import Hashable
from html import escape
from typing import TypeVar
from zlib import crc32

from sage.structure.sage_object import SageObject

from ..core.frame import Framed
from ..core.rings.protocols import Poly
from ..showing.notation import Latex, Text
from ..storage import documents
from ..storage.documents import Codec, Data
from .entry import Saved, public

T = TypeVar("T", bound="Presented")


@public
class Presented(SageObject, Saved, Framed):
    """An immutable object over one frame. ``_kind`` is its type in a JSON document."""

    _kind: str

    def _written(self, style: Text) -> str:
        raise NotImplementedError

    def _write(self, codec: Codec) -> Data:
        raise NotImplementedError

    def _read(self, codec: Codec, data: Data) -> None:
        raise NotImplementedError

    def _content(self) -> str:
        """Return what is saved, apart from what only affects the look of results."""
        return documents.content_identity(self._frame, self._write(Codec(self._frame)))

    def _become(self: T, other: T) -> None:
        """Let a constructor take over the state of a result."""
        self.__dict__.update(vars(other))

    def _repr_(self) -> str:
        return self._written(Text(self._frame.ring, brief=True))

    def __str__(self) -> str:
        return self._written(Text(self._frame.ring))

    def _latex_(self) -> str:
        return self._written(Latex(self._frame.ring, has_pages=True))

    def _html_(self) -> str:
        """Sage's ``show`` takes this in a notebook."""
        return rf"<html>\(\displaystyle {escape(self._written(Latex(self._frame.ring)), quote=False)}\)</html>"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._written(Latex(self._frame.ring, brief=True))}$"

    def _key(self) -> Hashable:
        """Return what equal objects of this class share, and is quick to find. By default it is all that is saved."""
        return self._content()

    def _agrees(self: T, other: T) -> bool:
        """Tell whether an object with the same key is equal. What takes long to compare, such as a set, comes here."""
        return True

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Presented) or other._equality_class() != self._equality_class():
            return False
        return self._key() == other._key() and self._agrees(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        # Python's own hash of a text differs from process to process.
        return crc32(repr(self._key()).encode())

    @classmethod
    def _equality_class(cls) -> str:
        """Return a name that the classes share whose objects can be equal."""
        return cls._kind

    __reduce__ = Saved.__reduce__

    def __copy__(self: T) -> T:
        return self

    def __deepcopy__(self: T, memo: object) -> T:
        return self

    def parameters(self) -> tuple[Poly, ...]:
        """Return the parameters, largest first, which is their order in a point.

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: M = MinimalCGB("u*y + x, v*z + x + 1", "v,u")
            sage: M.parameters(), M.dimension().parameters(), M.where_solvable().parameters()
            ((v, u), (v, u), (v, u))
        """
        return tuple(self._frame.parameter_ring.gens())

    def to_json(self) -> str:
        """Return a versioned JSON document that any Sage and any later release can read.

        OUTPUT: a string

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a = 0").to_json()
            '{"format":"sage_mcgb","version":1,"type":"ParametricSegment",...}'
        """
        return documents.dump(self._kind, self._frame, self._write(Codec(self._frame)))

    @classmethod
    def from_json(cls: type[T], text: str) -> T:
        """Rebuild an object from the output of :meth:`to_json`. Nothing is evaluated.

        INPUT:

        - ``text`` -- a string or bytes

        OUTPUT: an object of this class

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: M = MinimalCGB("a*x + 1, x^2 - b", "a,b")
            sage: MinimalCGB.from_json(M.to_json()) == M
            True
            sage: MinimalCGB.from_json(M.to_json().replace('"-1"', '"-2"'))
            Traceback (most recent call last):
            ...
            ValueError: the document is damaged: its checksum does not match its content
        """

        def read(codec: Codec, data: Data) -> T:
            fresh = cls.__new__(cls)
            fresh._frame = codec.frame
            fresh._read(codec, data)
            return fresh

        return documents.load(text, [cls._kind], read)
