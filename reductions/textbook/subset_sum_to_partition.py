"""Subset sum to partition: two heavy items, which must part, make up the difference."""

from collections.abc import Mapping

from instances.items import Items
from reductions.reduction import Reduction


def forward(items: Items) -> Items:
    """With a total of S and a sum of t to meet, the first new item's side needs t more."""
    total, wanted = sum(items.weights), items.capacity or 0
    heavy = total + wanted + 1
    return Items([*items.weights, heavy + total - wanted, heavy + wanted])


def extract(items: Items, side: Mapping[int, int]) -> set[int]:
    """The items beside the first new one."""
    count = len(items.weights)
    return {position for position in range(count) if side[position] == side[count]}


reduction = Reduction(
    "subset sum to partition", forward, extract=extract, problem="subset-sum", target="partition"
)
