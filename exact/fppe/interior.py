"""A floating-point estimate of which bids are tight. Nothing here needs to be right.

With y = ln α and q = ln p, the equilibrium minimises Σ_j exp(q_j) − Σ_i B_i·y_i subject to
q_j − y_i ≥ ln v_ij and y_i ≤ 0. The dual variables are the payments and the unspent money.
This is Mehrotra's predictor–corrector method on that program, with three adaptations:

- A payment is measured against the smaller of its budget and its price, so that small buyers
  converge together with large ones.
- A pair is dropped once its bid is far below the price, compared with how far the iterates move.
- Each Newton system is reduced to the shorter side of the market.
"""

from functools import cache
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from exact.fppe.active_market import MONEY, ActiveMarket, Pair
from exact.fppe.floats import Floats, Indices, LogBids, largest_of_each, logarithms
from exact.fppe.newton import bipartite_solver

_ITERATIONS = 150
_TARGET = 1e-16
_TO_BOUNDARY = 0.99


def likely_pairs(problem: ActiveMarket, bids: LogBids) -> list[Pair]:
    """The pairs that seem to carry money, the largest payments first."""
    with _thread_pools().limit(limits=1), np.errstate(all="ignore"):
        path = _Path(bids, logarithms(problem.budgets))
        for _ in range(_ITERATIONS):
            problem.check_time()
            try:
                if not path.advance():
                    break
            except np.linalg.LinAlgError:
                break
        share, saved = path.paid / path.size(), path.saved / path.budget
        tight = np.flatnonzero(share > path.slack)
        pairs = bids.pairs(path.kept[tight])
        savers = np.flatnonzero(saved > path.pacing)
        pairs += [(buyer, MONEY) for buyer in savers.tolist()]
        order = np.argsort(-np.concatenate([share[tight], saved[savers]]), kind="stable")
    return [pairs[place] for place in order.tolist()]


@cache
def _thread_pools() -> Any:
    """Threads only slow BLAS down at these sizes, and badly on a busy machine."""
    return ThreadpoolController()


class _Path:
    """The iterate: `pacing` is −y; `slack` is q − y − ln v and `paid` the payment of a pair."""

    def __init__(self, bids: LogBids, log_budget: Floats) -> None:
        self.buyers, self.goods = len(log_budget), len(bids.names)
        self.kept: Indices = np.arange(len(bids.buyer))
        self.buyer, self.good = bids.buyer, bids.good
        best = largest_of_each(self.buyer, bids.value, self.buyers)
        log_worth = best + np.log(self._by_buyer(np.exp(bids.value - best[self.buyer])))
        log_budget = np.minimum(log_budget, log_worth + 1)  # more could never be spent
        value = bids.value - log_budget.max()
        self.budget: Floats = np.exp(log_budget - log_budget.max())
        self.pacing: Floats = np.maximum(log_worth - log_budget, 0) + 1
        bid = value - self.pacing[self.buyer]
        self.log_price: Floats = largest_of_each(self.good, bid, self.goods) + 1
        self.slack: Floats = self.log_price[self.good] - bid
        weight = np.minimum(self.budget[self.buyer], np.exp(self.log_price)[self.good]) / self.slack
        self.paid: Floats = weight * (self.budget / (self._by_buyer(weight)))[self.buyer]
        self.saved: Floats = self._by_buyer(self.paid) / np.bincount(self.buyer)
        self.gap = np.inf

    def _by_buyer(self, numbers: Floats) -> Floats:
        return np.bincount(self.buyer, numbers, self.buyers).astype(np.float64, copy=False)

    def _by_good(self, numbers: Floats) -> Floats:
        return np.bincount(self.good, numbers, self.goods).astype(np.float64, copy=False)

    def size(self) -> Floats:
        """The most that each pair could carry."""
        return np.minimum(self.budget[self.buyer], self._by_good(self.paid)[self.good])

    def advance(self) -> bool:
        """Take one step. False once the path has converged, or floats can follow it no further."""
        buyer, good, paid, slack = self.buyer, self.good, self.paid, self.slack
        saved, pacing, budget = self.saved, self.pacing, self.budget
        income = self._by_good(paid)
        size = np.minimum(budget[buyer], income[good])
        count = len(paid) + self.buyers
        gap = ((paid / size) @ slack + (saved / budget) @ pacing) / count
        if not gap > _TARGET:
            return False
        weight = paid / slack
        solve = bipartite_solver(buyer, good, weight, saved / pacing, income)
        mispricing = income * (np.log(income) - self.log_price)

        def direction(aim: Floats, aim_saved: Floats) -> tuple[Floats, ...]:
            """The Newton step if payments would become `aim` where no slack changed."""
            rise, dearer = solve(
                budget - self._by_buyer(aim) - aim_saved, self._by_good(aim) - income + mispricing
            )
            widening = dearer[good] - rise[buyer]
            more_saved = aim_saved - saved + saved / pacing * rise
            return rise, dearer, widening, aim - paid - weight * widening, more_saved

        def reach(*moves: tuple[Floats, Floats]) -> float:
            return 1 / max(1e-9, *(-float((change / now).min()) for now, change in moves))

        rise, dearer, widening, more, more_saved = direction(np.zeros_like(paid), 0 * saved)
        primal = min(1, reach((paid, more), (saved, more_saved)))
        dual = min(1, reach((slack, widening), (pacing, -rise)))
        hoped = ((paid + primal * more) / size) @ (slack + dual * widening)
        hoped += ((saved + primal * more_saved) / budget) @ (pacing - dual * rise)
        centre = gap * min(1, max(float(hoped / count / gap), 0.01)) ** 3
        rise, dearer, widening, more, more_saved = direction(
            (centre * size - more * widening) / slack,
            (centre * budget + more_saved * rise) / pacing,
        )
        primal = min(1, _TO_BOUNDARY * reach((paid, more), (saved, more_saved)))
        dual = min(1, _TO_BOUNDARY * reach((slack, widening), (pacing, -rise)))
        if not np.isfinite(more.sum() + widening.sum()):
            return False
        self.paid, self.saved = paid + primal * more, saved + primal * more_saved
        self.slack, self.pacing = slack + dual * widening, pacing - dual * rise
        self.log_price = self.log_price + dual * dearer
        within_reach = 3 * (np.abs(rise)[buyer] + np.abs(dearer)[good]) + np.sqrt(gap)
        self._keep(np.flatnonzero((self.slack < within_reach) | (self.paid > size / 1000)))
        return True

    def _keep(self, pairs: Indices) -> None:
        if len(pairs) < 0.9 * len(self.kept):
            self.kept, self.buyer, self.good = self.kept[pairs], self.buyer[pairs], self.good[pairs]
            self.paid, self.slack = self.paid[pairs], self.slack[pairs]
