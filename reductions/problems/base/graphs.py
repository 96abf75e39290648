"""What problems on graphs share."""

from collections.abc import Iterator, Mapping, Sequence

from instances.boolean import Graph
from instances.constraints import Constraint, System
from instances.files import expect
from instances.jsontext import Document
from reductions.problems.base.boolean import BooleanProblem, positions


class GraphProblem(BooleanProblem[Graph]):
    """A variable for each vertex, and a constraint for each edge."""

    kind = Graph
    plural = "edges"

    def system(self, instance: Graph) -> System:
        graph = expect(instance, Graph)
        edges = map(Constraint, positions(graph.vertices, graph.edges), graph.weights)
        return System(graph.vertices, (self.predicate,), tuple(edges))

    def build(
        self,
        names: Sequence[str],
        constraints: Sequence[Constraint],
        origin: Document | None = None,
    ) -> Graph:
        edges = ([names[position] for position in it.scope] for it in constraints)
        return Graph(names, edges, (it.weight for it in constraints), origin)

    def variables(self, instance: Graph) -> Sequence[str]:
        return expect(instance, Graph).vertices

    def _constraints(self, instance: Graph) -> int:
        return len(self.variables(instance)) + len(instance.edges)

    def stages(self, seed: int, thorough: bool) -> Mapping[str, Sequence[Graph]]:
        """Its own small instances come first, since journals of their runs must still fit."""
        return {**super().stages(seed, thorough), **self.instance_kind.stages(seed, thorough)}

    def smaller(self, instance: Graph) -> Iterator[Graph]:
        return iter(self.instance_kind.smaller(instance))


def neighbours(graph: Graph) -> dict[str, set[str]]:
    """Each vertex's neighbours."""
    near: dict[str, set[str]] = {name: set() for name in graph.vertices}
    for one, other in graph.edges:
        near[one].add(other)
        near[other].add(one)
    return near


def greedy_clique(graph: Graph) -> list[str]:
    """A clique that no vertex can join. Those with the most neighbours are tried first."""
    near, clique = neighbours(graph), list[str]()
    for name in sorted(near, key=lambda it: -len(near[it])):
        if near[name].issuperset(clique):
            clique.append(name)
    return clique
