"""What the public classes share. Saved pickles name ``_restore`` here, so it must stay."""

from typing import Any

from ..execution.threads import is_main_thread


def _restore(kind: Any, text: str) -> Any:
    """Rebuild a pickled object. Outside the main thread it keeps its document, and reads that later."""
    if is_main_thread():
        return kind.from_json(text)
    unread = kind.__new__(kind)
    unread._document = text
    return unread
