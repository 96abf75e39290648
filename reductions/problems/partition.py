"""Partition: can the weights be split into two parts of equal sum?"""

from collections.abc import Mapping

from checkers.items import check_partition
from instances.items import Items
from instances.kinds import ItemLists
from reductions.problems.base import packing
from reductions.problems.base.modelled import Modelled, judged_by


class Partition(Modelled[Items, Mapping[int, int]], _shipped=True):
    """A solution has each item's side, 0 or 1, at its position."""

    name, noun, instance_kind = "partition", "even split", ItemLists([])
    kind = Items
    check = judged_by(check_partition)
    constrain, _search = packing.constrain, packing.search


PROBLEM = Partition()
