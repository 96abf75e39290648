"""The claims on pooling and boosting, and on the relaxation's gap."""

from dataclasses import replace
from fractions import Fraction

import pytest

import hardmarket as hm
from exact.rmfup.approximate import round_alone
from hardmarket.paper.revenue import approximation
from hardmarket.paper.revenue.market_study import MarketStudy
from hardmarket.settings import Settings
from instances.errors import InputError
from instances.generators.tight import relaxation_gap_market
from instances.market import Market
from instances.outcome import Outcome
from tests.oracles import brute_rmfup

NOTHING = Outcome({}, {})


def verdicts(claim, market):
    """The first letter of each case's verdict."""
    return "".join(case.verdict[0] for case in claim.check(MarketStudy(market, Settings())))


def test_both_claims_hold():
    run = hm.verify(claims=["approximation-roundings", "approximation-gap"])
    assert [row.verdict for row in run.claims] == ["holds", "holds"]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, "hhhh"),
        ({"pooled": NOTHING}, "hrhh"),
        ({"boosted": NOTHING}, "hhrh"),
        ({"pooled": NOTHING, "boosted": NOTHING}, "hrrr"),
    ],
)
def test_a_poor_rounding_is_refuted(monkeypatch, change, expected):
    found = replace(round_alone(hm.example_1()), **change)
    monkeypatch.setattr(approximation, "round_alone", lambda *_, **__: found)
    assert verdicts(approximation.roundings, hm.example_1()) == expected


@pytest.mark.parametrize(("price", "verdict"), [("2/3", "h"), ("0.66", "r")])
def test_the_inequality_for_a_good_is_tight_where_the_head_is_half(monkeypatch, price, verdict):
    found = round_alone(hm.example_1())
    head = replace(found.heads[0], mean=1, price=Fraction(price), chance=Fraction(1, 2))
    monkeypatch.setattr(approximation, "round_alone", lambda *_, **__: replace(found, heads=[head]))
    assert verdicts(approximation.roundings, hm.example_1())[0] == verdict


@pytest.mark.parametrize("size", [2, 3])
def test_the_gap_market_earns_what_counting_cheap_goods_says(size):
    market = relaxation_gap_market(size)
    each = market.buyers[-1].budget
    pairs = size * (size - 1) // 2
    counted = max(k + each * (pairs - k * (k - 1) // 2) for k in range(size + 1))
    assert brute_rmfup(market) == counted


def test_the_gap_market_needs_two_goods():
    with pytest.raises(InputError, match="from 2"):
        relaxation_gap_market(1)


def test_a_market_with_another_gap_is_refuted(monkeypatch):
    market = relaxation_gap_market(16)
    halved = [
        replace(buyer, budget=buyer.budget / 2) if len(buyer.values) == 2 else buyer
        for buyer in market.buyers
    ]
    assert verdicts(approximation.gap, market) == "hhh"
    other = Market(market.goods, halved)
    assert verdicts(approximation.gap, other) == "n"
    monkeypatch.setattr(approximation, "relaxation_gap_market", lambda _: other)
    assert verdicts(approximation.gap, other) == "rhr"


def test_the_gap_says_nothing_of_a_users_market():
    assert verdicts(approximation.gap, hm.example_1()) == "n"


def test_an_overstated_mix_is_refuted(monkeypatch):
    honest = approximation._half_and_half
    monkeypatch.setattr(approximation, "_half_and_half", lambda problem: 2 * honest(problem))
    assert verdicts(approximation.gap, relaxation_gap_market(4)) == "rhrh"


def test_an_optimum_that_the_count_does_not_give_is_refuted(monkeypatch):
    monkeypatch.setattr(MarketStudy, "rmfup", hm.solve_rmfup(hm.example_1()))
    assert verdicts(approximation.gap, relaxation_gap_market(4)) == "hrhh"
