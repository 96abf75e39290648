"""Try every combination of levels, with an exact flow for each. No bound is used."""

from itertools import product

from exact.flow import max_flow
from exact.rmfup.integer_market import IntegerMarket, Pricing
from exact.scheduler import Proof, Tracker
from instances import limits


def require_enumerable(problem: IntegerMarket) -> None:
    """Refuse a problem with too many combinations."""
    cap = limits.MAX_ENUMERATION
    limits.enforce(problem.choices(cap), cap, "price combinations for enumeration")


def enumerate_prices(
    problem: IntegerMarket, tracker: Tracker[Pricing], levels: list[list[int]] | None = None
) -> None:
    """Solve the problem exhaustively, on all levels or on some that are known to suffice."""
    options = [
        [(price, problem.payers(good, price)) for price in row]
        for good, row in enumerate(levels or problem.levels)
    ]
    for combination in product(*options):
        prices, payers = zip(*combination, strict=True)
        flow = max_flow(problem.budgets, prices, payers)
        tracker.improve(Pricing(prices, flow.paid), flow.total)
    tracker.prove("enumeration", Proof.ENUMERATION)
