"""z3's objects and SMT-LIB files, as instances of smt and omt."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
import z3

import hardmarket as hm

X, Y = z3.Reals("x y")
N, P, Q = z3.Int("n"), z3.Bool("p"), z3.Bool("q")
SMT, OMT = hm.source_problem("smt"), hm.source_problem("omt")
DECLARED = "(declare-const x Real)\n(declare-fun |a b| () Int)\n"


def optimised(*assertions, **goals):
    model = z3.Optimize()
    model.add(*assertions)
    for sense, goal in goals.items():
        getattr(model, sense)(goal)
    return model


@pytest.mark.parametrize(
    ("goals", "maximise", "value"),
    [
        ({"maximize": X}, True, 2),
        ({"minimize": -X}, False, -2),
        ({"maximize": -X}, True, 1),
        ({"minimize": X}, False, -1),
        ({"maximize": z3.IntVal(3)}, True, 3),
        ({"add_soft": X > 5}, False, 1),
        ({}, False, 0),
    ],
)
def test_an_objective_keeps_its_sense(goals, maximise, value):
    smt = hm.smt_from_z3(optimised(X >= -1, X <= 2, **goals))
    assert (smt.maximise, OMT.solve(smt).value) == (maximise, value)


@pytest.mark.parametrize("make", [z3.Solver, z3.Optimize])
def test_a_tracked_assertion_holds_and_a_mere_implication_need_not(make):
    model = make()
    model.add(X <= 0, z3.Implies(Q, X >= 1))
    assert SMT.solve(hm.smt_from_z3(model)).status == "yes"
    model.assert_and_track(X >= 2, P)
    assert SMT.solve(hm.smt_from_z3(model)).status == "no"


def test_a_deep_or_much_shared_term_is_read_once():
    truth = P
    for _ in range(60):
        truth = z3.And(z3.Or(truth, Q), z3.Or(truth, z3.Not(Q)))
    smt = hm.smt_from_z3([truth, sum([X] * 1500) == 1, True])
    for same in (smt, hm.smt_from_z3(smt.to_smtlib())):
        answer = SMT.solve(same).answer
        assert (answer["p"], answer["x"]) == (1, Fraction(1, 1500))


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ([X * Y == 1], r"\(\* x y\) is nonlinear"),
        ([X**2 == 2], "is nonlinear: it is a power"),
        ([1 / X == 2], "divides by an unknown"),
        ([N % 0 == 1], "divides by 0"),
        ([z3.ForAll([X], X > Y)], "has a quantifier"),
        ([z3.BitVec("v", 8) == 1], "has the sort .*BitVec"),
        ([z3.Function("f", z3.IntSort(), z3.IntSort())(N) == 1], "uses the function 'f'"),
        ([X == 1, z3.Int("x") == 2], "two variables"),
        ([X + 1], "is no constraint"),
        ([[P]], "is no constraint"),
        (optimised(maximize=X, minimize=Y), "2 objectives"),
        (7, "expected z3's constraints"),
    ],
    ids=lambda it: it if isinstance(it, str) else "",
)
def test_the_rest_is_refused_by_name(model, words):
    with pytest.raises(hm.InputError, match=words):
        hm.smt_from_z3(model)


@pytest.mark.parametrize(
    ("problem", "content", "status", "value"),
    [
        ("smt", "(assert (< 0 (* 2 |a b|) 2)) (check-sat) (get-model) (exit)", "no", "0"),
        ("smt", '(set-logic QF_LIRA) (set-info :a ")") ; )\n(assert (< 0 x 1))', "yes", "1"),
        ("smt", "(assert (! (< x x) :named never))", "no", "0"),
        ("omt", "(assert (let ((y (* 3 x))) (<= y |a b| 1))) (maximize x)", "optimal", "1/3"),
        ("omt", "(assert (> x 0)) (assert-soft (< x 0) :weight 4)", "optimal", "4"),
        ("omt", "(assert (> x 0)) (maximize x)", "unbounded", None),
        ("omt", "(assert (> x x)) (maximize x)", "infeasible", None),
    ],
)
def test_smtlib_is_read(tmp_path, problem, content, status, value):
    (tmp_path / "f.smt2").write_text(DECLARED + content)
    found = hm.source_problem(problem).solve(hm.source_problem(problem).read(tmp_path / "f.smt2"))
    assert found.status == status
    assert value is None or found.value == Fraction(value)


def test_solve_and_check_take_smtlib(cli):
    Path("f.smt2").write_text(DECLARED + "(assert (<= (* 3 x) 1)) (maximize x)")
    run = cli("solve", "omt", "f.smt2", "-o", "s.json", "--json")
    assert (run.code, run.json["value"], list(run.json["assignment"])) == (0, "1/3", ["x", "a b"])
    assert cli("check", "feasible", "f.smt2", "s.json", "--problem", "omt").code == 0


def test_an_optimum_that_is_not_attained_is_undecided(cli):
    Path("f.smt2").write_text(DECLARED + "(assert (< x 3)) (maximize x)")
    run = cli("solve", "omt", "f.smt2")
    assert (run.code, "not attained" in run.err) == (3, True)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("(maximize x)", "objective, which is for omt"),
        ("(push) (assert false) (pop)", "line 3: the command 'push' is not supported"),
        ("(check-sat)\n(assert false)", "line 4: the command 'assert' comes after check-sat"),
        ('(include "other.smt2")', "'include' is not supported"),
        ("(assert (> z 0))", "line 3: unknown constant z"),
        ("(assert (> x 0)", "line 3: the command is not closed"),
        ("p cnf 1 1", "line 3: expected SMT-LIB, found 'p'"),
        ("(assert (> (* x x) 0))", "nonlinear"),
    ],
)
def test_a_bad_file_is_refused(cli, content, words):
    Path("f.smt2").write_text(DECLARED + content)
    run = cli("solve", "smt", "f.smt2")
    assert (run.code, run.out, words in run.err) == (2, "", True), run.err


def test_a_file_cannot_make_z3_write_another(cli):
    Path("f.smt2").write_text('(set-option :regular-output-channel "out") (echo "a") (check-sat)')
    assert SMT.read("f.smt2") == hm.Smt({})
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"terms": [["not", 0]]}, r"terms\[0\]: 0 is not the position of an earlier term"),
        ({"terms": [["variable", "z"]]}, "unknown variable 'z'"),
        ({"terms": [["variable", "x"], ["not", 0]]}, r"not does not take the arguments \(Real\)"),
        ({"terms": [["pow"]]}, "expected one of"),
        ({"terms": [["variable", "x"]], "assertions": [0]}, "neither true nor false"),
        ({"terms": [["and"]], "objective": 0, "maximise": True}, "it is a Boolean"),
        ({"variables": {"x": "Float"}}, "expected Bool, Int, Real"),
    ],
)
def test_bad_json_is_refused(fields, words):
    with pytest.raises(hm.InputError, match=words):
        OMT.from_json({"variables": {"x": "Real"}, "terms": [], "assertions": []} | fields)


@pytest.mark.parametrize("problem", [SMT, OMT], ids=["smt", "omt"])
def test_cases_survive_both_formats_and_shrink(problem):
    answers = set()
    for case in list(problem.instances(0))[::7]:
        assert problem.from_json(json.loads(json.dumps(problem.to_json(case)))) == case
        found, again = problem.solve(case), problem.solve(hm.smt_from_z3(case.to_smtlib()))
        assert (found.status, found.value) == (again.status, again.value)
        assert case not in problem.smaller(case)
        answers.add(found.exists)
    assert answers == {True, False}
