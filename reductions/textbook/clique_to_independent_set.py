"""Clique to independent set: a clique is an independent set of the complement."""

from itertools import combinations

from instances.boolean import Graph
from reductions.reduction import Reduction


def forward(graph: Graph) -> Graph:
    """The same vertices, with just the edges that the graph lacks."""
    edges = set(map(frozenset, graph.edges))
    pairs = combinations(graph.vertices, 2)
    return Graph(graph.vertices, (pair for pair in pairs if frozenset(pair) not in edges))


reduction = Reduction(
    "clique to independent set",
    forward,
    lift=lambda graph, chosen: chosen,
    extract=lambda graph, chosen: chosen,
    optimum=lambda graph, size: size,
    guarantee=lambda ratio: ratio,
    problem="clique",
    target="independent-set",
    keeps_revenue=True,
)
