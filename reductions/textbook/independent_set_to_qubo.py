"""Independent set to QUBO: vertices give −1, and edges cost 2."""

from collections.abc import Mapping

from instances.boolean import Graph
from instances.qubo import Qubo
from reductions.reduction import Reduction


def forward(graph: Graph) -> Qubo:
    """With 1 in place of 2, a set with an edge in it could tie with the best."""
    return Qubo(
        [*(((it, it), -1) for it in graph.vertices), *(((u, v), 2) for u, v in graph.edges)]
    )


def extract(graph: Graph, state: Mapping[str, int]) -> set[str]:
    """Drop one end of each edge that is chosen. That never raises the energy."""
    chosen = {vertex for vertex in graph.vertices if state[vertex]}
    for one, other in graph.edges:
        if one in chosen:
            chosen.discard(other)
    return chosen


reduction = Reduction(
    "independent set to QUBO",
    forward,
    lift=lambda graph, chosen: chosen,
    extract=extract,
    optimum=lambda graph, size: -size,
    problem="independent-set",
    target="qubo",
    keeps_revenue=True,
)
