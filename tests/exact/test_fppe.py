import subprocess
import sys
from fractions import Fraction as F
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checkers.fppe import check_fppe
from exact.errors import SolverError, Undecided
from exact.fppe import interior, solve_fppe, solver
from exact.fppe.active_market import MONEY, ActiveMarket
from exact.fppe.newton import bipartite_solver
from exact.fppe.pivoting import exact_multipliers
from instances.errors import InputError
from instances.examples import example_1
from instances.generators.markets import (
    advertising_market,
    dense_market,
    sparse_market,
    tied_market,
)
from instances.generators.tight import pacing_gap_market, price_gap_market
from instances.market import Buyer, Market
from instances.rng import Rng
from tests.linear_markets import TIES, market_of, markets


def test_example_2():
    outcome = solve_fppe(example_1())
    assert outcome.prices == {"g": 6}
    assert outcome.multipliers == {"ann": F(3, 5), "bob": 1}
    assert outcome.allocation == {"ann": {"g": 1}}


@pytest.mark.parametrize("n", [1, 2, 10, 500])
def test_theorem_4_family(n):
    assert solve_fppe(price_gap_market(n)).revenue == n


@pytest.mark.parametrize("h", [2, 3, 1000, 10**30])
def test_family_that_is_tight_against_rmfup(h):
    assert solve_fppe(pacing_gap_market(h)).revenue == 1 + F(1, h)


@settings(max_examples=400)
@given(markets())
def test_every_method_gives_the_same_exact_equilibrium(market):
    outcome = solve_fppe(market, method="pivoting")
    assert check_fppe(market, outcome)
    assert solve_fppe(market, method="interior") == outcome


@settings(max_examples=200)
@given(markets(), st.data())
def test_exact_pivoting_ends_at_the_equilibrium_from_any_guess(market, data):
    buyers = [buyer for buyer in market.buyers if buyer.budget and buyer.values]
    if buyers:
        problem = ActiveMarket([b.budget for b in buyers], [b.values for b in buyers], (), None)
        pairs = problem.pairs() + [(i, MONEY) for i in range(len(buyers))]
        guess = data.draw(st.lists(st.sampled_from(pairs), unique=True))
        checked = solve_fppe(market).multipliers
        assert exact_multipliers(problem, guess) == [checked[b.name] for b in buyers]


@settings(max_examples=150)
@given(markets())
def test_too_few_digits_are_repaired_exactly(market):
    due = solve_fppe(market)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(solver, "_digits", lambda problem: 9)
        assert solve_fppe(market) == due


def test_an_unconverged_estimate_is_repaired(monkeypatch):
    market = dense_market(20, 1)
    due = solve_fppe(market)
    monkeypatch.setattr(interior, "_ITERATIONS", 2)
    assert solve_fppe(market) == due


def most_spent(buyers, outcome):
    """By the cut formula: the most that these buyers can pay where they bid highest."""

    def cut(inside):
        goods = {
            good
            for b in inside
            for good, value in b.values.items()
            if outcome.multipliers[b.name] * value == outcome.prices[good]
        }
        outside = sum(b.budget for b in buyers if b not in inside)
        return outside + sum(outcome.prices[good] for good in goods)

    return min(cut(some) for k in range(len(buyers) + 1) for some in combinations(buyers, k))


@settings(max_examples=200)
@given(markets(kinds=[TIES]))
def test_unpaced_buyers_spend_as_much_as_they_can_in_order(market):
    outcome = solve_fppe(market)
    order = sorted(market.buyers, key=lambda buyer: outcome.multipliers[buyer.name] == 1)
    spent = 0
    for count, buyer in enumerate(order, 1):
        spent += sum(outcome.payments.get(buyer.name, {}).values())
        assert spent == most_spent(order[:count], outcome)


def test_the_order_of_a_buyers_values_does_not_matter():
    market = market_of([1, 1, 1], [[1, 1, 1]] * 3)
    buyers = [Buyer(b.name, b.budget, dict(reversed(b.values.items()))) for b in market.buyers]
    assert solve_fppe(Market(market.goods, buyers)) == solve_fppe(market)


def test_a_near_tie_has_one_winner():
    outcome = solve_fppe(market_of([5, 5], [[1], [1 + F(1, 10**18)]]), method="interior")
    assert outcome.allocation == {"b1": {"g0": 1}}


def test_no_money_no_wants_and_no_market():
    outcome = solve_fppe(market_of([0, 3, 2], [[5, 5, 0], [0, 0, 0], [1, 0, 0]]))
    assert outcome.multipliers == {"b0": 0, "b1": 1, "b2": 1}
    assert outcome.prices == {"g0": 1, "g1": 0, "g2": 0}
    assert solve_fppe(Market([], [])).revenue == 0


def near_ties():
    rng = Rng("near")
    values = [[1 + F(rng.below(100), 10**18) for _ in range(40)] for _ in range(20)]
    return market_of([F(rng.between(1, 9), 4) for _ in range(20)], values)


@pytest.mark.parametrize(
    "build",
    [
        near_ties,
        lambda: dense_market(30, 1, max_value=10**9),
        lambda: sparse_market(40, 1),
        lambda: advertising_market(40, 1),
        lambda: tied_market(150, 1, goods=10, budget="0.001"),
        lambda: tied_market(150, 1, goods=10, budget=7),
    ],
)
def test_larger_markets(build):
    market = build()
    outcome = solve_fppe(market)
    assert check_fppe(market, outcome)
    assert solve_fppe(market, method="pivoting") == outcome


@pytest.mark.parametrize("build", [lambda: dense_market(40, 2), lambda: sparse_market(500, 2)])
def test_floats_alone_find_the_structure_of_an_ordinary_market(build, monkeypatch):
    monkeypatch.delattr(solver, "refined_guess")
    market = build()
    assert check_fppe(market, solve_fppe(market))


@pytest.mark.parametrize(
    ("rows", "columns", "edges"), [(3, 5, 9), (9, 2, 12), (700, 900, 1000), (700, 900, 5000)]
)
def test_newton_systems(rows, columns, edges):
    rng = np.random.default_rng(0)
    left, right = np.divmod(rng.choice(rows * columns, edges, replace=False), columns)
    weight, extra, target = (
        rng.random(edges),
        rng.random(rows + columns),
        rng.random(rows + columns),
    )
    solve = bipartite_solver(left, right, weight, extra[:rows], extra[rows:])
    solution = np.concatenate(solve(target[:rows], target[rows:]))
    image, current = extra * solution, weight * (solution[left] - solution[rows + right])
    np.add.at(image, left, current)
    np.add.at(image, rows + right, -current)
    assert np.allclose(image, target, atol=1e-6)


def test_a_wrong_answer_is_never_returned(monkeypatch):
    monkeypatch.setattr(solver, "multipliers_if_tight", lambda *_: [F(1), F(1)])
    monkeypatch.setattr(solver, "exact_multipliers", lambda *_: [F(1), F(1)])
    with pytest.raises(SolverError, match="failed its check"):
        solve_fppe(example_1())


def test_limits_and_bad_arguments():
    with pytest.raises(Undecided, match="time limit"):
        solve_fppe(example_1(), time_limit=0)
    with pytest.raises(InputError, match="time limit"):
        solve_fppe(example_1(), time_limit=-1)
    with pytest.raises(InputError, match="method"):
        solve_fppe(example_1(), method="guess")


def test_a_tiny_market_loads_no_numpy():
    code = (
        "import sys; from exact.online import solve_online;"
        "from instances.examples import figure_3;"
        "solve_online(figure_3()); sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
