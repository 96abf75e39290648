"""Where a graph's vertices go. Its vertices are the numbers from 0."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING

from hardmarket.drawing.shapes import Point

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Placement:
    """Each vertex's place in a square of this side, and the centre of its component."""

    side: float
    places: Mapping[int, Point]
    centres: Mapping[int, Point]


def arrange(
    size: int, edges: Iterable[tuple[int, int]], spacing: float, margin: float
) -> Placement:
    """Components sit on a grid, and an edge is about `spacing` long."""
    import networkx as nx

    graph: nx.Graph[int] = nx.empty_graph(size)
    graph.add_edges_from(edges)
    parts = sorted(map(sorted, nx.connected_components(graph)))
    columns, largest = math.ceil(math.sqrt(len(parts))) or 1, max(map(len, parts), default=1)
    cell = 2 * margin + spacing * max(math.sqrt(largest), largest**0.75 / 1.7)
    side = max(columns * cell, 3 * spacing)
    cell = side / columns
    places, centres, reach = {}, {}, cell / 2 - margin
    for number, part in enumerate(parts):
        centre = (number % columns + 0.5) * cell, (number // columns + 0.5) * cell
        component = nx.relabel_nodes(graph.subgraph(part), {it: n for n, it in enumerate(part)})
        for vertex, (x, y) in zip(part, _unit_places(component), strict=True):
            places[vertex] = centre[0] + reach * x, centre[1] + reach * y
            centres[vertex] = centre
    return Placement(side, places, centres)


def _unit_places(graph: "nx.Graph[int]") -> list[Point]:
    """A connected graph in the square from −1 to 1: by stress, unless that leaves a tangle."""
    import networkx as nx

    size = len(graph)
    if size == 1:
        return [(0, 0)]
    order = list(nx.dfs_preorder_nodes(graph, 0))
    turns = {position: 2 * math.pi * (rank + 0.5) / size for rank, position in enumerate(order)}
    ring = {position: (-math.sin(turn), -math.cos(turn)) for position, turn in turns.items()}
    if size == 4 and graph.number_of_edges() == 6:  # K4, with no crossing
        return [(0, 0.3), (0, -1), (-1, 0.95), (1, 0.95)]
    circle = _fitted([ring[position] for position in range(size)])
    if size <= 6:
        return circle
    found = nx.kamada_kawai_layout(graph, pos=ring)
    relaxed = _fitted([(float(found[p][0]), float(found[p][1])) for p in range(size)])
    return relaxed if _closest(relaxed) > 0.6 * _closest(circle) else circle


def _closest(places: list[Point]) -> float:
    return min(math.dist(*pair) for pair in combinations(places, 2))


def _fitted(places: list[Point]) -> list[Point]:
    reach = max(abs(coordinate) for place in places for coordinate in place)
    return [(x / reach, y / reach) for x, y in places]
