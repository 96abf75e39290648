"""Try `extract` on the solutions of one image: on every one of them, where that can be done.

A few solutions are listed and tried one by one. Where there are more, `extract` is traced. Where it
leaves the trace, the target's own search takes over.
"""

import marshal
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice, takewhile
from typing import TYPE_CHECKING, Any

from exact.errors import TooLarge, Undecided, insist
from exact.work import metered, spend
from reductions.checks.every_solution import PathSearch
from reductions.checks.extraction import Extraction, key_of
from reductions.checks.violations import ViolatingRegions
from reductions.problems.base.solution import Finding, Value
from reductions.tracing.paths import TOO_MANY
from reductions.usercode.calling import UserFault

if TYPE_CHECKING:
    from reductions.checks.reduction_study import ReductionStudy

_FEW = 7
"""So many samples come first. The others are needless if every solution is covered."""
_LISTED, _GLANCED = 64, 6
"""Solutions to list: for each unit of effort, and with none."""
_STEPS, _GLANCE_STEPS = 125_000, 25_000
"""The work for that: for each unit of effort up to 20, and with none."""
NOT_TRACED = "a search traces only some of its instances"
_TOO_LARGE = "the image is too large to trace"


class WayBack:
    """`uncovered_reason` says why some solution may have been missed. It is None if none was."""

    def __init__(self, study: "ReductionStudy") -> None:
        self._study, self._reduction, self._target = study, study.reduction, study.target
        self._image = study.image.instance
        self._known: dict[Hashable, Extraction] = {}
        self._judged: dict[bytes, Extraction] = {}
        self._tried: dict[Hashable, tuple[Any, Extraction]] = {}
        self.violations = ViolatingRegions(study)
        self.uncovered_reason: str | None = _TOO_LARGE

    @cached_property
    def reach(self) -> Value | None:
        """How good a solution of the image must be for `extract` to take it; None for any."""
        study = self._study
        if self._reduction.takes_all or self._target.is_decision:
            return None
        if study.problem.is_decision:
            needed = study.bound
            if self._reduction.origin.best_only and study.optimal(study.image_best).finding is None:
                needed = (max if self._target.maximise else min)(needed, study.image_best.value)
        elif study.is_unsolved:
            needed = study.stands_for(study.best.value)
        else:
            needed = study.optimal(study.image_best).value
        tie = self._target.tolerance(self._image, needed)
        return needed - tie if self._target.maximise else needed + tie

    @property
    def first(self) -> list[Any]:
        """The solver's solution of the image, if `extract` must take it."""
        best = self._study.image_found
        return [best.answer] if best.exists and self._reaches(best.answer) else []

    @property
    def samples(self) -> list[Any]:
        """The solver's solution, the lifts, and others of every sort."""
        return self._sampled(None)

    @cached_property
    def tried(self) -> list[tuple[Any, Extraction]]:
        """Each solution with what `extract` made of it. A fault stands, whatever came after it."""
        try:
            self._try(self._sampled(None if self._study.is_unsolved else _FEW))
            if not self._study.is_unsolved:
                self._cover()
        except Undecided:
            if not any(found.fault for _, found in self._tried.values()):
                raise
        return list(self._tried.values())

    @property
    def results(self) -> list[Extraction]:
        """What `extract` has given so far."""
        return list(self._known.values())

    def extracted(self, solutions: Sequence[Any]) -> list[Extraction]:
        """Call `extract`, once for each solution, and check and value what it gives.

        If a call ends its process, the solutions after it are left out.
        """
        study, keys = self._study, list(map(key_of, solutions))
        new = {key: it for key, it in zip(keys, solutions, strict=True) if key not in self._known}
        spend(_steps_for(study, len(new)))
        found = self._reduction.extract(study.instance, study.image, list(new.values()))
        self._known.update(zip(new, map(self.judged, found), strict=False))
        return [self._known[key] for key in takewhile(self._known.__contains__, keys)]

    def is_right(self, found: Extraction) -> bool:
        """Whether this is a solution of the source, and an optimal one."""
        best = self._study.best
        return found.value is not None and best.exists and found.value == best.value

    def attempt(self, solutions: Iterable[Any]) -> list[Extraction]:
        """Add cases: solutions of the image that the checker has not seen yet."""
        return self._try(list(self._checked(solutions)))

    def _try(self, solutions: Sequence[Any]) -> list[Extraction]:
        results = self.extracted(solutions)
        for solution, found in zip(solutions, results, strict=False):
            self._tried.setdefault(key_of(solution), (solution, found))
        return results

    def _sampled(self, more: int | None) -> list[Any]:
        """The samples so far, after so many more have been drawn; None is for all."""
        found, rest = self._samples
        found += filter(self._reaches, self._checked(islice(rest, more)))
        return list({key_of(it): it for it in found}.values())

    @cached_property
    def _samples(self) -> tuple[list[Any], Iterator[Any]]:
        study = self._study
        near = [*([] if study.is_unsolved else self.first), *self._lifted]
        rounds = 3 if study.settings.thorough else 1
        rest = self._target.samples(self._image, tuple(near), study.rng("outcomes"), rounds)
        return near, iter(rest)

    def _cover(self) -> None:
        study, effort = self._study, self._study.effort
        unbounded = study.image_found.finding is Finding.UNBOUNDED
        if unbounded and not study.problem.is_decision:
            self.uncovered_reason = "the image is unbounded"
            self._try(self.samples)
            return
        if not self.first and not unbounded:
            study.optimal(study.image_found)  # so there is nothing that it must take
            self.uncovered_reason = None
            return
        for first in self.first if effort > 1 else ():
            others = self._reduction.extract_elsewhere(
                study.instance, study.image, first, study.other_orders
            )
            for place, found in enumerate(map(self.judged, others)):
                (home,) = self.extracted([first])
                if (found.value, found.fault) != (home.value, home.fault):
                    self._tried["elsewhere", place] = first, found
        steps = _STEPS * (min(effort, 20) if self._target._is_traceable else 16 * bool(effort))
        listing = study.listing(self.reach, _LISTED * effort or _GLANCED, steps or _GLANCE_STEPS)
        self._try(listing.solutions)
        if self._reduction.takes_all and not listing.whole and self.first:
            self._try(self._next_best())
        if listing.whole or self.has_fault():
            self.uncovered_reason = None if listing.whole else "a claim is refuted"
        elif not effort:
            self.uncovered_reason = NOT_TRACED
        elif (traceable := self._target.traceable(self._image)) is None:
            self.uncovered_reason = "there are too many solutions to try"
        elif traceable[0].count <= 60 + 20 * effort:
            gap = PathSearch(study, *traceable).gap(many=bool(listing.solutions))
            self.uncovered_reason = gap and re.sub("^it ", "extract ", gap)
        if self.uncovered_reason is None or self.has_fault():
            return
        self._try(self.samples)
        hopeless = self.uncovered_reason in (TOO_MANY, _TOO_LARGE) and effort <= 2
        if effort and not hopeless and not self.has_fault():
            self._search()

    def _next_best(self) -> list[Any]:
        """A guarantee is tightest on a solution that is nearly optimal, and yet decodes badly."""
        study, found = self._study, list[Any]()
        others = self._target._next_best(self._image, self.first[0], study.rng("next best"))
        with suppress(TooLarge), metered(_STEPS * max(1, min(study.effort, 20))):
            for solution in islice(others, 2 + min(study.effort, 8)):
                found.append(solution)
        return found

    def _search(self) -> None:
        study = self._study

        def reached(solution: Any) -> Value | None:
            return self.extracted([solution])[0].value

        effort = study.effort * (3 if study.settings.thorough else 1)
        starts = self._lifted[:3] or self.first
        found = self._target.search(self._image, starts, reached, study.rng("hunt"), effort)
        self._try(list(filter(self._reaches, self._checked(found))))

    def has_fault(self) -> bool:
        """Whether there is a fault, and nothing more to learn: such as that a right one ties."""
        results = [found for _, found in self._tried.values()]
        faults = sum(bool(it.fault) for it in results)
        return faults > 0 and (self.reach is None or faults > 8 or faults < len(results))

    @property
    def _lifted(self) -> list[Any]:
        fine = (it[0] for it in self._study.lifts if not isinstance(it, UserFault) and it[1])
        return list(filter(self._reaches, fine))

    def _reaches(self, solution: Any) -> bool:
        target = self._target
        return (
            self.reach is None or target.loss(target.value(self._image, solution), self.reach) <= 0
        )

    def _checked(self, solutions: Any) -> Iterator[Any]:
        """These were made to be solutions, and the checker must agree."""
        for solution in solutions:
            insist(
                self._target.adopted(self._image, solution)[1], f"a generated {self._target.noun}"
            )
            yield solution

    def judged(self, returned: object) -> Extraction:
        """The same small thing is often returned again, and is then not checked again."""
        if isinstance(returned, UserFault):
            return Extraction(fault=str(returned))
        try:
            key = marshal.dumps(returned, 2)  # type: ignore[arg-type]
        except ValueError:  # it is not plain data
            return self._extraction(returned)
        if key not in self._judged:
            self._judged[key] = self._extraction(returned)
        return self._judged[key]

    def _extraction(self, returned: object) -> Extraction:
        problem, instance = self._study.problem, self._study.instance
        try:
            solution, report = problem.adopted(instance, returned)
        except UserFault as fault:
            return Extraction(fault=str(fault))
        if not report:
            return Extraction(fault=f"extract returned {problem.shown(solution)}: {report}")
        return Extraction(solution, problem.value(instance, solution))


def _steps_for(study: "ReductionStudy", solutions: int) -> int:
    """To hand so many solutions over, and to check what comes back."""
    bulk = study.target.instance_kind.bulk(study.image.instance)
    return solutions and 300 + solutions * (60 + study.target._steps_to_check * bulk)
