"""Clique: choose the most vertices, every two of them neighbours."""

from collections.abc import Collection, Iterator
from itertools import combinations
from math import comb

from exact.models.model import Model
from instances import limits
from instances.boolean import Graph
from reductions.problems.base.disguised import Chosen, Disguised
from reductions.problems.base.graphs import greedy_clique, neighbours


class Clique(Disguised):
    """A solution has a 1 for each chosen vertex."""

    name, noun = "clique", "clique"

    def fault(self, instance: Graph, chosen: Chosen) -> str | None:
        apart = _strangers(instance, [name for name, bit in chosen.items() if bit])
        return next((f"{u} and {v} are chosen, and are not neighbours" for u, v in apart), None)

    def constrain(self, instance: Graph, model: Model, chosen: Chosen) -> None:
        model.clauses += ([-chosen[u], -chosen[v]] for u, v in _strangers(instance, chosen))
        model.objective = dict.fromkeys(chosen.values(), 1)

    def conflicts(self, instance: Graph) -> Graph:
        return Graph(instance.vertices, _strangers(instance, instance.vertices))

    def _constraints(self, instance: Graph) -> int:
        return comb(len(instance.vertices), 2)

    def _guesses(self, instance: Graph) -> Iterator[Chosen]:
        yield dict.fromkeys(instance.vertices, 0) | dict.fromkeys(greedy_clique(instance), 1)

    def _bound(self, instance: Graph) -> int:
        return 1 + max(map(len, neighbours(instance).values()), default=-1)


def _strangers(graph: Graph, among: Collection[str]) -> Iterator[tuple[str, str]]:
    limits.enforce(comb(len(among), 2), limits.MAX_EDGES, "pairs of vertices for a clique")
    edges = set(map(frozenset, graph.edges))
    return (pair for pair in combinations(among, 2) if frozenset(pair) not in edges)


PROBLEM = Clique()
