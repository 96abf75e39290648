"""The travelling salesman: the shortest cycle through every vertex once, along the given edges."""

from collections.abc import Callable, Iterator
from functools import cached_property

from checkers.graphs import edge_lengths, tour_length
from instances.boolean import Graph
from instances.kinds.graphs import Distances, Graphs
from instances.kinds.kind import Kind
from instances.numbers import Exact, plain
from reductions.problems.base import tours
from reductions.problems.base.modelled import Modelled, judged_by
from reductions.problems.base.tours import Order


class Tsp(Modelled[Graph, Order], _shipped=True):
    """A solution is the vertices in order. A graph with no such cycle is infeasible."""

    name, noun, measure = "tsp", "tour", "length"
    kind, closed, chooses_parts = Graph, True, False
    check, model, adopt = tours.check, tours.model, staticmethod(tours.adopt)
    solution_json = staticmethod(tours.solution_json)
    solution_from = staticmethod(tours.solution_from)
    value = judged_by(tour_length)
    maximise, weighted = False, True
    has_close_relaxation = True

    @cached_property
    def instance_kind(self) -> Kind:
        kind = super().instance_kind
        return Distances(kind.takes_weights, kind.weighted) if isinstance(kind, Graphs) else kind

    def _guesses(self, instance: Graph) -> Iterator[Order]:
        yield list(instance.vertices)

    def _propose(self, instance: Graph, offer: Callable[[Order], object]) -> None:
        from exact.proposals.tours import short_tours

        for order in short_tours(instance.vertices, edge_lengths(instance)):
            offer(order)

    def _bound(self, instance: Graph) -> Exact:
        """A tour leaves each vertex once, at best by its lightest edge."""
        lightest: dict[str, Exact] = {}
        for (vertex, _), length in edge_lengths(instance).items():
            lightest[vertex] = min(length, lightest.get(vertex, length))
        return plain(sum(lightest.values()))


PROBLEM = Tsp()
