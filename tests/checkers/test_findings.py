"""Each violation says which condition is broken, where, and by which two numbers."""

from fractions import Fraction as F

import pytest

from checkers.concave import check_concave, check_concave_rmvup
from checkers.duality import check_online_certificate, check_rmvup_certificate
from checkers.feasibility import check_feasible
from checkers.fppe import check_fppe
from checkers.matching import check_matching
from checkers.rounding import Sale, check_rounded
from instances.examples import example_1
from instances.matching import MatchingInstance
from instances.outcome import Outcome, VariableOutcome
from tests.checkers.findings import findings, verdict
from tests.checkers.test_duality import MISSING, ONLINE, RMVUP, WAITING, changed
from tests.linear_markets import market_of

MARKET = market_of([6, 4, 4], [[10, 0], [4, 1], [0, 1]])
WRONG = Outcome(
    {"g0": 8, "g1": -1},
    {"b0": {"g0": 1}, "b1": {"g0": "1/4"}, "b2": {"g0": "-1/8"}},
    {"b0": "3/2", "b1": "1/2", "b2": -1},
    stated_revenue=10,
)
LIMITS = [
    "sign g1 -1 >= 0: good g1 has price -1",
    "sign b2 g0 -1/8 >= 0: buyer b2 has a share of -1/8 in g0",
    "supply g0 9/8 <= 1: 9/8 of good g0 is sold",
    "budget b0 8 <= 6: buyer b0 spends 8 of a budget of 6",
    "revenue 10 == 9: the stated revenue is 10, but the payments come to 9",
]


def test_an_infeasible_outcome():
    assert findings(check_feasible(MARKET, WRONG)) == [
        *LIMITS,
        "rationality b1 g0 2 <= 1: buyer b1 pays 2 for a share of g0 worth 1",
    ]
    outcome = VariableOutcome({"b0": {"g1": 1}}, {"b0": {"g1": 1}, "b1": {"g0": -1, "g1": 1}})
    assert findings(check_feasible(MARKET, outcome)) == [
        "sign b1 g0 -1 >= 0: buyer b1 pays -1 for g0",
        "rationality b0 g1 1 <= 0: buyer b0 pays 1 for a share of g1 worth 0",
        "rationality b1 g1 1 <= 0: buyer b1 pays 1 for a share of g1 worth 0",
    ]
    assert check_feasible(MARKET, Outcome({"g0": 0}, {}))


def test_no_equilibrium():
    assert findings(check_fppe(MARKET, WRONG)) == [
        *LIMITS,
        "multiplier-range b0 3/2 <= 1: buyer b0 has multiplier 3/2, outside [0, 1]",
        "winning-bid b0 g0 15 == 8: buyer b0 has a share of g0 with a bid of 15 at price 8",
        "winning-bid b1 g0 2 == 8: buyer b1 has a share of g0 with a bid of 2 at price 8",
        "no-unnecessary-pacing b1 1/2 >= 1: buyer b1 has money left, but multiplier 1/2",
        "multiplier-range b2 -1 >= 0: buyer b2 has multiplier -1, outside [0, 1]",
        "no-unnecessary-pacing b2 -1 >= 1: buyer b2 has money left, but multiplier -1",
        "highest-bid g0 8 == 15: good g0 has price 8, but the highest bid is 15",
        "highest-bid g1 -1 == 1/2: good g1 has price -1, but the highest bid is 1/2",
    ]
    outcome = Outcome({"g0": 2, "g1": 2}, {"b0": {"g0": "1/2", "g1": 1}}, {"b0": 1})
    assert findings(check_fppe(market_of([9], [[2, 0, 1]]), outcome)) == [
        "winning-bid b0 g1 0 == 2: buyer b0 has a share of g1 with a bid of 0 at price 2",
        "sold-out g0 1/2 >= 1: good g0 has a positive price, but only 1/2 of it is sold",
        "highest-bid g1 2 == 0: good g1 has price 2, but the highest bid is 0",
        "highest-bid g2 0 == 1: good g2 has price 0, but the highest bid is 1",
    ]


def test_no_concave_equilibrium():
    assert findings(check_concave(MARKET, WRONG)) == [
        "multiplier-range b0 3/2 <= 1: buyer b0 has a multiplier outside [0, 1]: 1.5 is above 1",
        "budget b0 8 <= 6: buyer b0 spends 8 of a budget of 6",
        "pacing b0 15 <= 6: buyer b0 has a paced value of 15, above its budget of 6",
        "highest-bid b0 g0 15 <= 8: buyer b0 bids 15 for more of g0, at price 8",
        "rationality b1 g0 2 <= 1: buyer b1 pays 2 for a share of g0 worth 1",
        "pacing b1 4 <= 1/2: buyer b1 is paced, but its paced value 0.5 is below its budget of 4",
        "winning-bid b1 g0 8 <= 2: buyer b1 bids 2 for the last of its share of g0, at price 8",
        "highest-bid b1 g1 1/2 <= -1: buyer b1 bids 0.5 for more of g1, at price -1",
        "multiplier-range b2 0 <= -1: buyer b2 has a multiplier outside [0, 1]: 0 is above -1",
        "sign b2 g0 0 <= -1/8: buyer b2 has a share of -0.125 in g0",
        "pacing b2 4 <= 0: buyer b2 is paced, but its paced value 0 is below its budget of 4",
        "highest-bid b2 g1 0 <= -1: buyer b2 bids 0 for more of g1, at price -1",
        "supply g0 9/8 <= 1: 1.125 of good g0 is sold",
        "sign g1 0 <= -1: good g1 has price -1",
        "revenue 10 <= 9: the stated revenue and the payments differ: 10 against 9",
    ]
    outcome = Outcome({"g0": "1/2"}, {"b0": {"g0": "1/3"}}, {"b0": 1}, stated_revenue=0)
    assert findings(check_concave(market_of([9], [["1/2", 1, 0]]), outcome)) == [
        "highest-bid b0 g1 1 <= 0: buyer b0 bids 1 for more of g1, at price 0",
        "sold-out g0 1 <= 1/3: good g0 has a positive price, but only 0.333333333333 of it is sold",
        "revenue 1/6 <= 0: the stated revenue and the payments differ: 0.166666666667 against 0",
    ]


def test_no_concave_rmvup():
    outcome = VariableOutcome(
        {"b0": {"g0": "1/2", "g1": 2}}, {"b0": {"g0": 5, "g1": 1}, "b1": {"g0": 1}}
    )
    report = check_concave_rmvup(MARKET, outcome, F(9), {}, {})
    assert findings(report) == [
        "supply g1 2 <= 1: 2 of good g1 is sold",
        "rationality b0 g1 1 <= 0: buyer b0 pays 1 for a share of g1 worth 0",
        "rationality b1 g0 1 <= 0: buyer b1 pays 1 for a share of g0 worth 0",
        "bound 9 >= 16: the bound is 9, but only 16 is proved",
        "gap 9 <= 7: RMVUP is only known to be from 7 to 9",
    ]
    assert report.residual == 7


@pytest.mark.parametrize("check", [check_fppe, check_concave])
@pytest.mark.parametrize(
    ("outcome", "cause"),
    [
        (Outcome({"x": 1}, {}), "prices: unknown good 'x'"),
        (Outcome({}, {}, {"x": 1}), "multipliers: unknown buyer 'x'"),
        (Outcome({"g0": 1}, {"x": {"g0": 1}}), "allocation: unknown buyer 'x'"),
        (Outcome({}, {}), "one for buyer 'b0'"),
    ],
)
def test_names_that_do_not_fit(check, outcome, cause):
    found = verdict(check, MARKET, outcome)
    assert found.startswith("bad input: ")
    assert found.endswith(f" {cause}")


def test_an_unknown_good_among_the_payments():
    outcome = VariableOutcome({}, {"b0": {"x": 1}})
    assert verdict(check_feasible, MARKET, outcome) == "bad input: payments: unknown good 'x'"


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (([0, 1],), "disjoint b 2 <= 1: element b of set 2 is in 2 selected triplets"),
        (([2],), "position: 2 is not the position of a triplet"),
        (([0], 2), "size: the stated size is 2, but 1 are selected"),
        (([0], True), "size: the stated size is True, but 1 are selected"),
    ],
)
def test_no_matching(arguments, expected):
    instance = MatchingInstance([("a", "b", "c"), ("c", "b", "a")])
    assert verdict(check_matching, instance, *arguments) == expected


def test_no_rounded_outcome():
    special, elements = Sale(F(3), {"s": F(1)}), Sale(F(1), {"e": F(1)})
    sales = [(good, special, elements) for good in "ghkl"]
    after = Outcome({"g": 3, "h": 1, "k": "5/2"}, {"e": {"g": "1/2"}})
    assert findings(check_rounded(sales, Outcome({"g": 3}, {"s": {"g": 1}}), after)) == [
        "special-sale e g 1/2 == 0: buyer e has 1/2 of good g in place of 0",
        "special-sale s g 0 == 1: buyer s has 0 of good g in place of 1",
        "element-sale e h 0 == 1: buyer e has 0 of good h in place of 1",
        "two-prices k 5/2 == 3: good k has price 5/2; the nearest allowed is 3",
        "two-prices l 0 == 1: good l has price 0; the nearest allowed is 1",
        "revenue-kept 3/2 >= 3: the revenue falls from 3 to 3/2",
    ]


def test_no_rmvup_certificate():
    edits = ("weights", {"ann": -1, "bob": 2}), ("outcome", "payments", "bob", "g", 2)
    report = check_rmvup_certificate(example_1(), changed(RMVUP, *edits))
    assert findings(report) == [
        "rationality bob g 2 <= 8/5: buyer bob pays 2 for a share of g worth 8/5",
        "weight-range ann -1 >= 0: buyer ann has weight -1, outside [0, 1]",
        "weight-range bob 2 <= 1: buyer bob has weight 2, outside [0, 1]",
        "bound 22 <= 8: the weights bound revenue by 22, but the outcome earns 8",
        "revenue 38/5 == 8: the stated revenue is 38/5, but the outcome earns 8",
    ]
    assert report.residual == 14


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ([("revenue", 3)], "revenue 3 == 2: the stated revenue is 3, but the rounds earn 2"),
        ([("bound", 4)], "bound 3 == 4: the weights bound the offline revenue by 3, not by 4"),
        (
            [("weights", {"b0": 0, "b1": 1}), ("bound", 5)],
            "half 5 <= 4: the bound of 5 is above 4, which is twice the revenue",
        ),
        (
            [("offline", "revenue", 2)],
            "revenue 2 == 3: offline: the stated revenue is 2, but the outcome earns 3",
        ),
        (
            [("rounds", 0, "allocation", {})],
            "sold-out g0 0 >= 1: round 1: good g0 has a positive price, but only 0 of it is sold",
        ),
        ([("rounds", 1, 3)], "bad input: round 2: expected an outcome with prices"),
        ([("rounds", 1, MISSING)], "bad input: rounds: expected 2 outcomes, found 1"),
        ([("bound", "x")], "bad input: bound: 'x' is not a number"),
        ([("weights", "b0", "x")], "bad input: weight of 'b0': 'x' is not a number"),
        ([("weights", "x", 1)], "bad input: weights: unknown buyer 'x'"),
        ([("weights", "b1", MISSING)], "bad input: weights: there is none for buyer 'b1'"),
        ([("offline", "problem", "x")], "bad input: offline: problem: expected 'rmvup', found 'x'"),
        ([("format", "market")], "bad input: expected a certificate, found format 'market'"),
    ],
)
def test_no_online_certificate(edits, expected):
    assert verdict(check_online_certificate, WAITING, changed(ONLINE, *edits)) == expected
