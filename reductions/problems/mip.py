"""Mixed integer programming, in exact rationals."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from checkers.programs import check_point, objective_value
from exact.models.model import Model, Range, Unbounded
from exact.scheduler import Proof
from instances.documents import member
from instances.errors import InputError
from instances.jsontext import Document
from instances.mip import Mip
from instances.numbers import ONE, plain, rational
from reductions.problems.base import assignments, floating
from reductions.problems.base.modelled import Modelled, judged_by
from reductions.problems.base.solution import Finding, Solution, Value
from reductions.problems.base.watching import Effort

Point = Mapping[str, Value]


class MipProblem(Modelled[Mip, Point], _shipped=True):
    """A solution gives each variable an int or a Fraction. Each program has its own sense."""

    name, kind, chooses_parts = "mip", Mip, False
    check, value = judged_by(check_point), judged_by(objective_value)
    number = staticmethod(floating.number)

    def __init__(self, maximise: bool = False) -> None:
        self.maximise = maximise

    def oriented(self, instance: Mip) -> "MipProblem":
        return MipProblem(instance.maximise)

    def adopt(self, returned: object) -> Any:
        if isinstance(returned, Mapping):
            with suppress(InputError):
                return {name: plain(self.number(it)) for name, it in returned.items()}
        return returned

    def tolerance(self, instance: Mip, value: Value) -> Value:
        return floating.tolerance(
            value, instance.rounded, (instance.constant, *instance.objective.values())
        )

    def model(self, instance: Mip) -> Model:
        model = Model(instance.maximise, constant=instance.constant)
        for name, *within in instance.variables:
            model.variable(name, None if within == [0, 1, True] else Range(*within))  # type: ignore[arg-type]
        for terms, sense, right, _ in instance.rows:
            model.require({model.named[name]: it for name, it in terms.items()}, sense, right)
        model.objective = {model.named[name]: it for name, it in instance.objective.items()}
        return model

    def _guesses(self, instance: Mip) -> Iterable[Point]:
        """Each variable as near to 0 as its bounds allow."""
        columns = instance.variables
        yield {it.name: max(it.low or 0, 0) + min(it.high or 0, 0) for it in columns}

    def _search(self, instance: Mip, effort: Effort) -> Solution[Point]:
        """An optimum by z3, with no floats; or the finding that it is infeasible or unbounded."""
        try:
            return super()._search(instance, effort)
        except Unbounded as found:
            point = self._checked(instance, self.model(instance), found.args[0])
            return Solution(
                point, self.value(instance, point), Proof.SOLVER, None, Finding.UNBOUNDED
            )

    def solution_json(self, instance: Mip, solution: Point) -> Document:
        return {"assignment": assignments.written(solution)}

    def solution_from(self, instance: Mip, document: Document) -> Point:
        given = member(document, "assignment", dict)
        return {name: plain(rational(it)) for name, it in given.items()}

    def handed(self, instance: Mip, solution: Point) -> Point:
        """A continuous variable is a Fraction even where it is whole, as it is when traced."""
        columns = instance.variables
        return {it.name: solution[it.name] * (1 if it.integer else ONE) for it in columns}


PROBLEM = MipProblem()
