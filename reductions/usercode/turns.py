"""Processes take turns at a `forward` that writes a file, since all may give it the same name."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TypeVar

T = TypeVar("T")

_state = {"called": False, "writes": False, "holding": False}


def in_turn(forward: Callable[[], object], read: Callable[[object], T]) -> T:
    """`read(forward())`. Only a first call waits for its turn, unless some call returns a path."""
    with ExitStack() as stack:
        if not _state["holding"] and (_state["writes"] or not _state["called"]):
            stack.enter_context(_turn())
        returned = forward()
        image = returned[0] if isinstance(returned, tuple) and returned else returned  # (image, k)
        _state["called"], _state["writes"] = (
            True,
            _state["writes"] or isinstance(image, os.PathLike),
        )
        return read(returned)


@contextmanager
def _turn() -> Iterator[None]:
    """Lock the current folder, where the system can. A chain's `forward` calls its steps'."""
    with ExitStack() as stack:
        with suppress(ImportError, OSError):
            import fcntl

            stack.callback(os.close, folder := os.open(os.curdir, os.O_RDONLY))
            fcntl.flock(folder, fcntl.LOCK_EX)
        _state["holding"] = True
        stack.callback(_state.update, holding=False)
        yield
