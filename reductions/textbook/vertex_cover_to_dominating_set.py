"""Vertex cover to dominating set: each edge becomes a triangle, with a new vertex at its tip."""

from collections.abc import Mapping

from instances.boolean import Graph
from reductions.reduction import Reduction


def forward(graph: Graph) -> Graph:
    """An isolated vertex is dropped: a cover does not need it, and a dominating set would."""
    sides = {f"e{at}": (f"v{u}", f"v{v}") for at, (u, v) in enumerate(graph.edges, 1)}
    ends = dict.fromkeys(end for pair in sides.values() for end in pair)
    edges = [*sides.values(), *((tip, end) for tip, pair in sides.items() for end in pair)]
    return Graph([*ends, *sides], edges)


def extract(graph: Graph, chosen: Mapping[str, int]) -> set[str]:
    """A chosen tip gives way to one end of its edge."""
    cover = {vertex for vertex in graph.vertices if chosen.get(f"v{vertex}")}
    return cover | {ends[0] for at, ends in enumerate(graph.edges, 1) if chosen[f"e{at}"]}


reduction = Reduction(
    "vertex cover to dominating set",
    forward,
    extract=extract,
    optimum=lambda graph, size: size,
    guarantee=lambda ratio: ratio,
    problem="vertex-cover",
    target="dominating-set",
)
