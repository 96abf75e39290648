"""Branch and reduce on the conflict graph, for instances in which a triplet has few conflicts.

A matching is an independent set of that graph. Three rules shrink it, and each raises the count by
exactly one. When none applies, and the bound leaves hope, a vertex of highest degree is left out or
taken.

- A vertex whose neighbours are all adjacent, at most two of them, is taken.
- *Fold:* a vertex with two other neighbours merges with them. Taking the merged vertex means taking
  both neighbours, and leaving it means taking the vertex.
- *Funnel:* if the neighbours of v other than u are adjacent, some optimum has v or u. Both go, with
  their common neighbours, and the rest of v's neighbours are joined to the rest of u's.
"""

from exact.matching.bound import is_at_most
from exact.matching.packing import Packing, Selection
from exact.scheduler import Proof, Tracker

Graph = dict[int, frozenset[int]]
Decision = tuple[frozenset[int], tuple[int, ...], int, "Decision | None"]
"""(If the set has any of these, it gets these, and otherwise this), then the earlier decisions."""

_NOTHING: frozenset[int] = frozenset()


class Search:
    """Depth first, with an explicit stack, so that it can be run in instalments."""

    def __init__(self, packing: Packing, tracker: Tracker[Selection]) -> None:
        self.tracker = tracker
        graph = {
            index: frozenset(other for e in triplet for other in packing.holders[e]) - {index}
            for index, triplet in enumerate(packing.triplets)
        }
        self._open: list[tuple[Graph, list[int], int, Decision | None]] = [
            (graph, list(graph), 0, None)
        ]

    def run(self, nodes: float = float("inf")) -> bool:
        """Search this many more nodes, and say whether the search is over."""
        tracker = self.tracker
        while self._open and nodes > 0:
            nodes -= 1
            graph, pending, size, decisions = self._open.pop()
            gained, decisions = _reduce(graph, pending, decisions)
            size += gained
            if not graph:
                if size > tracker.incumbent.value:
                    selected = _unwind(decisions)
                    tracker.improve(selected, len(selected))
                continue
            if is_at_most(graph, tracker.incumbent.value - size):
                continue
            degree = max(map(len, graph.values()))
            vertex = max(
                (v for v, around in graph.items() if len(around) == degree),
                key=lambda v: [len(graph[u]) for u in graph[v]].count(3),
            )
            taken, pending = dict(graph), []
            for neighbour in graph[vertex]:
                _remove(taken, neighbour, pending)
            self._open.append((taken, pending, size, decisions))
            pending = []
            _remove(graph, vertex, pending)
            self._open.append((graph, pending, size, decisions))
        if not self._open:
            tracker.prove("branch", Proof.ENUMERATION)
        return not self._open


def _remove(graph: Graph, vertex: int, pending: list[int]) -> None:
    gone = {vertex}
    for neighbour in graph.pop(vertex):
        around = graph[neighbour] = graph[neighbour] - gone
        if len(around) <= 2:
            pending.append(neighbour)


def _reduce(
    graph: Graph, pending: list[int], decisions: Decision | None
) -> tuple[int, Decision | None]:
    """Apply the rules until none applies; `pending` has every vertex of degree below 3."""
    gained = 0
    while True:
        while pending:
            vertex = pending.pop()
            around = graph.get(vertex)
            if around is None or len(around) > 2:
                continue
            gained += 1
            if len(around) == 2 and around.isdisjoint(graph[min(around)]):
                decisions = (frozenset((vertex,)), tuple(around), vertex, decisions)
                _fold(graph, vertex, pending)
            else:
                decisions = (_NOTHING, (), vertex, decisions)
                for neighbour in around:
                    _remove(graph, neighbour, pending)
                del graph[vertex]
        if (funnel := _find_funnel(graph)) is None:
            return gained, decisions
        gained += 1
        decisions = (_cut_funnel(graph, *funnel, pending), funnel[1:], funnel[0], decisions)


def _fold(graph: Graph, vertex: int, pending: list[int]) -> None:
    one, other = pair = graph[vertex]
    itself = {vertex}
    merged = graph[vertex] = (graph.pop(one) | graph.pop(other)) - itself
    for neighbour in merged:
        around = graph[neighbour] = (graph[neighbour] - pair) | itself
        if len(around) <= 2:
            pending.append(neighbour)
    if len(merged) <= 2:
        pending.append(vertex)


def _find_funnel(graph: Graph) -> tuple[int, int] | None:
    for vertex, around in graph.items():
        if len(around) == 3:
            a, b, c = around
            if b in graph[a]:
                return vertex, c
            if c in graph[a]:
                return vertex, b
            if c in graph[b]:
                return vertex, a
    return None


def _cut_funnel(graph: Graph, vertex: int, outlet: int, pending: list[int]) -> frozenset[int]:
    """Returns the neighbours that rule `vertex` out."""
    for common in graph[vertex] & graph[outlet]:
        _remove(graph, common, pending)
    near, far = graph[vertex] - {outlet}, graph[outlet] - {vertex}
    _remove(graph, vertex, pending)
    _remove(graph, outlet, pending)
    for one, others in ((near, far), (far, near)):
        for neighbour in one:
            graph[neighbour] |= others
    return near


def _unwind(decisions: Decision | None) -> Selection:
    chosen: set[int] = set()
    while decisions is not None:
        signs, instead, vertex, decisions = decisions
        if chosen.isdisjoint(signs):
            chosen.add(vertex)
        else:
            chosen.discard(vertex)
            chosen.update(instead)
    return tuple(sorted(chosen))
