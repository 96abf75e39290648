"""Max-Cut to QUBO: an edge is cut when x + y − 2xy is 1, and the energy is minus the cut."""

from collections import Counter
from typing import Any

from instances.boolean import Graph
from reductions.reduction import Reduction


def forward(graph: Graph) -> dict[tuple[str, str], Any]:
    """Every vertex gets a term, so that an isolated one is a variable too."""
    terms = Counter({(vertex, vertex): 0 for vertex in graph.vertices})
    for (u, v), weight in zip(graph.edges, graph.weights, strict=True):
        terms.update({(u, u): -weight, (v, v): -weight, (u, v): 2 * weight})
    return terms


reduction = Reduction(
    "Max-Cut to QUBO",
    forward,
    lift=lambda graph, side: side,
    extract=lambda graph, state: state,
    optimum=lambda graph, weight: -weight,
    problem="max-cut",
    target="qubo",
)
