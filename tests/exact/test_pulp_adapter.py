"""Run on PuLP 3 and on PuLP 4, so it needs nothing but pytest, PuLP and highspy."""

import random
from fractions import Fraction

import highspy
import pulp
import pytest

from exact.pulp_adapter import maximise
from exact.rmfup.solve import solve_rmfup
from instances.examples import k4
from instances.market import Buyer, Market
from reductions.paper.market import PAPER_GADGET


def knapsack():
    model = pulp.LpProblem("knapsack", pulp.LpMaximize)
    items = [model.add_variable(name, cat="Binary") for name in ("z", "a", "m")]
    model += 3 * items[0] + 4 * items[1] + 2 * items[2] <= 6
    model.setObjective(4 * items[0] + 5 * items[1] + 3 * items[2])
    return model, items


def test_the_optimum_its_bound_and_the_order_of_values():
    seen = []
    run = maximise(*knapsack(), on_solution=seen.append)
    assert run.finished
    assert run.bound == pytest.approx(8)
    assert run.values == pytest.approx([0, 1, 1])
    assert seen[-1] == pytest.approx([0, 1, 1])


def test_a_time_limit_is_not_finished():
    rng = random.Random(0)
    model = pulp.LpProblem("packing", pulp.LpMaximize)
    items = [model.add_variable(f"x{k}", cat="Binary") for k in range(600)]
    for _ in range(1500):
        model += pulp.lpSum(rng.sample(items, 2)) <= 1
    model.setObjective(pulp.lpSum(items))
    assert not maximise(model, items, time_limit=0.2).finished


def test_an_earlier_solve_on_more_threads_does_no_harm():
    highspy.Highs.resetGlobalScheduler(True)
    other = highspy.Highs()
    other.setOptionValue("output_flag", False)
    other.setOptionValue("threads", 2)
    other.maximize(other.addBinary())
    assert maximise(*knapsack()).finished


def test_rmfup_through_the_adapter():
    solution = solve_rmfup(PAPER_GADGET.market(k4()), "mip")
    assert (solution.revenue, solution.proof, solution.methods) == (3, "solver", ("mip",))


def test_numbers_beyond_floats_go_through_it_unharmed():
    buyers = [
        Buyer("a", "1e400", {"g": "1e400", "h": "1e-7"}),
        Buyer("b", 1, {"g": 1, "h": "2e-7"}),
    ]
    assert solve_rmfup(Market(["g", "h"], buyers), "mip").revenue == 10**400 + Fraction(2, 10**7)


def test_an_optimal_start_leaves_nothing_to_find():
    rng, seen = random.Random(0), []
    model = pulp.LpProblem("subset_sum", pulp.LpMaximize)
    weights, best = [rng.randrange(10**4, 10**5) for _ in range(18)], [1] * 7 + [0] * 11
    items = [model.add_variable(f"x{40 - at}", cat="Binary") for at in range(18)]
    load = pulp.lpSum(weight * item for weight, item in zip(weights, items, strict=True))
    model += load <= sum(weights[:7])
    model.setObjective(load)
    run = maximise(model, items, on_solution=seen.append, start=list(zip(items, best, strict=True)))
    assert (run.values, seen) == (best, [])
