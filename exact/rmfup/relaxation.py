"""The linear relaxation by subgradient steps, and its rounding.

All is in integers, so every machine gets the same result, and numbers of any size will do. A
buyer's *weight* is 1 − β, times the scale.

See docs/mathematics/approximation.md.
"""

from collections import Counter
from collections.abc import Sequence

from exact.rmfup.integer_market import IntegerMarket, Pricing
from exact.rmfup.sales import best_sale
from exact.scheduler import Tracker

ByGood = list[dict[int, int]]
"""For each good, a number for some of its bidders."""

Mix = Counter[tuple[tuple[int, int], ...]]
"""How many steps chose each sale of one good. A sale is its (buyer, payment) pairs."""


class Relaxation:
    """Tells a tracker of its bounds and outcomes. `weights` gave the lowest bound so far."""

    def __init__(self, problem: IntegerMarket, tracker: Tracker[Pricing]) -> None:
        self.problem, self.tracker = problem, tracker
        self.phases = 0
        self.scale = 1 << 16
        self.weights = [0] * len(problem.budgets)
        self._lowest = self.scale * sum(problem.budgets)
        self._current = [self.scale] * len(problem.budgets)

    @property
    def bound(self) -> int:
        """The bound that `weights` give."""
        return self._lowest // self.scale

    def run_phase(self, mixes: Sequence[Mix] = ()) -> None:
        """Take twice the steps of the last phase, at 5/9 of their length, and round the average.

        If there are `mixes`, one for each good, the steps' sales are counted in them.
        """
        self.scale, self._lowest = 2 * self.scale, 2 * self._lowest
        self.weights, weights = [2 * it for it in self.weights], [2 * it for it in self._current]
        budgets, scale = self.problem.budgets, self.scale
        steps, length = 4 << self.phases, scale * 5**self.phases // (8 * 9**self.phases)
        takings: ByGood = [{} for _ in self.problem.bids]
        sums = [0] * len(budgets)
        for _ in range(steps):
            spent = self._sell_apart(weights, takings, mixes)
            weights = [
                min(scale, max(0, weight + length * (budget - paid) // budget))
                for weight, budget, paid in zip(weights, budgets, spent, strict=True)
            ]
            sums = list(map(int.__add__, sums, weights))
        self._current, self.phases = weights, self.phases + 1
        average = [it // steps for it in sums]
        self._sell_apart(average, [{} for _ in takings])  # often a lower bound than any step's
        self.problem.offer(round_takings(self.problem, takings, steps, scale), self.tracker)
        unchanging: ByGood = [{}] * len(takings)  # no guarantee, but often the better outcome
        self.problem.offer(_sell_in_turn(self.problem, average, unchanging, scale), self.tracker)

    def _sell_apart(
        self, weights: list[int], takings: ByGood, mixes: Sequence[Mix] = ()
    ) -> list[int]:
        """Sell each good on full budgets, which gives a bound. Returns what each buyer spends."""
        budgets, scale = self.problem.budgets, self.scale
        spent = [0] * len(budgets)
        bound = scale * sum(budgets) - sum(map(int.__mul__, weights, budgets))
        for good, (bids, taken) in enumerate(zip(self.problem.bids, takings, strict=True)):
            worth, _, payments = best_sale(bids, budgets, weights, scale)
            bound += worth
            if mixes:
                mixes[good][tuple(payments.items())] += 1
            for buyer, paid in payments.items():
                spent[buyer] += paid
                taken[buyer] = taken.get(buyer, 0) + paid
        if bound < self._lowest:
            self.weights, self._lowest = weights, bound
            self.tracker.limit(self.bound)
        return spent


def round_takings(problem: IntegerMarket, takings: ByGood, steps: int, scale: int) -> list[int]:
    """Prices that earn as much as sales drawn at random, whose mean is `takings` over `steps`.

    At each good, a buyer's money weighs the share of its budget that later goods would leave.
    """
    weights = [scale] * len(problem.budgets)
    changes = []
    for taken in reversed(takings):
        changes.append({buyer: weights[buyer] for buyer in taken if problem.shared[buyer]})
        for buyer, weight in changes[-1].items():
            weights[buyer] -= weight * taken[buyer] // (steps * problem.budgets[buyer])
    return _sell_in_turn(problem, weights, changes[::-1], scale)


def _sell_in_turn(
    problem: IntegerMarket, weights: list[int], changes: ByGood, scale: int
) -> list[int]:
    """The price of each good's best sale from what is left, after its changes to the weights."""
    left, prices = list(problem.budgets), []
    for bids, changed in zip(problem.bids, changes, strict=True):
        for buyer, weight in changed.items():
            weights[buyer] = weight
        _, price, payments = best_sale(bids, left, weights, scale)
        prices.append(price)
        for buyer, paid in payments.items():
            left[buyer] -= paid
    return prices
