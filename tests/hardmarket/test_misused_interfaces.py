"""A wrong object, given to the public interface, is refused in words; so is what is too large."""

import re
from pathlib import Path

import dimod
import pulp
import pytest

import hardmarket as hm
from exact.errors import SolverError, Undecided
from instances.errors import InputError

EDGE = hm.Graph("ab", [("a", "b")])


def refusal(image, target):
    """Why `forward` is refuted for returning this."""
    stated = {"optimum": lambda graph, k: k} if isinstance(target, str) else {"bound": None}
    problem, instance = ("clique", EDGE) if "optimum" in stated else ("sat", hm.Formula())
    reduction = hm.Reduction("r", lambda it: image, problem=problem, target=target, **stated)
    return hm.verify(instance, reduction=reduction)["reduction-forward"].note


def test_a_problem_class_is_refused_in_place_of_a_problem():
    with pytest.raises(InputError, match="is a class; give"):
        hm.source_problem(type(hm.source_problem("max-cut")))


def test_only_a_reduction_can_follow_a_reduction():
    with pytest.raises(InputError, match="then: expected a Reduction, found 3"):
        hm.paper_reduction().then(3)


@pytest.mark.parametrize("places", [(1, 2, 3), (0, 0, 1)])
def test_a_tour_by_places_must_use_each_place_from_zero(places):
    triangle = hm.Graph("012", [("0", "1"), ("1", "2"), ("0", "2")])
    with pytest.raises(InputError, match="place, from 0"):
        hm.source_problem("tsp").solution_from(
            triangle, {"assignment": dict(zip("012", places, strict=True))}
        )


def test_a_quadratic_model_that_is_not_binary_is_refused():
    model = dimod.QuadraticModel()
    model.add_variable("INTEGER", "x", upper_bound=3)
    assert "not a BinaryQuadraticModel" in refusal(model, "qubo")


def test_special_ordered_sets_are_refused():
    program = pulp.LpProblem("p", pulp.LpMaximize)
    x, y = (program.add_variable(name, 0, 1) for name in "xy")
    program += x + y
    program.sos1["one"] = {x: 1, y: 2}
    assert "special ordered sets" in refusal(program, "mip")


def test_the_image_of_a_decision_form_is_a_pair():
    assert "not a pair (instance, k)" in refusal(EDGE, hm.decision("clique"))


@pytest.mark.parametrize(
    ("parts", "words"),
    [({"kind": "graph"}, "kind is a type"), ({"choices": lambda *_: [0, 1]}, "not a range by")],
)
def test_a_problem_that_is_stated_wrongly(parts, words):
    right = {"kind": hm.Graph, "choices": lambda *_: {"a": (0, 1)}, "check": lambda *_: True}
    problem = type("Mine", (hm.Problem,), right | parts)
    reduction = hm.Reduction("r", lambda it: [], problem=problem(), target="sat")
    with pytest.raises(InputError, match=words):
        hm.verify(EDGE, reduction=reduction)


def test_a_chain_says_which_step_lifts_wrongly():
    ends = {"problem": "clique", "target": "clique", "optimum": lambda graph, k: k}
    first = hm.Reduction("first", lambda it: it, lambda graph, chosen: {"z"}, **ends)
    second = hm.Reduction("second", lambda it: it, lambda graph, chosen: chosen, **ends)
    note = hm.verify(EDGE, reduction=first.then(second))["reduction-lift"].note
    assert re.search("the lift of .?first.? fails", note)


def test_round_needs_an_extract(cli):
    Path("r.py").write_text(
        "import hardmarket as hm\n"
        "reduction = hm.Reduction('r', lambda it: it, problem='sat', target='sat')"
    )
    hm.write(hm.Formula(1, [[1]]), "f.json")
    Path("s.json").write_text('{"assignment": {"1": 1}}')
    run = cli("round", "f.json", "s.json", "--reduction", "r.py")
    assert (run.code, "has no way back" in run.err) == (2, True)


def test_a_forward_that_fails_only_under_another_order_of_sets(cli):
    Path("r.py").write_text(
        "import os, hardmarket as hm\n"
        "def forward(it): return it if os.environ['PYTHONHASHSEED'] == '0' else 1 / 0\n"
        "reduction = hm.Reduction('r', forward, problem='sat', target='sat')"
    )
    hm.write(hm.Formula(1, [[1]]), "f.json")
    run = cli("verify", "f.json", "--reduction", "r.py", "--json")
    assert "in another process, forward raised ZeroDivisionError" in run.json["claims"][0]["note"]


def test_a_fraction_of_a_weight_is_not_written_as_wcnf(cli):
    Path("r.py").write_text(
        "import hardmarket as hm\n"
        "ends = {'problem': 'max-sat', 'target': 'max-sat', 'optimum': lambda it, k: k}\n"
        "reduction = hm.Reduction('r', lambda it: it, **ends)"
    )
    hm.write(hm.Formula(1, [[1]], ["1/2"]), "f.json")
    run = cli("reduce", "f.json", "--reduction", "r.py", "-o", "f.wcnf")
    assert (run.code, "whole weights" in run.err, Path("f.wcnf").exists()) == (2, True, False)


def test_too_many_packings_are_undecided(monkeypatch):
    monkeypatch.setattr("exact.knapsack._MOST_PACKINGS", 2)
    sizes = [100 + 2**at for at in range(1, 9)]
    items = hm.Items(sizes, sizes, 501)
    with pytest.raises(Undecided, match="packings to keep"):
        hm.source_problem("knapsack").solve(items)


def test_states_that_floats_cannot_rank_are_undecided(monkeypatch):
    monkeypatch.setattr("exact.qubo._MOST_KEPT", 300)
    terms = {(0, 0): 10**40} | {(at, at): at for at in range(1, 12)}
    with pytest.raises(Undecided, match="differ too much in size"):
        hm.source_problem("qubo").solve(hm.Qubo(terms))


def test_a_ground_state_is_not_taken_at_its_word(monkeypatch):
    monkeypatch.setattr("exact.qubo.lowest_states", lambda *_: [(-5, {"a": 1})])
    with pytest.raises(SolverError, match="does not have the energy"):
        hm.source_problem("qubo").solve(hm.Qubo({("a", "a"): -1}))
