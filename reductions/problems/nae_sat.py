"""Not-all-equal SAT: can every clause have a true literal and a false one?"""

from collections.abc import Mapping

from exact.models.model import Model
from instances.formula import Formula
from reductions.problems.base.modelled import Choosing
from reductions.problems.sat import true_literals


class NaeSat(Choosing[Formula]):
    """A solution gives each variable a 0 or a 1."""

    name, kind, noun = "nae-sat", Formula, "not-all-equal assignment"

    def things(self, instance: Formula) -> tuple[int, ...]:
        return instance.variables

    def fault(self, instance: Formula, chosen: Mapping[int, int]) -> str | None:
        equal = (it for it in instance.clauses if true_literals(it, chosen) in (0, len(it)))
        return next((f"the literals of the clause {list(it)} are all equal" for it in equal), None)

    def constrain(self, instance: Formula, model: Model, chosen: Mapping[int, int]) -> None:
        model.clauses += ([sign * it for it in row] for row in instance.clauses for sign in (1, -1))


PROBLEM = NaeSat()
