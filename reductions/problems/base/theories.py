"""What `smt` and `omt` share."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from checkers.smt import check_model
from exact.models.model import Model
from exact.models.smt import model_of
from exact.work import afford
from instances.kinds import Kind
from instances.kinds.smts import Smts
from instances.numbers import ONE
from instances.smt import BOOL, REAL, Smt
from reductions.problems.base import assignments
from reductions.problems.base.mixed import Mixed, Point
from reductions.problems.base.modelled import judged_by
from reductions.problems.base.solution import Solution
from reductions.problems.base.watching import Effort


class OverTheories(Mixed[Smt], _shipped=True):
    """A solution gives each Boolean a 0 or a 1, and each number an int or a Fraction."""

    kind, check = Smt, judged_by(check_model)

    @cached_property
    def instance_kind(self) -> Kind:
        return Smts(optimised=not self.is_decision)

    def model(self, instance: Smt) -> Model:
        afford(12 * len(instance.terms))
        return model_of(instance)

    def adopted(self, instance: Smt, returned: object) -> Any:
        """Where all variables are Booleans, a set stands for those that are true."""
        if not isinstance(returned, Mapping) and set(instance.variables.values()) <= {BOOL}:
            returned = assignments.adopted(dict.fromkeys(instance.variables, (0, 1)), returned)
        return super().adopted(instance, returned)

    def _search(self, instance: Smt, effort: Effort) -> Solution[Point]:
        return self.solve_with_highs(instance, effort)

    def _guesses(self, instance: Smt) -> Iterable[Point]:
        yield dict.fromkeys(instance.variables, 0)

    def handed(self, instance: Smt, solution: Point) -> Point:
        """A real is a Fraction even where it is whole, as it is when traced."""
        sorts = instance.variables.items()
        return {name: solution[name] * (ONE if sort == REAL else 1) for name, sort in sorts}
