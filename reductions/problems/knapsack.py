"""Knapsack: choose items of the most value whose weights fit in the capacity."""

from collections.abc import Iterator, Mapping

from instances.items import Items
from instances.numbers import Exact
from reductions.problems.base.packing import Packing, total_of


class Knapsack(Packing):
    """A solution has a 1 at the position of each chosen item."""

    name, noun = "knapsack", "packing"

    def room(self, instance: Items) -> Exact:
        return instance.capacity or 0

    def value(self, instance: Items, solution: Mapping[int, int]) -> Exact:
        return total_of(instance.values or (), solution)

    def _guesses(self, instance: Items) -> Iterator[Mapping[int, int]]:
        """Each item in turn, if it fits."""
        chosen, room = {}, self.room(instance)
        for position, weight in enumerate(instance.weights):
            chosen[position] = int(weight <= room)
            room -= weight * chosen[position]
        yield chosen


PROBLEM = Knapsack()
