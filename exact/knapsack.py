"""The knapsack problem, exactly, by a list of the packings that no other beats."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

from exact.deadlines import seconds_left
from exact.errors import TooLarge
from exact.work import afford
from instances.numbers import Exact

_MOST_PACKINGS = 4_000_000


def best_packing(
    weights: Sequence[Exact],
    values: Sequence[Exact],
    capacity: Exact,
    at_least: Exact = 0,
    deadline: float | None = None,
) -> list[int] | None:
    """A 0 or a 1 for each item, of the most value that fits; None if that is below `at_least`.

    The time is at most the number of items times the capacity, or times 2ⁿ if that is less.
    """
    useful = [at for at, weight in enumerate(weights) if weight <= capacity and values[at]]
    useful.sort(key=lambda at: (Fraction(weights[at]) / values[at], -values[at]))
    rests = list(accumulate((values[at] for at in reversed(useful)), initial=0))[::-1]
    packings: list[tuple[Exact, Exact, int]] = [(0, 0, 0)]  # weight, −value, the items as bits
    for turn, item in enumerate(useful):
        seconds_left(deadline, "the best packing")
        afford(5 + 2 * len(packings))
        weight, value, bit = weights[item], values[item], 1 << item
        packings += [
            (w + weight, v - value, s | bit) for w, v, s in packings if w + weight <= capacity
        ]
        packings.sort()
        # No later item has more value for its weight than this one.
        goal, kept = max(at_least, -min(packings, key=lambda it: it[1])[1]), packings[:0]
        for packing in packings:
            lack = goal + packing[1]
            hopeful = lack <= rests[turn + 1] and lack * weight <= (capacity - packing[0]) * value
            if hopeful and (not kept or packing[1] < kept[-1][1]):
                kept.append(packing)
        if not (packings := kept):
            return None
        if values is weights and kept[-1][0] == capacity:  # full, so nothing is better
            break
        if len(packings) > _MOST_PACKINGS:
            raise TooLarge(f"over the limit of {_MOST_PACKINGS:,} packings to keep")
    _, lost, chosen = packings[-1]
    return [chosen >> at & 1 for at in range(len(weights))] if -lost >= at_least else None
