"""A certificate of an outcome and a bound must state just the bound that its β gives."""

import random
from fractions import Fraction as F

import pytest

from checkers.certificate import check_certificate
from instances.files import write
from instances.market import Market
from tests.checkers.findings import verdict
from tests.checkers.test_duality import changed
from tests.linear_markets import market_of
from tests.oracles import brute_rmfup

MARKET = market_of([9, 9], [[3], [1]])
TRUE = {
    "format": "certificate",
    "problem": "rmfup-bound",
    "revenue": 1,
    "bound": 3,
    "outcome": {"prices": {"g0": 1}, "allocation": {"b0": {"g0": 1}}},
    "beta": {"b0": 0},
}
BAD_BETA = "beta: '{}' is no buyer, or has a β outside [0, 1]"


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ([], "ok"),
        ([("beta", "b0", 1), ("bound", 10)], "ok"),
        ([("revenue", 2)], "revenue 1 == 2: the outcome earns 1, not 2"),
        ([("bound", 2)], "bound 3 == 2: β gives 3, not 2"),
        ([("beta", "b0", "-1/2")], BAD_BETA.format("b0")),
        ([("beta", "b0", "3/2")], BAD_BETA.format("b0")),
        ([("beta", "x", 0)], BAD_BETA.format("x")),
        ([("outcome", {"allocation": {}, "payments": {}})], "outcome: the outcome has no prices"),
        (
            [("outcome", "prices", "x", 1)],
            "outcome: the outcome is not of this market: prices: unknown good 'x'",
        ),
        (
            [("outcome", "prices", "g0", 4)],
            "rationality b0 g0 4 <= 3: buyer b0 pays 4 for a share of g0 worth 3",
        ),
    ],
)
def test_each_field_is_checked(edits, expected):
    assert verdict(check_certificate, MARKET, changed(TRUE, *edits)) == expected


@pytest.mark.parametrize(
    ("optimum", "expected"),
    [
        (0, "optimum 0 >= 1: the instance states the optimum 0, which is beyond 1"),
        (2, "ok"),
        (4, "optimum 4 <= 3: the instance states the optimum 4, which is beyond 3"),
    ],
)
def test_a_stated_optimum_must_lie_between_the_two(optimum, expected):
    market = Market(MARKET.goods, MARKET.buyers, optimum=optimum)
    assert verdict(check_certificate, market, TRUE) == expected


def test_the_command_refuses_to_call_a_bound_the_best(cli):
    write(MARKET, "market.json")
    write(TRUE, "proof.json")
    assert cli("check", "certificate", "market.json", "proof.json").out == (
        "ok: the outcome earns 1, and no outcome with one price for each good earns more than 3\n"
    )


def bound_by_the_format(budgets, values, beta):
    """For one component of whole numbers with a unit of 1."""

    def knapsack(column, level):
        room, profit = level, 0
        for weight, budget, value in sorted(zip(beta, budgets, column, strict=True)):
            paid = min(room, budget) * (value >= level)
            room, profit = room - paid, profit + (1 - weight) * paid
        return profit

    goods = sum(max(knapsack(column, it) for it in column) for column in zip(*values, strict=True))
    return (sum(weight * it for weight, it in zip(beta, budgets, strict=True)) + goods) // 1


@pytest.mark.parametrize("unit", [1, F(2, 3), 10**30 + 1])
def test_the_bound_follows_its_formula_in_each_component(unit):
    """The last two buyers add 0 and 7/11: one has no money, and one has a good to itself."""
    rng = random.Random(1)
    for _ in range(25):
        budgets = [1, *(rng.randint(1, 5) for _ in range(3))]
        values = [[rng.randint(1, 8) for _ in range(2)] for _ in budgets]
        beta = [F(rng.randint(0, 6), 6) for _ in budgets]
        rows = [[it * unit for it in row] for row in values]
        market = market_of(
            [*(it * unit for it in budgets), 0, 1],
            [*([*it, 0] for it in rows), [1, 1, 1], [0, 0, "7/11"]],
        )
        bound = bound_by_the_format(budgets, values, beta) * unit + F(7, 11)
        assert unit != 1 or bound >= brute_rmfup(market_of(budgets, values))
        stated = {f"b{at}": str(it) for at, it in enumerate(beta)}
        fields = {"revenue": 0, "outcome": {"prices": {}, "allocation": {}}, "beta": stated}
        assert verdict(check_certificate, market, TRUE | fields | {"bound": str(bound)}) == "ok"


def test_a_bound_is_exact_beyond_the_digits_of_a_float():
    market = market_of([10**30 + 1, 1], [[10**30 + 3], [1]])
    assert check_certificate(market, TRUE | {"bound": 10**30 + 1})
