"""A user's problem that is stated by `constraints`.

The user's code runs once for each instance, and gives an instance of a shipped problem. That one
then solves, checks, lists and traces. The user's own `check` and `value` are second opinions.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from typing import Any, NamedTuple

from checkers.report import Report
from exact.errors import TooLarge
from exact.models.model import Model
from exact.scheduler import Proof
from instances.errors import InputError
from instances.jsontext import Document
from instances.kinds.kind import Image
from instances.numbers import magnitude, text
from instances.rng import Rng
from reductions.problems import source_problem
from reductions.problems.base import assignments
from reductions.problems.base.interface import Problem
from reductions.problems.base.mixed import Mixed, with_optimum
from reductions.problems.base.modelled import Modelled
from reductions.problems.base.solution import Listing, Solution, Value
from reductions.problems.base.watching import Effort
from reductions.tracing.runs import Named, SymbolicSolution
from reductions.usercode.guarded import GuardedProblem, Invoke

_REMEMBERED = 4


class _Stated(NamedTuple):
    """The shipped problem and its instance; the `image` translates the names in a solution."""

    problem: Modelled[Any, Any]
    model: Any
    image: Image


class StatedProblem(GuardedProblem, _shipped=True):
    """A solution gives every variable of the model a number, by the user's name for it."""

    _is_traceable = True

    def __init__(self, problem: Problem[Any, Any], invoke: Invoke) -> None:
        super().__init__(problem, invoke)
        self._recent: list[tuple[Any, _Stated]] = []

    def check(self, instance: Any, solution: Any) -> Report:
        return self.adopted(instance, solution)[1]

    def adopted(self, instance: Any, returned: object) -> tuple[Any, Report]:
        problem, model, image = self._stated(instance)
        ours, report = problem.adopted(model, image.ours(self.adopt(returned)))
        solution = image.theirs(ours)
        if all(it.condition not in ("assignment", "sort") for it in report.violations):
            self._compare_checks(instance, solution, report)
        return solution, report

    def value(self, instance: Any, solution: Any) -> Value:
        if self.is_decision:
            return 1
        problem, model, image = self._stated(instance)
        value = problem.value(model, image.ours(solution))
        self._compare_values(instance, solution, value)
        return value

    def solve(self, instance: Any, time_limit: float | None = None) -> Solution[Any]:
        problem, model, _ = self._stated(instance)
        if isinstance(problem, Mixed):
            found = problem.solve_with_highs(model, Effort(time_limit=time_limit))
        else:
            found = problem.solve(model, time_limit)
        return self._theirs(instance, found)

    def solve_case(self, instance: Any, time_limit: float | None) -> Solution[Any]:
        problem, model, _ = self._solvable(instance)
        return self._theirs(instance, with_optimum(problem.solve_case(model, time_limit)))

    def _steps_to_state(self, instance: Any) -> int:
        problem, model, _ = self._stated(instance)
        return 1000 + 20 * problem.instance_kind.bulk(model)

    def _reaching(
        self, instance: Any, value: Value, strictly: bool, time_limit: float | None
    ) -> Solution[Any] | None:
        """A `value` of the user's is to be compared at the optimum."""
        if self._problem._defines("value"):
            return None
        problem, model, _ = self._solvable(instance)
        found = problem._reaching(model, value, strictly, time_limit)
        return found and self._theirs(instance, found)

    def listing(self, instance: Any, reach: Value | None, most: int, seconds: float) -> Listing:
        problem, model, image = self._stated(instance)
        found, whole = problem.listing(model, reach, most, seconds)
        return Listing(list(self._checked(instance, map(image.theirs, found))), whole)

    def some_solutions(self, instance: Any) -> Sequence[Any]:
        problem, model, image = self._stated(instance)
        return list(self._checked(instance, map(image.theirs, problem.some_solutions(model))))

    def to_lift(self, instance: Any, best: Any, rng: Rng) -> Iterable[Any]:
        if self._problem._defines("to_lift"):
            return super().to_lift(instance, best, rng)
        return Problem.to_lift(self, instance, best, rng)

    def combinations(self, instance: Any) -> None:
        return None

    def traceable(self, instance: Any) -> tuple[Model, SymbolicSolution] | None:
        problem, model, image = self._stated(instance)
        if (found := problem.traceable(model)) is None or image.names is None:
            return found
        ours, named = found
        if not isinstance(named, Named):
            return None
        theirs = replace(ours, decode=lambda values: image.theirs(ours.solution(values)))
        return theirs, replace(named, variables=image.theirs(named.variables))

    def handed(self, instance: Any, solution: Any) -> Any:
        problem, model, image = self._stated(instance)
        return image.theirs(problem.handed(model, image.ours(solution)))

    def tolerance(self, instance: Any, value: Value) -> Value:
        problem, model, _ = self._stated(instance)
        return problem.tolerance(model, value)

    def solution_json(self, instance: Any, solution: Any) -> Document:
        if self._problem._defines("solution_json"):
            return super().solution_json(instance, solution)
        return {"assignment": assignments.written(solution)}

    def solution_from(self, instance: Any, document: Document) -> Any:
        problem, model, image = self._stated(instance)
        return image.theirs(problem.solution_from(model, document))

    def _stated(self, instance: Any) -> _Stated:
        for known, stated in self._recent:
            if known is instance:
                return stated
        language, image = self._ask("constraints", deepcopy(instance))
        stated = _Stated(source_problem(language), image.instance, image)  # type: ignore[arg-type]
        self._recent = [(instance, stated), *self._recent[: _REMEMBERED - 1]]
        return stated

    def _solvable(self, instance: Any) -> _Stated:
        stated = self._stated(instance)
        kind = stated.problem.instance_kind
        if stated.image.overflow is not None:
            raise TooLarge(stated.image.overflow)
        if kind.most is not None and (size := kind.size(stated.model)) > kind.most:
            raise TooLarge(f"its model has {size:,} {kind.unit}, and {kind.most:,} are solved")
        return stated

    def _theirs(self, instance: Any, found: Solution[Any]) -> Solution[Any]:
        """A result for the model, as one for the instance."""
        answer = None
        if found.exists:
            (answer,) = self._checked(instance, [self._stated(instance).image.theirs(found.answer)])
        if self.is_decision:
            return self.concluded(instance, answer, found.proof or Proof.CERTIFICATE)
        if found.finding is None:
            self._compare_values(instance, answer, found.value, is_best=found.proof is not None)
        return replace(found, answer=answer)

    def _checked(self, instance: Any, solutions: Iterable[Any]) -> Iterator[Any]:
        for solution in solutions:
            self._compare_checks(instance, solution, Report())
            yield solution

    def _compare_checks(self, instance: Any, solution: Any, report: Report) -> None:
        if not self._problem._defines("check"):
            return
        theirs = super().check(instance, self.handed(instance, solution))
        if report and not theirs:
            raise self._disagreement(
                "check", f"its constraints allow {self.shown(solution)}", theirs
            )
        if theirs and not report:
            raise self._disagreement("check", f"check allows {self.shown(solution)}", report)

    def _compare_values(
        self, instance: Any, solution: Any, value: Value, is_best: bool = False
    ) -> None:
        if not self._problem._defines("value"):
            return
        theirs = super().value(instance, self.handed(instance, solution))
        if magnitude(theirs - value) <= self.tolerance(instance, value):
            return
        if is_best or not self._is_slack(instance, solution, theirs):
            worth = f"{self.shown(solution)} has the objective {text(value)}"
            raise self._disagreement("value", worth, f"value gives {text(theirs)}")

    def _is_slack(self, instance: Any, solution: Mapping[Any, Value], theirs: Value) -> bool:
        """Whether the objective has the user's value once its own variables are as good as can be.

        A variable such as a makespan is only bounded by the others, and may lie above that bound.
        """
        from exact.models.arithmetic import Space

        problem, stated, _ = self._stated(instance)
        if not isinstance(problem, Mixed):
            return False
        model = problem.model(stated)
        for name, at in model.named.items():
            if at not in model.ranges or at not in model.objective:
                model.require({at: 1}, "==", solution[name])
        best = Space(model).best()
        return best is not None and model.value(best) == theirs

    def _disagreement(self, method: str, one: str, other: object) -> InputError:
        reason = f"{one}, but {other}"
        return InputError(f"{self.name}: constraints and {method} disagree: {reason}")
