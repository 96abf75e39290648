"""A good outcome and a good bound in polynomial time: FPPE prices, raised to levels."""

from fractions import Fraction
from math import ceil

from exact.fppe.solver import solve_fppe
from exact.progress import Proof, Tracker
from exact.rmfup.problem import Pricing, Problem
from exact.rmfup.steps import BetaStep
from instances.market import Buyer, Market


def start_from_fppe(problem: Problem, tracker: Tracker[Pricing]) -> None:
    """Offer an outcome that earns at least what the FPPE does, and so at least half the optimum.

    The multipliers give a bound too, with β = 1 − α.
    """
    goods = [str(good) for good in range(len(problem.bids))]
    values: list[dict[str, Fraction]] = [{} for _ in problem.budgets]
    for good, bids in zip(goods, problem.bids, strict=True):
        for value, buyer in bids:
            values[buyer][good] = Fraction(value)
    buyers = [Buyer(str(at), problem.budgets[at], row) for at, row in enumerate(values)]
    fppe = solve_fppe(Market(goods, buyers))
    lowest = [levels[0] for levels in problem.levels]
    for name, shares in fppe.allocation.items():
        for good in shares:
            lowest[int(good)] = min(lowest[int(good)], int(values[int(name)][good]))
    problem.offer(lowest, tracker)

    scale = min(4 * (tracker.incumbent.bound + sum(problem.budgets)), 2**200)
    alpha = [ceil(scale * (fppe.multipliers or {})[buyer.name]) for buyer in buyers]
    beta = [scale - it for it in alpha]
    total = sum(map(int.__mul__, beta, problem.budgets))
    total += sum(max(alpha[buyer] * value for value, buyer in bids) for bids in problem.bids)
    tracker.limit(total // scale)
    if total // scale == tracker.incumbent.value:
        tracker.prove("fppe", Proof.CERTIFICATE, [BetaStep("close", beta, scale)])
