"""Matching instances as graphs, and their disjoint unions."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations
from typing import TYPE_CHECKING

from instances.matching import MatchingInstance

if TYPE_CHECKING:
    import networkx as nx


def conflict_graph(instance: MatchingInstance) -> nx.Graph[int]:
    """A networkx graph whose vertices are positions, joined where the triplets share an element.

    Matchings are its independent sets. A vertex has its `triplet`, and an edge the `elements` that
    it stands for. The time is linear in the graph's size.

    >>> import hardmarket as hm
    >>> hm.conflict_graph(hm.k4()).number_of_edges()
    6
    """
    import networkx as nx

    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from((at, {"triplet": triplet}) for at, triplet in enumerate(instance.triplets))
    for element, holders in instance.holders.items():
        for one, other in combinations(holders, 2):
            shared = graph[one][other]["elements"] if graph.has_edge(one, other) else ()
            graph.add_edge(one, other, elements=(*shared, element))
    return graph


def disjoint_union(parts: Iterable[MatchingInstance]) -> MatchingInstance:
    """The matching instances `parts` side by side, in order; label x of part k becomes "k.x".

    The union states an optimum if every part does. The time is linear.

    >>> import hardmarket as hm
    >>> hm.disjoint_union([hm.k4(), hm.prism()]).triplets[4]
    ('1.a1', '1.b1', '1.c1')
    """
    parts = list(parts)
    optima = [part.optimum for part in parts if part.optimum is not None]
    return MatchingInstance(
        (
            [f"{number}.{label}" for label in triplet]
            for number, part in enumerate(parts)
            for triplet in part.triplets
        ),
        optimum=sum(optima) if len(optima) == len(parts) else None,
    )


def k4_components(instance: MatchingInstance) -> list[list[int]]:
    """The components that are K4: four triplets in which each pair has an element of its own."""
    return [
        part
        for part in instance.components()
        if len(part) == 4
        and sorted(instance.restricted(part).holders.values()) == list(combinations(range(4), 2))
    ]
