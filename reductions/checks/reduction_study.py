"""An instance under a reduction: its image, and the two optima."""

import re
import time
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, suppress
from enum import Enum
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, ClassVar, TypeVar

from checkers.report import Report
from exact.errors import NoOptimum, TooLarge, Undecided
from exact.models.mixed import Trust, trusting
from exact.scheduler import Proof
from exact.work import metered, spend
from instances.errors import InputError
from instances.jsontext import Document
from instances.kinds.kind import Image
from instances.numbers import magnitude, text
from reductions.checks.bound import BoundReduction
from reductions.checks.cases import planted_answer
from reductions.checks.way_back import WayBack
from reductions.claims.settings import RunSettings
from reductions.claims.study import FULL_EFFORT, CameFrom, Form, Study, figure, remembered
from reductions.problems.base.interface import MOST_COMBINATIONS, Problem
from reductions.problems.base.solution import Finding, Listing, Solution, Value
from reductions.reduction import proof_of
from reductions.usercode.calling import UserFault
from reductions.usercode.guarded import SOLVE_SECONDS, own_part
from reductions.usercode.lines import Lines, watching_lines

T = TypeVar("T")

SOLVE_STEPS = {CameFrom.LISTED: 1_000_000, CameFrom.COMPOSED: 100_000, CameFrom.SHRUNK: 4_000_000}
"""A metered solve that takes more steps is too large. The thorough run has ten times as many."""
MOST_LINES = 2_000_000
"""So is an instance on which a function of the reduction runs more lines, unless it is tiny."""
_ENDLESS_LINES = 20_000_000
_TINY, _TINY_NUMBER = 8, re.compile(r"\d{3}")
"""A tiny instance has up to so many vertices or the like, and no number of three digits."""
_CALL_STEPS = 500
_LARGE = 150
"""Past this many goods or variables, an image has few lifts and is left out of a counterexample."""

IGNORES_OUTCOME = (
    "extract gave the same solution whatever it was given, on every instance: if it ignores the "
    "image's solution, it is a solver and not a way back"
)


class Standing(Enum):
    """An instance was checked, or left out; or its image was past a size, or a solve too long."""

    CHECKED, LEFT_OUT, OVERSIZE, UNSOLVED = range(4)


class ReductionStudy(Study[Any]):
    """The two optima come from solvers that share no model: each sees only its own instance.

    A function of the reduction that fails raises UserFault. For a search, the checks record the
    `standing`, and as `closeness` how near the instance came to a fault, from 0.
    """

    under_test: ClassVar[BoundReduction]
    is_watched = True
    """False saves time where `extract` calls no code of a user's, and so has none to be read."""

    def __init__(self, instance: Any, settings: RunSettings, effort: int = FULL_EFFORT) -> None:
        super().__init__(instance, settings, effort)
        self.reduction = self.resolved(settings)
        self.declared = self.reduction.declared
        self.problem = self.reduction.source.oriented(instance)
        self._dues: dict[Value, Value] = {}
        self.standing = Standing.CHECKED
        self.closeness: float | None = None
        self.trust: Trust | None = Trust()

    @classmethod
    def of(cls, tested: BoundReduction) -> type["ReductionStudy"]:
        """The study of this reduction."""
        return tested.memory.setdefault(cls, type(cls.__name__, (cls,), {"under_test": tested}))  # type: ignore[no-any-return]

    @classmethod
    def resolved(cls, settings: Any) -> BoundReduction:
        """The reduction under test."""
        return cls.under_test

    @classmethod
    def form(cls, settings: RunSettings) -> Form:
        problem = cls.resolved(settings).source
        return Form(
            problem.kind, problem.to_json, problem.from_json, problem.smaller, problem._redrawn
        )

    @cached_property
    @remembered
    def applies(self) -> bool:
        """Whether the reduction claims anything of this instance."""
        return self.reduction.applies(self.instance)

    @cached_property
    @remembered
    def forwarded(self) -> Image | UserFault:
        """The image, or why there is none."""
        try:
            image = self.reduction.forward(self.instance)
        except UserFault as fault:
            return fault
        except TooLarge:
            self.standing = Standing.OVERSIZE
            raise
        spend(2 * _CALL_STEPS + 20 * self.reduction.target.instance_kind.bulk(image.instance))
        return image

    @cached_property
    def lines(self) -> Lines | None:
        """A function that does not end on a tiny instance leaves the run undecided."""
        if not self.is_metered:
            return None
        tiny = self.size() <= _TINY and not _TINY_NUMBER.search(self.content)
        if tiny and len(self.content) < 1000 and not self._instance_traits():
            return Lines(_ENDLESS_LINES, must_end=True)
        return Lines(MOST_LINES * (10 if self.settings.thorough else 1))

    def observed(self) -> AbstractContextManager[object]:
        return watching_lines(self.lines)

    def traits(self) -> set[str]:
        """A fixed case or a given one refutes whatever it has, but for floats in its image."""
        traits = self._instance_traits()
        if self.came_from is not CameFrom.GIVEN and self.is_metered:
            with suppress(Undecided, InputError), self.observed():
                if self.applies and getattr(self.forwarded, "overflow", None):
                    traits.add("huge")
        return traits

    def size(self) -> int:
        return self.reduction.source.instance_kind.size(self.instance)

    def leave_out(self) -> None:
        self.standing = Standing.LEFT_OUT

    def come_close(self, closeness: Value) -> None:
        """Record how near a case came to failing."""
        near = float(min(closeness, 10**9))
        self.closeness = near if self.closeness is None else min(near, self.closeness)

    def listing(self, reach: Value | None, most: int, steps: int) -> Listing:
        """Solutions of the image, for as long as the steps last."""
        began = time.monotonic()
        with metered(steps):
            found = self.target.listing(self.image.instance, reach, most, SOLVE_SECONDS)
        if not found.whole and time.monotonic() - began > SOLVE_SECONDS:
            raise Undecided(f"time limit: listing solutions took over {SOLVE_SECONDS:g} s")
        return found

    @classmethod
    def is_oversize(cls, settings: RunSettings, instance: Any) -> bool:
        """Whether a fixed case has an image past the size that is solved."""
        study = cls(instance, settings)
        study.came_from, study.is_metered, known = CameFrom.LISTED, True, study.reduction.memory
        if (key := ("oversize", study.content)) not in known:
            with suppress(Undecided, UserFault), study.observed():
                if not study.problem.outside(instance) and study.applies:
                    study.require_solvable_size()
            known[key] = study.standing is Standing.OVERSIZE
        return bool(known[key])

    def require_solvable_size(self) -> None:
        """Raise TooLarge for an image past its kind's limit."""
        kind = self.target.instance_kind
        if kind.most is not None and (size := kind.size(self.image.instance)) > kind.most:
            self.standing = Standing.OVERSIZE
            limit = f"and the most that is solved is {kind.most:,}"
            raise TooLarge(f"the image is too large: it has {size:,} {kind.unit}, {limit}")

    @property
    def image(self) -> Image:
        """What `forward` gave."""
        if isinstance(self.forwarded, UserFault):
            raise self.forwarded
        return self.forwarded

    @cached_property
    def target(self) -> Problem[Any, Any]:
        """The image's problem."""
        return self.reduction.target.oriented(self.image.instance)

    @cached_property
    def planted(self) -> list[Any]:
        """The solution that is optimal by construction, if there is one."""
        return planted_answer(self.reduction.source, self.instance, self.settings.seed)

    @property
    def is_unsolved(self) -> bool:
        """Whether the image is not solved, since the lift of a planted solution will do."""
        return bool(self.planted and self.declared.lift and self.declared.optimum)

    @property
    def is_inexpressible(self) -> bool:
        """Whether the instance has no solution to be optimal, while every image has one."""
        solvable = self.reduction.target.always_solvable
        return solvable and not self.problem.is_decision and not self.best.exists

    def with_image(self, image: Image) -> "ReductionStudy":
        """The same instance under another image that `forward` gave."""
        twin = type(self)(self.instance, self.settings, min(self.effort, 1))
        twin.came_from, twin.is_metered = self.came_from, self.is_metered
        twin.forwarded, twin.best, twin.trust = image, self.best, self.trust
        return twin

    @cached_property
    def in_rationals(self) -> "ReductionStudy":
        """The same instance and image, with the most work for each solve, and no word of HiGHS."""
        twin = type(self)(self.instance, self.settings, self.effort)
        twin.came_from = CameFrom.SHRUNK if self.is_metered else self.came_from
        twin.is_metered, twin.forwarded, twin.trust = self.is_metered, self.forwarded, None
        return twin

    @cached_property
    @remembered
    def best(self) -> Solution[Any]:
        """The best solution found. That a user's planted one is optimal is only the user's word."""
        for answer in self.planted:
            own = own_part(self.reduction.source, guarded_too=True) is not None
            return self.problem.concluded(
                self.instance, answer, Proof.SOLVER if own else Proof.CERTIFICATE
            )
        return self._solved(self.problem, self.instance, "instance")

    @cached_property
    @remembered
    def image_best(self) -> Solution[Any]:
        """The best solution found of the image."""
        self.require_solvable_size()
        return self._solved(self.target, self.image.instance, "image")

    @cached_property
    @remembered
    def image_found(self) -> Solution[Any]:
        """`image_best`; or with a bound, perhaps any solution that reaches it."""
        if self.declared.bound is None or self.reduction.origin.best_only:
            return self.image_best
        return self.reaching(self.bound)

    def reaching(self, value: Value, *, strictly: bool = False) -> Solution[Any]:
        """Whether the image has a solution that reaches the value; or else `image_best`."""
        self.require_solvable_size()
        target, image = self.target, self.image.instance
        if "image_best" in vars(self) or target.tolerance(image, value):
            return self.image_best
        spend(0 if "image_found" in vars(self) else target._steps_to_state(image))
        found = self._within_limits(partial(target._reaching, image, value, strictly), "image")
        return self.image_best if found is None else found

    @cached_property
    def gap(self) -> Value:
        """Call `gap`."""
        return self.reduction.gap(self.instance)

    @cached_property
    def bound(self) -> Value:
        """Call `bound`."""
        return self.reduction.bound(self.instance)

    def stands_for(self, value: Value) -> Value:
        """Call `optimum`."""
        if value not in self._dues:
            self._dues[value] = self.reduction.optimum(self.instance, value)
        return self._dues[value]

    def covers(self, value: Value) -> bool:
        """Call `complete`, if there is one."""
        return self.reduction.complete(self.instance, value)

    def slack(self, value: Value, needed: Value) -> Value:
        """By how much a value of the image is better than is needed; 0 if the two tie."""
        gain = -self.target.loss(value, needed)
        return 0 if magnitude(gain) <= self.target.tolerance(self.image.instance, needed) else gain

    @cached_property
    def solutions(self) -> list[tuple[Any, Value]]:
        """Solutions to lift, the best one first, each with its value."""
        if not self.best.exists:
            return []
        best = self.best.answer
        found = [best, *self.problem.to_lift(self.instance, best, self.rng("solutions"))]
        kept = list({repr(it): it for it in found}.values())[: 3 if self._is_large else None]
        return [(it, self.problem.value(self.instance, it)) for it in kept]

    @cached_property
    def lifts(self) -> list[tuple[Any, Report] | UserFault]:
        """What `lift` made of each of the `solutions`.

        `extract` sees an optimal solution first, while `lift` has remembered nothing for it.
        """
        done: list[tuple[Any, Report] | UserFault] = []
        if self.declared.extract is not None and not self.is_unsolved:
            with suppress(Undecided, UserFault):
                self.way_back.extracted(self.way_back.first)
        for solution, _ in self.solutions if self.declared.lift else ():
            try:
                done.append(self.reduction.lift(self.instance, self.image, solution))
            except UserFault as fault:
                done.append(fault)
        return done

    @cached_property
    def way_back(self) -> WayBack:
        """What `extract` does with the image's solutions."""
        return WayBack(self)

    def provenance(self, stated: Document) -> Document:
        """An image's provenance, with the `bound`, or `optimum` as `offset` + `slope` × value.

        What the last step of a chain has `stated` of those is about that step alone.
        """
        if not self.reduction.origin.is_one_step:
            stated = {key: it for key, it in stated.items() if key not in ("offset", "slope")}
        if self.declared.bound is not None:
            return stated | {"bound": text(self.bound)}
        if self.declared.optimum is not None and proof_of(self.declared) is None:
            with suppress(UserFault):  # it need not take values that no solution has
                offset, slope = self.stands_for(0), self.stands_for(1) - self.stands_for(0)
                if all(self.stands_for(it) == offset + slope * it for it in (2, 7, 1000)):
                    exact = {"exact": False} if self.declared.complete else {}
                    return stated | {"offset": text(offset), "slope": text(slope)} | exact
        return stated

    def summary(self) -> Mapping[str, Fraction | int | str]:
        sizes = {key: len(it) for key, it in self.document().items() if isinstance(it, list)}
        figures = sizes | {_name(self.problem): _figure(self.best)}
        if self.problem.outside(self.instance) or self.is_unsolved or not self.applies:
            return figures
        with suppress(UserFault):
            name = _name(self.target)
            return figures | {
                f"target_{name}" if name in _PLAIN else name: _figure(self.image_best)
            }
        return figures

    def evidence(self, witness: Any) -> Document:
        """The image, unless it is large; and the solution of it that shows the fault."""
        names, found = self.reduction.target.json_names, dict[str, Any]()
        if witness is not None or isinstance(vars(self).get("forwarded"), Image):
            if witness is not None:
                found[names[1]] = self.target.solution_json(self.image.instance, witness)
            with suppress(InputError):  # a user's own target may have no JSON
                found |= (
                    {} if self._is_large else {names[0]: self.target.to_json(self.image.instance)}
                )
        drawn = self.reduction.source._round_of(self.instance)
        return found | ({} if drawn is None else {"drawn": list(drawn)})

    def doubts(self) -> Mapping[str, bool]:
        """The optimal solutions of one given image may well all stand for the same."""
        should_vary = "way_back" in vars(self) and (self.reduction.takes_all or self.is_metered)
        tried = self.way_back.results if should_vary else []
        given = [repr(it.solution) for it in tried if it.value is not None]
        dropped = dict.fromkeys(self.reduction.origin.dropped, True)
        return dropped | ({IGNORES_OUTCOME: len(set(given)) == 1} if len(given) > 2 else {})

    def _instance_traits(self) -> set[str]:
        if self.came_from in (CameFrom.GIVEN, CameFrom.LISTED):
            return set()
        return self.reduction.composer.traits_of(self.instance)

    def _solved(self, problem: Problem[Any, Any], instance: Any, what: str) -> Solution[Any]:
        if self.is_metered and (count := problem.combinations(instance) or 0) > MOST_COMBINATIONS:
            raise TooLarge(f"the {what} is too large: brute force would try {count:,} solutions")
        spend(problem._steps_to_state(instance))
        return self._within_limits(partial(problem.solve_case, instance), what)

    def _within_limits(self, solve: Callable[[float | None], T], what: str) -> T:
        """The clock only keeps a solve from running for ever. If it does, the case is undecided."""
        limit, scale = self.settings.time_limit, 10 if self.settings.thorough else 1
        try:
            with trusting(self.trust):
                if not self.is_metered:
                    bounded = limit is None and what == "image"  # nobody knows how hard an image is
                    return solve(SOLVE_SECONDS if bounded else limit)
                with metered(SOLVE_STEPS[self.came_from] * scale):
                    return solve(SOLVE_SECONDS * scale if limit is None else limit)
        except TooLarge as error:
            raise TooLarge(f"the {what} is too large: {error}") from None
        except NoOptimum as error:
            raise NoOptimum(f"the {what} has no optimum: {error}") from None

    @property
    def other_orders(self) -> int:
        """In how many more orders of sets to call a function. Many instances need only one."""
        return 3 if self.came_from is CameFrom.GIVEN else 1

    @property
    def _is_large(self) -> bool:
        return self.reduction.target.instance_kind.size(self.image.instance) > _LARGE


_PLAIN = ("answer", "optimum")


def _name(problem: Problem[Any, Any]) -> str:
    return "answer" if problem.is_decision else problem.figure


def _figure(solution: Solution[Any]) -> Fraction | int | str:
    return str(solution.finding) if isinstance(solution.finding, Finding) else figure(solution)
