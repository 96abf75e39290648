"""The record of one run: which linear questions it asked of the unknowns, and the answers."""

import math
import sys
from collections.abc import Hashable

from exact.models.model import Condition, Values
from instances.numbers import Exact

Terms = dict[int, Exact]
"""A coefficient for each unknown, and under 0 the constant."""

Branch = tuple[Hashable, bool]
"""A place in the code, with how often the run had been there; and what came out."""

Question = tuple[Condition, Condition]
"""What is known if the answer is no, and if it is yes. Its numbers are whole."""

_REMEMBERED = 50_000


def question(terms: Terms, relation: str, sign: int = 1) -> Question:
    """Whether sign × the terms' sum is <, <= or == 0."""
    unknowns = tuple(sorted([(at, sign * it) for at, it in terms.items() if at and it]))
    yes = Condition(unknowns, sign * terms.get(0, 0), relation).whole()
    return yes.negated(), yes


class Trace:
    """Some unknowns, and the run that they are in: its `path`, and why it `left` the trace.

    Once `room` is used up, its numbers remember no more, and the next run needs a new trace.
    """

    def __init__(self, values: Values) -> None:
        self.integers, self.room = {0}, _REMEMBERED
        self.start(values)

    def start(self, values: Values) -> None:
        """Begin a run at this solution."""
        self.values = values
        self.path: dict[Condition, Branch] = {}
        self.left: str | None = None
        self._visits: dict[tuple[int, int], int] = {}
        ratios = {at: it.as_integer_ratio() for at, it in values.items()}
        unit = self._unit = math.lcm(*[bottom for _, bottom in ratios.values()])
        self._whole = {at: top * (unit // bottom) for at, (top, bottom) in ratios.items()}

    def leave(self, reason: str) -> None:
        """Note that what follows may depend on more than the path."""
        self.left = self.left or reason

    def ask(self, asked: Question) -> bool:
        """The answer at this run's solution, which is noted on the path."""
        (terms, constant, relation), whole = asked[True], self._whole
        total = constant * self._unit
        for at, it in terms:
            if at in whole:
                total += it * whole[at]
        holds = relation != "<" if not total else total < 0 and relation != "=="
        if terms and asked[holds] not in self.path:
            frame = sys._getframe(2)
            while frame.f_globals.get("__package__") == __package__ and frame.f_back:
                frame = frame.f_back
            place = frame.f_code.co_firstlineno, frame.f_lasti
            visit = self._visits[place] = self._visits.get(place, 0) + 1
            self.path[asked[holds]] = (place, visit), holds
        return holds
