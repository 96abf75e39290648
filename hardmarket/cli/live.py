"""A long solve: a live line at a terminal, and its best answer on Ctrl-C or SIGTERM."""

import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import TypeVar

from exact.scheduler import Interrupted
from instances.numbers import decimal_text

S = TypeVar("S")

_QUIET_SECONDS = 0.5


def solve_live(solve: Callable[..., S], finish: Callable[[S], None]) -> S:
    """Call `solve(progress=...)`, and `finish` on its solution, even one that a signal cut short.

    With a `progress` the search runs in a child process, so no library can hold up the signal.
    """
    line = _Line()
    with _terminable() as shield:
        try:
            try:
                solution = solve(progress=line.show)
            finally:
                shield()
                line.draw("")
        except Interrupted as stop:
            finish(stop.best)
            raise
        finish(solution)
    return solution


@contextmanager
def _terminable() -> Iterator[Callable[[], None]]:
    """Make the first SIGTERM act as Ctrl-C, until the function that this gives is called."""
    received, shielded = False, False

    def shield() -> None:
        nonlocal shielded
        shielded = True

    def handle(*_: object) -> None:
        nonlocal received
        if not (received or shielded):
            received = True
            raise KeyboardInterrupt

    ours = threading.current_thread() is threading.main_thread()
    if ours := ours and signal.getsignal(signal.SIGTERM) is signal.SIG_DFL:
        signal.signal(signal.SIGTERM, handle)
    try:
        yield shield
    except KeyboardInterrupt:
        if received:
            raise SystemExit(128 + signal.SIGTERM) from None
        raise
    finally:
        if ours:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)


class _Line:
    """One line of standard error, written over and over."""

    def __init__(self) -> None:
        self._began, self._width = time.monotonic(), 0
        self._seen = sys.stderr is not None and sys.stderr.isatty()

    def show(self, best: Fraction | int, bound: Fraction | int) -> None:
        if self._seen and (seconds := time.monotonic() - self._began) >= _QUIET_SECONDS:
            gap = abs(float(1 - Fraction(best) / bound)) if bound else 0
            numbers = f"best {decimal_text(best, 8)}, bound {decimal_text(bound, 8)}"
            self.draw(f"{numbers}, gap {gap:.2%}, {seconds:.0f} s")

    def draw(self, words: str) -> None:
        if words or self._width:
            room = shutil.get_terminal_size().columns - 1
            self._width = max(self._width, len(words) + 2)  # and the ^C that a terminal echoes
            sys.stderr.write(f"\r{words.ljust(self._width)[:room]}\r")
            sys.stderr.flush()
