"""Vertex cover: choose the fewest vertices, so that each edge has a chosen end."""

from collections.abc import Mapping

from exact.models.model import Model
from hardmarket.problems.base.modelled import Choosing
from instances.boolean import Graph


class VertexCover(Choosing[Graph]):
    """A solution has a 1 for each chosen vertex."""

    name, kind, maximise = "vertex-cover", Graph, False
    noun, measure = "vertex cover", "size"

    def things(self, instance: Graph) -> tuple[str, ...]:
        return instance.vertices

    def fault(self, instance: Graph, chosen: Mapping[str, int]) -> str | None:
        bare = ((u, v) for u, v in instance.edges if not chosen[u] and not chosen[v])
        return next((f"neither end of the edge from {u} to {v} is chosen" for u, v in bare), None)

    def value(self, instance: Graph, solution: Mapping[str, int]) -> int:
        return sum(solution.values())

    def constrain(self, instance: Graph, model: Model, chosen: Mapping[str, int]) -> None:
        model.clauses += ([chosen[u], chosen[v]] for u, v in instance.edges)
        model.objective = dict.fromkeys(chosen.values(), 1)


PROBLEM = VertexCover()
