"""The checkers of problems on items. A solution has a 1 at the position of each chosen item."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from checkers.assignment import check_bits
from checkers.report import Report, rejected
from instances.items import Items
from instances.numbers import Exact, plain, text

Chosen = Mapping[int, int]


def check_packing(items: Items, chosen: Chosen) -> Report:
    """Check that the chosen items weigh no more than the capacity."""
    if not (report := check_bits(range(len(items.weights)), chosen)):
        return report
    weight, room = _total(items.weights, chosen), items.capacity or 0
    if weight > room:
        return rejected("knapsack", f"the chosen items weigh {text(weight)}, above {text(room)}")
    return report


def check_subset_sum(items: Items, chosen: Chosen) -> Report:
    """Check that the chosen items weigh exactly the capacity."""
    return _check_sum("subset-sum", items, chosen, items.capacity or 0)


def check_partition(items: Items, chosen: Chosen) -> Report:
    """Check that the chosen items weigh as much as the others."""
    return _check_sum("partition", items, chosen, Fraction(sum(items.weights), 2))


def packed_value(items: Items, chosen: Chosen) -> Exact:
    """What the chosen items are worth."""
    return _total(items.values or (), chosen)


def _total(numbers: Sequence[Exact], chosen: Chosen) -> Exact:
    """The sum of the numbers at the chosen positions."""
    return plain(sum(number for position, number in enumerate(numbers) if chosen[position]))


def _check_sum(condition: str, items: Items, chosen: Chosen, wanted: Exact) -> Report:
    if not (report := check_bits(range(len(items.weights)), chosen)):
        return report
    if (weight := _total(items.weights, chosen)) != wanted:
        return rejected(condition, f"the chosen items weigh {text(weight)}, not {text(wanted)}")
    return report
