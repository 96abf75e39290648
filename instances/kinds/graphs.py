"""Graphs, as a kind of instance."""

import copy
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations, pairwise, product
from typing import Any, Unpack

from instances.boolean import Graph
from instances.errors import InputError, quoted, within
from instances.export.tsplib import tsplib_text
from instances.files import (
    FilePath,
    expect,
    read_all_distances,
    read_distances,
    read_graph,
    read_graphs,
)
from instances.frozen import assign, labels
from instances.kinds.composers.graphs import GraphComposer
from instances.kinds.floats import Floats
from instances.kinds.kind import AWKWARD, HUGE, Image, Kind, Stages, changed, fewer, nearer
from instances.kinds.recognition import is_from, refusal
from instances.numbers import Exact, plain
from instances.readers.request import ReadOptions
from instances.rng import Rng

_Edges = Sequence[tuple[int, int]]


class Graphs(Kind):
    """The cases' vertices are "1" to "n", and their edges have weights only if `weighted`."""

    type, noun, unit, most = Graph, "graph", "vertices", 1000

    def __init__(self, takes_weights: bool, weighted: bool) -> None:
        self.takes_weights, self.weighted = takes_weights, weighted

    def stages(self, seed: int, thorough: bool) -> Stages:
        rng, rounds = Rng("graphs", seed), 4 if thorough else 1
        sizes = [
            size for size in (4, 5, 6, 7, 8, 9, 11) for _ in range(rounds * (3 + 3 * (size < 6)))
        ]
        return {
            "smallest": _Atlas(7 if thorough else 5 if self.weighted else 6),
            "numbers": [*self._mixed(seed), *_with_numbers()] if self.weighted else [],
            "extremal": sorted(_extremal(), key=lambda it: (len(it.vertices), len(it.edges))),
            "random": [self._drawn(size, rng.between(3, 12), rng) for size in sizes],
            "huge": [it for weight in HUGE for it in _with_one(weight) if self.weighted],
            "large": [self._planted(size, rng) for size in (14, 20, 30)],
            "unusual": [_graph(it, [*_complete(it), (1, 0)]) for it in (2, 3, 4) if thorough],
        }

    def composer(self) -> GraphComposer:
        return GraphComposer(self.weighted)

    def smaller(self, instance: Graph) -> Iterator[Graph]:
        """Fewer vertices, fewer edges, a contracted edge, then lighter edges."""
        names, edges = instance.vertices, list(zip(instance.edges, instance.weights, strict=True))
        numbered = names == _names(len(names))

        def graph(kept: Sequence[str], rows: Iterable[tuple[Sequence[str], Exact]]) -> Graph:
            new = dict(zip(kept, _names(len(kept)) if numbered else kept, strict=True))
            left = [(ends, weight) for ends, weight in rows if all(it in new for it in ends)]
            pairs = ([new[it] for it in ends] for ends, _ in left)
            return Graph(new.values(), pairs, (weight for _, weight in left))

        yield from (graph(kept, edges) for kept in fewer(names))
        yield from (graph(names, kept) for kept in fewer(edges))
        for (stays, goes), _ in edges[:30]:
            moved = (([stays if it == goes else it for it in ends], w) for ends, w in edges)
            merged = {frozenset(ends): (ends, w) for ends, w in moved if ends[0] != ends[1]}
            yield graph([it for it in names if it != goes], merged.values())
        for position, (ends, weight) in enumerate(edges):
            yield from (graph(names, changed(edges, position, (ends, it))) for it in nearer(weight))

    def parts(self, instance: Graph) -> Sequence[str]:
        return expect(instance, Graph).vertices

    def bulk(self, instance: Graph) -> int:
        return len(instance.vertices) + len(instance.edges)

    def shape(self, instance: Graph) -> object:
        degrees = Counter(end for ends in instance.edges for end in ends)
        return len(instance.vertices), sorted(degrees.values()), sorted(instance.weights)

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> Graph:
        return read_graph(path, weighted=self.takes_weights, **options)

    def read_all(self, path: FilePath, **options: Unpack[ReadOptions]) -> Mapping[str, Graph]:
        return read_graphs(path, weighted=self.takes_weights, **options)

    def fitted(self, instance: Any) -> Any:
        if not self.takes_weights and any(it != 1 for it in instance.weights):
            raise InputError("this problem takes a graph without weights")
        return instance

    def _image(self, returned: Any, exact: Floats) -> Image:
        """A `Graph`, or one from networkx. A problem without weights ignores those of edges."""
        if isinstance(returned, Graph):
            return Image(
                returned if self.takes_weights else Graph(returned.vertices, returned.edges)
            )
        if not is_from(returned, "networkx", "Graph"):
            raise refusal(returned, "a Graph or a networkx graph")
        if returned.is_directed():
            raise InputError("a directed graph, and this problem's graphs are undirected")
        for node, weight in returned.nodes(data="weight", default=1):
            if weight != 1:
                raise InputError(
                    f"a graph in which the vertex {quoted(node)} has the weight {quoted(weight)}, "
                    "and this problem's vertices have no weights"
                )
        ours = dict(zip(returned.nodes, labels(returned.nodes), strict=True))
        rows = list(returned.edges(data="weight", default=1))
        for one, other, _ in rows:
            if one == other:
                raise InputError(f"a graph in which the vertex {quoted(one)} has a loop")
        with within("a graph that cannot be used"):
            weights = [exact(it, "a weight") for *_, it in rows] if self.takes_weights else None
            graph = Graph(ours.values(), ((ours[u], ours[v]) for u, v, _ in rows), weights)
        return Image(graph, {label: node for node, label in ours.items()})

    def with_integers(self, instance: Any) -> Any:
        whole = copy.copy(instance)
        assign(whole, weights=tuple(map(plain, instance.weights)))
        return whole

    def _drawn(self, size: int, tenths: int, rng: Rng) -> Graph:
        """Weighted graphs are often complete, since reductions from tours may take no others."""
        tenths = 10 if self.weighted and rng.below(2) else min(tenths, 9 + self.weighted)
        pairs = [it for it in combinations(range(size), 2) if rng.below(10) < tenths]
        return self._shuffled(size, pairs, rng)

    def _mixed(self, seed: int) -> list[Graph]:
        """The smallest graphs with several tours, and with edges that are listed either way."""
        return [self._shuffled(4, _complete(4), Rng("mixed", seed, turn)) for turn in range(4)]

    def _planted(self, size: int, rng: Rng) -> Graph:
        """A hidden cycle through all vertices, and half as many chords."""
        order = rng.shuffled(range(size))
        chords = rng.shuffled(combinations(order, 2))[: size // 2]
        pairs = {(min(it), max(it)) for it in (*pairwise([*order, order[0]]), *chords)}
        return self._shuffled(size, sorted(pairs), rng)

    def _shuffled(self, size: int, pairs: _Edges, rng: Rng) -> Graph:
        edges = [(b, a) if rng.below(2) else (a, b) for a, b in rng.shuffled(pairs)]
        return _graph(size, edges, [rng.between(1, 9) for _ in edges] if self.weighted else None)


class Distances(Graphs):
    """Graphs whose weights are lengths to travel. An edge of length 0 is not a missing edge."""

    suffixes = (".tsp",)

    def _written(self, instance: Graph, suffix: str, comments: Iterable[str]) -> str:
        return tsplib_text(instance, comments)

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> Graph:
        return read_distances(path, **options)

    def read_all(self, path: FilePath, **options: Unpack[ReadOptions]) -> Mapping[str, Graph]:
        return read_all_distances(path, **options)


def _names(count: int) -> tuple[str, ...]:
    return tuple(str(number + 1) for number in range(count))


def _graph(
    size: int, edges: Iterable[Sequence[int]], weights: Sequence[int] | None = None
) -> Graph:
    return Graph(_names(size), ((one + 1, other + 1) for one, other in edges), weights)


class _Atlas(Sequence[Graph]):
    """Every graph of 0 to `most` vertices, up to renaming. networkx is loaded when one is used."""

    def __init__(self, most: int) -> None:
        self._most = most

    def __len__(self) -> int:
        return {5: 53, 6: 209, 7: 1253}[self._most]

    def __getitem__(self, index: Any) -> Any:
        return _atlas(self._most)[index]


@cache
def _atlas(most: int) -> list[Graph]:
    import networkx

    return [_graph(len(it), it.edges) for it in networkx.graph_atlas_g() if len(it) <= most]


def _complete(size: int, start: int = 0) -> list[tuple[int, int]]:
    return list(combinations(range(start, start + size), 2))


def _cycle(size: int) -> list[tuple[int, int]]:
    return [(at, (at + 1) % size) for at in range(size)]


def _extremal() -> Iterator[Graph]:
    yield from (_graph(size, _complete(size)) for size in (6, 7, 8, 9, 11))
    yield from (_graph(size, []) for size in (7, 12))
    yield from (_graph(size, _cycle(size)) for size in (7, 8, 11, 12))
    yield from (_graph(size, _cycle(size)[:-1]) for size in (7, 12))
    yield from (_graph(size, [(0, at) for at in range(1, size)]) for size in (7, 12))
    for one, other in ((3, 4), (4, 4)):
        yield _graph(one + other, product(range(one), range(one, one + other)))
    for size, copies in ((2, 4), (3, 3), (4, 2), (2, 6), (4, 3)):
        yield _graph(size * copies, [e for at in range(copies) for e in _complete(size, at * size)])
    spokes = [(at, at + 5) for at in range(5)]
    yield _graph(10, _cycle(5) + spokes + [(5 + at, 5 + (at + 2) % 5) for at in range(5)])


def _with_one(weight: int) -> Iterator[Graph]:
    """One edge of this weight among light ones; and one light edge among such."""
    yield _graph(2, _complete(2), [weight])
    yield _graph(3, _complete(3), [1, 1, weight])
    yield _graph(4, _complete(4), [weight] * 5 + [1])


def _with_numbers() -> Iterator[Graph]:
    yield from (
        _graph(3, _complete(3), it) for it in product((1, 2, 3), repeat=3) if it <= it[::-1]
    )
    for weight in AWKWARD[::2]:
        yield from _with_one(weight)
