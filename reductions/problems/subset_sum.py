"""Subset sum: do some of the weights add up to the capacity?"""

from instances.items import Items
from instances.kinds import ItemLists
from instances.numbers import Exact
from reductions.problems.base.packing import Packing


class SubsetSum(Packing):
    """A solution has a 1 at the position of each chosen item."""

    name, noun, instance_kind = "subset-sum", "subset with that sum", ItemLists(["capacity"])

    def room(self, instance: Items) -> Exact:
        return instance.capacity or 0


PROBLEM = SubsetSum()
