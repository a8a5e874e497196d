"""Calculations take turns within a process."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

# After this long a request goes ahead anyway, so that one long calculation holds up no other for long.
_PATIENCE_SECONDS = 0.25
_turn = threading.Lock()


@contextmanager
def in_turn() -> Iterator[None]:
    """NumPy hands over the interpreter's lock at every call, so calculating threads slow each other."""
    taken = _turn.acquire(timeout=_PATIENCE_SECONDS)
    try:
        yield
    finally:
        if taken:
            _turn.release()
