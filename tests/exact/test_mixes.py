"""Pooling and boosting, on mixes that no phase of the relaxation need have made."""

import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

from exact.errors import SolverError
from exact.rmfup import approximate, mixes
from exact.rmfup.approximate import GUARANTEE, approximate_rmfup, round_alone
from exact.rmfup.greedy import greedy_incumbent
from exact.rmfup.integer_market import IntegerMarket, split
from exact.rmfup.mixes import round_mixes
from exact.rmfup.relaxation import Relaxation
from exact.rmfup.sales import best_sale
from exact.scheduler import Tracker
from instances.examples import example_1
from instances.generators.markets import balanced_market
from instances.outcome import Outcome
from tests.oracles import seeded_market

STEPS = 6


def random_mixes():
    rng = random.Random(0)
    for seed in range(200):
        for problem in (part.problem for part in split(seeded_market(seed, buyers=6, goods=6))):
            drawn = [Counter() for _ in problem.bids]
            for bids, mix in zip(problem.bids, drawn, strict=True):
                for _ in range(STEPS):
                    weights = [rng.randint(0, 9) for _ in problem.budgets]
                    mix[tuple(best_sale(bids, problem.budgets, weights, 9)[2].items())] += 1
            yield problem, drawn


def test_the_better_rounding_earns_its_share_of_what_buyers_can_pay_of_any_mix():
    for problem, drawn in random_mixes():
        spent = Counter()
        for buyer, paid in (pair for mix in drawn for sale in mix.elements() for pair in sale):
            spent[buyer] += Fraction(paid, STEPS)
        payable = sum(min(paid, problem.budgets[buyer]) for buyer, paid in spent.items())
        rounded = round_mixes(problem, drawn)
        pooled, boosted = (problem.collect(it).total for it in (rounded.pooled, rounded.boosted))
        assert payable * Fraction("0.9999") <= sum(head.mean for head in rounded.heads) <= payable
        assert pooled >= sum(head.price for head in rounded.heads)
        assert boosted + Fraction("0.2774") * pooled >= Fraction("0.8379") * payable
        assert max(pooled, boosted) >= GUARANTEE * payable


def test_the_head_meets_its_definition():
    for problem, drawn in random_mixes():
        unlimited = replace(problem, budgets=tuple(10 * budget for budget in problem.budgets))
        for mix, head in zip(drawn, round_mixes(unlimited, drawn).heads, strict=True):
            added = 0
            for (sale, count), part in zip(mix.items(), head.parts, strict=True):
                takings, inside = sum(dict(sale).values()), head.chance * part / sum(head.parts)
                assert 0 <= inside <= Fraction(count, STEPS)
                assert inside == 0 or takings >= head.price
                assert inside == Fraction(count, STEPS) or takings <= head.price
                added += inside * takings
            assert added == head.price


def test_a_third_of_the_boosted_draws_come_from_the_head():
    """Of sales of 6 and 4, the head is the first and half of the second: 6/2 + 4/4 = 4."""
    mix, grid = Counter([((0, 6),), ((1, 4),)]), 9
    head = mixes._head(mix, [grid, grid], grid)
    assert (head.mean, head.price, head.chance) == (5, 4, Fraction(3, 4))
    chances = [Fraction(2, 3) / 2 + Fraction(1, 3) * it for it in (Fraction(2, 3), Fraction(1, 3))]
    means = mixes._boosted_means(mix, head, [grid, grid])
    assert means == {0: grid * 6 * chances[0], 1: grid * 4 * chances[1]}


def test_pooling_earns_all_of_a_mix_from_which_random_draws_earn_one_less_one_over_e():
    size = 40
    problem = IntegerMarket((1,) * size, (tuple((1, buyer) for buyer in range(size)),) * size)
    rounded = round_mixes(problem, [Counter(((buyer, 1),) for buyer in range(size))] * size)
    assert 1 - Fraction(size - 1, size) ** size < GUARANTEE
    assert sum(head.price for head in rounded.heads) == size


def test_the_constants_follow_from_the_exponential():
    """Partial sums of the series for e^(−2/3) lie on alternate sides of it."""
    low, high = (
        sum(Fraction(-2, 3) ** k / math.factorial(k) for k in range(terms)) for terms in (12, 13)
    )
    assert 1 - high + 4 * low**2 / 3 > Fraction("0.838")
    assert 3 * high**2 - low < Fraction("0.2774")
    on_the_grid = Fraction("0.838") / Fraction("1.2774") * (1 - Fraction(3, mixes.PRECISION))
    assert on_the_grid * Fraction("0.999") > GUARANTEE


def test_the_roundings_only_add_to_what_the_phases_find():
    gains = []
    for seed in range(6):
        market, plain = balanced_market(16, seed), 0
        for part in split(market):
            relaxation = Relaxation(part.problem, Tracker(greedy_incumbent(part.problem)))
            for _ in range(5):
                relaxation.run_phase()
            plain += part.unit * relaxation.tracker.incumbent.value
        earned = approximate_rmfup(market).revenue
        assert earned >= max(plain, round_alone(market).revenue)
        gains.append(earned - plain)
    assert any(gains)


@pytest.mark.parametrize("name", ["pooled", "boosted"])
def test_each_rounding_is_a_candidate(monkeypatch, name):
    market = balanced_market(16, 0)
    best = approximate_rmfup(market).outcome.prices
    (part,) = split(market)
    poor = [levels[-1] for levels in part.problem.levels]

    def earned(**prices):
        rounded = replace(mixes.Roundings([], poor, poor), **prices)
        monkeypatch.setattr(approximate, "round_mixes", lambda *_: rounded)
        return approximate_rmfup(market).revenue

    assert earned(**{name: [int(best[good] / part.unit) for good in part.goods]}) > earned()


def test_a_rounding_that_is_not_feasible_is_never_returned(monkeypatch):
    market = example_1()
    dear = Outcome(dict.fromkeys(market.goods, 100), {"ann": dict.fromkeys(market.goods, 1)})
    monkeypatch.setattr(approximate, "assemble", lambda *_: dear)
    with pytest.raises(SolverError, match="a rounding"):
        round_alone(market)
