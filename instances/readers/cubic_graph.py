"""A cubic graph as a 3D-2-Matching instance: its vertices are triplets, and its edges elements."""

from collections import Counter
from itertools import chain

from instances import limits
from instances.colouring import colour_edges, uncolourable
from instances.errors import InputError, quoted
from instances.generators.cubic import join, triplets_of, unpaired
from instances.matching import MatchingInstance
from instances.readers.graph_formats import COUNT, Listing, is_mirrored
from instances.readers.graphs import in_order, no_loops, weights_of
from instances.readers.request import Request


def instance_of_listing(listing: Listing, request: Request) -> MatchingInstance:
    """The instance whose matchings are the independent sets of a graph, which has no weights.

    The triplets follow the vertices: by number if all are numbers, and else as they first appear.
    """
    weights_of(listing, request, weighted=False)
    request.layout = f"{listing.layout}, with a triplet for each vertex"
    edges = listing.edges
    if request.drop_loops:
        edges = [edges[at] for at in no_loops(listing, request)]
    if not edges:
        raise InputError("the graph has no edges")
    cubic = sum(edge.count(edges[0][0]) for edge in edges) == 3  # then it cannot be mirrored
    if not cubic and is_mirrored(listing._replace(columns=listing.columns[:2])):
        rank = {vertex: at for at, vertex in enumerate(dict.fromkeys(chain(*edges)))}
        edges = [(one, other) for one, other in edges if rank[one] <= rank[other]]
    degrees = Counter(dict.fromkeys(map(str, listing.vertices or ()), 0))
    degrees.update(chain(*edges))
    limits.enforce(len(degrees), limits.MAX_VERTICES, "vertices in a graph")
    for vertex, degree in degrees.items():
        if degree != 3:
            raise InputError(f"the graph is not cubic: vertex {_shown(vertex)} has degree {degree}")
    order = in_order(degrees)
    position = {vertex: at for at, vertex in enumerate(order)}
    # Sorted, so that the colouring depends on the graph and not on how its file is written.
    pairs = sorted((min(it), max(it)) for it in ((position[a], position[b]) for a, b in edges))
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


def _shown(vertex: str) -> str:
    return vertex if COUNT.fullmatch(vertex) else quoted(vertex)
