"""A tolerance must not hide money, and must admit the floats of real solvers."""

import random
from fractions import Fraction as F
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linprog

from checkers.concave import check_concave
from checkers.concave_bounds import equilibrium_bounds
from checkers.feasibility import check_feasible
from checkers.fppe import check_fppe
from exact.fppe import solve_fppe
from exact.rmvup import solve_rmvup
from instances.concave import ConcaveBuyer, ConcaveMarket, Linear, PiecewiseLinear, ShiftedPower
from instances.generators.markets import advertising_market, dense_market
from instances.outcome import Outcome, VariableOutcome
from tests.checkers.findings import conditions, findings
from tests.linear_markets import market_of

SAMPLES = Path(__file__).with_name("samples")
T = F(1, 10**9)


def sale(prices, shares, alphas=None):
    """An outcome with the names of `market_of`."""
    multipliers = alphas and {f"b{i}": it for i, it in enumerate(alphas)}
    return Outcome({f"g{j}": it for j, it in enumerate(prices)}, rows(shares), multipliers)


def rows(matrix):
    return {f"b{i}": {f"g{j}": it for j, it in enumerate(row)} for i, row in enumerate(matrix)}


def variable(shares, payments):
    return VariableOutcome(rows(shares), rows(payments))


def one_good(*buyers):
    named = (ConcaveBuyer(f"b{i}", budget, {"g0": it}) for i, (budget, it) in enumerate(buyers))
    return ConcaveMarket(["g0"], named)


def kinked(at, before, after):
    return PiecewiseLinear([(at, before * at), (1, before * at + after * (1 - at))])


def test_the_command_refuses_a_cancelled_payment(cli):
    files = SAMPLES / "tol.market.json", SAMPLES / "tol.outcome.json"
    run = cli("check", "feasible", *files, "--tolerance", "1e-9", "--json")
    assert (run.code, run.json["residual"]) == (1, "1000")
    assert [it["condition"] for it in run.json["violations"]] == ["sign"]


def test_the_command_refuses_a_skipped_kink_and_bounds_the_right_revenue(cli):
    check = "check", "concave", SAMPLES / "kink.market.json"
    wrong = cli(*check, SAMPLES / "kink.answer.json")
    assert wrong.code == 1
    assert "the shares of buyer ann are worth 1e+6" in wrong.out
    right = cli(*check, SAMPLES / "kink.exact.json")
    assert right.code == 0
    assert "with revenue 3; every exact solution earns 3\n" in right.out
    assert cli(*check, SAMPLES / "kink.exact.json", "--json").json["revenue_bounds"] == ["3", "3"]


RICH, HALF, THOUSAND = 10**13, F(1, 2), 1000 * T
PAIR = market_of([RICH, RICH], [[1000], [1000]])


@pytest.mark.parametrize(
    ("check", "market", "outcome", "condition", "worth"),
    [
        (check_feasible, PAIR, sale([1000], [[1], [-T]]), "sign", THOUSAND),
        (check_feasible, PAIR, sale([1000], [[1], [T]]), "supply", THOUSAND),
        (check_feasible, PAIR, variable([[1], [-T]], [[1000]]), "sign", THOUSAND),
        (check_feasible, PAIR, variable([[1], [T]], [[1000]]), "supply", THOUSAND),
        (check_feasible, PAIR, variable([[1]], [[1000], [-T]]), "sign", T),
        (check_feasible, PAIR, variable([[HALF]], [[500 + T]]), "rationality", T),
        # The price must come down by T, or else the buyer must go without.
        (check_feasible, PAIR, sale([1000 + T], [[HALF]]), "rationality", T),
        (check_feasible, PAIR, sale([2000], [[T]]), "rationality", 2 * THOUSAND),
        (check_fppe, PAIR, sale([1000], [[1 - T]], [1, 1]), "sold-out", THOUSAND),
        (check_fppe, PAIR, sale([1000 + THOUSAND], [[1]], [1 + T, 1]), "multiplier-range", None),
        (check_fppe, PAIR, sale([1000], [[1]], [1, 1 - T]), "no-unnecessary-pacing", T),
        (
            check_fppe,
            PAIR,
            sale([1000 - THOUSAND], [[1]], [1 - T] * 2),
            "no-unnecessary-pacing",
            None,
        ),
        # On a cheap good a bid's miss is relative, up to the money at stake.
        (
            check_fppe,
            market_of([1, 1], [[".001"], [".002"]]),
            sale([".001"], [[1]], [1, 1]),
            "highest-bid",
            F(2, 1000),
        ),
        (
            check_fppe,
            market_of([1, 1], [[HALF - T], [HALF]]),
            sale([HALF], [[1]], [1, 1]),
            "winning-bid",
            2 * T,
        ),
        (
            check_fppe,
            market_of([1, 1], [[HALF - T], [HALF]]),
            sale([HALF - T], [[1]], [1, 1]),
            "highest-bid",
            2 * T,
        ),
        (
            check_fppe,
            market_of([1, 9], [[1], [4]]),
            sale([4], [[T], [1 - T]], [1, 1]),
            "winning-bid",
            4 * T,
        ),
        (check_fppe, market_of([1], [[T]]), sale([T], [], [1]), "sold-out", T),
        (check_fppe, market_of([T], [[1]]), sale([0], [], [0]), "no-unnecessary-pacing", T),
    ],
)
def test_a_miss_counts_for_what_it_is_worth(check, market, outcome, condition, worth):
    """Where no worth is given, it is T of the price."""
    worth = worth or T * outcome.prices["g0"]
    assert check(market, outcome).residual == worth
    assert check(market, outcome, worth)
    assert conditions(check(market, outcome, worth * F(99, 100))) == {condition}


@pytest.mark.parametrize("revenue", [0, 4])
def test_small_misses_add_up(revenue):
    """Buyers with no money pay T each: one for each unit of revenue may, or one in all."""

    def report(paupers):
        market = market_of([9] + [0] * paupers, [[9]] * (paupers + 1))
        payments = [[revenue and revenue - paupers * T]] + [[T]] * paupers
        return check_feasible(market, variable([[HALF]] + [["1/100"]] * paupers, payments), T)

    allowed = max(revenue, 1)
    assert report(allowed)
    left, right = (allowed + 1) * T, allowed * T
    assert findings(report(allowed + 1)) == [
        f"tolerance {left} <= {right}: the tolerated misses add up to {left}, "
        f"and only {right} is allowed"
    ]
    assert report(allowed + 1).residual == left / allowed


def test_small_misses_are_not_added_up_beside_a_violation():
    outcome = variable([[2]], [[0], [-T], [-T]])
    assert conditions(check_feasible(market_of([1] * 3, [[1]] * 3), outcome, T)) == {"supply"}


def test_budgets_that_are_left_unspent_add_up():
    market = market_of([T] * 3, [[1]] * 3)
    assert conditions(check_fppe(market, sale([0], [], [0] * 3), T)) == {"tolerance"}


def test_misses_that_are_small_beside_their_own_sides_do_not_add_up():
    def report(paid):
        outcome = variable([["1/20"]] * 20, [[paid]] * 20)
        return check_feasible(market_of([F(1, 20)] * 20, [[9]] * 20), outcome, T)

    assert report((1 + T) / 20).residual == T / 20
    assert conditions(report((1 + 2 * T) / 20)) == {"tolerance"}


def test_a_condition_that_does_not_apply_excuses_no_other():
    """The paced b0 overspends a little, and so has less than nothing left."""
    market = market_of([1 - T / 2, T, T / 2], [[2], [1], [1]])
    assert check_fppe(market, sale([1], [[1]], [HALF, 0, 0]), T).residual == 3 * T / 2


TINY = F(1, 10**10)


@pytest.mark.parametrize(
    ("market", "outcome", "finding"),
    [
        (  # The kinks are oversold, so the price is 1000.
            one_good(*[(10**4, kinked(HALF + TINY, 1000, 1))] * 2),
            sale([1], [[HALF + TINY]] * 2, [1, 1]),
            "clearing g0 5000000001/5000000000 == 1: "
            "at its price, the demand for good g0 is not 1, but differs by 2e-10",
        ),
        (  # The holders are past their kinks, so the price is 1.
            one_good(*[(10**4, kinked(HALF - TINY, 1000, 1))] * 2),
            sale([1000], [[HALF]] * 2, [1, 1]),
            "clearing g0 4999999999/5000000000 == 1: "
            "at its price, the demand for good g0 is not 1, but differs by 2e-10",
        ),
        (  # A tenth of its share is left for b1, whose budget then buys it at 10 times the price.
            one_good((RICH, kinked(1 - TINY, 10**12, 0)), (1, 10**12)),
            sale([10**9], [[1 - TINY], [T]], [1, "1/1000"]),
            "tolerance b1 9/10 <= 1/1000000000: "
            "the errors in the shares of buyer b1 are worth 0.9, and only 1e-9 is allowed",
        ),
        (  # A negative share of a dear good is a gift of 1000.
            ConcaveMarket(
                ["g0"], [ConcaveBuyer("b0", RICH, {"g0": 10**12}), ConcaveBuyer("b1", 1, {})]
            ),
            sale([10**12], [[1], [-T]], [1, 1]),
            "tolerance b1 1000 <= 1/1000000000: "
            "the errors in the shares of buyer b1 are worth 1000, and only 1e-9 is allowed",
        ),
        (  # A sliver is worth 1, at a multiplier of 1/2.
            one_good((9, 1), (HALF / 10**9, kinked(TINY, 10**10, 0))),
            sale([1], [[1], [TINY * T]], [1, HALF]),
            "tolerance b1 999999999/2000000000 <= 1/2000000000000000000: "
            "the errors in the shares of buyer b1 are worth 0.5, and only 5e-19 is allowed",
        ),
    ],
)
def test_a_tiny_error_in_a_share_that_decides_a_price(market, outcome, finding):
    assert findings(check_concave(market, outcome)) == [finding]


def test_an_infinite_slope_breaks_a_tie_of_kinks_however_little_it_wins():
    halves = [(99, kinked(HALF, 10, 1))] * 2
    market = one_good(*halves, (1, ShiftedPower("1/1000", "99/100")))
    assert check_concave(market, sale([10], [[HALF]] * 2, [1] * 3))
    assert conditions(check_concave(market, sale([1], [[HALF]] * 2, [1] * 3))) == {"clearing"}


@pytest.mark.parametrize(("goods", "ok"), [(2, True), (3, False)])
def test_a_buyers_errors_in_shares_add_up(goods, ok):
    market = market_of([99, 1], [[1] * goods, [0] * goods])
    outcome = sale([1] * goods, [[1 - T / 2] * goods, [T / 2] * goods], [1, 1])
    assert check_concave(market, outcome).ok is ok


@pytest.mark.parametrize("error", [TINY, -TINY])
def test_the_richest_of_tied_buyers_takes_up_an_error(error):
    market = one_good((T, Linear(1)), (2, Linear(1)), (T, Linear(1)), (9, kinked(HALF, 2, 0)))
    assert check_concave(
        market, sale([1], [[TINY], [HALF - 2 * TINY + error], [TINY], [HALF]], [1] * 4)
    )


def test_a_free_good_need_not_be_sold_out_but_cannot_be_oversold():
    sated = (9, kinked(F(1, 3), 6, 0))
    assert check_concave(one_good(sated, sated), sale([0], [[1 / 3]] * 2, [1, 1]))
    assert check_concave(one_good(sated, sated), sale([0], [[1 / 3], [F(2, 3) + TINY]], [1, 1]))
    greedy = (9, kinked(HALF + TINY, 6, 0))
    assert not check_concave(one_good(greedy, greedy), sale([0], [[HALF]] * 2, [1, 1]))


@pytest.mark.parametrize("price", [99, F(10000, 99)])
def test_a_price_may_be_off_by_just_the_tolerance(price):
    """b1 has no money, and wants a good that has no price."""
    market = market_of([RICH, 0], [[100, 0], [0, 1]])
    assert check_concave(market, sale([price], [[1]], [1, 0]), "1/100").residual == F(1, 100)
    assert check_concave(market, sale([price], [[1]], [1, 0]), "1/100")


def test_a_kink_is_met_with_no_tolerance_and_a_sliver_of_a_curve_is_excused():
    halves = one_good(*[(99, kinked(HALF, 10, 1))] * 2)
    assert check_concave(halves, sale([5], [[HALF]] * 2, [1, 1]), 0)
    market, sliver = one_good((9, 1), (1, ShiftedPower(TINY, HALF))), F(1, 10**12)
    assert check_concave(market, sale([1], [[1 - sliver], [sliver]], [1, 1])).residual == sliver


def wild_market(rng):
    def number():
        return rng.randint(0, 3) * F(10) ** rng.choice((-9, -3, 0, 0, 0, 3, 12))

    goods, buyers = rng.randint(1, 3), rng.randint(1, 4)
    values = [[number() for _ in range(goods)] for _ in range(buyers)]
    return market_of([number() for _ in values], values)


def blurred(rng, numbers, names):
    """Some of the numbers are off by up to T, absolutely or relatively."""

    def error(number):
        return rng.choice((1, number)) * rng.choice((-T, T)) / rng.choice((1, 10, 10**4, 10**13))

    exact = {name: numbers.get(name, 0) for name in names}
    return {name: it + error(it) * (rng.random() < 0.3) for name, it in exact.items()}


def blurred_table(rng, market, table):
    return {it.name: blurred(rng, table.get(it.name, {}), market.goods) for it in market.buyers}


def blurred_outcome(rng, market, exact):
    shares = blurred_table(rng, market, exact.allocation)
    if isinstance(exact, VariableOutcome):
        return VariableOutcome(shares, blurred_table(rng, market, exact.payments))
    alphas = blurred(rng, exact.multipliers, exact.multipliers)
    return Outcome(blurred(rng, exact.prices, market.goods), shares, alphas)


def cut_back(market, outcome):
    """An exactly feasible outcome, made by lowering prices, shares and payments."""
    values = {b.name: {g: b.values.get(g, 0) for g in market.goods} for b in market.buyers}
    shares = {
        b: {g: max(outcome.allocation.get(b, {}).get(g, 0), 0) for g in market.goods}
        for b in values
    }
    paid, prices = {b: {} for b in values}, {}
    for g in market.goods:
        sold = F(max(1, sum(shares[b][g] for b in values)))
        if isinstance(outcome, Outcome):
            levels = {max(min(values[b][g], outcome.prices[g]), 0) for b in values}
            prices[g] = max(
                levels, key=lambda p: p * sum(shares[b][g] for b in values if values[b][g] >= p)
            )
        for b in values:
            if prices:
                due = prices[g] * shares[b][g] * (values[b][g] >= prices[g])
            else:
                due = min(
                    max(outcome.payments.get(b, {}).get(g, 0), 0), values[b][g] * shares[b][g]
                )
            shares[b][g], paid[b][g] = shares[b][g] / sold, due / sold
    for buyer in market.buyers:
        if (spent := sum(paid[buyer.name].values())) > buyer.budget:
            paid[buyer.name] = {g: it * buyer.budget / spent for g, it in paid[buyer.name].items()}
    return Outcome.from_payments(prices, paid) if prices else VariableOutcome(shares, paid)


@pytest.mark.parametrize("solve", [solve_fppe, lambda market: solve_rmvup(market).outcome])
def test_sampled_outcomes_that_pass_are_near_a_feasible_one(solve):
    rng, tolerated = random.Random(1), 0
    for _ in range(60):
        exact = solve(market := wild_market(rng))
        for outcome in (blurred_outcome(rng, market, exact) for _ in range(10)):
            if report := check_feasible(market, outcome, T):
                near = cut_back(market, outcome)
                assert check_feasible(market, near)
                distance = sum(
                    abs(
                        outcome.payments.get(b.name, {}).get(g, 0)
                        - near.payments.get(b.name, {}).get(g, 0)
                    )
                    for b in market.buyers
                    for g in market.goods
                )
                assert distance <= 6 * T * max(1, outcome.revenue)
                tolerated += report.residual > 0
    assert tolerated > 100


@pytest.mark.parametrize("check", [check_fppe, check_concave])
def test_sampled_equilibria_that_pass_are_near_the_exact_one(check):
    """The answers are blurred equilibria of a market that is itself a little off."""
    rng, tolerated = random.Random(2), 0
    for _ in range(100):
        exact = solve_fppe(market := wild_market(rng))
        budgets = blurred(rng, {b: b.budget for b in market.buyers}, market.buyers).values()
        values = [blurred(rng, b.values, market.goods).values() for b in market.buyers]
        other = solve_fppe(market_of([*map(abs, budgets)], [[*map(abs, row)] for row in values]))
        for outcome in (other, *(blurred_outcome(rng, market, it) for it in (exact, other) * 2)):
            if report := check(market, outcome, T):
                distance = sum(abs(outcome.prices[g] - exact.prices[g]) for g in market.goods)
                assert distance <= 10 * T * max(check is check_fppe, exact.revenue)
                tolerated += report.residual > 0
    assert tolerated > 50


def test_sampled_answers_at_kinks_that_pass_have_a_price_that_clears():
    """With ample budgets, the exact prices are the slopes on either side of the supply's end."""
    rng, tolerated = random.Random(3), 0
    for _ in range(300):
        kinks = [it + rng.choice((-TINY, 0, TINY)) for it in (F(1, 3), F(2, 3))]
        slopes = [(rng.choice((100, 10**9)), rng.choice((1, 5))) for _ in kinks]
        market = one_good(*((RICH, kinked(at, *it)) for at, it in zip(kinks, slopes, strict=True)))
        top, bottom = min(it[0] for it in slopes), max(it[1] for it in slopes)
        low, high = (top if sum(kinks) > 1 else bottom), (bottom if sum(kinks) < 1 else top)
        price = rng.choice((top, bottom, 50))
        outcome = sale([price], [[at + rng.choice((-TINY, 0, TINY))] for at in kinks], [1, 1])
        report = check_concave(market, outcome)
        assert report.ok is (low <= price <= high)
        bounds = equilibrium_bounds(market, outcome).revenue
        assert bounds.low <= low <= high <= bounds.high
        tolerated += report.ok and report.residual > 0
    assert tolerated > 50


@pytest.mark.parametrize("market", [dense_market(8, 1), advertising_market(12, 1)])
def test_the_floats_of_real_solvers_pass(market):
    values = np.array([[float(b.values.get(g, 0)) for g in market.goods] for b in market.buyers])
    (n, m), budgets = values.shape, [float(b.budget) for b in market.buyers]
    limits = np.vstack([np.tile(np.eye(m), n), np.kron(np.eye(n), np.ones(m)) * values.ravel()])
    shares = linprog(-values.ravel(), limits, [1] * m + budgets).x.reshape(n, m)

    def table(matrix):
        named = zip(market.buyers, matrix.tolist(), strict=True)
        return {b.name: dict(zip(market.goods, row, strict=True)) for b, row in named}

    assert check_feasible(market, VariableOutcome(table(shares), table(shares * values)), T)

    def floats(numbers):
        return {name: float(it) for name, it in numbers.items()}

    exact = solve_fppe(market)
    allocation = {buyer: floats(row) for buyer, row in exact.allocation.items()}
    rounded = Outcome(floats(exact.prices), allocation, floats(exact.multipliers))
    for check in (check_feasible, check_fppe, check_concave):
        assert 0 < check(market, rounded, T).residual <= T
        assert check(market, rounded, T)
