"""An outcome and a bound in one pass over the bids, so that there is always something to return."""

from collections.abc import Sequence

from exact.rmfup.integer_market import IntegerMarket, Pricing
from exact.scheduler import Incumbent


def best_alone(bids: Sequence[tuple[int, int]], funds: Sequence[int]) -> tuple[int, int]:
    """The most that one good can earn from these funds, and the highest price that earns it."""
    best, offered = (0, bids[0][0]), 0
    for value, buyer in bids:
        offered += funds[buyer]
        best = max(best, (min(value, offered), value))
        if offered >= value:
            break
    return best


def greedy_incumbent(problem: IntegerMarket) -> Incumbent[Pricing]:
    """Sell the goods one by one, each for what the remaining budgets allow."""
    left = list(problem.budgets)
    paid: list[dict[int, int]] = [{} for _ in left]
    prices = []
    alone = 0
    for good, bids in enumerate(problem.bids):
        alone += best_alone(bids, problem.budgets)[0]
        due, price = best_alone(bids, left)
        prices.append(price)
        for buyer in sorted(problem.payers(good, price), key=problem.shared.__getitem__):
            if step := min(due, left[buyer]):
                paid[buyer][good] = step
                left[buyer] -= step
                due -= step
    funds = sum(problem.budgets)
    return Incumbent(Pricing(tuple(prices), paid), funds - sum(left), min(alone, funds))
