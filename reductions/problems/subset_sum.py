"""Subset sum: do some of the weights add up to the capacity?"""

from collections.abc import Mapping

from checkers.items import check_subset_sum
from instances.items import Items
from instances.kinds import ItemLists
from reductions.problems.base import packing
from reductions.problems.base.modelled import Modelled, judged_by


class SubsetSum(Modelled[Items, Mapping[int, int]], _shipped=True):
    """A solution has a 1 at the position of each chosen item."""

    name, noun, instance_kind = "subset-sum", "subset with that sum", ItemLists(["capacity"])
    kind = Items
    check = judged_by(check_subset_sum)
    constrain, _search = packing.constrain, packing.search


PROBLEM = SubsetSum()
