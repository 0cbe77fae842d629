"""Read a file of polynomials, in the encodings that editors write."""

from __future__ import annotations

import codecs
import os
from pathlib import Path

from .tokens import MAX_LENGTH, Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, label: str) -> Source:
    """Return the text of UTF-8, UTF-16 or UTF-32 bytes; failing that, of Windows-1252."""
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data:
        little = data[1::2].count(0) >= data[::2].count(0)
        encodings = ["utf-16-le" if little else "utf-16-be"]
    for encoding in encodings or ["utf-8-sig", "cp1252"]:
        try:
            return Source(data.decode(encoding), label)
        except UnicodeDecodeError:
            continue
    raise ValueError(f"{label} is not a text file, or is cut short; save it as UTF-8")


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
