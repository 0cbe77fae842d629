"""Read a file of polynomials, in the encodings that editors write."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

from .tokens import MAX_LENGTH, Source

_COMMENT = re.compile(
    rb'(?:#|//(?![0-9(])|-- )[^\r\n]*|/\*.*?\*/|\(\*.*?\*\)|"[^"\r\n]*"', re.DOTALL
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _wide_encoding(data: bytes) -> str | None:
    """Recognise UTF-16 and UTF-32: by their mark, or by the zeros in most of their characters."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    zeros = [2 * data[i::4].count(0) > len(data[i::4]) for i in range(4)]
    if sum(zeros) == 3:
        return "utf-32-be" if zeros[0] else "utf-32-le"
    for offset, name in enumerate(("utf-16-be", "utf-16-le")):
        if len(data) % 2 == 0 and 4 * data[offset::2].count(0) > len(data):
            return name
    return None


def decode(data: bytes, label: str) -> Source:
    """Return the text of UTF-8, UTF-16 or UTF-32 bytes; failing that, of Windows-1252.

    Comments may be in any encoding that extends ASCII.
    """
    encoding = _wide_encoding(data) or "utf-8-sig"
    try:
        return Source(data.decode(encoding), label)
    except UnicodeDecodeError:
        if encoding != "utf-8-sig":
            raise ValueError(
                f"{label} is not a text file, or is cut short; save it as UTF-8"
            ) from None
    data = _COMMENT.sub(lambda match: re.sub(rb"[\x80-\xff]", b"?", match[0]), data)
    try:
        return Source(data.decode("utf-8-sig"), label)
    except UnicodeDecodeError:
        return Source(data.decode("cp1252", "replace"), label)


def read_file(path: os.PathLike[str]) -> Source:
    """Return the text of a file. Of an endless one, read only enough to see that it is too long."""
    label = os.fspath(path)
    try:
        with Path(path).open("rb") as stream:
            data = stream.read(4 * MAX_LENGTH + 8)
    except OSError as error:
        raise ValueError(f"cannot read {label}: {error.strerror}") from error
    if len(data) > 4 * MAX_LENGTH + 4:
        return Source(data.decode("latin-1"), label)
    return decode(data, label)
