import math
from decimal import Context, Decimal
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checkers.concave import check_concave, check_concave_rmvup, concave_rmvup_bound
from checkers.concave_bounds import equilibrium_bounds
from checkers.concave_values import rho_of, slope, surplus, worth
from checkers.enclosure import ln, power
from instances.concave import (
    ConcaveBuyer,
    ConcaveMarket,
    Linear,
    Logarithmic,
    PiecewiseLinear,
    ShiftedPower,
)
from instances.errors import InputError
from instances.examples import example_1
from instances.generators.concave import tight_concave_market
from instances.outcome import Outcome, VariableOutcome

positive = st.builds(F, st.integers(1, 10**50), st.integers(1, 10**50))
hundredths = st.integers(0, 100).map(lambda n: F(n, 100))

KINKED = PiecewiseLinear([("1/2", 6), (1, 8)])
FORMULAS = {
    Linear(3): lambda x: 3 * x,
    KINKED: lambda x: min(12 * x, 4 + 4 * x),
    Logarithmic(3, "1/4"): lambda x: 3 * math.log(1 + 4 * x),
    Logarithmic(3, 0, "1/2"): lambda x: 6 * x if x < 0.5 else 3 + 3 * math.log(2 * x),
    ShiftedPower(3, "1/3", "1/8"): lambda x: 3 * ((x + 1 / 8) ** (1 / 3) - 1 / 2),
    ShiftedPower(3, "1/2"): lambda x: 3 * math.sqrt(x),
}


def one_good(*values, budget=1):
    buyers = [ConcaveBuyer(f"b{n}", budget, {"g": it}) for n, it in enumerate(values)]
    return ConcaveMarket(["g"], buyers)


@given(positive)
def test_a_logarithm_is_enclosed(number):
    fine, found = Context(prec=150), ln(number)
    reference = F(fine.ln(fine.divide(Decimal(number.numerator), Decimal(number.denominator))))
    assert found.low <= reference <= found.high < found.low + F(1, 10**35)


@given(positive, st.integers(-7, 7), st.integers(1, 7))
def test_a_power_is_enclosed(base, top, bottom):
    found = power(base, F(top, bottom))
    assert found.low**bottom <= base**top <= found.high**bottom
    assert found.high <= found.low * (1 + F(1, 10**33))


@pytest.mark.parametrize("value", FORMULAS)
def test_worth_slope_and_surplus_follow_the_formula(value):
    formula, grid = FORMULAS[value], [n / 2000 for n in range(2001)]
    for x in (0.1, 0.5, 0.7, 1):
        assert float(worth(value, F(x)).low) == pytest.approx(formula(x), rel=1e-12)
        for step in (1e-7, -1e-7):
            quotient = (formula(x + step) - formula(x)) / step
            assert float(slope(value, F(x), left=step < 0).high) == pytest.approx(quotient, 1e-5)
    for price in (0, 0.5, 1, 2, 4, 7):
        best = max(formula(x) / 2 - price * x for x in grid)
        assert best - 1e-12 <= surplus(value, F(1, 2), F(price)) <= best + 1e-5


@pytest.mark.parametrize(
    ("value", "readings"),
    [
        (Linear(3), (1, 1, math.log(2), 1, 1)),
        (Logarithmic(5), (2, 1 + math.log(2), math.log(3), math.log2(3), 2 * math.log(2))),
        (Logarithmic(5, 0, "1/3"), (3, 1 + math.log(3), math.log(4), 2, 1 + math.log(3))),
        (ShiftedPower(5, "1/2", "1/3"), (2, 1 + math.log(2), math.log(3), math.log2(3), 4 / 3)),
        (ShiftedPower(5, "1/4"), (None, None, None, None, 4)),
        (KINKED, (3, None, None, None, 3)),
        (PiecewiseLinear([("1/2", 1), (1, 1)]), (None,) * 5),
    ],
)
def test_rho_in_each_reading(value, readings):
    found = vars(rho_of(one_good(Linear(1), value))).values()
    assert [it and float(it.high) for it in found] == pytest.approx(readings)


def sale(price=6, ann=1, bob=0, alphas=("3/5", 1), revenue=None):
    shares = {"ann": {"g": ann}, "bob": {"g": bob}}
    return Outcome({"g": price}, shares, dict(zip(("ann", "bob"), alphas, strict=True)), revenue)


def test_an_exact_equilibrium_has_no_residual():
    assert check_concave(example_1(), sale(), 0).ok


@pytest.mark.parametrize(
    ("outcome", "condition"),
    [
        (sale(price=-1), "sign"),
        (sale(bob="-1/2"), "sign"),
        (sale(bob="1/2"), "supply"),
        (sale(ann="1/2"), "sold-out"),
        (sale(alphas=("3/5", "3/2")), "multiplier-range"),
        (sale(alphas=("3/5", -1)), "multiplier-range"),
        (sale(price=5), "highest-bid"),
        (sale(ann="9/10", bob="1/10"), "winning-bid"),
        (sale(ann="9/10", bob="1/10"), "rationality"),
        (sale(price=7), "budget"),
        (sale(price=5, alphas=("1/2", 1)), "pacing"),
        (sale(price=7, alphas=("7/10", 1)), "pacing"),
        (sale(revenue=7), "revenue"),
    ],
)
def test_each_condition_can_fail(outcome, condition):
    assert condition in {it.condition for it in check_concave(example_1(), outcome).violations}


def test_the_residual_is_the_relative_miss():
    outcome = sale(price="5.999994")
    assert not check_concave(example_1(), outcome)
    assert check_concave(example_1(), outcome, "1e-6").residual == F(1, 10**6)


def test_an_infinite_slope_must_be_served():
    market = one_good(Linear(1), ShiftedPower(1, "1/2"), budget=5)
    alphas = {"b0": 1, "b1": 1}
    assert check_concave(market, Outcome({"g": 1}, {"b0": {"g": 0.75}, "b1": {"g": 0.25}}, alphas))
    report = check_concave(market, Outcome({"g": 1}, {"b0": {"g": 1}}, alphas))
    assert [it.condition for it in report.violations] == ["highest-bid"]


def test_missing_and_unknown_names_are_bad_input():
    with pytest.raises(InputError, match="expected one for buyer 'ann'"):
        check_concave(example_1(), Outcome({"g": 6}, {}))
    with pytest.raises(InputError, match="unknown good"):
        check_concave(example_1(), Outcome({"h": 6}, {}))


@pytest.mark.parametrize(("price", "ok"), [(0.6, False), ("2/3", True), (2, True), (2.1, False)])
def test_a_range_of_prices_clears_at_a_kink_and_the_bounds_cover_it(price, ok):
    market, halves = one_good(KINKED, KINKED), {"b0": {"g": 0.5}, "b1": {"g": 0.5}}
    outcome = Outcome({"g": price}, halves, {"b0": "1/6", "b1": "1/6"})
    assert check_concave(market, outcome).ok is ok
    revenue = equilibrium_bounds(market, outcome).revenue
    assert revenue.low <= F(2, 3) < 2 <= revenue.high
    assert not ok or revenue.high - revenue.low < F(4, 3) + F(1, 10**9)


@given(*[st.integers(-9, 9)] * 5, st.integers(0, 6))
def test_the_bounds_are_true_however_poor_the_outcome(a, b, c, d, e, digits):
    """Values 8√x and x/2: the first buyer takes all at α = 1/8 and price 1/2."""
    a, b, c, d, e = (F(n, 10**digits) for n in (a, b, c, d, e))
    shares = {"keen": {"g": 1 + a}, "patient": {"g": b}}
    outcome = Outcome({"g": F(1, 2) + c}, shares, {"keen": F(1, 8) + d, "patient": 1 + e})
    bounds = equilibrium_bounds(tight_concave_market(8), outcome)
    assert bounds.revenue.low <= F(1, 2) <= bounds.revenue.high
    assert bounds.liquid_welfare.low <= 1 <= bounds.liquid_welfare.high
    assert bounds.multipliers["keen"].low <= F(1, 8) <= bounds.multipliers["keen"].high
    assert digits < 6 or bounds.revenue.high - bounds.revenue.low < F(1, 20)


@given(hundredths, hundredths, st.integers(-5, 20))
def test_any_dual_solution_bounds_rmvup(ann, bob, price):
    market, multipliers = ConcaveMarket.of(example_1()), {"ann": 2 * ann - F(1, 2), "bob": bob}
    assert concave_rmvup_bound(market, multipliers, {"g": F(price)}) >= F(38, 5)


@pytest.mark.parametrize(
    ("paid", "bound", "conditions"),
    [
        ("8/5", "38/5", set()),
        ("8/5", "7.5999999999999", {"bound"}),
        ("1.6000000000001", "38/5", {"rationality"}),
        ("3/2", "38/5", {"gap"}),
    ],
)
def test_an_rmvup_bracket_is_checked_at_both_ends(paid, bound, conditions):
    shares = {"ann": {"g": "3/5"}, "bob": {"g": "2/5"}}
    outcome = VariableOutcome(shares, {"ann": {"g": 6}, "bob": {"g": paid}})
    dual = {"ann": F(2, 5), "bob": F(1)}, {"g": F(4)}
    report = check_concave_rmvup(example_1(), outcome, F(bound), *dual)
    assert {it.condition for it in report.violations} == conditions
