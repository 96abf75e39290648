import subprocess
import sys
from dataclasses import replace

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import hardmarket as hm
from hardmarket import strategies, testing

MARKET = hm.example_1()
BEST, CHEAP = hm.Outcome({"g": 6}, {"ann": {"g": 1}}), hm.Outcome({"g": 4}, {"bob": {"g": 1}})


@settings(max_examples=60)
@given(strategies.matching_instances(min_triplets=3, max_triplets=9), st.data())
def test_instances_are_3d2m_and_matchings_are_matchings(instance, data):
    assert instance.is_3d2m
    assert len(instance.triplets) in (4, 6, 8)
    assert hm.check_matching(instance, data.draw(strategies.matchings(instance)))


@settings(max_examples=60)
@given(strategies.online_markets(strategies.markets(min_buyers=0, min_goods=0)), st.data())
def test_outcomes_are_feasible(online, data):
    assert hm.check_feasible(online.market, data.draw(strategies.feasible_outcomes(online.market)))


def test_the_strategies_reach_what_matters():
    unshrunk = settings(phases=[Phase.generate], max_examples=2000)
    assert find(strategies.matching_instances(), lambda i: i.components()[1:], settings=unshrunk)
    assert find(strategies.feasible_outcomes(MARKET), lambda it: it.revenue == 6)
    assert find(strategies.feasible_outcomes(MARKET), lambda it: len(it.allocation) == 2)
    assert find(strategies.feasible_outcomes(MARKET), lambda it: it.prices["g"] > 10)
    smallest = find(strategies.markets(), lambda it: it.buyers[0].values)
    assert smallest == hm.Market(["g1"], [hm.Buyer("b1", 0, {"g1": 1})])
    with pytest.raises(hm.InputError, match="5 to 5 triplets"):
        find(strategies.matching_instances(min_triplets=5, max_triplets=5), bool)


def test_right_answers_pass():
    variable = hm.VariableOutcome(
        {"ann": {"g": "3/5"}, "bob": {"g": "2/5"}}, {"ann": {"g": 6}, "bob": {"g": "8/5"}}
    )
    testing.assert_feasible(MARKET, hm.Outcome({"g": 6.001}, {"ann": {"g": 1}}), tolerance="1/100")
    testing.assert_fppe(MARKET, hm.Outcome({"g": 6}, BEST.allocation, {"ann": "3/5", "bob": 1}))
    testing.assert_optimal(MARKET, BEST)
    testing.assert_optimal(MARKET, variable)
    testing.assert_optimal(MARKET, CHEAP, ratio="2/3")
    testing.assert_matching(hm.prism(), iter([0]), ratio="1/2")
    testing.assert_verified(hm.verify([hm.k4()], reduction=hm.paper_reduction()))


OVERSPENT = hm.Outcome({"g": 7}, {"ann": {"g": 1}})
UNPRICED = hm.VariableOutcome(BEST.allocation, BEST.payments)
LAZY = replace(hm.paper_reduction(), extract=lambda instance, outcome: ())


@pytest.mark.parametrize(
    ("assertion", "words"),
    [
        (lambda: testing.assert_feasible(MARKET, OVERSPENT), "ann spends 7 of a budget of 6"),
        (lambda: testing.assert_optimal(MARKET, OVERSPENT), "not feasible"),
        (lambda: testing.assert_optimal(MARKET, CHEAP), "4 is less than RMFUP = 6"),
        (lambda: testing.assert_optimal(MARKET, UNPRICED), "6 is less than RMVUP = 38/5"),
        (
            lambda: testing.assert_fppe(
                MARKET, hm.Outcome({"g": 4}, CHEAP.allocation, {"ann": 1, "bob": 1})
            ),
            "not an FPPE",
        ),
        (lambda: testing.assert_matching(hm.k4(), [0, 1]), "not a matching"),
        (lambda: testing.assert_matching(hm.prism(), [0], ratio=1), r"1 is less than M\* = 2"),
        (lambda: testing.assert_verified(hm.verify([hm.k4()], reduction=LAZY)), '"triplets"'),
        (
            lambda: testing.assert_verified(hm.verify([hm.figure_1()], reduction=LAZY)),
            "No case was decided",
        ),
    ],
)
def test_wrong_answers_fail_with_the_reason(assertion, words):
    with pytest.raises(AssertionError, match=words):
        assertion()


def test_the_api_and_the_assertions_load_no_heavy_library():
    code = "import sys, hardmarket, hardmarket.testing; hardmarket.Market; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, check=True, text=True
    )
    assert not {"numpy", "hypothesis", "matplotlib", "pytest"} & set(loaded.stdout.split())
