"""Partition: can the weights be split into two parts of equal sum?"""

from fractions import Fraction

from instances.items import Items
from instances.kinds import ItemLists
from instances.numbers import Exact, plain
from reductions.problems.base.packing import Packing


class Partition(Packing):
    """A solution has each item's side, 0 or 1, at its position."""

    name, noun, instance_kind = "partition", "even split", ItemLists([])

    def room(self, instance: Items) -> Exact:
        return plain(Fraction(sum(instance.weights), 2))


PROBLEM = Partition()
