"""k-colouring as clauses: `pytest test_sat_encoding.py`."""

from itertools import product

import hardmarket as hm
from hardmarket.testing import assert_reduction


def variables(graph: hm.Graph, k: int) -> dict[tuple[str, int], int]:
    return {pair: number for number, pair in enumerate(product(graph.vertices, range(k)), 1)}


def encode(instance: tuple[hm.Graph, int]) -> list[list[int]]:
    (graph, k), has = instance, variables(*instance)
    some = [[has[v, colour] for colour in range(k)] for v in graph.vertices]
    return some + [[-has[u, c], -has[v, c]] for (u, v), c in product(graph.edges, range(k))]


def decode(instance: tuple[hm.Graph, int], model: dict[int, int]) -> dict[str, int]:
    """A vertex may have several colours, and any of them will do."""
    return dict(pair for pair, number in variables(*instance).items() if model[number])


def test_the_encoding() -> None:
    assert_reduction(encode, extract=decode, problem=hm.decision("colouring"), target="sat")
