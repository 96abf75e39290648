"""Proper 3-edge-colourings of cubic graphs, by SAT.

The problem is NP-complete, so the solver's effort is bounded. It is counted in steps and not in
seconds: a file then gives the same instance every time, and an answer saved today can be checked
tomorrow. A large component first tries Kempe chains, which colour most graphs in near-linear time.

A graph that reaches the limit may or may not have a colouring, and the message says so. Reaching it
can take half a minute on a large graph.

Which colouring is found depends only on the file and the version of python-sat.
"""

from collections.abc import Iterator
from itertools import combinations

from instances import limits
from instances.components import components
from instances.errors import InputError
from instances.kempe import kempe_colouring

Pairs = list[tuple[int, int]]

_SMALL = 100  # vertices


def uncolourable(reason: str = "") -> InputError:
    """The refusal of a graph that has no colouring."""
    because = f" ({reason})" if reason else ""
    return InputError(
        f"the graph has no 3-edge-colouring{because}, so it is no 3D-2-Matching instance"
    )


def colour_edges(size: int, edges: Pairs) -> list[int]:
    """A colour from 0 to 2 for each edge of a cubic multigraph without loops."""
    colours = [0] * len(edges)
    steps = 0
    for positions, part in _components(size, edges):
        found = kempe_colouring(part) if 2 * len(part) > 3 * _SMALL else None
        if found is None:
            found, spent = _sat_colouring(part, limits.MAX_COLOURING_STEPS - steps)
            steps += spent
        for position, colour in zip(positions, found, strict=True):
            colours[position] = colour
    ends = {(end, colour) for edge, colour in zip(edges, colours, strict=True) for end in edge}
    if len(ends) != 3 * size:
        raise RuntimeError("the edge colouring that was found is not proper")
    return colours


def _incidence(size: int, edges: Pairs) -> list[list[int]]:
    incident: list[list[int]] = [[] for _ in range(size)]
    for position, (one, other) in enumerate(edges):
        incident[one].append(position)
        incident[other].append(position)
    return incident


def _components(size: int, edges: Pairs) -> Iterator[tuple[list[int], Pairs]]:
    """Each component's edges: their positions, and their ends numbered afresh from 0."""
    incident = _incidence(size, edges)
    for part in components(range(size), incident.__getitem__, edges.__getitem__):
        number = {vertex: at for at, vertex in enumerate(part)}
        positions = list(dict.fromkeys(at for vertex in part for at in incident[vertex]))
        yield positions, [(number[edges[at][0]], number[edges[at][1]]) for at in positions]


def _sat_colouring(edges: Pairs, allowance: int) -> tuple[list[int], int]:
    """A colouring of a connected graph, and the number of propagations that it took."""
    from pysat.solvers import Minisat22

    size = 2 * len(edges) // 3
    if size > _SMALL and _has_bridge(edges):  # a parity argument, which is hard for resolution
        raise uncolourable("it has a bridge")
    incident = _incidence(size, edges)
    with Minisat22() as solver:
        choices = [[3 * edge + colour for colour in (1, 2, 3)] for edge in range(len(edges))]
        places = [
            [3 * edge + colour for edge in three] for three in incident for colour in (1, 2, 3)
        ]
        for exactly_one in choices + places:
            solver.add_clause(exactly_one)
            for one, other in combinations(exactly_one, 2):
                solver.add_clause([-one, -other])
        for colour, edge in enumerate(incident[0], 1):  # the colours are interchangeable
            solver.add_clause([3 * edge + colour])
        # Told to expect an interrupt, the solver leaves Ctrl-C to Python, which sees it on return.
        solved, spent = None, 0
        while solved is None and spent < allowance:
            solver.prop_budget(min(allowance - spent, 1_000_000))
            solved = solver.solve_limited(expect_interrupt=True)
            spent = solver.accum_stats()["propagations"]
        if solved is None:
            raise InputError(
                f"over the limit of {limits.MAX_COLOURING_STEPS:,} steps in colouring a graph; "
                "it may or may not have a 3-edge-colouring, so give its triplets instead"
            )
        if not solved:
            raise uncolourable()
        return [(literal - 1) % 3 for literal in solver.get_model() if literal > 0], spent


def _has_bridge(edges: Pairs) -> bool:
    import networkx as nx

    return bool(nx.has_bridges(nx.MultiGraph(edges)))
