"""Vertex cover to independent set: what a cover leaves out has no edge inside it."""

from collections.abc import Mapping

from instances.boolean import Graph
from reductions.reduction import Reduction


def others(graph: Graph, chosen: Mapping[str, int]) -> set[str]:
    """The vertices that are not chosen."""
    return {vertex for vertex in graph.vertices if not chosen[vertex]}


reduction = Reduction(
    "vertex cover to independent set",
    forward=lambda graph: graph,
    lift=others,
    extract=others,
    optimum=lambda graph, size: len(graph.vertices) - size,
    problem="vertex-cover",
    target="independent-set",
    keeps_revenue=True,
)
