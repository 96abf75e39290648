"""The methods of the problems whose solutions are all the vertices in order."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from checkers.graphs import check_order, edge_lengths
from checkers.report import Report
from exact.models.model import Model, Values
from instances.boolean import Graph
from instances.documents import member
from instances.errors import InputError
from instances.jsontext import Document

Order = Sequence[str]
_OUTSIDE = ""
"""A path is a cycle through one more vertex, which is next to all. No real vertex has this name."""


def adopt(returned: object) -> Any:
    """Any iterable of vertices that has an order."""
    if isinstance(returned, str | Mapping | set | frozenset) or not isinstance(returned, Iterable):
        return returned
    return [str(it) if hasattr(it, "__index__") else it for it in returned]


def model(problem: Any, instance: Graph) -> Model:
    """One arc leaves each vertex, and one enters it. Short cycles are cut off as they come."""
    model, vertices, arcs = Model(maximise=False), list(instance.vertices), edge_lengths(instance)
    if not problem.closed and vertices:
        arcs |= {ends: 0 for it in vertices for ends in ((it, _OUTSIDE), (_OUTSIDE, it))}
        vertices.append(_OUTSIDE)
    used = {arc: model.variable(arc) for arc in arcs}
    starts = {it: model.variable(it) for it in vertices if problem.closed or it == _OUTSIDE}
    if problem.closed or vertices:
        model.exactly_one(starts.values() if len(vertices) > 2 or not problem.closed else [])
    around: dict[tuple[str, int], list[int]] = {(it, e): [] for it in vertices for e in (0, 1)}
    for (one, other), variable in used.items():
        around[one, 0].append(variable)
        around[other, 1].append(variable)
        if len(vertices) > 2 and one < other:  # an edge is not used both ways
            model.clauses.append([-variable, -used[other, one]])
        if not problem.is_decision:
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

    model.cuts, model.decode = cuts, lambda it: next(cycles(it), [])[not problem.closed :]
    return model


def check(problem: Any, instance: Graph, solution: Order) -> Report:
    """A cycle if the problem is `closed`, and else a path."""
    return check_order(instance, solution, closed=problem.closed)


def solution_json(instance: Graph, solution: Order) -> Document:
    """The order, and each vertex's place in it."""
    return {"order": list(solution), "assignment": {it: at for at, it in enumerate(solution)}}


def solution_from(instance: Graph, document: Document) -> Any:
    """The order that the document gives, as a list or by each vertex's place."""
    if "order" in document:
        return member(document, "order", list)
    places = member(document, "assignment", dict)
    if sorted(map(str, places.values())) != sorted(map(str, range(len(places)))):
        raise InputError("assignment: expected each vertex's place, from 0")
    return sorted(places, key=lambda it: int(places[it]))
