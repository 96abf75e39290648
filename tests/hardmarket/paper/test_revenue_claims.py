from dataclasses import replace
from fractions import Fraction as F

import pytest

from exact.online import OnlineRun
from exact.rmfup.solve import solve_rmfup
from exact.rmvup import RmvupSolution
from hardmarket import verify
from hardmarket.paper.online import claims as online
from hardmarket.paper.online import misprints as online_misprints
from hardmarket.paper.online.study import OnlineStudy
from hardmarket.paper.revenue import claims as linear
from hardmarket.paper.revenue import misprints as revenue_misprints
from hardmarket.verification.claim import Claim, Verdict
from hardmarket.verification.runner import examine
from hardmarket.verification.settings import Settings
from instances.examples import example_1, figure_3
from instances.generators.tight import pacing_gap_market, price_gap_market
from instances.market import Buyer, Market
from instances.online import OnlineMarket
from instances.outcome import Outcome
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


CHEAP = Outcome({"g": 1}, {"bob": {"g": "1/2"}}, {"ann": 1, "bob": 1})


@pytest.mark.parametrize(
    "claim_id",
    [
        "examples-1-2",
        "fppe-unique-prices",
        "utility-maximisation",
        "theorem-3",
        "lemma-4",
        "revenue-is-welfare",
    ],
)
def test_a_wrong_equilibrium_is_caught(claim_id):
    assert not refuted(claim_id, example_1())
    assert refuted(claim_id, example_1(), fppe=CHEAP)


def test_other_wrong_revenues_are_caught():
    dear = Outcome({"g": 70}, {"ann": {"g": 1}}, {"ann": 2, "bob": 1})
    assert refuted("revenue-chain", example_1(), fppe=dear)
    assert refuted("revenue-chain", example_1(), rmvup=RmvupSolution(CHEAP, {}))
    assert refuted("lemma-8", example_1(), fppe=dear)
    assert refuted("theorem-4", price_gap_market(3), fppe=CHEAP)
    assert refuted("stronger-theorem-3-tight", pacing_gap_market(3), fppe=CHEAP)
    assert refuted("stated-rmfup", Market(["g"], example_1().buyers, optimum=7))
    assert not refuted("stated-rmfup", Market(["g"], example_1().buyers, optimum=6))


@pytest.mark.parametrize(
    ("claim_id", "instance"),
    [
        *(
            (name, figure_3())
            for name in ("figure-3", "theorem-6", "lemma-6", "lemma-6-rounds", "stronger-theorem-6")
        ),
        ("stronger-theorem-6-tight", OnlineMarket(price_gap_market(3), 1, {})),
    ],
)
def test_a_run_that_sells_nothing_is_caught(claim_id, instance):
    honest = OnlineStudy(instance, Settings()).solution
    idle = OnlineRun((Outcome({}, {}),) * instance.rounds, honest.run.remaining)
    assert not refuted(claim_id, instance)
    assert refuted(claim_id, instance, solution=replace(honest, run=idle))


def test_an_idle_intermediate_solution_is_caught():
    assert refuted("lemma-5", figure_3(), intermediate=(Outcome({}, {}),) * 2)


def test_too_low_a_ceiling_is_caught(monkeypatch):
    play = online.play_adversary
    lowered = (F(84, 100), F(85, 100))
    monkeypatch.setattr(online, "play_adversary", lambda it: replace(play(it), enclosure=lowered))
    assert refuted("theorem-5", figure_3())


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
