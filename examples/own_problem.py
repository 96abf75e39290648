"""A problem that hardmarket does not ship: `hardmarket verify --reduction own_problem.py`."""

from typing import Any

import hardmarket as hm


class MinUncut(hm.Problem[hm.Graph, Any]):
    kind, maximise = hm.Graph, False

    def choices(self, graph: hm.Graph) -> dict[str, tuple[int, int]]:
        return dict.fromkeys(graph.vertices, (0, 1))

    def check(self, graph: hm.Graph, side: dict[str, int]) -> bool:
        return True

    def value(self, graph: hm.Graph, side: dict[str, int]) -> int:
        return sum(side[u] == side[v] for u, v in graph.edges)


reduction = hm.Reduction(
    "the fewest uncut edges, as an Ising model",
    forward=lambda graph: (dict.fromkeys(graph.vertices, 0), dict.fromkeys(graph.edges, 1)),
    extract=lambda graph, spins: {vertex for vertex in spins if spins[vertex] == 1},
    optimum=lambda graph, uncut: 2 * uncut - len(graph.edges),
    problem=MinUncut(),
    target="qubo",
)
