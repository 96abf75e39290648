"""Clique: choose the most vertices, every two of them neighbours."""

from collections.abc import Collection, Iterator
from itertools import combinations
from math import comb

from checkers.assignment import chosen_count
from checkers.graphs import check_clique
from exact.models.model import Model
from instances import limits
from instances.boolean import Assignment, Graph
from reductions.problems.base.graphs import as_independent_set, greedy_clique, neighbours
from reductions.problems.base.modelled import Modelled, judged_by


class Clique(Modelled[Graph, Assignment], _shipped=True):
    """A solution has a 1 for each chosen vertex."""

    name, noun = "clique", "clique"
    kind, measure, has_methods = Graph, "size", True
    check, value = judged_by(check_clique), judged_by(chosen_count)
    _search = as_independent_set
    solve_case = Modelled.solve_model  # a reduction to independent set must not be solved as one

    def constrain(self, instance: Graph, model: Model, chosen: Assignment) -> None:
        model.clauses += ([-chosen[u], -chosen[v]] for u, v in _strangers(instance, chosen))
        model.objective = dict.fromkeys(chosen.values(), 1)

    def conflicts(self, instance: Graph) -> Graph:
        """The graph whose independent sets stand for the solutions."""
        return Graph(instance.vertices, _strangers(instance, instance.vertices))

    def _constraints(self, instance: Graph) -> int:
        return comb(len(instance.vertices), 2)

    def _guesses(self, instance: Graph) -> Iterator[Assignment]:
        yield dict.fromkeys(instance.vertices, 0) | dict.fromkeys(greedy_clique(instance), 1)

    def _bound(self, instance: Graph) -> int:
        return 1 + max(map(len, neighbours(instance).values()), default=-1)


def _strangers(graph: Graph, among: Collection[str]) -> Iterator[tuple[str, str]]:
    limits.enforce(comb(len(among), 2), limits.MAX_EDGES, "pairs of vertices for a clique")
    edges = set(map(frozenset, graph.edges))
    return (pair for pair in combinations(among, 2) if frozenset(pair) not in edges)


PROBLEM = Clique()
