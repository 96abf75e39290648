"""Time limits, Ctrl-C and SIGTERM."""

import json
import os
import random
import signal
import subprocess
import time
from fractions import Fraction
from functools import cache
from itertools import combinations
from pathlib import Path

import psutil
import pytest
import z3

import hardmarket as hm
from exact.child import Child
from exact.models.clausal import ranked
from instances.generators.markets import balanced_market
from instances.generators.random_matching import random_matching
from reductions.problems import problem_names
from reductions.problems.base import boolean
from reductions.problems.base.watching import Best, Effort
from tests import back_ends


def pigeons(count, weights=None):
    """One hole too few, which takes a SAT solver exponential time to see."""
    seats = [[(count - 1) * row + hole for hole in range(1, count)] for row in range(count)]
    apart = [[-a, -b] for hole in zip(*seats, strict=True) for a, b in combinations(hole, 2)]
    return hm.Formula(None, seats + apart, weights and weights + [None] * len(apart))


@cache
def hard(name):
    """An instance that is quick to make, and not solved by the time that a process has started."""
    rng = random.Random(1)

    def large(count):
        return [rng.randrange(10**14, 10**15) for _ in range(count)]

    match name:
        case "sat" | "3-sat" | "nae-sat":
            rows = (rng.sample(range(1, 601), 3) for _ in range(1300 if name[0] == "n" else 2560))
            return hm.Formula(600, [[rng.choice((it, -it)) for it in row] for row in rows])
        case "max-sat":
            return pigeons(15, [1] * 15)
        case "set-cover" | "exact-cover":
            return hm.SetSystem(range(300), [rng.sample(range(300), 6) for _ in range(900)])
        case "knapsack":
            weights = large(60)
            return hm.Items(weights, weights, sum(weights) // 2)
        case "subset-sum":
            return hm.Items(large(60), capacity=10**16)
        case "partition":
            return hm.Items([2 * it for it in large(60)])
        case "mip":
            names = [f"x{at}" for at in range(50)]
            rows = [(dict(zip(names, large(50), strict=True)), "<=", 10**16) for _ in range(5)]
            gains = dict(zip(names, large(50), strict=True))
            return hm.Mip([(it, 0, 1, True) for it in names], rows, gains, maximise=True)
        case "smt" | "omt":
            bits = z3.Bools([f"x{at}" for at in range(50)])
            loads = [z3.Sum([*map(z3.If, bits, large(50), [0] * 50)]) for _ in range(6)]
            model = z3.Optimize()
            model.add([load <= 10**16 for load in loads[1:]])
            model.maximize(loads[0]) if name == "omt" else model.add(loads[0] == 10**16)
            return hm.smt_from_z3(model)
        case "qubo":
            pairs = combinations(map(str, range(60)), 2)
            return hm.Qubo({pair: rng.randint(-99, 99) for pair in pairs})
        case "tsp":
            edges = list(combinations(map(str, range(60)), 2))
            return hm.Graph(map(str, range(60)), edges, [rng.randint(1, 999) for _ in edges])
        case "hamiltonian-cycle" | "hamiltonian-path":
            left, right = [f"a{at}" for at in range(15)], [f"b{at}" for at in range(17)]
            return hm.Graph(left + right, [(one, other) for one in left for other in right])
        case "matching":
            return random_matching(1000, 1)
        case "rmfup":
            return balanced_market(40, 1)
        case "max-3lin":
            return hm.generate(name, 200, equations=1000)
        case "clique":
            return hm.generate("independent-set", 2000)
    return hm.generate("independent-set", 300, edges=3000)


@pytest.mark.parametrize(
    ("stop", "code"), [(None, 3), (signal.SIGINT, 130), (signal.SIGTERM, 143)], ids=str
)
@pytest.mark.parametrize("name", problem_names())
def test_a_limit_or_a_signal_ends_the_search_with_the_best_answer(
    cli, monkeypatch, name, stop, code
):
    """The search is frozen as it starts, so it ignores everything but a kill, and costs no time."""

    def freeze(child, job):
        searches.append(child._process.pid)
        os.kill(searches[-1], signal.SIGSTOP)
        if stop is not None:
            signal.raise_signal(stop)

    problem, instance, searches = hm.source_problem(name), hard(name), []
    hm.write(instance, "in.json")
    monkeypatch.setattr(Child, "submit", freeze)
    limit, began = 0.25 if stop is None else 600, time.monotonic()
    run = cli("solve", name, "in.json", "--time-limit", limit, "-o", "out.json")
    assert time.monotonic() - began < 2 + 1.1 * 0.25
    assert run.code == code
    assert not any(map(psutil.pid_exists, searches))
    if problem.is_decision:
        assert not Path("out.json").exists()
        return
    saved = json.loads(Path("out.json").read_text())
    answer = problem.read_solution(instance, "out.json")
    assert (saved["status"], saved["proof"]) == ("feasible", None)
    assert problem.check(instance, answer)
    value = problem.value(instance, answer)
    assert problem.oriented(instance).loss(value, Fraction(saved["bound"])) > 0


@pytest.mark.parametrize("name", sorted(set(problem_names()) - {"matching", "rmfup"}))
def test_all_that_a_search_tells_on_its_way_is_true(monkeypatch, name):
    monkeypatch.setattr("reductions.problems.base.modelled._FEW", 0)
    problem = hm.source_problem(name)
    cases = list(problem.instances(0))
    for instance in [] if problem.is_decision else cases[:: len(cases) // 10]:
        news = [problem._bound(instance)]
        best = problem._search(instance, Effort(tell=news.append))
        for told in news if best.finding is None else []:
            if isinstance(told, hm.Solution):
                assert problem.check(instance, told.answer)
            elif told is not None:
                assert problem.oriented(instance).loss(best.value, told) >= 0


def test_what_the_child_has_found_is_kept_when_its_solver_never_returns():
    def stop_once_better(value, bound):
        if value and bound < 115:
            raise KeyboardInterrupt

    formula = pigeons(15, [1] * 15)
    units = [[300], [-300], [301], [-301]]
    formula = hm.Formula(None, [*formula.clauses, *units], [*formula.weights, 25, 25, 25, 25])
    with pytest.raises(hm.Interrupted) as stop:
        hm.source_problem("max-sat").solve(formula, 60, progress=stop_once_better)
    assert stop.value.best.value <= 64 <= stop.value.best.bound < 115


def test_a_program_with_a_free_variable_is_bounded_by_its_relaxation():
    program = hm.Mip([("x", 0, None, True)], [({"x": 2}, "<=", 7)], {"x": 1}, maximise=True)
    news = []
    assert hm.source_problem("mip")._search(program, Effort(tell=news.append)).value == 3
    assert Fraction(7, 2) in news


@pytest.mark.parametrize(("name", "optimum"), [("max-cut", 8), ("vertex-cover", 5), ("clique", 2)])
def test_an_instance_that_is_slow_to_split_is_split_in_the_child(monkeypatch, name, optimum):
    monkeypatch.setattr("reductions.problems.base.modelled._QUICKLY_SPLIT", 0)
    monkeypatch.setattr(boolean, "solve_system", None)
    found = hm.source_problem(name).solve(back_ends.CYCLE, 60)
    assert (found.status, found.value, found.bound) == ("optimal", optimum, optimum)


@pytest.mark.parametrize(("maximise", "bound"), [(True, 4), (False, 6)])
def test_a_bound_that_an_answer_beats_is_an_error(maximise, bound):
    best = Best(maximise)
    best.take(hm.Solution({}, 5, None))
    with pytest.raises(hm.SolverError, match="rules out an answer"):
        best.take(bound)


@pytest.mark.parametrize("name", ["sat", "max-sat", "mip"])
def test_ctrl_c_in_a_case_is_not_taken_for_a_time_limit(name):
    problem, began = hm.source_problem(name), time.monotonic()
    instance = pigeons(15) if name == "sat" else hard(name)
    problem.solve_case(next(iter(problem.instances(0))), None)
    press = ["sh", "-c", f"sleep 0.7; kill -INT {os.getpid()}"]
    with subprocess.Popen(press), pytest.raises(KeyboardInterrupt):
        problem.solve_case(instance, 60)
    assert time.monotonic() - began < 10


def test_rc2_keeps_a_deadline_in_this_process():
    model, began = hm.source_problem("max-sat").model(hard("max-sat")), time.monotonic()
    with pytest.raises(hm.Undecided):
        next(ranked(model, began + 0.2, first_only=True))
    assert time.monotonic() - began < 2


def test_every_back_end_runs():
    back_ends.main()
