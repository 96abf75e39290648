"""Short tours, by networkx's heuristics."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, pairwise

import networkx
from networkx.algorithms import approximation

from instances.numbers import Exact

_MOST_MISSING = 500_000
"""The heuristics need a complete graph, and no more edges than this are added to make one."""


def short_tours(
    vertices: Sequence[str], lengths: Mapping[tuple[str, str], Exact]
) -> Iterator[list[str]]:
    """Nearest neighbours, then Christofides's tour, then two local searches from the better one.

    `lengths` has each edge both ways. An edge that is missing counts as very long, so on a graph
    that is not complete an order may be no tour.
    """
    size = len(vertices)
    if size < 4 or not lengths or (size * (size - 1) - len(lengths)) // 2 > _MOST_MISSING:
        return
    # Every tour has as many edges, so their order survives this map to floats from 0 to 1000.
    least = min(0, *lengths.values())
    unit = Fraction(max(lengths.values()) - least or 1, 1000)
    graph: networkx.Graph[int] = networkx.Graph()
    for (one, first), (other, second) in combinations(enumerate(vertices), 2):
        length = lengths.get((first, second))
        weight = 1000.0 * size if length is None else float((length - least) / unit)
        graph.add_edge(one, other, weight=weight)
    cycles = []
    for build in (approximation.greedy_tsp, approximation.christofides):
        cycles.append(build(graph))
        yield [vertices[at] for at in cycles[-1][1:]]
    start = min(cycles, key=lambda it: sum(graph[u][v]["weight"] for u, v in pairwise(it)))
    for improve in (approximation.threshold_accepting_tsp, approximation.simulated_annealing_tsp):
        for move in ("1-0", "1-1"):
            start = improve(graph, start, move=move, seed=0)
            yield [vertices[at] for at in start[1:]]
