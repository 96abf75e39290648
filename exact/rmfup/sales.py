"""The best way to sell one good, when each buyer's money counts with a weight."""

from collections.abc import Sequence
from heapq import heappop, heappush
from operator import itemgetter

_buyer = itemgetter(1)

Sale = tuple[int, int, dict[int, int]]
"""The weighted takings, the price, and each payer's payment."""


def best_sale(
    bids: Sequence[tuple[int, int]], funds: Sequence[int], weights: Sequence[int], heaviest: int
) -> Sale:
    """The knapsack of `checkers.price_tree` at its best level. No weight is above `heaviest`.

    As the price falls, buyers join and the room shrinks, so money once pushed out never returns:
    one heap serves all levels.

    >>> best_sale([(10, 0), (4, 1)], [3, 4], [1, 1], 1)
    (4, 4, {0: 3, 1: 1})
    """
    heap: list[tuple[int, int]] = []
    held = worth = most = 0
    price, last = bids[0][0], -1
    for at, (value, buyer) in enumerate(bids):
        weight = weights[buyer]
        if held >= value and weight <= heap[0][0]:
            continue
        if value * heaviest <= most:
            break
        heappush(heap, (weight, money := funds[buyer]))
        held += money
        worth += weight * money
        while held > value:
            weight, money = heap[0]
            if money > held - value:
                heap[0], money = (weight, money - held + value), held - value
            else:
                heappop(heap)
            held -= money
            worth -= weight * money
        if worth > most:
            most, price, last = worth, value, at
    payments, due = {}, price
    for buyer in sorted(map(_buyer, bids[: last + 1]), key=weights.__getitem__, reverse=True):
        if funds[buyer] >= due:
            payments[buyer] = due
            break
        payments[buyer] = funds[buyer]
        due -= funds[buyer]
    return most, price, payments
