"""Problems whose instances are models themselves, with Boolean, whole and real variables."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from exact.deadlines import deadline_after
from exact.errors import NoOptimum, TooLarge, Undecided
from exact.models import regions
from exact.models.counting import with_clauses
from exact.models.mixed import Trust, optimum, trusting
from exact.models.model import Model, Unbounded, compared
from exact.scheduler import Proof
from instances.documents import member
from instances.errors import InputError
from instances.jsontext import Document
from instances.numbers import plain, rational
from reductions.problems.base import assignments, floating
from reductions.problems.base.interface import Given
from reductions.problems.base.modelled import Modelled
from reductions.problems.base.solution import Finding, Listing, Solution, Value
from reductions.problems.base.watching import Best, Effort, Tell

Point = Mapping[str, Value]
_CONFIRMING = 3_000_000
"""The steps in which `solve` tries to confirm HiGHS's optimum in rationals."""
_LISTED = 6
"""Of a model that has more than clauses, z3 lists at most so many solutions."""


class Mixed(Modelled[Given, Point], _shipped=True):
    """A solution gives each variable an int or a Fraction. Each instance has its own sense."""

    chooses_parts = False
    number = staticmethod(floating.number)

    def __init__(self, maximise: bool = False) -> None:
        self.maximise = maximise

    def oriented(self, instance: Any) -> "Mixed[Given]":
        return type(self)(instance.maximise)

    def adopt(self, returned: object) -> Any:
        if isinstance(returned, Mapping):
            with suppress(InputError):
                return {name: plain(self.number(it)) for name, it in returned.items()}
        return returned

    def solution_json(self, instance: Given, solution: Point) -> Document:
        return {"assignment": assignments.written(solution)}

    def solution_from(self, instance: Given, document: Document) -> Point:
        given = member(document, "assignment", dict)
        return {name: plain(rational(it)) for name, it in given.items()}

    def solve_case(self, instance: Given, time_limit: float | None) -> Solution[Point]:
        """It takes HiGHS's word only where the caller is `trusting`."""
        return self._optimum(instance, time_limit, None)

    def solve_with_highs(self, instance: Given, effort: Effort) -> Solution[Point]:
        """That there is no solution is never said on the word of floats."""
        with trusting(Trust(_CONFIRMING, even_none=False)):
            return self._optimum(instance, effort.time_limit, effort.tell)

    def _optimum(
        self, instance: Given, time_limit: float | None, tell: Tell | None
    ) -> Solution[Point]:
        deadline, model = deadline_after(time_limit), self.model(instance)
        best = Best(model.maximise)
        try:
            values = optimum(
                model, deadline, partial(self._pass_on, instance, model, tell or best.take)
            )
        except Unbounded as found:
            point = self._checked(instance, model, found.args[0])
            value = self.value(instance, point)
            return Solution(point, value, Proof.SOLVER, None, Finding.UNBOUNDED)
        except Undecided as error:
            if best.solution is None or isinstance(error, TooLarge | NoOptimum):
                raise
            return replace(best.solution, bound=model.bound())
        answer = None if values is None else self._checked(instance, model, values)
        return self.concluded(instance, answer, Proof.SOLVER)

    def _reaching(
        self, instance: Given, value: Value, strictly: bool, time_limit: float | None
    ) -> Solution[Any] | None:
        """None if the model may have no optimum, since that must not go unnoticed."""
        model = self.model(instance)
        if not model.is_closed or not regions.is_bounded(model):
            return None
        wanted = model.reaches(value, strictly)
        if not model.is_whole(wanted) and strictly:  # which floats cannot tell from a tie
            return None
        if with_clauses(model).is_clausal:  # MaxSAT finds the optimum sooner
            return None
        question = replace(model, rows=[*model.rows, [wanted]], objective={})
        if (values := optimum(question, deadline_after(time_limit))) is None:
            return Solution(None, 0, Proof.SOLVER, None, Finding.NO)
        answer = self._checked(instance, model, values)
        return Solution(answer, self.value(instance, answer), Proof.CERTIFICATE, None, Finding.YES)

    def listing(self, instance: Given, reach: Value | None, most: int, seconds: float) -> Listing:
        model = self.model(instance)
        if (clausal := with_clauses(model)).is_clausal:
            return self.listing_of(instance, clausal, reach, most, seconds)
        if reach is not None and not self.is_decision:  # z3 is slow to optimise, so a trace does it
            return Listing([], whole=False)
        return self._listed_by_z3(instance, clausal, min(most, _LISTED), seconds)

    def _listed_by_z3(self, instance: Given, model: Model, most: int, seconds: float) -> Listing:
        from exact.models.arithmetic import Space

        found: list[Point] = []
        with suppress(Undecided):
            space = Space(model, deadline_after(seconds))
            while (values := space.find()) is not None:
                if len(found) == most:
                    return Listing(found, whole=False)
                found.append(self._checked(instance, model, values))
                named = model.named.values()
                space.exclude([compared({at: 1}, "==", values.get(at, 0)) for at in named])
            return Listing(found, whole=True)
        return Listing(found, whole=False)


def with_optimum(found: Solution[Any]) -> Solution[Any]:
    """The solution, unless it is unbounded: that is mostly a missing constraint, and no verdict."""
    if found.finding is Finding.UNBOUNDED:
        raise NoOptimum("the objective is unbounded; perhaps a variable lacks a bound")
    return found
