"""Not-all-equal SAT: can every clause have a true literal and a false one?"""

from collections.abc import Mapping

from checkers.formulas import check_not_all_equal
from exact.models.model import Model
from instances.formula import Formula
from reductions.problems.base.modelled import Modelled, judged_by


class NaeSat(Modelled[Formula, Mapping[int, int]], _shipped=True):
    """A solution gives each variable a 0 or a 1."""

    name, kind, noun = "nae-sat", Formula, "not-all-equal assignment"
    check = judged_by(check_not_all_equal)

    def constrain(self, instance: Formula, model: Model, chosen: Mapping[int, int]) -> None:
        model.clauses += ([sign * it for it in row] for row in instance.clauses for sign in (1, -1))


PROBLEM = NaeSat()
