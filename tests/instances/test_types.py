import hashlib
import pickle
from fractions import Fraction

import networkx as nx
import pytest

from instances.conflict_graph import conflict_graph, disjoint_union, k4_components
from instances.errors import InputError, sat_interrupts
from instances.examples import example_1, figure_1, figure_3, k4, prism
from instances.generators.random_matching import random_matching
from instances.market import Buyer
from instances.matching import MatchingInstance
from instances.outcome import Outcome


@pytest.mark.parametrize(
    "thing", [k4(), example_1(), figure_3(), Outcome({"g": 1}, {"a": {"g": 1}})]
)
def test_types_hash_and_pickle(thing):
    assert {pickle.loads(pickle.dumps(thing)), thing} == {thing}


def test_a_buyer_is_exact_sparse_and_immutable():
    values = {"g": 0.1, "h": 0}
    buyer = Buyer("ann", "1/3", values)
    values["g"] = 5
    assert (buyer.budget, buyer.values) == (Fraction(1, 3), {"g": Fraction(1, 10)})
    with pytest.raises(TypeError):
        buyer.values["g"] = 1


@pytest.mark.parametrize("size", [0, 4, 6, 100])
def test_random_instances_are_3d2m(size):
    for seed in range(20):
        instance = random_matching(size, seed)
        assert len(set(instance.triplets)) == size
        for column in zip(*instance.triplets, strict=True):
            assert {column.count(label) for label in column} == {2}


def test_a_seed_gives_the_same_instance_for_ever():
    digest = hashlib.sha256(repr(random_matching(100, 0).triplets).encode()).hexdigest()
    assert digest[:16] == "2dacfff0c65c7dac"
    assert random_matching(100, 0) != random_matching(100, 1) != random_matching(100, -1)


@pytest.mark.parametrize("size", [-2, 2, 7, 10**8])
def test_impossible_sizes(size):
    with pytest.raises(InputError, match=r"size|limit of 10,000,000"):
        random_matching(size)


def test_conflict_graphs():
    assert nx.is_isomorphic(conflict_graph(k4()), nx.complete_graph(4))
    assert nx.is_isomorphic(conflict_graph(prism()), nx.circular_ladder_graph(3))
    assert (k4().is_3d2m, prism().is_3d2m, figure_1().is_3d2m) == (True, True, False)


def test_unions_components_and_k4s():
    square = MatchingInstance([(0, 0, 0), (0, 0, 1), (1, 1, 1), (1, 1, 0)])
    union = disjoint_union([k4(), square, k4()])
    assert [sorted(part) for part in union.components()] == [
        [0, 1, 2, 3],
        [4, 5, 6, 7],
        [8, 9, 10, 11],
    ]
    assert [min(part) for part in k4_components(union)] == [0, 8]


def test_ctrl_c_inside_python_sat_is_a_keyboard_interrupt():
    with pytest.raises(KeyboardInterrupt), sat_interrupts():
        raise RuntimeError("Caught keyboard interrupt")
    with pytest.raises(RuntimeError), sat_interrupts():
        raise RuntimeError("anything else")


def test_large_outcomes_hash_alike_if_they_are_equal():
    rows = [(f"b{it}", {"g": "1/20000"}) for it in range(10_001)]
    one, other = (Outcome({"g": 1}, dict(it)) for it in (rows, rows[::-1]))
    assert len({one, other, Outcome({"g": 2}, dict(rows))}) == 2
