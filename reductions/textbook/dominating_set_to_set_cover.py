"""Dominating set to set cover: each vertex is the set of itself and its neighbours."""

from instances.boolean import Graph
from instances.sets import SetSystem
from reductions.reduction import Reduction


def forward(graph: Graph) -> SetSystem:
    """The sets are in the order of the vertices."""
    near = {vertex: [vertex] for vertex in graph.vertices}
    for one, other in graph.edges:
        near[one].append(other)
        near[other].append(one)
    return SetSystem(graph.vertices, near.values())


reduction = Reduction(
    "dominating set to set cover",
    forward,
    lift=lambda graph, chosen: {at: chosen[it] for at, it in enumerate(graph.vertices)},
    extract=lambda graph, chosen: {it: chosen[at] for at, it in enumerate(graph.vertices)},
    optimum=lambda graph, size: size,
    guarantee=lambda ratio: ratio,
    problem="dominating-set",
    target="set-cover",
)
