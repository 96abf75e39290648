from dataclasses import replace
from fractions import Fraction

import pytest

from checkers.feasibility import check_feasible
from checkers.fppe import check_fppe
from checkers.matching import check_matching
from checkers.rounding import check_rounded
from instances.errors import InputError
from instances.examples import example_1, k4, prism
from instances.market import Buyer, Market
from instances.outcome import Outcome, VariableOutcome
from reductions.paper.market import PAPER_GADGET

EQUILIBRIUM = Outcome({"g": 6}, {"ann": {"g": 1}}, {"ann": "3/5", "bob": 1})


def broken(report):
    return {violation.condition for violation in report.violations}


def two_buyers(budget, other_value):
    return Market(["g"], [Buyer("ann", budget, {"g": 4}), Buyer("bob", 9, {"g": other_value})])


def test_the_examples_equilibrium_passes():
    assert check_fppe(example_1(), EQUILIBRIUM)
    assert check_feasible(example_1(), EQUILIBRIUM)


@pytest.mark.parametrize(
    ("condition", "market", "price", "shares", "alphas"),
    [
        ("supply", two_buyers(9, 4), 4, (1, 1), (1, 1)),
        ("budget", two_buyers(3, 1), 4, (1, 0), (1, 1)),
        ("winning-bid", two_buyers(9, 1), 4, (0, 1), (1, 1)),
        ("highest-bid", two_buyers(9, 5), 4, (1, 0), (1, 1)),
        ("sold-out", two_buyers(9, 1), 4, ("1/2", 0), (1, 1)),
        ("no-unnecessary-pacing", two_buyers(9, 1), 2, (1, 0), ("1/2", 1)),
        ("multiplier-range", two_buyers(9, 1), 8, (1, 0), (2, 1)),
        ("multiplier-range", two_buyers(0, 1), 1, (0, 1), (-1, 1)),
        ("sign", two_buyers(9, 4), 4, (2, -1), (1, 1)),
    ],
)
def test_each_fppe_condition_broken_alone_is_named(condition, market, price, shares, alphas):
    allocation = {"ann": {"g": shares[0]}, "bob": {"g": shares[1]}}
    outcome = Outcome({"g": price}, allocation, {"ann": alphas[0], "bob": alphas[1]})
    assert broken(check_fppe(market, outcome)) == {condition}


@pytest.mark.parametrize(
    ("condition", "outcome"),
    [
        ("supply", Outcome({"g": 1}, {"ann": {"g": 1}, "bob": {"g": "1e-30"}})),
        ("budget", Outcome({"g": 7}, {"ann": {"g": 1}})),
        ("rationality", Outcome({"g": 5}, {"bob": {"g": "1/2"}})),
        ("sign", Outcome({"g": -1}, {})),
        ("revenue", replace(EQUILIBRIUM, stated_revenue=7)),
        ("rationality", VariableOutcome({}, {"ann": {"g": 1}})),
        ("sign", VariableOutcome({}, {"ann": {"g": -1}})),
    ],
)
def test_each_constraint_broken_alone_is_named(condition, outcome):
    assert broken(check_feasible(example_1(), outcome)) == {condition}


def test_a_violation_says_who_and_by_how_much():
    (violation,) = check_feasible(example_1(), Outcome({"g": 7}, {"ann": {"g": 1}})).violations
    assert (violation.buyer, violation.left, violation.relation, violation.right) == (
        "ann",
        7,
        "<=",
        6,
    )


def test_a_tolerance_admits_floats_and_reports_the_residual():
    floats = Outcome(
        {"g": 6.000001}, {"ann": {"g": 1}, "bob": {"g": -1e-12}}, {"ann": 0.6, "bob": 1}
    )
    assert not check_fppe(example_1(), floats)
    assert not check_fppe(example_1(), floats, "1e-7")
    report = check_fppe(example_1(), floats, "1e-5")
    assert report.ok
    assert report.residual == Fraction(1, 10**6)


@pytest.mark.parametrize(
    "outcome",
    [
        Outcome({"h": 1}, {}),
        Outcome({"g": 1}, {"eve": {"g": 1}}),
        replace(EQUILIBRIUM, multipliers=None),
    ],
)
def test_names_that_do_not_fit_are_bad_input(outcome):
    with pytest.raises(InputError):
        check_fppe(example_1(), outcome)


@pytest.mark.parametrize(
    ("selected", "condition"),
    [
        ([0, 1], "disjoint"),
        ([0, 0], "disjoint"),
        ([4], "position"),
        ([-1], "position"),
        ([True], "position"),
    ],
)
def test_what_is_not_a_matching(selected, condition):
    assert broken(check_matching(k4(), selected)) == {condition}


def test_a_matching_of_another_size_than_stated():
    assert check_matching(k4(), [3], 1)
    assert broken(check_matching(k4(), [3], 2)) == {"size"}


def test_each_property_of_lemma_1_broken_alone_is_named():
    good, nothing = PAPER_GADGET.lift(prism(), [0]), Outcome({}, {})

    def check(before, **changes):
        return broken(check_rounded(PAPER_GADGET.sales(prism()), before, replace(good, **changes)))

    assert check(good) == set()
    assert check(nothing, prices={**good.prices, "t1": "1/2"}) == {"two-prices"}
    assert check(nothing, allocation={**good.allocation, "s1": {"t1": "1/2"}}) == {"special-sale"}
    assert check(nothing, allocation={**good.allocation, "E1:a1": {}}) == {"element-sale"}
    assert check(PAPER_GADGET.lift(prism(), [0, 4])) == {"revenue-kept"}


@pytest.mark.parametrize("strangers", ["x", "xy", "xyz"])
def test_any_number_of_unknown_buyers_is_refused(strangers):
    market, shares = Market("g", [Buyer("ann", 1, {})]), {it: {"g": "1/3"} for it in strangers}
    for outcome in (Outcome({"g": 0}, shares), VariableOutcome(shares, {})):
        with pytest.raises(InputError, match=r"^allocation: unknown buyer 'x'"):
            check_feasible(market, outcome)
