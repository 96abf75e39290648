"""What the problems share whose solutions are all the vertices in order."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from checkers.report import Report, rejected
from exact.models.model import Model, Values
from instances.boolean import Graph
from instances.documents import member
from instances.errors import InputError, quoted
from instances.jsontext import Document
from instances.numbers import Exact
from reductions.problems.base.modelled import Modelled

Order = Sequence[str]
_OUTSIDE = ""
"""A path is a cycle through one more vertex, which is next to all. No real vertex has this name."""


class Touring(Modelled[Graph, Order]):
    """Each vertex is next to the one before; and if `closed`, the last to the first.

    A cycle needs three vertices. The graph with none has a path.
    """

    kind, closed = Graph, True

    def steps(self, order: Order) -> Iterator[tuple[str, str]]:
        """Each vertex with the next."""
        return pairwise([*order, *order[: self.closed]])

    def adopt(self, returned: object) -> Any:
        """Any iterable of vertices that has an order."""
        if isinstance(returned, str | Mapping | set | frozenset) or not isinstance(
            returned, Iterable
        ):
            return returned
        return [str(it) if hasattr(it, "__index__") else it for it in returned]

    def check(self, instance: Graph, solution: Order) -> Report:
        if not isinstance(solution, list | tuple):
            return rejected("order", f"expected the vertices in order, found {quoted(solution)}")
        if sorted(map(repr, solution)) != sorted(map(repr, instance.vertices)):
            return rejected("order", "it does not have each vertex once")
        if self.closed and len(solution) < 3:
            return rejected("order", "a cycle needs three vertices")
        edges = lengths(instance)
        for one, other in self.steps(solution):
            if (one, other) not in edges:
                return rejected("order", f"there is no edge from {one} to {other}")
        return Report()

    def model(self, instance: Graph) -> Model:
        """One arc leaves each vertex, and one enters it. Short cycles are cut off as they come."""
        model, vertices, arcs = Model(maximise=False), list(instance.vertices), lengths(instance)
        if not self.closed and vertices:
            arcs |= {ends: 0 for it in vertices for ends in ((it, _OUTSIDE), (_OUTSIDE, it))}
            vertices.append(_OUTSIDE)
        used = {arc: model.variable(arc) for arc in arcs}
        starts = {it: model.variable(it) for it in vertices if self.closed or it == _OUTSIDE}
        if self.closed or vertices:
            model.exactly_one(starts.values() if len(vertices) > 2 or not self.closed else [])
        around: dict[tuple[str, int], list[int]] = {(it, e): [] for it in vertices for e in (0, 1)}
        for (one, other), variable in used.items():
            around[one, 0].append(variable)
            around[other, 1].append(variable)
            model.clauses += [[-variable, -used[other, one]]] * (len(vertices) > 2 and one < other)
            if not self.is_decision:
                model.gain(variable, arcs[one, other])
        for variables in around.values():
            model.exactly_one(variables)

        def cycles(values: Values) -> Iterator[list[str]]:
            after = {one: other for (one, other), it in used.items() if it in values}
            for start in (*(name for name, it in starts.items() if it in values), *vertices):
                if start in after:
                    cycle = [start]
                    while (following := after.pop(cycle[-1])) != start:
                        cycle.append(following)
                    yield cycle

        def cuts(values: Values) -> list[list[int]]:
            short = [set(it) for it in cycles(values) if len(it) < len(vertices)]
            return [[it for (a, b), it in used.items() if a in s and b not in s] for s in short]

        model.cuts, model.decode = cuts, lambda it: next(cycles(it), [])[not self.closed :]
        return model

    def solution_json(self, instance: Graph, solution: Order) -> Document:
        return {"order": list(solution), "assignment": {it: at for at, it in enumerate(solution)}}

    def solution_from(self, instance: Graph, document: Document) -> Any:
        if "order" in document:
            return member(document, "order", list)
        places = member(document, "assignment", dict)
        if sorted(map(str, places.values())) != sorted(map(str, range(len(places)))):
            raise InputError("assignment: expected each vertex's place, from 0")
        return sorted(places, key=lambda it: int(places[it]))


def lengths(graph: Graph) -> dict[tuple[str, str], Exact]:
    """The lightest edge between two neighbours, both ways."""
    found: dict[tuple[str, str], Exact] = {}
    for (one, other), weight in zip(graph.edges, graph.weights, strict=True):
        found[one, other] = found[other, one] = min(weight, found.get((one, other), weight))
    return found
