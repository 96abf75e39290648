"""The heuristics that run beside the exact search, under a time limit."""

import json
from fractions import Fraction
from itertools import combinations, islice, product
from pathlib import Path

import pytest

import hardmarket as hm
from exact.proposals import annealed, programs
from exact.proposals.tours import short_tours
from instances.rng import Rng
from reductions.problems import knapsack
from reductions.problems.base import modelled, watching

MIP = hm.source_problem("mip")


def proposals(name, instance):
    """The values that the heuristic tells, and what it concludes."""
    problem, news = hm.source_problem(name), []
    found = modelled._proposals_of(problem, instance, watching.Effort(tell=news.append))
    assert all(it.proof is None and problem.check(instance, it.answer) for it in news)
    return [it.value for it in news], found


@pytest.fixture(autouse=True)
def no_head_start(monkeypatch):
    monkeypatch.setattr(modelled, "_HEAD_START", 0)


def drawn_items(seed):
    rng = Rng("items", seed)
    unit = rng.choice((1, 1, Fraction(1, 3), 10**30))
    weights, values = ([unit * rng.below(12) for _ in range(8)] for _ in range(2))
    return hm.Items(weights, values, unit * rng.below(50))


def most_value(items):
    def total(numbers, bits):
        return sum(number * bit for number, bit in zip(numbers, bits, strict=True))

    packings = product((0, 1), repeat=len(items.weights))
    return max(
        total(items.values, it) for it in packings if total(items.weights, it) <= items.capacity
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_knapsack_is_settled_whatever_highs_proposes(monkeypatch, seed):
    if seed:  # it proposes nothing, so the greedy packing is all that there is to beat
        monkeypatch.setattr(programs, "propose", lambda *_: None)
    for items in map(drawn_items, range(12 * seed, 12 * seed + 12)):
        _, found = proposals("knapsack", items)
        assert (found.status, found.value) == ("optimal", most_value(items))
        assert knapsack.PROBLEM._bound(items) >= found.value


def test_highs_only_proposes(monkeypatch):
    program = hm.Mip([("x", 0, 9)], [({"x": 2}, "<=", 7)], {"x": 1}, maximise=True)
    values, found = proposals("mip", program)
    assert (values[-1], found.status, found.value) == (3, "optimal", 3)
    monkeypatch.setattr(programs, "propose", lambda model, keep: keep({1: 2}))
    assert proposals("mip", program) == ([2], None)


def test_floats_become_the_exact_vertex():
    rows = [({"x": 100_003, "y": 7}, "==", 1), ({"x": 1, "y": -99_991, "n": 1}, ">=", 0)]
    program = hm.Mip([("x", 0, None, False), ("y", 0, None, False), "n"], rows, {"y": 1}, True)
    values, found = proposals("mip", program)
    assert values[-1] == found.value == Fraction(100_004, 100_003 * 99_991 + 7)


@pytest.mark.parametrize(
    "program",
    [
        hm.Mip([]),
        hm.Mip(["x"], [({}, "<=", -1)]),
        hm.Mip(["x"], [({"x": 2}, "==", 1)], {"x": 1}),
        hm.Mip([("x", 3, 2)]),
        hm.Mip([("x", 0, None)], [], {"x": 1}, maximise=True),
        hm.Mip(["x", "y"], [({"x": 10**400, "y": 1}, "<=", 10**400)], {"x": 10**400, "y": 1}, True),
        hm.Mip([("x", 10**30, 10**31, False)], [], {"x": Fraction(1, 10**400)}),
    ],
)
def test_no_awkward_program_gets_a_false_optimum(program):
    (_, found), exact = proposals("mip", program), MIP.solve(program)
    assert found is None or (found.status, found.value) == (exact.status, exact.value)


def test_values_that_are_no_solution_are_not_made_one():
    model = MIP.model(hm.Mip(["n", ("x", 0, 1, False)], [({"n": 1, "x": 1}, ">=", Fraction(3, 2))]))
    assert programs.exact_values(model, {1: Fraction(0), 2: Fraction(1)}) is None
    assert programs.exact_values(model, {1: Fraction(2), 2: Fraction(1)}) is None


@pytest.mark.parametrize("spin", [False, True])
def test_annealing_reaches_the_ground_state(spin):
    rng, names = Rng("terms", spin), "abcdefghij"
    terms = {it: Fraction(rng.between(-9, 9), 7) for it in product(names, repeat=2)}
    qubo = hm.Qubo(terms, 3, spin)
    states = product((-1, 1) if spin else (0, 1), repeat=len(names))
    least = min(qubo.energy(dict(zip(qubo.variables, it, strict=True))) for it in states)
    assert min(map(qubo.energy, islice(annealed.low_states(qubo), 4))) == least


def test_annealing_meets_hard_clauses_that_its_first_penalty_does_not_enforce():
    """Making 1 true forces the chain, at the end of which 100 is lost."""
    hard = [[1], [-1, 2], [-2, 3], [4, -4], [5, 6, 7, 8, 9]]
    soft = [[-3], [-5], [-6], [-7], [-8], [-9], [], [1, 1]]
    formula = hm.Formula(9, hard + soft, [None] * 5 + [100, 2, 2, 1, 2, 2, 5, 0])
    found = next(annealed.heavy_assignments(formula))
    assert found | {4: 0} == dict.fromkeys(range(1, 10), 0) | dict.fromkeys((1, 2, 3, 7), 1)
    assert not list(annealed.heavy_assignments(hm.Formula(1, [[], [1]], [None, 1])))


def test_a_cover_written_as_max_sat_goes_to_highs(monkeypatch):
    monkeypatch.setattr(annealed, "heavy_assignments", lambda _: ())
    clauses = [[1, 2, 3, 4], [4, 5, 6, -7, 7], [3, 5, 6, 7], *([-it] for it in range(1, 8))]
    assert proposals("max-sat", hm.Formula(7, clauses, [None] * 3 + [1] * 7))[0][-1] == 6


def test_a_tour_of_points_on_a_line_goes_there_and_back():
    places = dict(zip("abcdefgh", (5, 0, 9, 2, 7, 1, 8, 3), strict=True))
    edges = list(combinations(places, 2))
    lengths = [10**400 * abs(places[u] - places[v]) - 3 for u, v in edges]
    assert min(proposals("tsp", hm.Graph(places, edges, lengths))[0]) == 18 * 10**400 - 24


def test_an_order_with_a_missing_edge_is_not_told():
    star = hm.Graph("abcde", [("a", it) for it in "bcde"])
    assert list(islice(short_tours(star.vertices, {("a", "b"): 1, ("b", "a"): 1}), 1))
    assert proposals("tsp", star) == ([], None)


def test_an_answer_that_meets_the_bound_ends_the_race(monkeypatch):
    def race(*news, deadline=1.0):
        monkeypatch.setattr(watching, "run_until", lambda *_: (it for it in news))
        return watching.watch([print, print], "auto", watching.Best(True), deadline, None)

    five, limit = hm.Solution({}, 5, None), hm.Undecided("too many packings")
    assert race(6, limit, five).status == "feasible"
    assert race(6, five, limit, hm.Solution({}, 6, None), deadline=None).value == 5
    assert race(6, five, 5, hm.Solution({}, 9, None)).status == "optimal"
    with pytest.raises(hm.Undecided, match="too many packings"):
        race(6, limit)


def test_a_limit_starts_the_heuristic_and_a_case_never_does(monkeypatch):
    rng = Rng("large")
    items = hm.Items(*([rng.between(1, 1000) for _ in range(2000)] for _ in range(2)), 500_000)
    assert knapsack.PROBLEM.solve(items, 600).status == "optimal"
    monkeypatch.setattr(knapsack.Knapsack, "_propose", None)
    assert knapsack.PROBLEM.solve_case(drawn_items(0), 60).value == most_value(drawn_items(0))


def test_max_sat_prints_its_cost(cli):
    Path("cost.wcnf").write_text("h 1 2 0\n2 -1 0\n7 -2 0\n")
    assert cli("solve", "max-sat", "cost.wcnf", "-o", "s.json").out.endswith("bound 7\ncost 2\n")
    assert json.loads(Path("s.json").read_text())["cost"] == "2"
