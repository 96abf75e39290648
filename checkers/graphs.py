"""The checkers of problems on graphs. Each is exact, and all but the clique's take linear time.

A set of vertices is given as a 0 or a 1 for each vertex, and a tour as the vertices in order.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise

from checkers.assignment import check_bits, check_no_stranger
from checkers.report import Report, rejected
from instances.boolean import Assignment, Graph
from instances.errors import quoted
from instances.numbers import Exact, plain


def check_vertex_cover(graph: Graph, chosen: Assignment) -> Report:
    """Check that each edge has a chosen end."""
    if not (report := check_bits(graph.vertices, chosen)):
        return report
    for one, other in graph.edges:
        if not chosen[one] and not chosen[other]:
            bare = f"neither end of the edge from {one} to {other} is chosen"
            return rejected("vertex-cover", bare)
    return report


def check_clique(graph: Graph, chosen: Assignment) -> Report:
    """Check that every two chosen vertices are neighbours."""
    if not (report := check_bits(graph.vertices, chosen)):
        return report
    edges = set(map(frozenset, graph.edges))
    for one, other in combinations((name for name in chosen if chosen[name]), 2):
        if frozenset((one, other)) not in edges:
            return rejected("clique", f"{one} and {other} are chosen, and are not neighbours")
    return report


def check_dominating_set(graph: Graph, chosen: Assignment) -> Report:
    """Check that each vertex is chosen, or has a chosen neighbour."""
    if not (report := check_bits(graph.vertices, chosen)):
        return report
    reached = {end for u, v in graph.edges if chosen[u] or chosen[v] for end in (u, v)}
    for name in chosen:
        if not chosen[name] and name not in reached:
            return rejected("dominating-set", f"neither {name} nor a neighbour of it is chosen")
    return report


def check_colouring(graph: Graph, colours: Mapping[str, Hashable]) -> Report:
    """Check that each vertex has a colour, which is anything hashable, and no neighbour's."""
    if not isinstance(colours, Mapping):
        return rejected("colouring", f"expected a colour by vertex, found {quoted(colours)}")
    for name in graph.vertices:
        if colours.get(name) is None or not isinstance(colours[name], Hashable):
            return rejected("colouring", f"{quoted(name)} has no colour")
    for one, other in graph.edges:
        if colours[one] == colours[other]:
            return rejected("colouring", f"the neighbours {one} and {other} have one colour")
    return check_no_stranger("colouring", graph.vertices, colours)


def colours_used(graph: Graph, colours: Mapping[str, Hashable]) -> int:
    """How many different colours there are."""
    return len(set(colours.values()))


def check_order(graph: Graph, order: Sequence[str], *, closed: bool) -> Report:
    """Check a path through every vertex once; or if `closed` a cycle, which needs three."""
    if not isinstance(order, list | tuple):
        return rejected("order", f"expected the vertices in order, found {quoted(order)}")
    if sorted(map(repr, order)) != sorted(map(repr, graph.vertices)):
        return rejected("order", "it does not have each vertex once")
    if closed and len(order) < 3:
        return rejected("order", "a cycle needs three vertices")
    edges = edge_lengths(graph)
    for one, other in _steps(order, closed):
        if (one, other) not in edges:
            return rejected("order", f"there is no edge from {one} to {other}")
    return Report()


def tour_length(graph: Graph, order: Sequence[str]) -> Exact:
    """The length of a cycle."""
    lengths = edge_lengths(graph)
    return plain(sum(lengths[step] for step in _steps(order, True)))


def edge_lengths(graph: Graph) -> dict[tuple[str, str], Exact]:
    """The weight of the lightest edge between two neighbours, both ways."""
    lengths: dict[tuple[str, str], Exact] = {}
    for (one, other), weight in zip(graph.edges, graph.weights, strict=True):
        lengths[one, other] = lengths[other, one] = min(weight, lengths.get((one, other), weight))
    return lengths


def _steps(order: Sequence[str], closed: bool) -> Iterator[tuple[str, str]]:
    return pairwise([*order, order[0]] if closed else order)
