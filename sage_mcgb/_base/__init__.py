"""What the public classes share. Saved pickles name ``_restore`` here, so it must stay."""

from typing import Any


def _restore(kind: Any, text: str) -> Any:
    return kind.from_json(text)
