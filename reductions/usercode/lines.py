"""Count the lines that a user's function runs. That measures its work, and steers a search.

Only the user's own files count. What a library runs depends on what it has loaded before.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from types import FrameType
from typing import Any

from exact.errors import TooLarge
from exact.work import spend
from reductions.tracing.watch import is_users
from reductions.usercode.calling import Overrun

LINES_A_STEP = 3


@dataclass
class Lines:
    """`reached` has each line that ran, by function and number.

    A call may run the `most` lines. Past that its instance is too large, unless it `must_end`.
    """

    most: float
    must_end: bool = False
    reached: set[tuple[str, int]] = field(default_factory=set)


_lines = ContextVar[Lines | None]("lines", default=None)


def watched_lines() -> Lines | None:
    """What `watching_lines` has set, if anything."""
    return _lines.get()


@contextmanager
def watching_lines(lines: Lines | None) -> Iterator[None]:
    """Within the block, the calls that are `counted` add to these lines."""
    token = _lines.set(lines)
    try:
        yield
    finally:
        _lines.reset(token)


@contextmanager
def counted(what: str) -> Iterator[None]:
    """One call of a user's code. Past the most lines, it raises TooLarge or Overrun."""
    if (lines := _lines.get()) is None:
        yield
        return
    count, most = 0, lines.most
    numbers: dict[str, set[int]] = {}

    def called(frame: FrameType, event: str, argument: Any) -> Any:
        if not is_users(frame.f_code.co_filename):
            return None
        reach = numbers.setdefault(frame.f_code.co_qualname, set()).add

        def ran(frame: FrameType, event: str, argument: Any) -> Any:
            nonlocal count
            reach(frame.f_lineno)
            if (count := count + 1) > most:
                raise _Endless
            return ran

        return ran

    earlier = sys.gettrace()
    sys.settrace(called)
    try:
        yield
    except _Endless:
        error = Overrun if lines.must_end else TooLarge
        raise error(f"{what} did not end within {most:,.0f} lines") from None
    finally:
        sys.settrace(earlier)
        lines.reached.update((name, line) for name, ran in numbers.items() for line in ran)
        spend(count // LINES_A_STEP)


class _Endless(BaseException):
    """Not an Exception, so that the user's own handlers let it pass."""
