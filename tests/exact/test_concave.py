import math
from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checkers.concave import check_concave
from exact.concave import attempts, conic, solve_concave
from exact.concave.pieces import Pieces, Point
from exact.errors import Undecided
from exact.fppe import solve_fppe
from exact.rmvup import solve_rmvup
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
from instances.generators.concave import concave_market, tight_concave_market, underspending_market
from instances.generators.markets import advertising_market, dense_market, tied_market
from instances.generators.tight import price_gap_market
from instances.market import Market


def encloses(bounds, number, width=1e-4):
    return bounds.low <= number <= bounds.high <= bounds.low + width * number


def one_good(*buyers):
    rows = (ConcaveBuyer(f"b{n}", budget, {"g": it}) for n, (budget, it) in enumerate(buyers))
    return ConcaveMarket(["g"], rows)


@pytest.mark.parametrize("method", ["clarabel", "interior"])
@pytest.mark.parametrize(
    "market",
    [
        example_1(),
        price_gap_market(10),
        dense_market(6, 1),
        tied_market(12, 1, goods=3),
        advertising_market(6, 1),
    ],
)
def test_linear_values_agree_with_the_exact_solvers(market, method):
    solution, fppe = solve_concave(market, method=method), solve_fppe(market)
    assert check_concave(market, fppe, 0)
    for good, price in fppe.prices.items():
        assert abs(solution.outcome.prices[good] - price) <= price / 10**9
    assert encloses(solution.revenue_bounds, fppe.revenue)
    assert encloses(solution.liquid_welfare_bounds, fppe.revenue)
    assert encloses(solution.rmvup.bounds, solve_rmvup(market).revenue, 1e-9)


@pytest.mark.parametrize("size", [2, 30, 1000])
def test_the_tight_family(size):
    solution = solve_concave(tight_concave_market(size))
    assert encloses(solution.revenue_bounds, F(1, 2))
    assert encloses(solution.rmvup.bounds, F(3, 2) - F(1, 2 * size**2), 1e-9)


@pytest.mark.parametrize(
    ("value", "spent"),
    [
        (Logarithmic(10), 1 / (2 * math.log(2))),
        (Logarithmic(10, 0, "1/2"), 1 / (1 + math.log(2))),
        (ShiftedPower(10, "1/2", 1), 1 / (4 - 2 * math.sqrt(2))),
    ],
)
def test_a_sole_paced_buyer_pays_its_elasticity(value, spent):
    prices = solve_concave(underspending_market(value)).outcome.prices
    assert {good: float(it) for good, it in prices.items()} == pytest.approx(
        {"g": spent, "h": 1}, rel=1e-11
    )


def test_unpaced_buyers_equalise_their_slopes():
    """3/(1 + x) = 4/(2 − x) at x = 2/7."""
    solution = solve_concave(one_good((9, Logarithmic(3)), (9, Logarithmic(4))))
    assert float(solution.outcome.allocation["b0"]["g"]) == pytest.approx(2 / 7, rel=1e-11)
    assert encloses(solution.revenue_bounds, F(7, 3))
    best = 3 * math.log(9 / 7) + 4 * math.log(12 / 7)
    assert float(solution.rmvup.bound) == pytest.approx(best, rel=1e-11)


def test_a_kink_gets_the_lowest_price_and_a_satiated_good_is_free():
    kinked, flat = PiecewiseLinear([("1/2", 6), (1, 8)]), PiecewiseLinear([("1/3", 6), (1, 6)])
    solution = solve_concave(one_good((9, kinked), (9, kinked)))
    assert solution.outcome.allocation == {"b0": {"g": F(1, 2)}, "b1": {"g": F(1, 2)}}
    assert solution.revenue == 4
    assert solution.revenue_bounds.high >= 12
    solution = solve_concave(one_good((9, flat), (1, flat)))
    assert solution.revenue == solution.revenue_bounds.low == 0
    assert encloses(solution.rmvup.bounds, 7)


@pytest.mark.parametrize("market", [Market([], []), one_good((0, Logarithmic(1)), (1, 0))])
def test_a_market_with_no_trade(market):
    solution = solve_concave(market)
    assert solution.revenue == solution.revenue_bounds.high == solution.rmvup.bound == 0


@pytest.mark.parametrize("unit", [F(1, 10**400), F(10**400)])
def test_the_unit_of_money_does_not_matter(unit):
    solution = solve_concave(one_good((6 * unit, 10 * unit), (4 * unit, 4 * unit)))
    assert solution.revenue == 6 * unit


@pytest.mark.parametrize("rmvup", [False, True])
def test_clarabel_alone_is_near_the_polished_solution(rmvup):
    market = concave_market(3, 5, goods=2)
    pieces, solution = Pieces(market), solve_concave(market, method="interior")
    values = pieces.values(np.maximum(conic.conic_point(pieces, rmvup=rmvup).shares, 0))
    welfare = np.minimum(values, pieces.budget).sum() * float(pieces.unit)
    due = solution.rmvup.bound if rmvup else solution.liquid_welfare_bounds.low
    assert welfare == pytest.approx(float(due), rel=1e-3)


amounts = st.builds(lambda n, k: n * F(10) ** k, st.integers(0, 3), st.integers(-3, 3))
values = st.one_of(
    st.builds(Linear, amounts),
    st.builds(
        lambda a, b, at: PiecewiseLinear([(at, (a + b) * at), (1, a * at + b)]),
        amounts,
        amounts,
        st.sampled_from([F(1, 2), F(1, 3)]),
    ),
    st.builds(Logarithmic, amounts, st.sampled_from(["1/100", 1]), st.sampled_from([0, "1/2"])),
    st.builds(ShiftedPower, amounts, st.sampled_from([0.1, 0.5, 0.99, 1]), st.sampled_from([0, 1])),
)


@settings(max_examples=60)
@given(st.lists(st.tuples(amounts, values, values), min_size=1, max_size=4))
def test_awkward_markets_are_solved_and_the_three_figures_are_in_order(rows):
    buyers = [ConcaveBuyer(f"b{n}", b, {"g": g, "h": h}) for n, (b, g, h) in enumerate(rows)]
    solution = solve_concave(ConcaveMarket(["g", "h"], buyers))
    assert solution.residual <= F(1, 10**9)
    assert solution.revenue_bounds.low <= solution.revenue * (1 + F(1, 10**9))
    assert solution.revenue <= solution.liquid_welfare_bounds.high * (1 + F(1, 10**9))
    assert solution.liquid_welfare_bounds.low <= solution.rmvup.bound
    assert solution.rmvup.outcome.revenue <= 2 * solution.liquid_welfare_bounds.high


@pytest.mark.parametrize(("spoiled", "what"), [(False, "Eisenberg"), (True, "RMVUP")])
def test_an_inaccurate_solve_is_undecided(monkeypatch, spoiled, what):
    polished = attempts.polished

    def blurred(pieces, start, *, rmvup):
        point = polished(pieces, start, rmvup=rmvup)
        if rmvup != spoiled:
            return point
        return Point(point.shares + np.array([-1e-6, 1e-6]), point.multipliers, point.prices)

    monkeypatch.setattr(attempts, "polished", blurred)
    with pytest.raises(Undecided, match=f"{what}.* not solved accurately enough: the least resid"):
        solve_concave(example_1())


def test_auto_goes_on_where_clarabel_gives_up(monkeypatch):
    monkeypatch.setattr(conic, "conic_point", lambda *_, **__: None)
    assert solve_concave(example_1()).revenue == 6
    with pytest.raises(Undecided):
        solve_concave(example_1(), method="clarabel")


def test_numbers_beyond_floats_are_undecided():
    with pytest.raises(Undecided, match="too far apart"):
        solve_concave(one_good((1, 1), ("1e-400", 1)))


def test_time_limits_and_methods():
    assert solve_concave(example_1(), 600, method="interior").revenue == 6
    with pytest.raises(Undecided, match="time limit"):
        solve_concave(example_1(), 0)
    with pytest.raises(InputError, match="auto, clarabel, interior"):
        solve_concave(example_1(), method="magic")


def test_a_point_that_clarabel_gave_up_on_is_not_used(monkeypatch):
    solved = conic._solved

    def failing(*problem):
        found = solved(*problem)
        return SimpleNamespace(status="NumericalError", x=found.x, z=found.z)

    monkeypatch.setattr(conic, "_solved", failing)
    with pytest.raises(Undecided, match="not solved accurately enough"):
        solve_concave(concave_market(3), method="clarabel")
