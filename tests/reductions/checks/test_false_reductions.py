"""Reductions that are false in ways that a few sampled cases would not show."""

import shlex
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

import hardmarket as hm
from hardmarket.catalogue import pick_claims
from hardmarket.runs.examining import examine
from instances.generators.markets import dense_market
from instances.rng import Rng
from reductions.checks import cases
from reductions.checks.reduction_study import IGNORES_OUTCOME
from reductions.claims.claim import CaseGroup
from reductions.paper.rounding import PHASES
from reductions.problems.rmfup.hunt import hunt
from reductions.usercode.containment import contained

PAPER = hm.paper_reduction()


@pytest.fixture
def edited(root, tmp_path):
    """The sound example with one text changed, or with lines added, as the file r.py."""

    def write(old="", new="", added=""):
        source = (root / "examples/sound_reduction.py").read_text()
        assert old in source
        (tmp_path / "r.py").write_text(source.replace(old, new) + added)
        return str(tmp_path / "r.py")

    return write


@pytest.fixture
def smallest(monkeypatch):
    """The default run, but only its two instances of four triplets."""
    monkeypatch.setattr(CaseGroup, "size", lambda source, _: 2 * (source.name == "census"))


def wrapped(part, body):
    arguments = {"forward": "i", "lift": "i, s", "extract": "i, o"}[part]
    return (
        f"\nimport dataclasses, os, hardmarket\nseen = {{}}\n"
        f"def wrapper({arguments}):\n    {body}\n"
        f"reduction = dataclasses.replace(reduction, {part}=wrapper)\n"
    )


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("paid < 1 and", "paid < Fraction(9, 10) and"),
        ("paid < 1 and", "paid < Fraction(999, 1000) and"),
        ("paid < 1 and", "paid < 1 - Fraction(1, 10**8) and"),
        ("7 * ratio - 6", "6 * ratio - 5"),
    ],
)
@pytest.mark.parametrize("seed", range(2))
def test_the_hunt_finds_a_slip_on_k4(edited, smallest, old, new, seed):
    reduction = hm.load_reduction(edited(old, new))
    found = hm.verify(reduction=reduction, settings=hm.Settings(seed))
    assert [row.id for row in found.claims if not row.ok] == ["reduction-guarantee"]
    assert found.threshold is None
    story = found["reduction-guarantee"].tally.counterexample
    instance = hm.MatchingInstance(story["instance"]["triplets"])
    outcome = hm.Outcome(story["outcome"]["prices"], story["outcome"]["allocation"])
    market = reduction.forward(instance)
    assert hm.check_feasible(market, outcome)
    reached = Fraction(len(reduction.extract(instance, outcome)), hm.solve_matching(instance).size)
    assert reached < reduction.guarantee(outcome.revenue / hm.solve_rmfup(market).revenue)


def test_the_hunt_finds_a_slip_in_the_papers_rounding():
    def stricter(state):  # a good that is not quite paid in full is given up
        paid = {g: sum(row.get(g, 0) for row in state.payments.values()) for g in state.prices}
        lost = {g for g, it in paid.items() if Fraction(995, 1000) < it < Fraction(99999, 10**5)}
        rows = {
            b: {g: it for g, it in row.items() if g not in lost}
            for b, row in state.payments.items()
        }
        return replace(state, payments=rows)

    found = hm.verify(hm.k4(), settings=hm.Settings(phases=(stricter, *PHASES)), claims="lemma-2")
    assert found.failed


def test_hunted_outcomes_are_feasible_and_more_tries_begin_alike():
    for seed in range(8):
        market, runs = dense_market(3, seed, goods=3, max_value=9), []
        for tries in (20, 60):
            runs.append([])
            start = hm.solve_fppe(market)
            hunt(market, [start], lambda it: runs[-1].append(it) or 0, Rng(seed), tries)  # noqa: B023
        assert all(hm.check_feasible(market, it) for it in runs[1])
        assert runs[0] == runs[1][: len(runs[0])] != runs[1]


@pytest.mark.parametrize("part", ["lift", "extract"])
def test_a_fault_that_starts_on_large_instances(cli, edited, few_cases, light, monkeypatch, part):
    monkeypatch.setattr("hardmarket.runs.shrinking.SHRINK_STEPS", 0)
    call = {
        "lift": "lift(i, s if len(i.triplets) <= 48 else s[1:])",
        "extract": "extract(i, o)[len(i.triplets) > 48 :]",
    }
    run = cli(
        "verify", "--reduction", edited(added=wrapped(part, f"return {call[part]}")), "--json"
    )
    (row,) = (row for row in run.json["claims"] if not row["ok"])
    assert (run.code, row["id"]) == (
        1,
        {"lift": "reduction-lift", "extract": "reduction-guarantee"}[part],
    )
    assert 48 < len(row["counterexample"]["instance"]["triplets"]) <= 60
    assert cli(*shlex.split(row["counterexample"]["replay"])[1:]).code == 1


def test_the_largest_planted_instance_needs_no_solver(monkeypatch):
    def never(*_, **__):
        raise AssertionError

    problem = hm.source_problem("matching")
    instance, _ = problem.planted(cases.PLANTED_SIZES[-1], 0)
    assert len(instance.triplets) >= 3000
    monkeypatch.setattr(problem, "solve", never)
    monkeypatch.setattr("reductions.problems.rmfup.solve_rmfup", never)
    settings = hm.Settings(reduction=replace(PAPER, extract=lambda i, o: ()))
    (claim,) = pick_claims(["reduction-guarantee"], settings)
    assert examine(claim, claim.study(instance, settings)).verdict == "refuted"


def test_a_forward_that_solves_the_instance_is_undecided(cli, edited, monkeypatch):
    monkeypatch.setattr(CaseGroup, "size", lambda source, _: 3 * (source.name == "planted"))
    secret = wrapped("forward", "hardmarket.solve_matching(i); return forward(i)")
    run = cli(
        "verify",
        "--reduction",
        edited(added=secret),
        "--time-limit",
        1,
        "--claim",
        "reduction-forward",
        "--json",
    )
    assert (run.code, run.json["claims"][0]["verdict"]) == (3, "undecided")
    assert "forward did not return within 1 s" in run.json["claims"][0]["note"]


@pytest.mark.parametrize(
    ("body", "code", "words"),
    [
        ("os._exit(0)", 1, "extract ended its process, with exit status 0"),
        ("while True: pass", 3, "extract did not return within 1 s"),
        ("return input()", 1, "EOFError"),
        ("return lambda: 0", 1, "cannot be sent"),
    ],
)
def test_users_code_is_contained(cli, edited, light, body, code, words):
    hm.write(hm.k4(), "k4.json")
    run = cli(
        "verify",
        "k4.json",
        "--reduction",
        edited(added=wrapped("extract", body)),
        "--time-limit",
        1,
        "--json",
    )
    assert (run.code, run.json["ok"], run.json["threshold"]) == (code, False, None)
    assert (
        words in next(row for row in run.json["claims"] if row["id"] == "reduction-extract")["note"]
    )


def test_a_file_that_ends_the_process_as_it_loads(cli):
    Path("r.py").write_text("import os; os._exit(0)")
    run = cli("verify", "--reduction", "r.py")
    assert (run.code, "loading it ended its process" in run.err) == (2, True)


def test_a_users_problem_is_contained_too(cli, root):
    source = (root / "tests/fixtures/released/2/examples/own_problem.py").read_text()
    Path("r.py").write_text(
        source.replace("return sum(not true", "import os; os._exit(0); (not true")
    )
    run = cli("verify", "--reduction", "r.py")
    assert (run.code, "ended its process" in run.err) == (2, True)


def test_an_instance_that_cannot_be_sent_to_the_child(root):
    example = str(root / "examples/own_problem.py")
    with contained(example) as reduction, pytest.raises(hm.InputError, match="must pickle"):
        reduction.forward(lambda: 0)


def test_a_fault_outside_verify_is_bad_input(cli, edited):
    hm.write(hm.k4(), "k4.json")
    run = cli("reduce", "k4.json", "--reduction", edited(added=wrapped("forward", "1 // 0")))
    assert (run.code, run.out, "ZeroDivisionError" in run.err) == (2, "", True)


@pytest.mark.parametrize(
    ("body", "words"),
    [("return (0, 1)", "in 2 selected"), ("return ()", "less than the revenue stands for")],
)
def test_round_refuses_a_wrong_way_back(cli, edited, body, words):
    file = edited("lift=lift,", "lift=lift, keeps_revenue=True,", wrapped("extract", body))
    hm.write(hm.k4(), "k4.json")
    cli("reduce", "k4.json", "--reduction", file, "-o", "m.json")
    cli("solve", "rmfup", "m.json", "-o", "o.json")
    run = cli("round", "k4.json", "o.json", "--reduction", file)
    assert (run.code, run.out) == (1, "")
    assert words in run.err


REPLAY = (
    wrapped("lift", "seen[i] = max(seen.get(i, ()), s, key=len); return lift(i, s)")
    + "reduction = dataclasses.replace(reduction, extract=lambda i, o: seen.get(i, ()))\n"
)


def test_a_way_back_that_replays_the_lift(cli, edited, light):
    hm.write(hm.k4(), "k4.json")
    run = cli("verify", "k4.json", "--reduction", edited(added=REPLAY))
    assert (run.code, "reduction-guarantee: " in run.out) == (1, True)
    assert hm.verify([hm.k4()], reduction=hm.load_reduction(edited(added=REPLAY))).failed


def test_a_way_back_may_use_what_the_way_there_worked_out(cli, edited, light):
    hm.write(hm.k4(), "k4.json")
    cached = wrapped("forward", "seen[i] = 1; return forward(i)")
    cached += (
        "reduction = dataclasses.replace(reduction, extract=lambda i, o: seen[i] and extract(i, o))"
    )
    assert cli("verify", "k4.json", "--reduction", edited(added=cached)).code == 0


def test_a_way_back_that_ignores_the_outcome_gets_a_warning(cli, edited, light):
    hm.write(hm.k4(), "k4.json")
    solver = wrapped("extract", "return hardmarket.solve_matching(i).selected")
    run = cli("verify", "k4.json", "--reduction", edited(added=solver), "--json")
    assert (run.json["warnings"], IGNORES_OUTCOME in run.err) == ([IGNORES_OUTCOME], True)
    assert cli("verify", "k4.json", "--reduction", edited(), "--json").json["warnings"] == []


def test_the_threshold_says_what_is_not_checked(cli, edited, smallest):
    lines = cli("verify", "--reduction", edited(), "--allow-few").out.splitlines()
    assert "polynomial time is not checked" in next(it for it in lines if "664/665" in it)


def test_a_run_that_decides_nothing_is_no_success(cli, root):
    hm.write(hm.MatchingInstance([[0, 0, 0], [0, 1, 1]]), "i.json")
    arguments = ("verify", "i.json", "--reduction", root / "examples/broken_reduction.py")
    run = cli(*arguments, "--junit", "r.xml")
    assert run.code == 3
    assert run.out.startswith("Undecided. No case was decided: not 3D-2-Matching")
    assert "<error" in Path("r.xml").read_text()
    assert cli(*arguments, "--json").json["ok"] is False
    assert cli("verify", "--claim", "theorem-1").code == 3


def test_a_file_that_is_partly_refused_is_not_ok(cli):
    graphs = (nx.complete_graph(4), nx.petersen_graph())
    Path("two.g6").write_bytes(b"".join(nx.to_graph6_bytes(it, header=False) for it in graphs))
    run = cli("verify", "two.g6", "--claim", "lemma-3", "--json")
    assert (run.code, run.json["ok"], run.json["claims"][0]["verdict"]) == (2, False, "holds")
    assert "line 2" in run.json["refused"][0]
    assert "line 2" in run.err
