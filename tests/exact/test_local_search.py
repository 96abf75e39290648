"""No solver's word outweighs one step of local search; and annealing on Boolean tables."""

import random
from collections import deque
from dataclasses import replace
from itertools import product

import pytest

import hardmarket as hm
from exact import maxsat
from exact.boolean import methods
from exact.boolean.annealing import anneal
from exact.boolean.part import Part, Table
from exact.matching import maxsat as matching_maxsat
from exact.rmfup import maxsat as market_maxsat
from exact.rmfup import mip
from exact.rmfup.integer_market import Pricing, split
from exact.rmfup.walk import Walk
from exact.scheduler import Incumbent, Tracker, settle
from instances.generators.markets import balanced_market

# Prices of 9 and 3 earn 4, and lowering the first to 4 earns 7.
TRAP = hm.Market("ab", [hm.Buyer("p", 5, {"a": 4}), hm.Buyer("q", 4, {"a": 9, "b": 3})])


def test_a_wrong_optimum_of_highs_is_not_believed(monkeypatch):
    def wrong(model, choices, **options):
        run = real(model, choices)
        return replace(run, bound=4.0, values=[1.0, 0.0, 1.0])

    real = mip.maximise
    monkeypatch.setattr(mip, "maximise", wrong)
    found = hm.solve_rmfup(TRAP, "mip")
    assert (found.revenue, found.status, found.methods) == (7, "optimal", ("branch",))


def claiming(literals, cost):
    def minimise_cost(formula, on_cost):
        on_cost(cost)
        return literals, cost

    return minimise_cost


def test_a_wrong_optimum_of_rc2_is_an_error_on_a_market(monkeypatch):
    def in_coins(problem):
        return None, 4, lambda _: [9, 3]

    monkeypatch.setattr(market_maxsat, "as_cover", lambda _: None)
    monkeypatch.setattr(market_maxsat, "_in_coins", in_coins)
    monkeypatch.setattr(market_maxsat, "minimise_cost", claiming(set(), 0))
    with pytest.raises(hm.SolverError, match="bound is below an answer"):
        hm.solve_rmfup(TRAP, "maxsat")


def test_a_wrong_optimum_of_rc2_is_an_error_on_tables(monkeypatch):
    monkeypatch.setattr(maxsat, "minimise_cost", claiming(set(), 1))
    part = Part(2, (Table((0, 1), (0, 1, 1, 0), False),))
    with pytest.raises(hm.SolverError, match="bound is below an answer"):
        methods._maxsat(part, Tracker(Incumbent((0, 0), 0, 1)))


def test_a_wrong_optimum_of_rc2_is_an_error_on_triplets(monkeypatch):
    monkeypatch.setattr(matching_maxsat, "minimise_cost", lambda *_: (set(), 4))
    with pytest.raises(hm.SolverError, match="room for another"):
        hm.solve_matching(hm.k4(), "maxsat")


@pytest.mark.parametrize("seed", range(40))
def test_the_step_finds_just_the_prices_that_a_flow_finds_better(seed):
    rng = random.Random(seed)
    for part in split(balanced_market(rng.randint(3, 7), seed, bids=3, max_value=12)):
        problem = part.problem
        prices = tuple(map(rng.choice, problem.levels))
        flow = problem.collect(prices)
        moved = [
            (*prices[:good], level, *prices[good + 1 :])
            for good, levels in enumerate(problem.levels)
            for level in levels
        ]
        found = Walk(problem, Pricing(prices, flow.paid)).better_prices(problem.levels)
        assert list(found) == [it for it in moved if problem.collect(it).total > flow.total]


@pytest.mark.parametrize("seed", range(8))
def test_annealing_finds_the_optimum_of_any_small_tables(seed):
    rng, scale = random.Random(seed), 10 ** (400 * (seed % 2))
    scopes = [tuple(rng.sample(range(9), rng.randint(1, 2 + seed // 3))) for _ in range(20)]
    entries = ([scale * rng.randint(-9, 9) for _ in range(1 << len(it))] for it in scopes)
    part = Part(9, tuple(Table(it, tuple(next(entries)), False) for it in scopes))
    tracker = Tracker(Incumbent((0,) * 9, part.value([0] * 9), part.ceiling))
    deque(anneal(part, tracker, rounds=2), 0)
    assert tracker.incumbent.value == max(map(part.value, product((0, 1), repeat=9)))
    assert part.value(tracker.incumbent.answer) == tracker.incumbent.value


def test_annealing_finds_a_planted_signed_cut_and_so_meets_the_bound():
    rng, edges = random.Random(1), hm.generate("max-cut", 300, edges=3000).edges
    side = {str(it): rng.randrange(2) for it in range(1, 301)}
    weights = [1 if side[a] != side[b] else -1 for a, b in edges]
    found = hm.source_problem("max-cut").solve(hm.Graph(side, edges, weights))
    assert (found.value, found.proof) == (weights.count(1), "enumeration")


def test_annealing_and_maxsat_race_to_the_same_optimum(monkeypatch):
    monkeypatch.setattr(methods, "_ALONE", 0)
    problem, graph = hm.source_problem("max-cut"), hm.generate("max-cut", 24, max_weight=9)
    found = problem.solve(graph)
    assert (found.value, found.proof) == (
        problem.solve(graph, method="enumeration").value,
        "solver",
    )


@pytest.mark.parametrize("method", methods.NAMES)
@pytest.mark.parametrize("seed", range(10))
def test_signed_cuts_agree_with_brute_force(method, seed):
    rng, graph = random.Random(seed), hm.generate("max-cut", 8, seed)
    weights = [rng.randint(-50, 50 * (seed > 0)) for _ in graph.edges]
    best = max(
        sum(
            w
            for (a, b), w in zip(graph.edges, weights, strict=True)
            if it[int(a) - 1] != it[int(b) - 1]
        )
        for it in product((0, 1), repeat=8)
    )
    found = hm.source_problem("max-cut").solve(
        hm.Graph(graph.vertices, graph.edges, weights), method=method
    )
    assert (found.value, found.bound) == (best, best)


def test_each_of_several_large_components_is_annealed_before_any_is_searched():
    rng, parts = random.Random(1), []
    for _ in range(2):  # bipartite, so that every edge can be cut
        order = rng.sample(range(40), 40)
        ends = ((rng.choice(order[:20]), rng.choice(order[20:])) for _ in range(150))
        parts.append(Part(40, tuple(Table(it, (0, 1, 1, 0), False) for it in ends)))
    ends = settle(parts, methods.plan("auto", parts, watched=True))
    assert [(it.value, it.method) for it in ends.values()] == [(150, "annealing")] * 2


def test_hard_clauses_hold_though_there_are_no_soft_ones():
    formula = maxsat.WCNF()
    formula.extend([[1], [-1, 2]])
    assert maxsat.minimise_cost(formula, lambda _: None) == ({1, 2}, 0)
