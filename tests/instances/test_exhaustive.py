from itertools import permutations

import pytest

from instances.generators.exhaustive import connected_instances, labelled_count, prefixes


@pytest.mark.parametrize(
    ("size", "interchangeable", "a002831"),
    [(4, 2, 4), (6, 5, 11), (8, 19, 60), (10, 81, 318), (12, 580, 2806), (14, 5369, 29359)],
)
def test_counts_are_the_published_ones(size, interchangeable, a002831):
    found = list(connected_instances(size))
    assert len(found) == interchangeable
    assert sum(one.kept_apart for one in found) == a002831
    assert sum(one.labellings for one in found) == labelled_count(size)


def test_labelled_count_by_hand():
    assert labelled_count(4) == 3**3 - 3  # three pairings each; disconnected if all are the same


def test_instances_are_connected_and_no_two_are_renamings():
    def shape(instance, order):
        return [
            frozenset(
                frozenset(order[at] for at in held)
                for (side, _), held in instance.holders.items()
                if side == column
            )
            for column in range(3)
        ]

    seen = set()
    for one in connected_instances(6):
        assert one.instance.is_3d2m
        assert len(one.instance.components()) == 1
        renamings = {
            sets
            for order in permutations(range(6))
            for sets in permutations(shape(one.instance, order))
        }
        assert len(renamings) == one.labellings
        assert seen.isdisjoint(renamings)
        seen |= renamings


@pytest.mark.parametrize("depth", [0, 1, 7, 15, 99])
def test_prefixes_split_the_search(depth):
    pieces = [one for prefix in prefixes(10, depth) for one in connected_instances(10, prefix)]
    assert pieces == list(connected_instances(10))
