from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact.errors import Undecided
from exact.online import (
    intermediate_solution,
    offline_optimum,
    online_fppe,
    play_adversary,
    run_online,
    solve_online,
)
from exact.online.adversary import root_two
from exact.rmvup import solve_rmvup
from hardmarket.paper.online.claims import splitting
from instances.errors import InputError
from instances.examples import figure_3
from instances.market import Buyer, Market
from instances.online import OnlineMarket
from instances.outcome import Outcome
from tests.linear_markets import TIES, market_of, online_markets


def test_figure_3():
    solution = solve_online(figure_3())
    assert [tuple(it.prices.values()) for it in solution.run.rounds] == [(2, F(1, 4)), (2, 4)]
    assert solution.run.remaining == ({"1": 0, "2": F(23, 4)}, {"2": F(15, 4), "3": 0})
    assert (solution.revenue, solution.offline_revenue) == (F(33, 4), F(39, 4))
    assert solution.ratio == F(11, 13)
    assert solution.bound == 2 + 4 + 2 + 2


@settings(max_examples=120)
@given(online_markets())
def test_merging_rounds_keeps_the_offline_optimum_and_half_is_earned(online):
    market, rounds = online.market, range(1, online.rounds + 1)
    buyers = [
        Buyer(
            b.name,
            b.budget,
            {
                f"{good} {t}": value
                for good, value in b.values.items()
                for t in range(online.active[b.name][0], online.active[b.name][1] + 1)
            },
        )
        for b in market.buyers
    ]
    due = solve_rmvup(Market([f"{g} {t}" for g in market.goods for t in rounds], buyers)).revenue
    solution = solve_online(online)
    assert solution.revenue <= due == solution.offline_revenue <= solution.bound
    assert solution.bound <= 2 * solution.revenue


def test_the_intermediate_solution_may_overspend():
    """Online, b0 spends its 2 at once. Offline it waits, and b1 buys the first round."""
    online = OnlineMarket(market_of([2, 1], [[2], [1]]), 2, {"b1": (1, 1)})
    rounds = intermediate_solution(online, solve_online(online))
    assert [it.payments for it in rounds] == [{"b0": {"g0": 2}}] * 2


@settings(max_examples=200)
@given(online_markets(kinds=[TIES]))
def test_lemma_6_holds_under_the_tie_breaking_rule(online):
    solution = solve_online(online)
    between = intermediate_solution(online, solution)
    for name in online.active:
        real, other = (
            sum(sum(it.payments.get(name, {}).values()) for it in rounds)
            for rounds in (solution.run.rounds, between)
        )
        assert 2 * real >= other


def test_an_algorithm_sees_only_the_present():
    seen = []
    run_online(figure_3(), lambda now: seen.append(now) or online_fppe(now))
    assert [(now.number, now.rounds) for now in seen] == [(1, 2), (2, 2)]
    assert seen[0].active == {"1": (1, 1), "2": (1, 2)}
    assert [(b.name, b.budget) for b in seen[1].market.buyers] == [("2", F(23, 4)), ("3", 4)]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (None, "round 1: expected an outcome"),
        (Outcome({"car": 8}, {"1": {"car": 1}}), "round 1: not feasible: budget"),
        (Outcome({"car": 1}, {"3": {"car": 1}}), "round 1: allocation: unknown buyer"),
        (Outcome({"car": 1}, {"1": {"car": 1}}), "round 2: allocation: unknown buyer"),
    ],
)
def test_an_algorithm_cannot_cheat(answer, message):
    with pytest.raises(InputError, match=message):
        run_online(figure_3(), lambda now: answer)


def test_a_budget_covers_all_rounds():
    online = OnlineMarket(market_of([3], [[2]]), 2, {})
    with pytest.raises(InputError, match="round 2: not feasible: budget"):
        run_online(online, lambda now: Outcome({"g0": 2}, {"b0": {"g0": 1}}))


def test_empty_rounds_no_ratio_and_the_time_limit():
    online = OnlineMarket(market_of([0], [[2]]), 3, {"b0": (2, 2)})
    assert solve_online(online).ratio is None
    assert offline_optimum(online).revenue == 0
    with pytest.raises(Undecided):
        solve_online(figure_3(), time_limit=0)


@pytest.mark.parametrize("digits", [0, 1, 30, 200])
def test_root_two_is_enclosed(digits):
    low, high = root_two(digits)
    assert low**2 < 2 < high**2
    assert high - low < F(1, 10**digits)


@given(st.fractions(0, 1), st.sampled_from([1, 30]))
def test_no_split_beats_the_adversary(share, digits):
    game = play_adversary(splitting(share), digits)
    assert game.ratio < game.enclosure[1]
    assert len(game.market.market.buyers) == (3 if share < F(1, 2) else 2)


def test_the_adversary_is_tight_and_asks_once_a_round():
    game = play_adversary(splitting(F(1, 2)))
    assert float(game.ratio) == pytest.approx((2 + 2**0.5) / 4, abs=1e-14)
    calls = []
    game = play_adversary(lambda now: calls.append(now.number) or online_fppe(now))
    assert calls == [1, 2]
    assert float(game.ratio) == pytest.approx(0.5**0.5)
    with pytest.raises(InputError, match="digits"):
        play_adversary(digits=-1)
