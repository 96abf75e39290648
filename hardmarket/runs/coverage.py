"""How many different instances a reduction's run decided, and whether they are enough."""

import sys
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from instances.display import Brief, counted
from instances.jsontext import Document
from reductions.checks.checks import EVERY_SOLUTION, NO, NOT_EVERY_SOLUTION, YES
from reductions.claims.claim import TOO_LARGE

if TYPE_CHECKING:
    from hardmarket.runs.results import Tally

ENOUGH = 20
"""Fewer different instances than this are too few."""
_DECIDED = ("yes", "no", "decided")

Sighting = tuple[Any, int, str, bool]
"""What tells an instance from others, its size, its fate, and whether all solutions were tried."""


@dataclass(frozen=True)
class Coverage(Brief):
    """Counts of different instances.

    Attributes:
        instances: those that were decided, on a case that could have failed.
        largest: the size of the largest of them.
        yes: those of them whose answer is yes, if the source is a decision.
        no: those whose answer is no.
        too_large: those that could not be solved.
        left_out: those of which the reduction claims nothing.
        every_solution: those on which `extract` was checked for every solution of the image.
    """

    instances: int
    largest: int
    yes: int
    no: int
    too_large: int
    left_out: int
    every_solution: int = 0

    def document(self) -> Document:
        """The counts as JSON."""
        return asdict(self)


def sighting(key: Any, size: int, tallies: Mapping[str, "Tally"]) -> Sighting:
    """What a run counts of an instance."""
    marks = [mark.partition(":")[0] for tally in tallies.values() for mark in tally.counted]
    return key, size, _fate(tallies), EVERY_SOLUTION in marks and NOT_EVERY_SOLUTION not in marks


def _fate(tallies: Mapping[str, "Tally"]) -> str:
    """What became of an instance, from its tallies. That `forward` ran decides nothing."""
    marks = {mark for tally in tallies.values() for mark in tally.counted}
    rows = [it for name, it in tallies.items() if name != "reduction-forward" or len(tallies) == 1]
    if not any(tally.refuted for tally in tallies.values()):
        if TOO_LARGE in marks:
            return "too_large"
        if any(tally.undecided for tally in tallies.values()):
            return "undecided"
        if not any(tally.non_vacuous for tally in rows):
            return "vacuous" if any(tally.cases for tally in rows) else "left_out"
    return "yes" if YES in marks else "no" if NO in marks else "decided"


class Sightings:
    """The instances of a run, each counted once."""

    def __init__(self) -> None:
        self._fates: dict[Any, str] = {}
        self._largest = 0
        self._whole: set[Any] = set()
        self._smallest: Counter[str] = Counter()

    def add(self, seen: Sighting, is_smallest: bool) -> None:
        """Count an instance, unless it has been decided before."""
        key, size, outcome, whole = seen
        if is_smallest and key not in self._fates and outcome != "left_out":
            self._smallest[outcome] += 1
        if self._fates.get(key) not in _DECIDED:
            self._fates[key] = sys.intern(outcome)
        if outcome in _DECIDED:
            self._largest = max(self._largest, size)
            self._whole.update([key] if whole else [])

    def coverage(self) -> Coverage:
        """The counts so far."""
        fates = Counter(self._fates.values())
        decided, sides = sum(fates[it] for it in _DECIDED), (fates["yes"], fates["no"])
        rest = fates["too_large"], fates["left_out"], len(self._whole)
        return Coverage(decided, self._largest, *sides, *rest)

    def lack(self, two_sided: bool, why_too_large: str) -> str:
        """Why these are too few to pass on, and what would help; empty if they are enough."""
        found, unsolved = self.coverage(), self._smallest["too_large"]
        if 2 * unsolved > self._smallest.total():
            return (
                f"{unsolved} of the {self._smallest.total()} smallest instances were too large to "
                f"solve ({why_too_large}). Make the images smaller, give a problem of your own a "
                "solve method, or try --profile thorough"
            )
        more = (
            "Check that applies leaves out only what it should"
            if found.left_out > found.instances
            else "Give the problem's instances method more of them, or give it a kind alone"
        )
        if found.instances < ENOUGH:
            few = counted(instance=found.instances)
            return f"only {few} could be decided, and {ENOUGH} are needed. {more}"
        for side, count in (("yes", found.yes), ("no", found.no)):
            if two_sided and not count:
                return f"no {side}-instance came up, so only one direction was tested. {more}"
        return ""
