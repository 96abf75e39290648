import hashlib
import json
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

from checkers.matching import check_matching
from instances.conflict_graph import conflict_graph
from instances.errors import InputError
from instances.generators.extremal import (
    gap_side,
    perfect_matching,
    quarter_matching,
    third_matching,
)
from instances.generators.high_girth import high_girth_matching
from instances.generators.planted import planted_matching
from instances.generators.stretched import stretched_matching


def independence_number(graph):
    return nx.max_weight_clique(nx.complement(graph), weight=None)[1]


def assert_answer_holds(planting, size):
    """The matching is one, and the parts' independence numbers add up to its size."""
    instance = planting.instance
    assert len(instance.triplets) == size
    assert instance.is_3d2m
    assert check_matching(instance, planting.selected)
    assert sorted(at for part in planting.parts for at in part) == list(range(size))
    graph = conflict_graph(instance)
    bound = sum(independence_number(graph.subgraph(part)) for part in planting.parts)
    assert len(planting.selected) == bound == instance.optimum


@pytest.mark.parametrize("length", [3, 5, 11])
def test_planted_has_its_optimum_at_every_even_size(length):
    for size in range(6, 70, 2):
        planting = planted_matching(size, seed=size, cycle_length=length)
        assert_answer_holds(planting, size)
        graph = conflict_graph(planting.instance)
        for part in planting.parts:
            assert len(part) % 2 == 1
            assert all(graph.has_edge(part[at - 1], part[at]) for at in range(len(part)))


@pytest.mark.parametrize("block", [4, 10, 18])
def test_stretched_has_its_optimum_at_every_even_size(block):
    for size in range(4, 70, 2):
        assert_answer_holds(stretched_matching(size, seed=size, block_size=block), size)


@pytest.mark.parametrize("family", [planted_matching, stretched_matching])
def test_the_stated_optimum_is_that_of_the_whole_graph(family):
    for seed in range(10):
        instance = family(26, seed).instance
        assert instance.optimum == independence_number(conflict_graph(instance))


def test_very_long_cycles_can_be_planted():
    planting = planted_matching(2000, seed=3, cycle_length=999)
    assert planting.instance.optimum == 999
    assert check_matching(planting.instance, planting.selected)


@pytest.mark.parametrize("family", [planted_matching, stretched_matching])
def test_a_planting_keeps_its_answer_at_high_girth(family):
    planting = family(198, seed=1, girth=8)
    assert nx.girth(conflict_graph(planting.instance)) >= 8
    assert_answer_holds(planting, 198)


@pytest.mark.parametrize(
    ("family", "ratio"), [(quarter_matching, 4), (third_matching, 3), (perfect_matching, 2)]
)
def test_extremal_families_meet_their_ratio(family, ratio):
    for size in range(max(4, 6 * (ratio == 3)), 40, 2 if ratio == 2 else 4 if ratio == 4 else 6):
        for seed in range(3):
            planting = family(size, seed)
            assert_answer_holds(planting, size)
            assert size == ratio * planting.instance.optimum


@pytest.mark.parametrize("size", [192, 282, 382, 564, 572, 1000])
def test_pairs_stand_94_to_95(size):
    low, high = (gap_side(side, size, seed=2) for side in ("low", "high"))
    assert Fraction(low.instance.optimum, high.instance.optimum) == Fraction(94, 95)
    for planting in (low, high):
        assert len(planting.instance.triplets) == size
        assert check_matching(planting.instance, planting.selected)
        assert len(planting.selected) == sum(len(part) // 2 for part in planting.parts)


@pytest.mark.parametrize(("size", "girth"), [(4, 3), (16, 4), (60, 5), (100, 6), (600, 9)])
def test_high_girth_by_default(size, girth):
    instance = high_girth_matching(size, seed=1)
    assert instance.is_3d2m
    assert nx.girth(conflict_graph(instance)) >= girth
    assert all(len(set(a) & set(b)) <= 1 for a, b in combinations(instance.triplets, 2))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: planted_matching(4), "6, 8, 10"),
        (lambda: planted_matching(31), "not 31"),
        (lambda: planted_matching(30, cycle_length=4), "odd number"),
        (lambda: planted_matching(300, cycle_length=5, girth=6), "shortest cycle, 5"),
        (lambda: planted_matching(10**9), "over the limit"),
        (lambda: stretched_matching(30, block_size=7), "even number"),
        (lambda: stretched_matching(300, block_size=10, girth=6), "blocks of this size"),
        (lambda: quarter_matching(10), "4, 8, 12"),
        (lambda: third_matching(8), "6, 12, 18"),
        (lambda: gap_side("low", 300), "282 and 382"),
        (lambda: high_girth_matching(20, girth=7), "no instance of 20 triplets has girth 7"),
        (lambda: high_girth_matching(20, girth=10**12), "no instance"),
        (lambda: high_girth_matching(22, girth=7), "found no instance"),  # the 7-cage has 24
    ],
)
def test_impossible_requests_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@pytest.mark.parametrize("family", [planted_matching, stretched_matching, perfect_matching])
def test_order_and_names_give_nothing_away(family):
    planting = family(4000, seed=0)
    for column, letter in zip(zip(*planting.instance.triplets, strict=True), "abc", strict=True):
        assert list(dict.fromkeys(column)) == [f"{letter}{k}" for k in range(1, 2001)]
    chosen, share = set(planting.selected), len(planting.selected) / 4000
    for guess in (range(2000), range(0, 4000, 2)):  # four standard deviations
        assert len(chosen.intersection(guess)) / 2000 == pytest.approx(share, abs=0.032)
    assert sum(abs(part[0] - part[1]) == 1 for part in planting.parts) < 6


def test_a_seed_names_one_instance():
    def digest(seed):
        triplets = planted_matching(40, seed).instance.triplets
        return hashlib.sha256(json.dumps(triplets).encode()).hexdigest()

    assert digest(0) == digest(0) != digest(1)
