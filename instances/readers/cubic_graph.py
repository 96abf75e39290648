"""A cubic graph as a 3D-2-Matching instance: its vertices are triplets, and its edges elements."""

from collections import Counter

from instances import limits
from instances.errors import InputError, quoted
from instances.generators.cubic import join, triplets_of, unpaired
from instances.matching import MatchingInstance
from instances.readers.colouring import colour_edges, uncolourable
from instances.readers.graph_formats import COUNT, Listing
from instances.readers.graphs import in_order, weights_of
from instances.readers.request import Request


def instance_of_listing(listing: Listing, request: Request) -> MatchingInstance:
    """The instance of a graph in a file, which must have neither weights nor isolated vertices."""
    weights_of(listing, request, weighted=False)
    request.layout = f"{listing.layout}, with a triplet for each vertex"
    edges = listing.edges
    ends = {vertex for edge in edges for vertex in edge}
    if alone := next((it for it in map(str, listing.vertices or ()) if it not in ends), None):
        raise InputError(f"the graph is not cubic: vertex {alone} has degree 0")
    return instance_of_graph(edges)


def instance_of_graph(edges: list[tuple[str, str]]) -> MatchingInstance:
    """The instance whose matchings are the graph's independent sets.

    The triplets follow the vertices: by number if all are numbers, and else as they first appear.

    >>> edges = [(a, b) for a in "wxyz" for b in "wxyz" if a < b]
    >>> instance_of_graph(edges).is_3d2m
    True
    """
    if not edges:
        raise InputError("the graph has no edges")
    edges = _one_way(edges)
    degrees = Counter(vertex for edge in edges for vertex in edge)
    limits.enforce(len(degrees), limits.MAX_VERTICES, "vertices in a graph")
    for vertex, degree in degrees.items():
        if degree != 3:
            raise InputError(f"the graph is not cubic: vertex {_shown(vertex)} has degree {degree}")
    order = in_order(degrees)
    position = {vertex: at for at, vertex in enumerate(order)}
    # Sorted, so that the colouring depends on the graph and not on how its file is written.
    pairs = sorted(
        (min(ends), max(ends)) for ends in ((position[a], position[b]) for a, b in edges)
    )
    for (one, other), count in Counter(pairs).items():
        if one == other:
            raise uncolourable(f"vertex {_shown(order[one])} has a loop")
        if count == 3:
            raise InputError(
                f"vertices {_shown(order[one])} and {_shown(order[other])} share three edges, "
                "so they would be one triplet twice"
            )
    partners = unpaired(len(order))
    for (one, other), colour in zip(pairs, colour_edges(len(order), pairs), strict=True):
        join(partners[colour], one, other)
    return MatchingInstance(triplets_of(partners, range(len(order))))


def _one_way(edges: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Each edge once, if the list has every edge from both ends and is not cubic as it stands."""
    if sum(edge.count(edges[0][0]) for edge in edges) == 3:
        return edges
    if Counter(edges) != Counter((other, one) for one, other in edges):
        return edges
    rank = {vertex: at for at, vertex in enumerate(dict.fromkeys(v for e in edges for v in e))}
    return [(one, other) for one, other in edges if rank[one] <= rank[other]]


def _shown(vertex: str) -> str:
    return vertex if COUNT.fullmatch(vertex) else quoted(vertex)
