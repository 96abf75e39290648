"""Problems that state their solutions as a `Model`, from which solving and tracing follow."""

import math
import time
from abc import abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import closing, suppress
from math import prod
from typing import Any

from checkers.report import Report, rejected
from exact.deadlines import deadline_after, time_left
from exact.errors import SolverError, Undecided, insist
from exact.models.model import Model, Values
from exact.scheduler import Proof
from hardmarket.problems.base.assignments import check_ranges
from hardmarket.problems.base.interface import Given, Problem
from hardmarket.problems.base.solution import Answer, Solution, Value
from hardmarket.problems.base.target import Listing
from hardmarket.tracing.runs import Dress, Named

_FEW, _SOME = 64, 2048
"""Up to so many candidates, brute force solves an instance; and lists one that has no clauses."""
_GRACE = 0.5


class Modelled(Problem[Given, Answer]):
    """`check` and `value` should not go through the model: each answer is judged by them.

    With `has_close_relaxation`, an instance that MaxSAT does not settle at once goes to HiGHS.
    """

    has_close_relaxation = False

    @abstractmethod
    def model(self, instance: Given) -> Model:
        """Every solution, with its value."""

    def solve(self, instance: Given, time_limit: float | None = None) -> Solution[Answer]:
        """An optimal solution; or for a decision, yes with a solution or no.

        Exact, and exponential in the worst case. At the time limit an optimisation gives some
        solution with no `proof`, if it has found one, and otherwise it raises Undecided.
        """
        from exact.models import linear

        deadline = deadline_after(time_limit)
        if not self.has_close_relaxation or not linear.fits(model := self.model(instance)):
            return self.solve_model(instance, time_limit)
        first = None
        with suppress(Undecided):
            first = self.solve_model(
                instance, min(_GRACE, math.inf if time_limit is None else time_limit)
            )
        if first is None:  # whether there is any solution is for the SAT solver to say
            return self.solve_model(instance, time_left(deadline))
        if first.proof is None:
            with suppress(Undecided):
                values, optimal = linear.best(model, deadline)
                found = self.concluded(
                    instance, self._checked(instance, model, values), Proof.SOLVER
                )
                if self.loss(found.value, first.value) <= 0:
                    return found if optimal else Solution(found.answer, found.value, None)
        return first

    def solve_case(self, instance: Given, time_limit: float | None) -> Solution[Answer]:
        """No verdict on a reduction rests on floats."""
        solve = self.solve_model if self.has_close_relaxation else self.solve
        return solve(instance, time_limit)

    def solve_model(self, instance: Given, time_limit: float | None) -> Solution[Answer]:
        """What `solve` does, for a subclass that has a better way for some instances."""
        if self._candidates_within(instance, _FEW):
            return Problem.solve(self, instance)
        deadline, model = deadline_after(time_limit), self.model(instance)
        try:
            values = _best(model, deadline)
        except Undecided:
            if self.is_decision or (values := _any(model)) is None:
                raise
            answer = self._checked(instance, model, values)
            return Solution(answer, self.value(instance, answer), None)
        found = None if values is None else self._checked(instance, model, values)
        return self.concluded(instance, found, Proof.SOLVER)

    def listing(self, instance: Given, reach: Value | None, most: int, seconds: float) -> Listing:
        if self._candidates_within(instance, _FEW):
            return Problem.listing(self, instance, reach, most, seconds)
        if (model := self.model(instance)).is_clausal:
            return self.listing_of(instance, model, reach, most, seconds)
        if self._candidates_within(instance, _SOME):
            return Problem.listing(self, instance, reach, most, seconds)
        return Listing([], whole=False)

    def listing_of(
        self, instance: Given, model: Model, reach: Value | None, most: int, seconds: float
    ) -> Listing:
        """The `listing` of a model of clauses."""
        from exact.models.clausal import ranked

        found: list[Answer] = []
        with suppress(Undecided), closing(ranked(model, time.monotonic() + seconds)) as solutions:
            for values in solutions:
                if (
                    reach is not None
                    and not self.is_decision
                    and not model.reaches(reach).holds(values)
                ):
                    break
                if len(found) == most:
                    return Listing(found, whole=False)
                found.append(self._checked(instance, model, values))
            return Listing(found, whole=True)
        return Listing(found, whole=False)

    def traceable(self, instance: Given) -> tuple[Model, Dress] | None:
        model = self.model(instance)
        return None if model.decode or model.cuts else (model, Named.of(model))

    def some_solutions(self, instance: Given) -> Sequence[Answer]:
        return self.listing(instance, None, 48, _GRACE).solutions

    def _candidates_within(self, instance: Given, most: int) -> bool:
        ranges = self._ranges(instance)
        return ranges is not None and len(ranges) < 64 and prod(map(len, ranges.values())) <= most

    def _checked(self, instance: Given, model: Model, values: Values) -> Answer:
        answer, report = self.adopted(instance, model.solution(values))
        insist(report, f"the solver's {self.noun}")
        if model.objective and self.value(instance, answer) != model.value(values):
            raise SolverError(f"the {self.noun} is not worth what the solver counted")
        return answer


class Choosing(Modelled[Given, Mapping[Any, int]]):
    """A solution gives each of some things a 0 or a 1."""

    @abstractmethod
    def things(self, instance: Given) -> Iterable[Any]:
        """What is chosen from."""

    @abstractmethod
    def constrain(self, instance: Given, model: Model, chosen: Mapping[Any, int]) -> None:
        """State the solutions and their value in the model, whose variables are `chosen`."""

    def fault(self, instance: Given, chosen: Mapping[Any, int]) -> str | None:
        """Why this choice is no solution; None if it is one."""
        return None

    def choices(self, instance: Given) -> Mapping[Any, Collection[int]]:
        return dict.fromkeys(self.things(instance), (0, 1))

    def check(self, instance: Given, solution: Mapping[Any, int]) -> Report:
        if not (report := check_ranges(self.choices(instance), solution)):
            return report
        return rejected(self.name, it) if (it := self.fault(instance, solution)) else report

    def model(self, instance: Given) -> Model:
        model = Model(self.maximise)
        self.constrain(instance, model, {it: model.variable(it) for it in self.things(instance)})
        return model


def _best(model: Model, deadline: float | None) -> Values | None:
    from exact.models.arithmetic import Space
    from exact.models.clausal import ranked

    if not model.is_clausal:
        return Space(model, deadline).best()
    with closing(ranked(model, deadline, first_only=True)) as solutions:
        return next(solutions, None)


def _any(model: Model) -> Values | None:
    from exact.models.arithmetic import Space
    from exact.models.clausal import ranked

    deadline = time.monotonic() + _GRACE
    if not model.is_clausal:
        return Space(model, deadline).find()
    with closing(ranked(model, deadline, any_order=True)) as solutions:
        return next(solutions, None)
