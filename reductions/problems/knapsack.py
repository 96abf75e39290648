"""Knapsack: choose items of the most value whose weights fit in the capacity."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import count
from math import floor

from checkers.items import check_packing, packed_value
from exact.errors import insist
from exact.knapsack import best_packing
from exact.models.model import Values
from exact.scheduler import Proof
from instances.items import Items
from instances.numbers import magnitude, plain
from reductions.problems.base import packing
from reductions.problems.base.modelled import Modelled, judged_by
from reductions.problems.base.solution import Solution, Value

Packing = Mapping[int, int]


class Knapsack(Modelled[Items, Packing], _shipped=True):
    """A solution has a 1 at the position of each chosen item."""

    name, noun = "knapsack", "packing"
    kind = Items
    check, value = judged_by(check_packing), judged_by(packed_value)
    constrain, _search = packing.constrain, packing.search

    def _guesses(self, instance: Items) -> Iterator[Packing]:
        """Each item in turn if it fits, from the most value for its weight."""
        chosen, room = dict.fromkeys(range(len(instance.weights)), 0), instance.capacity or 0
        for position, weight, _ in _by_worth(instance):
            if weight <= room:
                chosen[position], room = 1, room - weight
        yield chosen

    def _bound(self, instance: Items) -> Value:
        """The most value if an item may be cut, rounded down if all values are whole."""
        most, _ = _relaxed(instance)
        return floor(most) if all(isinstance(it, int) for it in instance.values or ()) else most

    def _propose(self, instance: Items, offer: Callable[[Packing], object]) -> Solution[Packing]:
        """HiGHS's packings. The exact solver then gets the items that a better one could change."""
        from exact.proposals.programs import propose

        model, found = self.model(instance), list(self._guesses(instance))

        def keep(values: Values) -> None:
            found.append(model.solution(values))
            offer(found[-1])

        propose(model, keep)
        worth = partial(self.value, instance)
        found.append(_best_rival(instance, max(map(worth, found))))
        best = max(found, key=worth)
        insist(self.check(instance, best), "the packing")
        return self.concluded(instance, best, Proof.ENUMERATION)


def _by_worth(items: Items) -> list[tuple[int, Value, Value]]:
    """The position, weight and value of each item with a value, the best for its weight first."""
    rows = zip(count(), items.weights, items.values or (), strict=False)
    return sorted((it for it in rows if it[2]), key=lambda it: Fraction(it[1], it[2]))


def _relaxed(items: Items) -> tuple[Value, Value]:
    """The most value if an item may be cut, and the value for each unit of weight of that item."""
    total: Value = 0
    room = items.capacity or 0
    for _, weight, value in _by_worth(items):
        if weight > room:
            return plain(total + Fraction(value * room, weight)), Fraction(value, weight)
        total, room = total + value, room - weight
    return total, 0


def _best_rival(items: Items, reached: Value) -> Packing:
    """A packing that is optimal, if any is worth more than what has been reached.

    An item's surplus is its value less the price of its weight. To leave out a positive surplus, or
    take in a negative one, lowers the relaxed optimum by as much, which settles most items.
    """
    (most, price), values = _relaxed(items), items.values or ()
    chosen, room, unsettled = dict.fromkeys(range(len(values)), 0), items.capacity or 0, []
    for position, weight, value in _by_worth(items):
        if magnitude(surplus := value - price * weight) < most - reached:
            unsettled.append(position)
        elif surplus > 0:
            chosen[position], room = 1, room - weight
    weights = [items.weights[at] for at in unsettled]
    lacking = reached - packed_value(items, chosen)
    bits = best_packing(weights, [values[at] for at in unsettled], room, lacking)
    return chosen | dict(zip(unsettled, bits or (), strict=False))


PROBLEM = Knapsack()
