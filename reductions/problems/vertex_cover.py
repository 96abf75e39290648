"""Vertex cover: choose the fewest vertices, so that each edge has a chosen end."""

from checkers.assignment import chosen_count
from checkers.graphs import check_vertex_cover
from exact.models.model import Model
from instances.boolean import Assignment, Graph
from reductions.problems.base.graphs import as_independent_set
from reductions.problems.base.modelled import Modelled, judged_by


class VertexCover(Modelled[Graph, Assignment], _shipped=True):
    """A solution has a 1 for each chosen vertex."""

    name, noun, maximise = "vertex-cover", "vertex cover", False
    kind, measure, has_methods = Graph, "size", True
    check, value = judged_by(check_vertex_cover), judged_by(chosen_count)
    _search = as_independent_set
    solve_case = Modelled.solve_model  # a reduction to independent set must not be solved as one

    def constrain(self, instance: Graph, model: Model, chosen: Assignment) -> None:
        model.clauses += ([chosen[u], chosen[v]] for u, v in instance.edges)
        model.objective = dict.fromkeys(chosen.values(), 1)

    def conflicts(self, instance: Graph) -> Graph:
        """The graph whose independent sets stand for the solutions."""
        return Graph(instance.vertices, instance.edges)


PROBLEM = VertexCover()
