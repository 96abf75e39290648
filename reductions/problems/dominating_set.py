"""Dominating set: choose the fewest vertices, so that every other has a chosen neighbour."""

from collections.abc import Mapping

from checkers.assignment import chosen_count
from checkers.graphs import check_dominating_set
from exact.models.model import Model
from instances.boolean import Graph
from reductions.problems.base.modelled import Modelled, judged_by


class DominatingSet(Modelled[Graph, Mapping[str, int]], _shipped=True):
    """A solution has a 1 for each chosen vertex."""

    name, kind, maximise = "dominating-set", Graph, False
    noun, measure = "dominating set", "size"
    has_close_relaxation = True
    check, value = judged_by(check_dominating_set), judged_by(chosen_count)

    def constrain(self, instance: Graph, model: Model, chosen: Mapping[str, int]) -> None:
        near = {name: [variable] for name, variable in chosen.items()}
        for one, other in instance.edges:
            near[one].append(chosen[other])
            near[other].append(chosen[one])
        model.clauses += near.values()
        model.objective = dict.fromkeys(chosen.values(), 1)


PROBLEM = DominatingSet()
