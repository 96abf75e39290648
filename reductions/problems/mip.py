"""Mixed integer programming, in exact rationals."""

from collections.abc import Callable, Iterable

from checkers.programs import check_point, objective_value
from exact.models.model import Model, Range, Unbounded, Values
from exact.scheduler import Proof
from instances.mip import Mip
from instances.numbers import ONE
from reductions.problems.base import floating
from reductions.problems.base.mixed import Mixed, Point
from reductions.problems.base.modelled import judged_by
from reductions.problems.base.solution import Finding, Solution, Value
from reductions.problems.base.watching import Effort


class MipProblem(Mixed[Mip], _shipped=True):
    """A program may be infeasible or unbounded, and a reduction must then keep that."""

    name, kind = "mip", Mip
    check, value = judged_by(check_point), judged_by(objective_value)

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

    def _propose(self, instance: Mip, offer: Callable[[Point], object]) -> Solution[Point] | None:
        """HiGHS's solutions. Its last one is optimal if z3 finds that none is better."""
        from exact.models.arithmetic import Space
        from exact.proposals.programs import propose

        model, found = self.model(instance), list[Values]()

        def keep(values: Values) -> None:
            found.append(values)
            offer(model.solution(values))

        propose(model, keep)
        if not found:
            return None
        best = (max if model.maximise else min)(found, key=model.value)
        if Space(model).find([[model.reaches(model.value(best), strictly=True)]]) is not None:
            return None
        return self.concluded(instance, self._checked(instance, model, best), Proof.SOLVER)

    def _search(self, instance: Mip, effort: Effort) -> Solution[Point]:
        """An optimum by z3, with no floats; or the finding that it is infeasible or unbounded."""
        try:
            return super()._search(instance, effort)
        except Unbounded as found:
            point = self._checked(instance, self.model(instance), found.args[0])
            return Solution(
                point, self.value(instance, point), Proof.SOLVER, None, Finding.UNBOUNDED
            )

    def handed(self, instance: Mip, solution: Point) -> Point:
        """A continuous variable is a Fraction even where it is whole, as it is when traced."""
        columns = instance.variables
        return {it.name: solution[it.name] * (1 if it.integer else ONE) for it in columns}


PROBLEM = MipProblem()
