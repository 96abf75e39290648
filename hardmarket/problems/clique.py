"""Clique: choose the most vertices, every two of them neighbours."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations

from exact.models.model import Model
from hardmarket.problems.base.modelled import Choosing
from instances.boolean import Graph


class Clique(Choosing[Graph]):
    """A solution has a 1 for each chosen vertex."""

    name, kind, noun, measure = "clique", Graph, "clique", "size"

    def things(self, instance: Graph) -> tuple[str, ...]:
        return instance.vertices

    def fault(self, instance: Graph, chosen: Mapping[str, int]) -> str | None:
        apart = _strangers(instance, (name for name, bit in chosen.items() if bit))
        return next((f"{u} and {v} are chosen, and are not neighbours" for u, v in apart), None)

    def value(self, instance: Graph, solution: Mapping[str, int]) -> int:
        return sum(solution.values())

    def constrain(self, instance: Graph, model: Model, chosen: Mapping[str, int]) -> None:
        model.clauses += ([-chosen[u], -chosen[v]] for u, v in _strangers(instance, chosen))
        model.objective = dict.fromkeys(chosen.values(), 1)


def _strangers(graph: Graph, among: Iterable[str]) -> Iterator[tuple[str, str]]:
    edges = set(map(frozenset, graph.edges))
    return (pair for pair in combinations(among, 2) if frozenset(pair) not in edges)


PROBLEM = Clique()
