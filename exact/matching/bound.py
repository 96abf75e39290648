"""An upper bound on independent sets, by pairs and unit propagation.

Cover the vertices by *cells*: pairs of neighbours, and single vertices. An independent set has at
most one vertex from each. If some cells cannot all give one, the bound falls by one, and the same
is tried on the cells that remain.
"""

from collections.abc import Mapping

Adjacency = Mapping[int, frozenset[int]]


def is_at_most(graph: Adjacency, size: int) -> bool:
    """True only if no independent set has more than `size` vertices."""
    if 5 * size < 2 * len(graph):  # the bound is hardly ever that low
        return False
    mate = _pairs(graph)
    excess = len(graph) - len(mate) // 2 - size
    spent: set[int] = set()
    singles = [(vertex,) for vertex in graph if vertex not in mate]
    for cell in (*singles, *(pair for pair in mate.items() if pair[0] < pair[1])):
        if excess <= 0:
            break
        if cell[0] in spent:
            continue
        involved = set(cell)
        for vertex in cell:
            if (cells := _conflict(graph, mate, spent, vertex)) is None:
                break
            involved |= cells
        else:
            spent |= involved
            excess -= 1
    return excess <= 0


def _pairs(graph: Adjacency) -> dict[int, int]:
    degree = {vertex: len(around) for vertex, around in graph.items()}
    mate: dict[int, int] = {}
    for vertex in sorted(graph, key=degree.__getitem__):
        if vertex not in mate and (free := graph[vertex].difference(mate)):
            other = min(free, key=degree.__getitem__)
            mate[vertex], mate[other] = other, vertex
    return mate


def _conflict(
    graph: Adjacency, mate: dict[int, int], spent: set[int], start: int
) -> set[int] | None:
    """The vertices of some unspent cells that cannot all give one if `start` is taken."""
    excluded_by: dict[int, int] = {}
    taken = [start]
    for vertex in taken:
        for neighbour in graph[vertex]:
            if neighbour in excluded_by or neighbour in spent:
                continue
            excluded_by[neighbour] = vertex
            other = mate.get(neighbour, neighbour)
            if other in excluded_by:  # nothing is left in that cell
                cells = {neighbour, other}
                for cause in (vertex, excluded_by[other]):
                    while cause != start:
                        cells.update((cause, mate[cause]))
                        cause = excluded_by[mate[cause]]
                return cells
            if other != start:
                taken.append(other)
    return None
