"""A long solve at a terminal: a live line while it runs, and its best answer on Ctrl-C."""

import shutil
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from exact.scheduler import Interrupted
from instances.numbers import decimal_text

S = TypeVar("S")

_QUIET_SECONDS = 0.5


def solve_live(solve: Callable[..., S], finish: Callable[[S], None]) -> S:
    """Call `solve(progress=...)`, and `finish` on its solution, even one that Ctrl-C cut short."""
    line = _Line()
    try:
        try:
            seen = sys.stderr is not None and sys.stderr.isatty()
            solution = solve(progress=line.show if seen else None)
        finally:
            line.draw("")
    except Interrupted as stop:
        finish(stop.best)
        raise
    finish(solution)
    return solution


class _Line:
    """One line of standard error, written over and over."""

    def __init__(self) -> None:
        self._began, self._width = time.monotonic(), 0

    def show(self, best: Fraction | int, bound: Fraction | int) -> None:
        if (seconds := time.monotonic() - self._began) >= _QUIET_SECONDS:
            gap = float(1 - Fraction(best) / bound) if bound else 0
            numbers = f"best {decimal_text(best, 8)}, bound {decimal_text(bound, 8)}"
            self.draw(f"{numbers}, gap {gap:.2%}, {seconds:.0f} s")

    def draw(self, words: str) -> None:
        if words or self._width:
            room = shutil.get_terminal_size().columns - 1
            self._width = max(self._width, len(words) + 2)  # and the ^C that a terminal echoes
            sys.stderr.write(f"\r{words.ljust(self._width)[:room]}\r")
            sys.stderr.flush()
