"""Search composed instances for a counterexample, after the fixed cases.

The draws are cut into batches. Each batch is a search of its own, which learns only from its own
cases. So the batches can run anywhere, in any order, and the same seed gives the same instances.

It also edits the instances that came closest to breaking a `guarantee`, had the least margin, or
reached a new line of the user's code. If `applies` leaves many out, it edits those that were let
in.
"""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from exact.work import metered, spend
from instances.kinds.composers import SCALES, Draw
from reductions.checks.bound import BoundReduction
from reductions.checks.cases import listed_instances
from reductions.checks.reduction_study import ReductionStudy, Standing
from reductions.claims.claim import CaseGroup
from reductions.claims.settings import RunSettings
from reductions.claims.study import content

BATCHES, DRAWS, STEPS = 12, 256, 2_000_000
"""By default so many batches run. Each ends after so many instances, or after so much work."""

_THOROUGH = 10
_PROBE_DRAWS, _PROBE_STEPS = 56, 800_000
_TRIES = 5
"""For each instance, so many draws may be repeats, or be left out."""
_REPEATS = 60
"""After so many repeats in a row, the composer is taken to have nothing new."""
_KEPT = 6
"""How many of the closest instances are edited, and of those that reached new lines."""
_RELEASE = 7

Examine = Callable[[Any, int], ReductionStudy | None]
"""Runs the claims on an instance with some effort. It gives None to end the batch."""


def search_groups(reduction: BoundReduction, settings: RunSettings) -> Iterator[CaseGroup]:
    """The batches of ordinary instances, and then one for each trait."""
    if settings.cases == 0:
        return
    traits, scale = reduction.source._composer().traits, _THOROUGH if settings.thorough else 1

    def batch(index: int, settings: RunSettings) -> Batch:
        if settings.cases is None:
            return Batch(reduction, settings, index, DRAWS, STEPS)
        return Batch(reduction, settings, index, min(DRAWS, settings.cases - index * DRAWS))

    def probe(index: int, settings: RunSettings) -> Batch:
        draws = min(_PROBE_DRAWS, settings.cases or _PROBE_DRAWS)
        return Batch(reduction, settings, index, draws, _PROBE_STEPS, traits[index % len(traits)])

    count = BATCHES * scale if settings.cases is None else -(-settings.cases // DRAWS)
    group = partial(CaseGroup, since=_RELEASE, staged=True, metered=True, searches=True)
    yield group("search", batch, count)
    yield group("traits", probe, len(traits) * scale)


@dataclass(frozen=True)
class Batch:
    """So many `draws`. With a limit on `steps`, those that are left out do not count."""

    reduction: BoundReduction
    settings: RunSettings
    index: int
    draws: int
    steps: int | None = None
    trait: str | None = None

    def run(self, examine: Examine) -> None:
        """Draw the instances, and have each examined."""
        source = self.reduction.source
        composer, listed = source._composer(), listed_instances(self.reduction, self.settings)
        draw = Draw("search", self.trait or "", self.settings.seed, self.index)
        draw.trait, guide, seen = self.trait, _Guide(listed), set[str]()
        done = repeats = closely = 0
        with metered() as meter:
            for _ in range(_TRIES * self.draws):
                if done == self.draws or (self.steps is not None and meter.spent > self.steps):
                    return
                share = max(done / self.draws, meter.spent / (self.steps or 2**60))
                draw.scale = SCALES[min(int(share * len(SCALES)), len(SCALES) - 1)]
                parent, from_list = guide.parent(draw)
                if from_list and self.trait is None:  # it shows whether edits of it can apply
                    if self.reduction.applies(parent):
                        guide.applying.append(parent)
                    continue
                instance = composer.composed(draw) if parent is None else parent
                for _ in range(0 if parent is None else draw.choice((1, 1, 1, 2, 3))):
                    instance = None if instance is None else composer.edited(instance, draw)
                if instance is None:
                    return
                spend(150 + len(key := content(source.to_json(instance))))
                size = source.instance_kind.size(instance)
                repeats = repeats + 1 if key in seen or key in listed else 0
                if repeats > _REPEATS:
                    return
                if repeats or guide.avoids(size, draw):
                    continue
                seen.add(key)
                effort, before = _effort(done) if 4 * closely < meter.spent else 0, meter.spent
                if (study := examine(instance, effort)) is None:
                    return
                closely += meter.spent - before if effort else 0
                if self.trait == "huge" and study.standing is Standing.OVERSIZE:
                    return  # the image grows with the numbers, and the next might fill the memory
                guide.learn(study, size)
                done += self.steps is None or study.standing is not Standing.LEFT_OUT


class _Guide:
    """Says which instance to edit next, and which sizes are not worth drawing."""

    def __init__(self, listed: Mapping[str, Any]) -> None:
        self._listed = list(listed.values())
        self._closest: list[tuple[float, int, Any]] = []
        self._novel: deque[Any] = deque(maxlen=_KEPT)
        self.applying: deque[Any] = deque(maxlen=8 * _KEPT)
        self._lines: set[tuple[str, int]] = set()
        self._solved: list[int] = []
        self._unsolved: list[int] = []
        self._left_out = 0

    def parent(self, draw: Draw) -> tuple[Any, bool]:
        """An instance to edit, or None for a new one; and whether it is one of the fixed cases.

        The more instances the reduction leaves out, the more draws go to those that it takes.
        """
        tried = len(self._solved) + len(self._unsolved) + self._left_out
        if draw.below(tried + 4) < self._left_out * 3 // 4:
            if len(self.applying) < _KEPT and self._listed and draw.trait is None:
                return draw.choice(self._listed), True
            if self.applying:
                return draw.choice(self.applying), False
        if self._closest and tried > 3 * _KEPT and draw.one_in(2):
            return self._closest[draw.below(draw.between(1, len(self._closest)))][2], False
        if self._novel and draw.one_in(6):
            return draw.choice(self._novel), False
        return None, False

    def avoids(self, size: int, draw: Draw) -> bool:
        """Mostly true of a size at which more instances were too large than were solved."""
        failed = sum(other <= size for other in self._unsolved)
        return failed > 1 + sum(other >= size for other in self._solved) and not draw.one_in(16)

    def learn(self, study: ReductionStudy, size: int) -> None:
        """Keep an instance that came close to a fault, or that reached a new line."""
        if study.standing is Standing.LEFT_OUT:
            self._left_out += 1
            return
        if study.standing is not Standing.CHECKED:
            self._unsolved.append(size)
            return
        self._solved.append(size)
        self.applying.append(study.instance)
        if study.lines is not None and not study.lines.reached <= self._lines:
            self._novel.append(study.instance)
            self._lines |= study.lines.reached
        if study.closeness is not None:  # of equally close ones the newest, so as to move on
            self._closest.append((study.closeness, -len(self._solved), study.instance))
            self._closest = sorted(self._closest, key=lambda entry: entry[:2])[:_KEPT]


def _effort(done: int) -> int:
    """Most instances get a few solutions tried. Some get them all listed, or traced.

    Those that are looked at so closely get a quarter of the work at most.
    """
    return 2 if done % 64 == 40 else 1 if done % 8 == 4 else 0
