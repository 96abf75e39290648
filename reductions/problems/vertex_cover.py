"""Vertex cover: choose the fewest vertices, so that each edge has a chosen end."""

from exact.models.model import Model
from instances.boolean import Graph
from reductions.problems.base.disguised import Chosen, Disguised


class VertexCover(Disguised):
    """A solution has a 1 for each chosen vertex."""

    name, noun, maximise = "vertex-cover", "vertex cover", False

    def fault(self, instance: Graph, chosen: Chosen) -> str | None:
        bare = ((u, v) for u, v in instance.edges if not chosen[u] and not chosen[v])
        return next((f"neither end of the edge from {u} to {v} is chosen" for u, v in bare), None)

    def constrain(self, instance: Graph, model: Model, chosen: Chosen) -> None:
        model.clauses += ([chosen[u], chosen[v]] for u, v in instance.edges)
        model.objective = dict.fromkeys(chosen.values(), 1)

    def conflicts(self, instance: Graph) -> Graph:
        return Graph(instance.vertices, instance.edges)


PROBLEM = VertexCover()
