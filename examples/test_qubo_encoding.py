"""Independent set as a QUBO: `pytest test_qubo_encoding.py`. A penalty of 1 fails, by a tie."""

import hardmarket as hm
from hardmarket.testing import assert_reduction

PENALTY = 1.5


def encode(graph: hm.Graph) -> dict[tuple[str, ...], float]:
    return {(v, v): -1.0 for v in graph.vertices} | dict.fromkeys(graph.edges, PENALTY)


def test_the_encoding() -> None:
    found = assert_reduction(
        encode, extract=lambda graph, state: state, problem="independent-set", target="qubo"
    )
    print(found.margin)  # the nearest wrong state is 1/2 above the ground state
