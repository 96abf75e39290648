import json
import math
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

from checkers.feasibility import check_feasible
from checkers.gadget_gap import threshold_objection
from checkers.revenue_bound import check_bound_certificate
from exact.errors import SolverError
from exact.rmfup import approximate, relaxation
from exact.rmfup.approximate import GUARANTEE, approximate_rmfup
from exact.rmfup.complete import complete_prices
from exact.rmfup.integer_market import split
from exact.rmfup.sales import best_sale
from hardmarket.paper.revenue import approximation
from hardmarket.paper.revenue.market_study import MarketStudy
from hardmarket.settings import Settings
from instances.errors import InputError
from instances.examples import example_1, k4
from instances.files import write
from instances.generators.markets import balanced_market, tall_market
from instances.market import Buyer, Market
from reductions.paper.market import PAPER_GADGET
from tests.oracles import brute_rmfup, markets, revenue_at, seeded_market


def knapsack(offers, level):
    """The definition: offers are (value, profit, budget), and the most profitable go first."""
    room, worth = level, 0
    for value, profit, budget in sorted(offers, key=lambda offer: -offer[1]):
        paid = min(room, budget) if value >= level else 0
        room, worth = room - paid, worth + profit * paid
    return worth


def test_gadgets_are_held_to_the_same_guarantee():
    assert threshold_objection(GUARANTEE - Fraction(1, 10**40))
    assert not threshold_objection(GUARANTEE)


@settings(max_examples=150)
@given(markets())
def test_revenue_and_bound_enclose_the_optimum_within_the_guarantee(market):
    found = approximate_rmfup(market)
    assert check_feasible(market, found.outcome)
    assert GUARANTEE * found.bound <= found.revenue <= brute_rmfup(market) <= found.bound


def test_degenerate_markets_keep_the_guarantee():
    for seed in range(300):
        found = approximate_rmfup(market := seeded_market(seed))
        assert GUARANTEE * found.bound <= found.revenue <= brute_rmfup(market) <= found.bound


def test_the_best_sale_is_the_best_knapsack():
    rng = random.Random(0)
    for _ in range(500):
        offers = [(rng.randint(1, 12), rng.randint(0, 4), rng.randint(0, 5)) for _ in range(6)]
        values, weights, funds = zip(*offers, strict=True)
        bids = sorted(zip(values, range(6), strict=True), reverse=True)
        worth, price, payments = best_sale(bids, funds, weights, 4)
        assert worth == max(knapsack(offers, level) for level in values)
        assert worth == sum(weights[buyer] * paid for buyer, paid in payments.items())
        assert sum(payments.values()) <= price
        assert all(
            values[buyer] >= price and paid <= funds[buyer] for buyer, paid in payments.items()
        )


def test_rounding_alone_earns_what_the_proof_says_of_any_mix_of_sales():
    rng = random.Random(0)
    for seed in range(300):
        for problem in (part.problem for part in split(seeded_market(seed, buyers=6, goods=6))):
            budgets, takings = problem.budgets, [{} for _ in problem.bids]
            unspent = list(map(Fraction, budgets))
            for bids, taken in zip(problem.bids, takings, strict=True):
                for _ in range(3):
                    weights = [rng.randint(0, 9) for _ in budgets]
                    for buyer, paid in best_sale(bids, budgets, weights, 9)[2].items():
                        taken[buyer] = taken.get(buyer, 0) + paid
                for buyer, paid in taken.items():
                    unspent[buyer] *= 1 - Fraction(paid, 3 * budgets[buyer])
            earned = problem.collect(relaxation.round_takings(problem, takings, 3, 2**60)).total
            assert earned >= (sum(budgets) - sum(unspent)) * (1 - Fraction(1, 10**15))


def test_phases_go_on_until_the_guarantee_is_met(monkeypatch):
    market = tall_market(40, 1, goods=8, budget=7)
    monkeypatch.setattr(approximate, "_PHASES", 1)
    hasty = approximate_rmfup(market)
    monkeypatch.setattr(approximate, "GUARANTEE", Fraction(93, 100))
    assert hasty.ratio < Fraction(93, 100) <= approximate_rmfup(market).ratio


def test_a_bound_that_its_beta_does_not_give_is_never_returned(monkeypatch):
    def understated(*arguments):
        worth, price, payments = best_sale(*arguments)
        return worth * 99 // 100, price, payments

    monkeypatch.setattr(relaxation, "best_sale", understated)
    with pytest.raises(SolverError):
        approximate_rmfup(balanced_market(20, 1))


def test_the_checker_computes_the_bound_of_the_definition():
    rng = random.Random(1)
    for seed in range(40):
        market = tall_market(6, seed, goods=3, budget=7)
        beta = {buyer.name: Fraction(rng.randint(0, 6), 6) for buyer in market.buyers}
        bound = sum(beta[it.name] * it.budget for it in market.buyers if it.values)
        for good in market.goods:
            offers = [(b.values.get(good, 0), 1 - beta[b.name], b.budget) for b in market.buyers]
            bound += max(knapsack(offers, level) for level, _, _ in offers)
        claim = {"beta": beta, "bound": math.floor(bound)}
        assert check_bound_certificate(market, approximate_rmfup(market).certificate | claim)


@pytest.mark.parametrize(
    ("change", "condition"),
    [
        ({"bound": "3"}, "bound"),
        ({"revenue": "10/3"}, "revenue"),
        ({"beta": {}}, "bound"),
        ({"beta": {"nobody": "1"}}, "beta"),
    ],
)
def test_a_changed_certificate_is_rejected(change, condition):
    market = PAPER_GADGET.market(k4())
    report = check_bound_certificate(market, approximate_rmfup(market).certificate | change)
    assert [it.condition for it in report.violations] == [condition]


def test_a_certificate_is_rejected_on_another_market():
    market = example_1()
    certificate = approximate_rmfup(market).certificate
    poorer = Market(market.goods, [Buyer(b.name, b.budget / 2, b.values) for b in market.buyers])
    others = [poorer, PAPER_GADGET.market(k4()), *(replace(market, optimum=it) for it in (5, 7))]
    assert not any(check_bound_certificate(other, certificate) for other in others)
    for beta in ("-1", "2"):
        assert not check_bound_certificate(market, certificate | {"beta": {"ann": beta}})


@pytest.mark.parametrize(("bound", "verdicts"), [(6, "hhh"), (10, "rhh"), (5, "hrh")])
def test_the_claim_fails_on_a_wrong_bound(monkeypatch, bound, verdicts):
    found = replace(approximate_rmfup(example_1()), bound=Fraction(bound))
    monkeypatch.setattr(approximation, "approximate_rmfup", lambda _: found)
    results = approximation.guarantee.check(MarketStudy(example_1(), Settings()))
    assert "".join(it.verdict[0] for it in results) == verdicts


def test_the_command_writes_an_outcome_and_a_certificate(cli, tmp_path):
    write(market := PAPER_GADGET.market(k4()), "market.json")
    assert (
        cli("approximate", "market.json", "-o", "outcome.json", "--certificate", "proof.json").code
        == 0
    )
    answer = json.loads((tmp_path / "outcome.json").read_text())
    assert (answer["revenue"], answer["bound"], answer["ratio"]) == ("3", "10/3", "9/10")
    assert check_bound_certificate(market, json.loads((tmp_path / "proof.json").read_text()))
    assert cli("check", "feasible", "market.json", "outcome.json").code == 0


def test_completed_prices_earn_the_minimum_cut():
    rng = random.Random(0)
    for seed in range(200):
        market = seeded_market(seed)
        numbers = [0, Fraction(5, 7), *(it for b in market.buyers for it in b.values.values())]
        prices = {good: rng.choice(numbers) for good in market.goods}
        outcome = complete_prices(market, prices)
        assert (outcome.prices, outcome.revenue) == (prices, revenue_at(market, prices))


SEVENTHS = Market(["g", "h"], [Buyer("ann", 9, {"g": "5/7", "h": "3/10"})])


@pytest.mark.parametrize(
    ("prices", "revenue"),
    [
        ({"g": 5 / 7, "h": 0.1 + 0.2}, "71/70"),
        (np.array([5 / 7, 0.3], np.float32), "71/70"),
        (pd.Series({"g": 5 / 7, "h": 0.3}, dtype="float32"), "71/70"),
        (pd.Series({"h": 0.25, "g": 1}), "1/4"),
        ({"g": "0.7142857142857143"}, 0),
        ([0.7143, 0.0], 0),
    ],
)
def test_only_a_float_is_moved_to_the_value_that_it_stands_for(prices, revenue):
    assert complete_prices(SEVENTHS, prices).revenue == Fraction(revenue)


@pytest.mark.parametrize(
    "prices", [{"x": 1}, [1], [1, -1], [1, math.nan], [1, math.inf], [1, None], "12", {1, 2}, 3]
)
def test_bad_prices_are_refused(prices):
    with pytest.raises(InputError, match="price"):
        complete_prices(SEVENTHS, prices)


def test_two_prices_for_one_good_are_refused():
    with pytest.raises(InputError, match="'g' is listed twice"):
        complete_prices(SEVENTHS, pd.Series([1, 2], ["g", "g"]))
