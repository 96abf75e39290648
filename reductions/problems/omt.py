"""OMT: meet the assertions of an SMT model, with the best value of a linear objective."""

from checkers.smt import objective_at
from instances.smt import Smt
from reductions.problems.base.mixed import Point, with_optimum
from reductions.problems.base.modelled import judged_by
from reductions.problems.base.solution import Solution
from reductions.problems.base.theories import OverTheories


class OmtProblem(OverTheories, _shipped=True):
    """An instance with no objective is worth 0."""

    name, value = "omt", judged_by(objective_at)

    def solve_case(self, instance: Smt, time_limit: float | None) -> Solution[Point]:
        return with_optimum(super().solve_case(instance, time_limit))


PROBLEM = OmtProblem()
