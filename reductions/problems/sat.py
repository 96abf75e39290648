"""SAT: can every clause have a true literal?"""

from collections.abc import Mapping

from exact.models.model import Model
from instances.formula import Formula
from reductions.problems.base.modelled import Choosing


class Sat(Choosing[Formula]):
    """A solution gives each variable a 0 or a 1."""

    name, kind, noun = "sat", Formula, "satisfying assignment"

    def things(self, instance: Formula) -> tuple[int, ...]:
        return instance.variables

    def fault(self, instance: Formula, chosen: Mapping[int, int]) -> str | None:
        false = (it for it in instance.clauses if not true_literals(it, chosen))
        return next((f"the clause {list(it)} is false" for it in false), None)

    def constrain(self, instance: Formula, model: Model, chosen: Mapping[int, int]) -> None:
        model.clauses += instance.clauses


def true_literals(clause: tuple[int, ...], assignment: Mapping[int, int]) -> int:
    """How many of the clause's literals are true."""
    return sum(assignment[abs(it)] == (it > 0) for it in clause)


PROBLEM = Sat()
