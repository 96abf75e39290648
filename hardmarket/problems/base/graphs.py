"""What problems on graphs share."""

from collections.abc import Mapping, Sequence
from typing import Unpack

from checkers.assignment import check_assignment
from checkers.report import Report
from hardmarket.problems.base.boolean import BooleanProblem, positions
from instances.boolean import Assignment, Graph
from instances.constraints import Constraint, System
from instances.documents import graph_from, to_document
from instances.files import FilePath, expect, read_graph, read_graphs
from instances.jsontext import Document
from instances.readers.request import ReadOptions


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

    def check(self, instance: Graph, solution: Assignment) -> Report:
        return check_assignment(expect(instance, Graph).vertices, solution)

    def to_json(self, instance: Graph) -> Document:
        return to_document(instance)

    def from_json(self, document: Document) -> Graph:
        return graph_from(document)

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> Graph:
        return read_graph(path, weighted=self.weighted, **options)

    def read_all(self, path: FilePath, **options: Unpack[ReadOptions]) -> Mapping[str, Graph]:
        return read_graphs(path, weighted=self.weighted, **options)
