"""Exact cover: can sets be chosen so that each element is in exactly one of them?"""

from collections.abc import Mapping

from checkers.sets import check_exact_cover
from exact.models.model import Model
from instances.sets import SetSystem
from reductions.problems.base.modelled import Modelled, judged_by


class ExactCover(Modelled[SetSystem, Mapping[int, int]], _shipped=True):
    """A solution has a 1 at the position of each chosen set."""

    name, kind, noun = "exact-cover", SetSystem, "exact cover"
    check = judged_by(check_exact_cover)

    def constrain(self, instance: SetSystem, model: Model, chosen: Mapping[int, int]) -> None:
        for positions in instance.holders.values():
            model.exactly_one(chosen[at] for at in positions)


PROBLEM = ExactCover()
