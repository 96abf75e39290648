"""Knapsack: choose items of the most value whose weights fit in the capacity."""

from collections.abc import Iterator, Mapping

from checkers.items import check_packing, packed_value
from instances.items import Items
from reductions.problems.base import packing
from reductions.problems.base.modelled import Modelled, judged_by


class Knapsack(Modelled[Items, Mapping[int, int]], _shipped=True):
    """A solution has a 1 at the position of each chosen item."""

    name, noun = "knapsack", "packing"
    kind = Items
    check, value = judged_by(check_packing), judged_by(packed_value)
    constrain, _search = packing.constrain, packing.search

    def _guesses(self, instance: Items) -> Iterator[Mapping[int, int]]:
        """Each item in turn, if it fits."""
        chosen, room = {}, instance.capacity or 0
        for position, weight in enumerate(instance.weights):
            chosen[position] = int(weight <= room)
            room -= weight * chosen[position]
        yield chosen


PROBLEM = Knapsack()
