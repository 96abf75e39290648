"""SAT: can every clause have a true literal?"""

from collections.abc import Mapping

from checkers.formulas import check_satisfying
from checkers.report import Report
from exact.models.model import Model
from instances.formula import Formula
from reductions.problems.base.modelled import Modelled


class Sat(Modelled[Formula, Mapping[int, int]], _shipped=True):
    """A solution gives each variable a 0 or a 1."""

    name, kind, noun = "sat", Formula, "satisfying assignment"

    def check(self, instance: Formula, solution: Mapping[int, int]) -> Report:
        return check_satisfying(instance, solution, self.name)

    def constrain(self, instance: Formula, model: Model, chosen: Mapping[int, int]) -> None:
        model.clauses += instance.clauses


PROBLEM = Sat()
