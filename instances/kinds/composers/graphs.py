"""Graphs from small pieces, put together in the usual ways."""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

from instances.boolean import Graph
from instances.kinds.composers import Composer, Draw, number_traits
from instances.numbers import Exact, plain

_Edge = tuple[int, int]
_SIZES = (3, 4, 4, 4, 5, 5, 5, 6, 6, 7, 7, 7, 8, 8, 8, 9, 9, 10, 11, 12, 14)
_MOST = 14


class GraphComposer(Composer):
    """The vertices are "1" to "n". The edges have weights only if `weighted`."""

    def __init__(self, weighted: bool) -> None:
        self._weighted = weighted
        self.traits = ("parallel-edges", *(("negative", "fractional", "huge") if weighted else ()))

    def composed(self, draw: Draw) -> Graph:
        size = draw.choice(_SIZES)
        complete = self._weighted and draw.one_in(5)
        size, edges = (size, [*combinations(range(size), 2)]) if complete else _built(size, draw)
        if draw.one_in(12):  # a small core in a large frame of single vertices, leaves or a path
            frame, style = draw.choice((16, 25, 40)), draw.below(3)
            edges += [(0 if style == 1 else at - 1, at) for at in range(size, frame) if style]
            size = frame
        if draw.trait == "parallel-edges":
            edges += draw.shuffled(edges)[: draw.between(1, 3)]
        weights, new = self._weights(size, edges, draw), draw.shuffled(range(size))
        rows = [((new[u], new[v]), weight) for (u, v), weight in zip(edges, weights, strict=True)]
        turned = [((v, u) if draw.one_in(2) else (u, v), weight) for (u, v), weight in rows]
        return _graph(size, draw.shuffled(turned))

    def edited(self, instance: Graph, draw: Draw) -> Graph:
        place = {name: at for at, name in enumerate(instance.vertices)}
        size, weights = len(place), [plain(weight) for weight in instance.weights]
        rows = [
            ((place[u], place[v]), w) for (u, v), w in zip(instance.edges, weights, strict=True)
        ]
        if size < 2 or draw.one_in(5):  # a new vertex: a twin, joined to all, or joined to some
            model, style = draw.below(size), draw.below(3)
            twins = {u + v - model for (u, v), _ in rows if model in (u, v)}
            near = (sorted(twins), range(size), [at for at in range(size) if draw.one_in(2)])[style]
            return _graph(
                size + 1, rows + [((at, size), draw.choice(weights or [1])) for at in near]
            )

        def new() -> tuple[_Edge, Exact]:
            one, other = draw.shuffled(range(size))[:2]
            return (one, other), draw.choice(weights or [1])

        def changed(row: tuple[_Edge, Exact]) -> tuple[_Edge, Exact]:
            return (row[0], draw.changed_number(row[1], weights)) if self._weighted else new()

        rows = draw.edited(rows, new, changed)
        if draw.trait != "parallel-edges":
            rows = list({frozenset(ends): (ends, weight) for ends, weight in rows}.values())
        return _graph(size, rows)

    def traits_of(self, instance: Graph) -> set[str]:
        parallel = len(set(map(frozenset, instance.edges))) < len(instance.edges)
        return number_traits(instance.weights) | ({"parallel-edges"} if parallel else set())

    def _weights(self, size: int, edges: Sequence[_Edge], draw: Draw) -> list[Exact]:
        """At random; or one number on a vertex's edges or across a cut, and another elsewhere."""
        if not self._weighted:
            return [1] * len(edges)
        palette = draw.palette()
        if not draw.one_in(3):
            return [draw.choice(palette) for _ in edges]
        side = set(draw.shuffled(range(size))[: draw.choice((1, size // 2))])
        across, within = (draw.shuffled(palette) * 2)[:2]
        return [across if (u in side) != (v in side) else within for u, v in edges]


def _graph(size: int, rows: Sequence[tuple[_Edge, Exact]]) -> Graph:
    edges = ((str(u + 1), str(v + 1)) for (u, v), _ in rows)
    return Graph(map(str, range(1, size + 1)), edges, (weight for _, weight in rows))


def _built(size: int, draw: Draw) -> tuple[int, list[_Edge]]:
    """A graph of about this size, as the number of its vertices and its edges."""
    if size < 3 or draw.below(5) < 2:
        return _piece(size, draw)
    move = draw.below(9)
    if move < 2:  # the complement, or one edge flipped
        size, edges = _built(size, draw)
        pairs = list(combinations(range(size), 2))
        flipped = set(pairs if move else draw.shuffled(pairs)[:1])
        return size, sorted(flipped ^ {(min(edge), max(edge)) for edge in edges})
    if move == 2:
        return _constructed(size, draw)
    left, edges = _built(size // 2 if move == 3 else draw.between(1, size - 1), draw)
    right, more = (left, edges) if move == 3 else _built(max(1, size - left), draw)
    between = [(u, left + v) for u in range(left) for v in range(right)]
    joins = draw.choice((0, 0, 1, 2, len(between)))  # a union, a bridge, two bridges or a join
    shifted = [(left + u, left + v) for u, v in more]
    return _cut_down(left + right, edges + shifted + draw.shuffled(between)[:joins])


def _piece(size: int, draw: Draw) -> tuple[int, list[_Edge]]:
    pairs, parts, tenths = (
        list(combinations(range(size), 2)),
        draw.between(2, 4),
        draw.between(2, 8),
    )
    styles: Sequence[Callable[[int, int], object]] = (
        lambda u, v: True,
        lambda u, v: True,
        lambda u, v: False,
        lambda u, v: v - u == 1,
        lambda u, v: v - u in (1, size - 1),
        lambda u, v: v - u in (1, parts, size - 1, size - parts),
        lambda u, v: u == 0,
        lambda u, v: (v - u) % parts,
        lambda u, v: u == (v - 1) // parts,
        *[lambda u, v: draw.below(10) < tenths] * 4,
    )
    joined = draw.choice(styles)
    return size, [pair for pair in pairs if joined(*pair)]


def _constructed(size: int, draw: Draw) -> tuple[int, list[_Edge]]:
    """One of networkx's constructions, on a smaller graph."""
    import networkx as nx

    count, edges = _built(max(2, size // 2), draw)
    graph: Any = nx.empty_graph(count)
    graph.add_edges_from(edges)
    constructions: Sequence[Callable[[Any], Any]] = (
        nx.line_graph,
        nx.mycielskian,
        lambda small: nx.cartesian_product(small, nx.path_graph(2)),
        lambda small: nx.tensor_product(small, nx.path_graph(2)),
        lambda small: nx.lexicographic_product(small, nx.path_graph(2)),
        lambda small: nx.rooted_product(small, nx.path_graph(2), 0),
        lambda small: nx.petersen_graph(),
    )
    built = draw.choice(constructions)(graph)
    place = {node: at for at, node in enumerate(sorted(built))}
    pairs = sorted((min(place[u], place[v]), max(place[u], place[v])) for u, v in built.edges)
    return _cut_down(max(1, len(place)), pairs)


def _cut_down(size: int, edges: list[_Edge]) -> tuple[int, list[_Edge]]:
    return min(size, _MOST), [edge for edge in edges if max(edge) < _MOST]
