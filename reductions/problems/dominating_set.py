"""Dominating set: choose the fewest vertices, so that every other has a chosen neighbour."""

from collections.abc import Mapping

from exact.models.model import Model
from instances.boolean import Graph
from reductions.problems.base.modelled import Choosing


class DominatingSet(Choosing[Graph]):
    """A solution has a 1 for each chosen vertex."""

    name, kind, maximise = "dominating-set", Graph, False
    noun, measure = "dominating set", "size"
    has_close_relaxation = True

    def things(self, instance: Graph) -> tuple[str, ...]:
        return instance.vertices

    def fault(self, instance: Graph, chosen: Mapping[str, int]) -> str | None:
        reached = {v for ends in instance.edges if any(chosen[it] for it in ends) for v in ends}
        alone = (name for name, bit in chosen.items() if not bit and name not in reached)
        return next((f"neither {name} nor a neighbour of it is chosen" for name in alone), None)

    def value(self, instance: Graph, solution: Mapping[str, int]) -> int:
        return sum(solution.values())

    def constrain(self, instance: Graph, model: Model, chosen: Mapping[str, int]) -> None:
        near = {name: [variable] for name, variable in chosen.items()}
        for one, other in instance.edges:
            near[one].append(chosen[other])
            near[other].append(chosen[one])
        model.clauses += near.values()
        model.objective = dict.fromkeys(chosen.values(), 1)


PROBLEM = DominatingSet()
