"""Mixed integer programming, in exact rationals."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from checkers.report import Report, rejected
from exact.models.model import Model, Range, Unbounded
from exact.scheduler import Proof
from instances.documents import member
from instances.errors import InputError, quoted
from instances.jsontext import Document
from instances.mip import Mip
from instances.numbers import ONE, plain, rational, text
from reductions.problems.base import assignments
from reductions.problems.base.floating import Floating
from reductions.problems.base.solution import Finding, Solution, Value
from reductions.problems.base.watching import Tell

Point = Mapping[str, Value]


class MipProblem(Floating[Mip]):
    """A solution gives each variable an int or a Fraction. Each program has its own sense."""

    name, kind = "mip", Mip

    def __init__(self, maximise: bool = False) -> None:
        self.maximise = maximise

    def oriented(self, instance: Mip) -> "MipProblem":
        return MipProblem(instance.maximise)

    def adopt(self, returned: object) -> Any:
        if isinstance(returned, Mapping):
            with suppress(InputError):
                return {name: plain(self.number(it)) for name, it in returned.items()}
        return returned

    def check(self, instance: Mip, solution: Point) -> Report:
        if not isinstance(solution, Mapping):
            return rejected("assignment", f"expected a number by name, found {quoted(solution)}")
        for name, low, high, integer in instance.variables:
            if (value := solution.get(name)) is None or not isinstance(value, Value):
                return rejected("assignment", f"{quoted(name)} has no exact value")
            if (low is not None and value < low) or (high is not None and value > high):
                return rejected("bound", f"{name} is {text(value)}, outside its bounds")
            if integer and value.denominator != 1:
                return rejected("integer", f"{name} is {text(value)}, which is not whole")
        for name in sorted(solution.keys() - {it.name for it in instance.variables}, key=str):
            return rejected("assignment", f"{quoted(name)} is not in the instance")
        for number, (terms, sense, right, name) in enumerate(instance.rows, 1):
            left = _sum(terms, solution)
            if not {"<=": left <= right, ">=": left >= right, "==": left == right}[sense]:
                broken = f"needs {sense} {text(right)}, and its left side is {text(left)}"
                return rejected("row", f"row {name or number} {broken}")
        return Report()

    def value(self, instance: Mip, solution: Point) -> Value:
        return plain(instance.constant + _sum(instance.objective, solution))

    def coefficients(self, instance: Mip) -> Iterable[Value]:
        return (instance.constant, *instance.objective.values())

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

    def _search(
        self, instance: Mip, method: str, time_limit: float | None, tell: Tell | None
    ) -> Solution[Point]:
        """An optimum by z3, with no floats; or the finding that it is infeasible or unbounded."""
        try:
            return super()._search(instance, method, time_limit, tell)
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


def _sum(terms: Mapping[str, Value], point: Point) -> Value:
    return sum(it * point[name] for name, it in terms.items())


PROBLEM = MipProblem()
