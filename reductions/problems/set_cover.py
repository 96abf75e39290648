"""Set cover: choose the fewest sets, so that each element is in one of them."""

from collections.abc import Mapping

from checkers.assignment import chosen_count
from checkers.sets import check_set_cover
from exact.models.model import Model
from instances.sets import SetSystem
from reductions.problems.base.modelled import Modelled, judged_by


class SetCover(Modelled[SetSystem, Mapping[int, int]], _shipped=True):
    """A solution has a 1 at the position of each chosen set."""

    name, kind, maximise = "set-cover", SetSystem, False
    noun, measure = "set cover", "size"
    has_close_relaxation = True
    check, value = judged_by(check_set_cover), judged_by(chosen_count)

    def constrain(self, instance: SetSystem, model: Model, chosen: Mapping[int, int]) -> None:
        model.clauses += ([chosen[at] for at in it] for it in instance.holders.values())
        model.objective = dict.fromkeys(chosen.values(), 1)


PROBLEM = SetCover()
