from dataclasses import replace
from fractions import Fraction

import pytest

import hardmarket as hm
from exact import maxsat
from exact.boolean import methods, solve
from exact.boolean.part import Part, Table
from exact.scheduler import Incumbent, Tracker
from reductions.problems.base import boolean
from tests.gadgets import OPTIMA


@pytest.mark.parametrize("method", methods.NAMES)
@pytest.mark.parametrize("name", OPTIMA)
def test_every_method_agrees_with_brute_force(name, method, monkeypatch):
    monkeypatch.setattr(methods, "_AT_ONCE", 4)  # so that enumeration fixes some variables
    problem = hm.source_problem(name)
    for instance in [*problem.instances(1)][::2] + [*problem.instances(2)][1::4]:
        found = problem.solve(instance, method=method)
        assert (found.status, found.value, found.bound) == (
            "optimal",
            *[OPTIMA[name](instance)] * 2,
        )


def test_weights_beyond_machine_integers():
    graph = hm.Graph("abc", [("a", "b"), ("b", "c"), ("a", "c")], [10**30, 10**30 + 1, "1e-30"])
    for method in methods.NAMES:
        assert hm.source_problem("max-cut").solve(graph, method=method).value == 2 * 10**30 + 1


@pytest.mark.parametrize("total", [2**bits - less for bits in (7, 15, 31, 63) for less in (0, 1)])
def test_enumeration_is_exact_where_a_sum_just_fills_its_type(total):
    tables = [((0, 1), (0, -1, total - 1, 1), False), ((0,), (-1, 1), False)]
    part = Part(2, tuple(Table(*it) for it in tables))
    methods._enumerate(part, tracker := Tracker(Incumbent((0, 0), -1, total)))
    assert (tracker.incumbent.answer, tracker.incumbent.value) == ((1, 0), total)


def test_the_grounds_are_stated():
    problem, triangle = hm.source_problem("max-cut"), hm.generate("max-cut", 3)
    assert problem.solve(triangle, method="enumeration").proof == "enumeration"
    assert problem.solve(triangle, method="maxsat").proof == "solver"
    empty = problem.solve(hm.Graph([], []))
    assert (empty.value, empty.proof) == (0, "enumeration")


def test_a_time_limit_is_never_optimal():
    graph = hm.generate("max-cut", 80, edges=1500)
    found = hm.source_problem("max-cut").solve(graph, time_limit=0)
    assert (found.status, found.proof) == ("feasible", None)
    assert Fraction(1500, 2) <= found.value < found.bound


def test_a_solver_that_miscounts_is_not_believed(monkeypatch):
    real = maxsat.minimise_cost
    monkeypatch.setattr(maxsat, "minimise_cost", lambda f, on: (real(f, lambda _: None)[0], 0))
    with pytest.raises(hm.SolverError, match="counted"):
        hm.source_problem("max-cut").solve(hm.generate("max-cut", 3), method="maxsat")


def test_too_much_to_enumerate_is_refused():
    with pytest.raises(hm.InputError, match="variables in an enumeration"):
        hm.source_problem("max-cut").solve(hm.generate("max-cut", 60), method="enumeration")


@pytest.mark.parametrize("scale", [Fraction(1, 2), 2])
def test_a_wrong_scale_is_not_believed(monkeypatch, scale):
    real = solve._tables
    monkeypatch.setattr(solve, "_tables", lambda it: (real(it)[0], Fraction(scale)))
    with pytest.raises(hm.SolverError, match="does not have the value"):
        hm.source_problem("max-cut").solve(hm.generate("max-cut", 3))


@pytest.mark.parametrize(
    ("values", "words"),
    [([1, 1], "the assignment.*check"), ([0, 0], "not worth what the solver counted")],
)
def test_the_problem_checks_the_solvers_answer_again(monkeypatch, values, words):
    real = boolean.solve_system
    monkeypatch.setattr(boolean, "solve_system", lambda *it: replace(real(*it), values=values))
    with pytest.raises(hm.SolverError, match=words):
        hm.source_problem("independent-set").solve(hm.Graph("ab", [("a", "b")]))
