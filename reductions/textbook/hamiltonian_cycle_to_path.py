"""Hamiltonian cycle to path: split one vertex in two, and hang a new end on each half."""

from collections.abc import Sequence

from instances.boolean import Graph
from reductions.reduction import Reduction


def forward(graph: Graph) -> Graph:
    """Fewer than three vertices have no cycle, though one edge would give a path."""
    if len(graph.vertices) < 3:
        return Graph(["start", "end"], [])
    split = graph.vertices[0]
    edges = [(f"v{one}", f"v{other}") for one, other in graph.edges]
    edges += [("twin", f"v{v if u == split else u}") for u, v in graph.edges if split in (u, v)]
    edges += [("start", f"v{split}"), ("twin", "end")]
    return Graph(["start", *(f"v{it}" for it in graph.vertices), "twin", "end"], edges)


def extract(graph: Graph, path: Sequence[str]) -> list[str]:
    """The old vertices are a cycle, whichever end the path starts from."""
    return [name[1:] for name in path if name.startswith("v")]


reduction = Reduction(
    "Hamiltonian cycle to path",
    forward,
    extract=extract,
    problem="hamiltonian-cycle",
    target="hamiltonian-path",
)
