from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from checkers.duality import check_rmvup_certificate
from exact.errors import SolverError, Undecided
from exact.rmvup import liquid_welfare, optimal_liquid_welfare, simplex, solve_rmvup, start
from instances.errors import InputError
from instances.examples import example_1
from instances.generators.markets import dense_market, tied_market
from instances.generators.tight import price_gap_market
from instances.market import Market
from tests.linear_markets import RATIONALS, TIES, market_of, markets


def test_example_1():
    solution = solve_rmvup(example_1())
    assert solution.revenue == F(38, 5)
    assert solution.outcome.payments == {"ann": {"g": 6}, "bob": {"g": F(8, 5)}}


@pytest.mark.parametrize("n", [1, 2, 10, 200])
def test_theorem_4_family(n):
    assert solve_rmvup(price_gap_market(n)).revenue == 2 * n - 1


@settings(max_examples=250)
@given(markets())
def test_both_methods_prove_the_same_optimum(market):
    cold, warm = solve_rmvup(market, method="simplex"), solve_rmvup(market, method="highs")
    assert cold.revenue == warm.revenue
    assert check_rmvup_certificate(market, warm.certificate)


@settings(max_examples=60)
@given(markets(kinds=[TIES, RATIONALS]))
def test_against_the_program_as_printed(market):
    n, m = len(market.buyers), len(market.goods)
    values = [float(b.values.get(good, 0)) for b in market.buyers for good in market.goods]
    constraints = np.block(
        [
            [np.tile(np.eye(m), n), np.zeros((m, n * m))],
            [np.zeros((n, n * m)), np.kron(np.eye(n), np.ones(m))],
            [-np.diag(values), np.eye(n * m)],
        ]
    )
    limits = [1] * m + [float(b.budget) for b in market.buyers] + [0] * (n * m)
    due = -linprog([0] * (n * m) + [-1] * (n * m), constraints, limits).fun
    assert float(solve_rmvup(market).revenue) == pytest.approx(due)


@settings(max_examples=300)
@given(markets(4, 3), st.randoms(use_true_random=False), st.sampled_from([-1, 0, 30]))
def test_any_start_and_blands_rule_reach_the_optimum(market, random, patience):
    def arbitrary(core, deadline):
        rows = len(core.buyers) + len(core.goods)
        columns = [(row,) for row in range(rows)] + [
            (i, len(core.buyers) + core.goods.index(good))
            for i, buyer in enumerate(core.buyers)
            for good in buyer.values
        ]
        return random.sample(columns, rows)

    due = solve_rmvup(market).revenue
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(start, "highs_basis", arbitrary)
        patch.setattr(simplex, "_PATIENCE", patience)
        assert solve_rmvup(market, method="highs").revenue == due


def test_a_near_tie_is_told_apart():
    market = market_of([5, 5], [[1, 1 + F(1, 10**18)], [1 + F(1, 10**18), 1]])
    assert solve_rmvup(market, method="highs").revenue == 2 + F(2, 10**18)


@pytest.mark.parametrize(
    "build", [lambda: dense_market(60, 1), lambda: tied_market(120, budget=40)]
)
def test_larger_markets(build):
    market = build()
    assert check_rmvup_certificate(market, solve_rmvup(market).certificate)


def test_an_unfinished_solve_is_never_returned(monkeypatch):
    monkeypatch.setattr(simplex.Simplex, "optimise", lambda self: None)
    with pytest.raises(SolverError, match="failed its check"):
        solve_rmvup(example_1())


def test_limits_and_bad_arguments():
    assert solve_rmvup(Market([], [])).revenue == 0
    for method in ("simplex", "highs"):
        with pytest.raises(Undecided):
            solve_rmvup(example_1(), 0, method=method)
    with pytest.raises(InputError, match="method"):
        solve_rmvup(example_1(), method="guess")


def test_liquid_welfare():
    market = example_1()
    assert liquid_welfare(market, {"ann": {"g": 1}}) == 6
    assert liquid_welfare(market, {"ann": {"g": "1/2"}, "bob": {"g": "1/2"}}) == 7
    assert optimal_liquid_welfare(market) == F(38, 5)
    for wrong in ({"ann": {"g": 2}}, {"ann": {"g": -1}}, {"eve": {"g": 1}}):
        with pytest.raises(InputError):
            liquid_welfare(market, wrong)
