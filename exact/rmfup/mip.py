"""The mixed-integer program, through PuLP on HiGHS. Only its choice of prices is used.

A binary chooses one level L for each good, and the buyers who accept it pay all of L, or all that
they have. What a buyer pays above its budget is refunded. A lone payer then needs no variable, and
a budget is a knapsack over the binaries, from which HiGHS derives strong cuts.

HiGHS works in floats, so its answer counts as optimal only if all of these hold. Otherwise branch
and bound finishes the job.

- The goods' highest values total at most 10⁶ units.
- Its bound is less than 3/4 of a unit above the exact revenue.
- No change of one price earns more.
"""

from typing import Any

import pulp

from exact.pulp_adapter import maximise
from exact.rmfup.integer_market import IntegerMarket, Pricing
from exact.rmfup.walk import accept
from exact.scheduler import Tracker

TRUSTED_SIZE = 10**6
"""HiGHS works to about one part in 10⁷, so it tells revenues one unit apart up to about here."""

_GAP = 0.7
"""Revenues are whole numbers, so a bound need only fall clearly short of the next one."""
_FLOAT_BITS = 20


def solve_by_mip(
    problem: IntegerMarket, tracker: Tracker[Pricing], levels: list[list[int]] | None = None
) -> None:
    """Offer HiGHS's prices, and take its word that they are optimal only where floats suffice.

    Otherwise, or if moving one price earns more, the problem stays open for an exact method to
    finish. `levels`, if given, come from a search: they are known to suffice, and its best outcome
    is worth starting from.
    """
    warm, best = levels is not None, tracker.incumbent.answer
    levels = [
        sorted({*row, price}, reverse=True)
        for row, price in zip(levels or problem.levels, best.prices, strict=True)
    ]
    size = sum(row[0] for row in problem.levels)
    trusted = size <= TRUSTED_SIZE
    unit = 1 if trusted else 1 << max(0, size.bit_length() - _FLOAT_BITS)
    model, choices, start = _model(problem, levels, unit, size, best)

    def offer(values: list[float]) -> None:
        weights = iter(values)
        prices = [max((next(weights), level) for level in row)[1] for row in levels]
        problem.offer(prices, tracker)

    run = maximise(model, choices, on_solution=offer, gap=_GAP, start=start if warm else ())
    if run.values is not None:
        offer(run.values)
    if trusted and run.finished and -0.25 < run.bound - tracker.incumbent.value < 0.75:
        accept("mip", problem, tracker)


def _model(
    problem: IntegerMarket, allowed: list[list[int]], unit: int, size: int, best: Pricing
) -> tuple[Any, list[Any], list[tuple[Any, float]]]:
    """The program, its binaries, and each variable with its value in the `best` outcome."""
    model = pulp.LpProblem("rmfup", pulp.LpMaximize)
    bills: list[list[Any]] = [[] for _ in problem.budgets]
    choices, takings = [], []
    start: list[tuple[Any, float]] = []
    excess = [-budget for budget in problem.budgets]
    for good, levels in enumerate(allowed):
        chosen = [model.add_variable(f"z{good}_{k}", cat="Binary") for k in range(len(levels))]
        model += pulp.lpSum(chosen) == 1
        for k, (level, choice) in enumerate(zip(levels, chosen, strict=True)):
            payers, taken = problem.payers(good, level), level == best.prices[good]
            due = min(level, sum(problem.budgets[it] for it in payers))
            takings.append(due / unit * choice)
            start.append((choice, taken))
            payments = takings[-1:]
            if len(payers) > 1:
                payments = [model.add_variable(f"b{it}_{good}_{k}", lowBound=0) for it in payers]
                model += pulp.lpSum(payments) == takings[-1]
            unpaid = taken * (due - sum(best.paid[it].get(good, 0) for it in payers))
            for buyer, payment in zip(payers, payments, strict=True):
                bills[buyer].append(payment)
                paid = taken * best.paid[buyer].get(good, 0)
                extra = min(unpaid, problem.budgets[buyer] - paid)
                unpaid, excess[buyer] = unpaid - extra, excess[buyer] + paid + extra
                if len(payers) > 1:
                    start.append((payment, (paid + extra) / unit))
                    if problem.budgets[buyer] < due:
                        model += payment <= problem.budgets[buyer] / unit * choice
        choices += chosen
    for buyer, (bill, budget) in enumerate(zip(bills, problem.budgets, strict=True)):
        refund = model.add_variable(f"r{buyer}", lowBound=0)
        model += pulp.lpSum(bill) - refund <= min(budget, size) / unit
        start.append((refund, max(0, excess[buyer]) / unit))
        takings.append(-refund)
    model.setObjective(pulp.lpSum(takings))
    return model, choices, start
