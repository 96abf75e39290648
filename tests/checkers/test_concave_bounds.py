"""Enclosures, demands and bounds, against their formulas; and documents that state them."""

import decimal
import math
from fractions import Fraction as F

import pytest

from checkers.concave import check_concave, concave_rmvup_bound
from checkers.concave_answer import check_concave_answer
from checkers.concave_bounds import equilibrium_bounds
from checkers.concave_values import demand, rho_of, slope, surplus, worth
from checkers.enclosure import Enclosure, exactly, ln, power, round_down, round_up
from instances.concave import (
    ConcaveBuyer,
    ConcaveMarket,
    Linear,
    Logarithmic,
    PiecewiseLinear,
    ShiftedPower,
)
from instances.examples import example_1
from instances.outcome import Outcome
from tests.checkers.findings import verdict
from tests.checkers.test_concave import KINKED, one_good, sale
from tests.checkers.test_duality import MISSING, RMVUP, changed


def between(low, high):
    return Enclosure(F(low), F(high))


def test_interval_arithmetic():
    a, b = between(2, 3), between(5, 7)
    assert (a + b, b - a, a * b, a / b) == (
        between(7, 10),
        between(2, 5),
        between(10, 21),
        between("2/7", "3/5"),
    )
    assert between(-1, 2) * a == a * between(-1, 2) == between(0, 6)
    assert between("1/3", "2/3").rounded(2) == between("0.33", "0.67")
    assert str(between("1/3", "1/3")) == "0.333333333 to 0.333333334"
    assert str(between(10**9, 10**9)) == "1e+9"
    assert str(exactly(123456789)) == "123456789"
    assert (round_down(F(-2, 3), 1), round_up(F(-2, 3), 1)) == (F("-0.7"), F("-0.6"))


def test_rounding_does_not_depend_on_the_defaults_of_decimal(monkeypatch):
    monkeypatch.setattr(decimal.DefaultContext, "Emin", -5)
    monkeypatch.setattr(decimal.DefaultContext, "Emax", 5)
    for number in (F(10**99), F(1, 10**99)):
        assert round_down(number) == number


def test_logarithms_and_powers_that_are_rational_are_exact():
    assert ln(F(1)) == power(F(0), F(1, 2)) == exactly(0)
    assert power(F(0), F(0)) == power(F(1), F(1, 3)) == exactly(1)
    assert power(F(1, 3), F(1)) == exactly(F(1, 3))


@pytest.mark.parametrize("step", [F(1, 3 * 10**45), F(1, 3 * 10**20), F(-1, 3 * 10**20)])
def test_a_logarithm_near_1_is_enclosed(step):
    found = ln(1 + step)
    assert found.low <= step / (1 + step) + step**2 / 2 + abs(step) ** 3
    assert step - step**2 / 2 - abs(step) ** 3 <= found.high < found.low + F(1, 10**38)


KNEE, ROOT = Logarithmic(3, "1/4", "1/4"), ShiftedPower(4, "1/2")


@pytest.mark.parametrize(
    ("value", "weight", "price", "least", "most"),
    [
        (Linear(4), "1/2", 3, 0, 0),
        (Linear(4), "1/2", 2, 0, 1),
        (Linear(4), "1/2", 1, 1, 1),
        (KINKED, "1/2", 7, 0, 0),
        (KINKED, "1/2", 6, 0, "1/2"),
        (KINKED, "1/2", 2, "1/2", 1),
        (KNEE, "1/2", 3, 0, "1/4"),
        (KNEE, "1/2", 2, "1/2", "1/2"),
        (KNEE, "1/2", 0, 1, 1),
        (ROOT, "1/2", 2, "1/4", "1/4"),
        (ROOT, "1/2", 1, 1, 1),
        (ROOT, 1, 2 * 10**15, "1e-30", "1e-30"),
        (ROOT, 1, 10**30, "1e-40", 0),
        (ROOT, 1, 2 * math.exp(50.25), "1e-40", 0),
        (ShiftedPower(4, 1), 1, 4, 0, 1),
        (ROOT, 0, 1, 0, 0),
        (ROOT, 0, 0, 0, 1),
        (ShiftedPower(4, "1/2", "1/8"), "1/2", 2, "1/8", "1/8"),
        (ShiftedPower(9, "1/3"), 1, 12, "1/8", "1/8"),
    ],
)
def test_demand_is_where_the_bid_meets_the_price(value, weight, price, least, most):
    for end, expected in ((False, F(least)), (True, F(most))):
        assert abs(demand(value, F(weight), F(price), most=end) - expected) <= expected / 10**35


def test_values_at_the_ends_of_their_range():
    assert worth(ROOT, F(0)) == worth(ROOT, F(-1)) == exactly(0)
    shifted = ShiftedPower(4, "1/2", "1/2")
    assert worth(shifted, F(0)) == exactly(0)
    assert slope(shifted, F(1, 2)) == exactly(2)
    assert surplus(shifted, F(1), slope(shifted, F(0)).high) == 0
    assert worth(KINKED, F(2)) == exactly(12)
    assert slope(KINKED, F(0), left=True) == exactly(12)
    assert slope(ShiftedPower(3, 1), F(0)) == exactly(3)
    assert surplus(ROOT, F(0), F(1)) == surplus(Linear(2), F(1), F(2)) == 0


@pytest.mark.parametrize("price", [F(3), F(7, 3), F(10**15), F(10**30)])
def test_a_surplus_is_never_below_the_true_one(price):
    """4√x − px is greatest at x = 4/p², where it is 4/p."""
    assert 4 / price <= surplus(ROOT, F(1), price) <= 4 / price + F(1, 10**9)


def test_the_surplus_of_a_gentle_slope_is_tight():
    """√x/2 − x/2 is greatest at x = 1/4."""
    assert F(1, 8) <= surplus(ShiftedPower("1/2", "1/2"), F(1), F(1, 2)) <= F(1, 8) + F(1, 10**30)


def test_only_a_line_that_bends_has_a_kink():
    assert rho_of(one_good(PiecewiseLinear([("1/2", 1), (1, 2)]))).log2 == exactly(1)
    assert rho_of(one_good(PiecewiseLinear([("1/4", 2), ("1/2", 4), (1, 5)]))).log2 is None


def test_an_infinite_bid_is_shown_as_a_huge_one():
    outcome = Outcome({"g": 1}, {"b0": {"g": 1}}, {"b0": 1, "b1": 1})
    (violation,) = check_concave(one_good(Linear(1), ROOT), outcome).violations
    assert (violation.condition, violation.left) == ("highest-bid", 2 * 10**40)


def test_the_rmvup_bound_moves_its_arguments_into_range():
    market = ConcaveMarket.of(example_1())
    assert concave_rmvup_bound(market, {"ann": F(-1), "bob": F(2)}, {"g": F(-1)}) == 6 + 4
    assert concave_rmvup_bound(market, {}, {}) == 10 + 4


def bounds_by_the_formulas(market, shares, alphas, prices):
    """The bounds in floats, for shares that add up to 1 and piecewise-linear values."""

    def most(weights):
        return sum(prices.values()) + sum(
            max(weights[b.name] * height - prices[good] * at for at, height in value.points)
            for b in market.buyers
            for good, value in b.values.items()
        )

    gap, values = most(alphas), {}
    for b in market.buyers:
        alpha = alphas[b.name]
        value = values[b.name] = sum(worth(v, shares[b.name][g]).low for g, v in b.values.items())
        t = alpha * max(value, b.budget) / b.budget
        gap += b.budget * (t - 1) ** 2 / t + max(b.budget - value, 0) * (1 - alpha) - alpha * value
    low, high = {}, {}
    for b in market.buyers:
        root = math.sqrt(2 * gap / b.budget)
        low[b.name] = alphas[b.name] / (1 + root + root**2)
        high[b.name] = min(1, alphas[b.name] / (1 - root)) if root < 1 else 1
    growth = max(high[name] / alphas[name] for name in high)
    welfare = sum(low[name] * values[name] for name in low), min(growth * most(alphas), most(high))

    def price(good, weights, pick):
        held = [(weights[b.name], b.values[good], shares[b.name][good]) for b in market.buyers]
        more = max(weight * slope(value, at).low for weight, value, at in held)
        return pick(more, min(w * slope(value, at, left=True).low for w, value, at in held if at))

    least = sum(price(good, low, min) for good in prices)
    revenue = least, min(sum(price(good, high, max) for good in prices), welfare[1])
    return [*revenue, *welfare, *(end[name] for name in low for end in (low, high))]


@pytest.mark.parametrize("error", [F(0), F(1, 10**4), F(-1, 100), F(1, 10), F(-2, 5)])
@pytest.mark.parametrize("budgets", [(2, 30), (3, 1)])
def test_the_bounds_follow_their_formulas(error, budgets):
    straight = PiecewiseLinear([(1, 2)])
    buyers = [
        ConcaveBuyer("ann", budgets[0], {"g": KINKED, "h": straight}),
        ConcaveBuyer("bob", budgets[1], {"g": KINKED, "h": KINKED}),
    ]
    market, half = ConcaveMarket("gh", buyers), F(1, 2)
    shares = {"ann": {"g": half + error, "h": F(0)}, "bob": {"g": half - error, "h": F(1)}}
    alphas = {"ann": F(budgets[0], 6) * (1 + error), "bob": min(F(budgets[1], 14), 1 - abs(error))}
    prices = {"g": 4 * max(alphas.values()) + error, "h": 4 * alphas["bob"]}
    expected = bounds_by_the_formulas(market, shares, alphas, prices)
    # Shares are scaled to add up to 1, and idle buyers, goods and shares change nothing.
    idle = [ConcaveBuyer("poor", 0, {"g": 5}), ConcaveBuyer("bored", 5, {})]
    stated = {
        name: {g: 3 * it or -1 for g, it in row.items()} | {"k": 1} for name, row in shares.items()
    }
    bounds = equilibrium_bounds(
        ConcaveMarket("ghk", buyers + idle), Outcome(prices | {"k": -1}, stated, alphas)
    )
    found = [bounds.revenue, bounds.liquid_welfare, *bounds.multipliers.values()]
    assert [float(end) for it in found for end in (it.low, it.high)] == pytest.approx(
        expected, rel=1e-10
    )


@pytest.mark.parametrize("alphas", [None, {"b0": 0}, {"b0": "3/2"}])
def test_an_empty_outcome_gives_true_bounds(alphas):
    bounds = equilibrium_bounds(one_good(ROOT, budget=9), Outcome({}, {}, alphas))
    assert (bounds.revenue, bounds.liquid_welfare) == (between(0, 4), between(0, 4))


def test_the_bounds_are_short_decimals_and_an_empty_market_earns_nothing():
    bounds = equilibrium_bounds(one_good(Linear("1/3")), Outcome({"g": "1/3"}, {"b0": {"g": 1}}))
    assert bounds.revenue == bounds.liquid_welfare == between("0.333333333333", "0.333333333334")
    paced = Outcome({"g": 1}, {"b0": {"g": 1}}, {"b0": "1/3"})
    alpha = equilibrium_bounds(one_good(Linear(3)), paced).multipliers["b0"]
    assert alpha.low < F(1, 3) < alpha.high
    assert max(alpha.low.denominator, alpha.high.denominator) in range(10**19, 10**20 + 1)
    assert equilibrium_bounds(one_good(), Outcome({}, {})).revenue == exactly(0)


DUAL = {"multipliers": {"ann": "2/5", "bob": 1}, "prices": {"g": 4}}
ANSWER = {
    "prices": {"g": 6},
    "allocation": {"ann": {"g": 1}},
    "multipliers": {"ann": "3/5", "bob": 1},
    "revenue_bounds": [6, 6],
    "liquid_welfare_bounds": [6, 6],
    "rmvup": RMVUP["outcome"] | {"revenue": "38/5", "bound": "38/5", "dual": DUAL},
    "rho": {"ratio": [1, 1], "ln": [0.69, 0.7]},
}
OTHERWISE = "stated-bounds: {} is stated otherwise, but it is {}"


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ([], "ok"),
        (
            [(key, MISSING) for key in ("revenue_bounds", "liquid_welfare_bounds", "rmvup", "rho")],
            "ok",
        ),
        (
            [("revenue_bounds", [5, 5.9]), ("liquid_welfare_bounds", MISSING)],
            OTHERWISE.format("revenue_bounds", "from 6 to 6"),
        ),
        (
            [("liquid_welfare_bounds", [6.1, 7]), ("revenue_bounds", MISSING)],
            OTHERWISE.format("liquid_welfare_bounds", "from 6 to 6"),
        ),
        (
            [("rho", "ln", "not-applicable")],
            OTHERWISE.format("rho.ln", "from 0.693147180559945 to 0.693147180559945"),
        ),
        ([("rho", "ln", [1])], "bad input: rho.ln: expected [low, high], found [1]"),
        ([("rho", "ln", "12")], "bad input: rho.ln: expected [low, high], found '12'"),
        ([("rho", "ln", [0, "x"])], "bad input: rho.ln: 'x' is not a number"),
        (
            [("rmvup", "revenue", 8)],
            "revenue 8 == 38/5: the stated revenue is 8, but the payments come to 38/5",
        ),
        ([("rmvup", "bound", 8)], "gap 8 <= 38/5: RMVUP is only known to be from 7.6 to 8"),
        (
            [("rmvup", "dual", "prices", "g", 5)],
            "bound 38/5 >= 43/5: the bound is 38/5, but only 43/5 is proved",
        ),
        (
            [("rmvup", "dual", "multipliers", "bob", 0)],
            "bound 38/5 >= 58/5: the bound is 38/5, but only 58/5 is proved",
        ),
        (
            [("rmvup", "dual", "prices", "g", "x")],
            "bad input: rmvup: prices of 'g': 'x' is not a number",
        ),
        (
            [("prices", MISSING), ("multipliers", MISSING), ("payments", {})],
            "bad input: expected an outcome with prices, found one with payments",
        ),
    ],
)
def test_each_part_of_an_answer_is_checked(edits, expected):
    assert verdict(check_concave_answer, example_1(), changed(ANSWER, *edits)) == expected


def test_a_reading_of_rho_that_does_not_apply():
    answer = {"prices": {"g": 2}, "allocation": {"b0": {"g": 1}}, "multipliers": {"b0": 1}}
    market = one_good(ROOT, budget=9)
    assert check_concave_answer(market, answer | {"rho": {"ratio": "not-applicable"}})
    assert verdict(check_concave_answer, market, answer | {"rho": {"ratio": [0, 99]}}) == (
        OTHERWISE.format("rho.ratio", "not-applicable")
    )


@pytest.mark.parametrize("edit", [("prices", "g", "5.94"), ("rmvup", "bound", "760/99")])
def test_the_tolerance_reaches_both_outcomes(edit):
    answer = changed(ANSWER, edit, ("revenue_bounds", MISSING), ("liquid_welfare_bounds", MISSING))
    assert not check_concave_answer(example_1(), answer)
    report = check_concave_answer(example_1(), answer, "1/100")
    assert (report.ok, report.residual) == (True, F(1, 100))


@pytest.mark.parametrize(
    ("outcome", "residual"),
    [
        (sale(), 0),
        (sale(price=6 * (1 - F(1, 3 * 10**10))), "3.34e-11"),
        (sale(bob="-1e-12"), "1e-12"),
        (sale(ann=1 - F(1, 10**12), bob="1e-12"), "1e-12"),
        (sale(alphas=("3/5", 1 - F(1, 10**12))), "1e-12"),
    ],
)
def test_the_residual_is_the_least_change_that_would_meet_a_condition(outcome, residual):
    report = check_concave(example_1(), outcome)
    assert (report.ok, report.residual) == (True, F(residual))
