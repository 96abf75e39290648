from dataclasses import replace
from fractions import Fraction as F
from functools import partial
from math import isqrt

import pytest

from exact.errors import SolverError
from exact.online import OnlineRun
from exact.online import solver as online_solver
from exact.rmfup.solve import solve_rmfup
from exact.rmvup import RmvupSolution
from hardmarket import verify
from hardmarket.paper.online import claims as online
from hardmarket.paper.online import misprints as online_misprints
from hardmarket.paper.online.online_study import OnlineStudy
from hardmarket.paper.revenue import claims as linear
from hardmarket.paper.revenue import misprints as revenue_misprints
from hardmarket.paper.revenue.market_study import MarketStudy
from hardmarket.runs.examining import examine
from hardmarket.settings import Settings
from instances.examples import example_1, figure_3
from instances.generators.tight import pacing_gap_market, price_gap_market
from instances.market import Buyer, Market
from instances.online import OnlineMarket
from instances.outcome import Outcome
from reductions.claims.claim import Claim, Verdict
from tests.linear_markets import market_of

CLAIMS = {
    it.id: it
    for module in (linear, online, revenue_misprints, online_misprints)
    for it in vars(module).values()
    if isinstance(it, Claim)
}


def refuted(claim_id, instance, **solved):
    """Run a claim on a study in which these results have been planted."""
    study = CLAIMS[claim_id].study(instance, Settings())
    vars(study).update(solved)
    return examine(CLAIMS[claim_id], study).verdict is Verdict.REFUTED


def test_theorems_hold_and_misprints_are_refuted():
    for row in verify(claims=[name for name, it in CLAIMS.items() if it.sources]).claims:
        assert row.verdict == ("refuted" if row.id.startswith("misprint") else "holds"), row.id


def test_rmfup_on_the_tight_families():
    assert solve_rmfup(price_gap_market(10)).revenue == 10
    assert solve_rmfup(pacing_gap_market(10)).revenue == 2


TINY = F(1, 10**40)


def paying(amount, buyer="b0", good="g0", multipliers=None):
    """One buyer pays this for the whole of one good."""
    return Outcome({good: amount}, {buyer: {good: 1}}, multipliers)


def turns_at(bound, is_refuted):
    """Whether a claim accepts the bound itself, and nothing below."""
    return is_refuted(bound - TINY) and not is_refuted(bound)


def test_theorem_3_and_the_chain_turn_at_their_bounds():
    """Example 1 has RMFUP = 6 and RMVUP = 38/5."""
    market, sale = example_1(), partial(paying, buyer="ann", good="g")
    assert turns_at(F(19, 5), lambda it: refuted("theorem-3", market, fppe=sale(it)))
    assert turns_at(-6, lambda it: refuted("revenue-chain", market, fppe=sale(-it)))
    assert turns_at(
        6, lambda it: refuted("revenue-chain", market, rmvup=RmvupSolution(sale(it), {}))
    )


@pytest.mark.parametrize(("claim_id", "share"), [("lemma-4", F(1, 2)), ("utility-maximisation", 1)])
def test_claims_on_a_bundle_turn_at_their_share(claim_id, share):
    def is_refuted(bought):
        outcome = Outcome({"g0": 1}, {"b0": {"g0": bought}})
        return refuted(claim_id, market_of([9], [[4]]), fppe=outcome)

    assert turns_at(share, is_refuted)


@pytest.mark.parametrize("miss", [-TINY, 0, TINY])
def test_equalities_are_refuted_on_either_side(miss):
    assert refuted("revenue-is-welfare", market_of([2], [[4]]), fppe=paying(2 + miss)) == bool(miss)
    stating = Market(["g"], example_1().buyers, optimum=6 + miss)
    assert refuted("stated-rmfup", stating) == bool(miss)


@pytest.mark.parametrize(("price", "alpha"), [(2 - TINY, F(1, 2)), (2, F(1, 2) - TINY)])
@pytest.mark.parametrize("claim_id", ["lemma-8", "fppe-unique-prices"])
def test_a_second_equilibrium_is_refuted_by_the_least_fall(monkeypatch, claim_id, price, alpha):
    market = market_of([2], [[4]])  # its FPPE has price 2 and multiplier 1/2
    monkeypatch.setattr(linear, "solve_fppe", lambda *_: paying(2, multipliers={"b0": "1/2"}))
    assert not refuted(claim_id, market)
    monkeypatch.setattr(linear, "solve_fppe", lambda *_: paying(price, multipliers={"b0": alpha}))
    assert refuted(claim_id, market)


@pytest.mark.parametrize("miss", [-TINY, TINY])
@pytest.mark.parametrize("name", ["fppe", "rmfup", "rmvup"])
@pytest.mark.parametrize(
    ("claim_id", "market"),
    [
        ("examples-1-2", example_1()),
        ("theorem-4", price_gap_market(3)),
        ("stronger-theorem-3-tight", pacing_gap_market(3)),
    ],
)
def test_each_exact_revenue_is_refuted_on_either_side(claim_id, market, name, miss):
    honest = getattr(MarketStudy(market, Settings()), name)
    off = paying(honest.revenue + miss)
    assert refuted(
        claim_id, market, **{name: off if name == "fppe" else replace(honest, outcome=off)}
    )


LONE = OnlineMarket(market_of([9], [[4]]), 1, {})
"""Online, offline and in between, its buyer pays 4."""


def run_earning(amount, remaining=5):
    run = OnlineRun((paying(amount),), ({"b0": remaining},))
    return replace(OnlineStudy(LONE, Settings()).solution, run=run)


@pytest.mark.parametrize(
    ("claim_id", "bound"),
    [("theorem-6", 1), ("stronger-theorem-6", 2), ("lemma-6", 2), ("lemma-6-rounds", 4)],
)
def test_claims_on_a_run_turn_at_their_bounds(claim_id, bound):
    assert turns_at(bound, lambda it: refuted(claim_id, LONE, solution=run_earning(it)))


def test_lemma_5_turns_at_half():
    assert turns_at(2, lambda it: refuted("lemma-5", LONE, intermediate=(paying(it),)))


def test_the_half_and_its_dual_are_each_demanded():
    def with_optimum(optimum):
        solution = replace(run_earning(4), offline=RmvupSolution(paying(optimum), {}))
        return refuted("stronger-theorem-6", LONE, solution=solution)

    assert turns_at(-8, lambda it: with_optimum(-it))
    spent = partial(run_earning, remaining=0)  # weight 1, so the dual is the budget of 9
    assert turns_at(F(9, 2), lambda it: refuted("stronger-theorem-6", LONE, solution=spent(it)))


def test_the_half_is_demanded_under_other_ties_too(monkeypatch):
    def is_refuted(amount):
        monkeypatch.setattr(online, "solve_fppe", lambda *_: paying(amount))
        return refuted("stronger-theorem-6", LONE)

    assert turns_at(2, is_refuted)


@pytest.mark.parametrize("miss", [-TINY, TINY])
@pytest.mark.parametrize(
    ("claim_id", "instance"),
    [
        ("figure-3", figure_3()),
        ("stronger-theorem-6-tight", OnlineMarket(price_gap_market(3), 1, {})),
    ],
)
def test_each_exact_online_revenue_is_refuted_on_either_side(claim_id, instance, miss):
    honest = OnlineStudy(instance, Settings()).solution
    run = OnlineRun((paying(honest.revenue + miss),), ())
    offline = RmvupSolution(paying(honest.offline_revenue + miss), {})
    assert refuted(claim_id, instance, solution=replace(honest, run=run))
    assert refuted(claim_id, instance, solution=replace(honest, offline=offline))


@pytest.mark.parametrize(("miss", "found"), [(-1, True), (0, False), (1, True)])
def test_theorem_5_turns_on_either_side_of_its_ratio(monkeypatch, miss, found):
    ratio = (2 + F(isqrt(2 * 10**100), 10**50)) / 4 + F(miss, 10**30)
    game = online.play_adversary()
    game = replace(game, offline_revenue=game.run.revenue / ratio)
    monkeypatch.setattr(online, "play_adversary", lambda _: game)
    assert refuted("theorem-5", figure_3()) == found


def test_a_run_below_the_guarantee_is_a_counterexample_and_no_crash(monkeypatch):
    idle = Outcome({}, {}, {"b0": 1})
    monkeypatch.setattr(online_solver, "solve_fppe", lambda *_, method: idle)
    for row in verify([LONE], claims=["theorem-6", "stronger-theorem-6"]).claims:
        assert row.tally.counterexample["message"].startswith("online FPPE earns 0, below")
    with pytest.raises(SolverError):
        online_solver.solve_online(LONE)


def test_the_exclusive_sale_is_a_necessary_step_and_no_misprint():
    [row] = verify(claims=["misprint-algorithm-2-clearing"]).claims
    assert (row.kind, row.verdict, row.ok) == ("necessity", "refuted", True)
    assert "11/8" in row.note


def test_the_sum_in_lemma_6_is_the_printed_one():
    """Buyer 2 has 6 and then 23/4 left. Offline it pays 39/4 less the others' 2 and 4."""
    [row] = verify(claims=["misprint-lemma-6-budgets"]).claims
    assert row.note == "buyer 2 has 2B = 12, but the sum is 31/2"


def test_a_market_that_earns_nothing_is_no_evidence():
    for market in (market_of([0], [[1]]), Market([], [])):
        assert {row.verdict for row in verify([market]).claims} == {Verdict.NOT_APPLICABLE}


def test_a_claim_about_one_family_does_not_judge_another():
    rows = verify([example_1()], claims=["theorem-4", "stronger-theorem-3-tight"]).claims
    assert [row.verdict for row in rows] == [Verdict.NOT_APPLICABLE] * 2


def test_a_time_limit_leaves_claims_undecided():
    result = verify([example_1(), figure_3()], settings=Settings(time_limit=0))
    assert result["theorem-3"].verdict is result["theorem-6"].verdict is Verdict.UNDECIDED
    assert result.instances[0]["fppe"] == "undecided"
    assert not result.ok


def test_braces_in_a_name_reach_the_message():
    twins = Market(["{g}"], [Buyer(name, 2, {"{g}": 1}) for name in ("{ann", "bob}")])
    row = verify([twins], claims=["misprint-fppe-unique"]).claims[0]
    assert "buyer {ann's share of {g}" in row.note
