"""The best way to sell one good, when each buyer's money counts with a weight."""

from collections.abc import Sequence
from heapq import heappop, heappush

Sale = tuple[int, int, list[tuple[int, int, int]]]
"""The weighted takings, the price, and for each payer its weight, its number and its payment."""


def best_sale(
    bids: Sequence[tuple[int, int]], funds: Sequence[int], weights: Sequence[int], heaviest: int
) -> Sale:
    """The knapsack of `checkers.price_tree` at its best level. No weight is above `heaviest`.

    As the price falls, buyers join and the room shrinks, so money once pushed out never returns:
    one heap serves all levels.

    >>> best_sale([(10, 0), (4, 1)], [3, 4], [1, 1], 1)
    (4, 4, [(1, 1, 4)])
    """
    heap: list[tuple[int, int, int]] = []
    best: Sale = (0, bids[0][0], [])
    held = worth = most = 0
    for value, buyer in bids:
        weight = weights[buyer]
        if held >= value and weight <= heap[0][0]:
            continue
        if value * heaviest <= most:
            break
        money = funds[buyer]
        heappush(heap, (weight, buyer, money))
        held += money
        worth += weight * money
        while held > value:
            weight, buyer, money = heap[0]
            if money > held - value:
                heap[0] = (weight, buyer, money - held + value)
                money = held - value
            else:
                heappop(heap)
            held -= money
            worth -= weight * money
        if worth > most:
            most = worth
            best = (worth, value, heap[:])
    return best
