"""The search after the fixed cases: what it finds, what it counts, and that it repeats."""

import json
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import hardmarket as hm
from exact.errors import TooLarge
from exact.work import afford, metered, spend
from hardmarket import testing
from hardmarket.runs.campaign.journal import Journal
from instances.kinds.composers import TRAITS, Draw
from reductions.checks import reduction_study, search
from reductions.claims.claim import CaseGroup
from reductions.problems import problem_names
from tests import false_reductions

SAME = hm.Reduction("same", lambda formula: formula, problem="sat", target="sat")
NAE = """import hardmarket as hm
def forward(f):
    false = len(f.variables) + 1
    return hm.Formula(false, [[*clause, false] for clause in f.clauses])
def extract(f, x):
    return {v: x[v] ^ x[len(f.variables) + 1] for v in f.variables}
reduction = hm.Reduction("r", forward, extract=extract, problem="sat", target="nae-sat")
"""


@pytest.fixture
def drawn_alone(monkeypatch):
    """One fixed case of each group."""
    monkeypatch.setattr(CaseGroup, "size", lambda it, _: it.count if it.searches else it.count > 0)


def cut_as_program(graph):
    """An edge counts only if its ends differ. It need not count, which suits no negative weight."""
    cut = [f"y{at}" for at in range(len(graph.edges))]
    rows = [
        row
        for y, (u, v) in zip(cut, graph.edges, strict=True)
        for row in (({y: 1, u: -1, v: -1}, "<=", 0), ({y: 1, u: 1, v: 1}, "<=", 2))
    ]
    objective = dict(zip(cut, graph.weights, strict=True))
    return hm.Mip([*graph.vertices, *cut], rows, objective, maximise=True)


CUT = hm.Reduction(
    "cut",
    cut_as_program,
    optimum=lambda graph, k: k,
    applies=lambda graph: len(graph.vertices) < 6,
    problem="max-cut",
    target="mip",
)


@pytest.mark.slow
@pytest.mark.searching
@pytest.mark.parametrize("make", false_reductions.FALSE, ids=lambda it: it.__name__)
def test_the_default_run_refutes_what_the_fixed_cases_pass(unshrunk, drawn_alone, make):
    found = hm.verify(reduction=make(sound=False))
    assert found.failed
    problem = found.settings.tested.source
    stories = [row.tally.counterexample for row in found.claims if row.tally.counterexample]
    assert hm.verify([problem.from_json(stories[0]["instance"])], reduction=make(sound=True)).ok


def test_a_few_draws_find_what_the_fixed_cases_miss():
    wrong, right = map(false_reductions.base_ten, (False, True))
    assert hm.verify(reduction=wrong, cases=0).ok
    assert hm.verify(reduction=right, cases=128).ok
    story = hm.verify(reduction=wrong, cases=2000)["reduction-extract"].tally.counterexample
    assert len(story["instance"]["sets"]) >= 10


@pytest.mark.parametrize("name", problem_names())
def test_drawn_and_edited_instances_are_valid_and_have_no_trait_unasked(name):
    problem, draw, contents = hm.source_problem(name), Draw(name), set()
    composer = problem._composer()
    for _ in range(40):
        instance = composer.composed(draw)
        for _ in range(3):
            assert (composer.traits_of(instance), problem.outside(instance)) == (set(), None)
            contents.add(written := json.dumps(problem.to_json(instance), default=str))
            assert problem.to_json(problem.from_json(json.loads(written))) == problem.to_json(
                instance
            )
            instance = composer.edited(instance, draw)
    assert len(contents) > 30
    for draw.trait in composer.traits:
        draw.scale = 2**53
        assert draw.trait in TRAITS
        assert any(draw.trait in composer.traits_of(composer.composed(draw)) for _ in range(20))


def test_a_decision_form_draws_k_beside_the_optimum_or_anywhere_if_there_is_none():
    tours, draw, gaps, lengths = hm.source_problem("tsp"), Draw("k"), set(), set()
    composer = hm.decision(tours)._composer()
    for graph, k in (composer.composed(draw) for _ in range(60)):
        if len(graph.vertices) < 7:
            best = tours.solve(graph)
            (gaps if best.exists else lengths).add(k - best.value)
    assert {0, -1} <= gaps <= set(range(-2, 4))
    assert max(lengths) >= 10**4


def test_the_cases_follow_the_seed_and_their_number(drawn_alone):
    def drawn(seed, cases):
        seen = {}
        noting = replace(SAME, applies=lambda formula: seen.setdefault(formula, True))
        found = hm.verify(reduction=noting, settings=hm.Settings(seed), cases=cases)
        assert found.coverage.instances == found.coverage.yes + found.coverage.no == len(seen)
        assert found.coverage.largest == max(len(formula.variables) for formula in seen)
        return list(seen)

    assert drawn(1, 150) == drawn(1, 150) != drawn(2, 150)
    assert 145 <= len(drawn(1, 150)) <= 155


def test_a_narrow_class_fills_up(drawn_alone):
    def is_narrow(formula):
        return len(formula.variables) == 3 and all(len(it) == 1 for it in formula.clauses)

    draw, composer = Draw("any"), hm.source_problem("sat")._composer()
    by_chance = sum(is_narrow(composer.composed(draw)) for _ in range(512))
    found = hm.verify(reduction=replace(SAME, applies=is_narrow), cases=512)
    assert found.coverage.instances > 3 * by_chance > 0


def test_new_lines_and_close_cases_are_edited_again():
    class Study:
        standing, lines, closeness = reduction_study.Standing.CHECKED, None, None

    guide, draw = search._Guide({}), Draw(0)
    for number in range(30):
        study = Study()
        study.instance, study.closeness = number, abs(number - 20) if number > 10 else None
        study.lines = reduction_study.Lines(0, reached={("f", 1), ("f", 1 + (number == 3))})
        guide.learn(study, 1)
    parents = [guide.parent(draw)[0] for _ in range(500)]
    assert set(parents) == {None, 0, 3, 18, 19, 20, 21, 22, 23}
    assert max(set(parents) - {None}, key=parents.count) == 20


@pytest.mark.slow
def test_neither_workers_nor_a_slow_clock_change_the_result(cli, monkeypatch):
    Path("r.py").write_text(NAE)
    command = ("verify", "--reduction", "r.py", "--cases", 200, "--json")
    alone = cli(*command, "--workers", 1).json
    assert alone["ok"]
    assert cli(*command, "--workers", 2).json == alone
    real, began = time.monotonic, time.monotonic()
    monkeypatch.setattr(time, "monotonic", lambda: began + 20 * (real() - began))
    assert cli(*command, "--workers", 1).json == alone


def test_a_reduction_from_python_goes_to_workers(monkeypatch, drawn_alone):
    monkeypatch.setattr("hardmarket.runs.runner._HEAD", 0)
    local = hm.verify(reduction=SAME, cases=300).document()
    assert hm.verify(reduction=SAME, cases=300, campaign=hm.Campaign(2)).document() == local
    with pytest.raises(hm.InputError, match="could not tell if this reduction changed"):
        hm.verify(reduction=SAME, campaign=hm.Campaign(journal="j"))


def test_a_journal_resumes_until_the_code_changes(cli, monkeypatch, drawn_alone):
    Path("r.py").write_text(NAE)
    command = ("verify", "--reduction", "r.py", "--cases", 260, "--json")
    whole, record, recorded = cli(*command).json, Journal.record, []

    def interrupted(journal, shard, result):
        recorded.append(shard)
        if len(recorded) == 6:
            raise KeyboardInterrupt
        record(journal, shard, result)

    monkeypatch.setattr(Journal, "record", interrupted)
    assert cli(*command, "--journal", "j").code == 130
    assert cli(*command, "--journal", "j").json == whole
    assert recorded == [0, 1, 2, 3, 4, 5, 5]
    Path("r.py").write_text(NAE.replace("^", "|"))
    changed = cli(*command, "--journal", "j")
    assert (changed.code, "other settings: code is" in changed.err) == (2, True)


def test_a_fault_that_needs_a_trait_refutes_only_a_strict_run(drawn_alone):
    found = hm.verify(reduction=CUT, cases=24)
    assert (found.ok, list(found.fails_with)) == (True, ["negative"])
    graph = hm.source_problem("max-cut").from_json(found.fails_with["negative"]["instance"])
    assert min(graph.weights) == -1
    assert hm.verify(graph, reduction=CUT).failed  # a given instance refutes whatever it has
    strict = hm.verify(reduction=CUT, cases=24, strict=True)
    assert (strict.failed, list(strict.fails_with)) == (True, ["negative"])
    with pytest.warns(UserWarning, match="With negative weights"):
        testing.assert_reduction(CUT, cases=24)


def test_a_strict_runs_counterexample_does_not_spoil_the_next_run(cli, drawn_alone, unshrunk):
    command = ("verify", "--reduction", f"{__file__}:CUT", "--cases", 24)
    assert cli(*command, "--strict").code == 1
    again = cli(*command)
    assert (again.code, "but it fails with negative weights" in again.out) == (0, True)
    assert cli(*command, "--strict", "--json").json["replayed"] == 1


def test_a_fault_that_only_happened_to_have_a_trait_refutes(monkeypatch):
    monkeypatch.setattr(CaseGroup, "size", lambda it, _: it.name in ("smallest", "traits"))
    wrong = replace(CUT, optimum=lambda graph, k: k + (len(graph.vertices) > 2))
    monkeypatch.setattr("reductions.checks.search._PROBE_DRAWS", 1000)
    found = hm.verify(reduction=replace(wrong, applies=None), cases=1000)
    assert (found.failed, dict(found.fails_with)) == (True, {})
    assert found["reduction-optimum"].tally.counterexample["instance"]["edges"] == []


@pytest.mark.parametrize("kind", [float, object])
def test_floats_that_cannot_hold_the_numbers_are_a_trait(drawn_alone, kind):
    def squared(items):
        weights, total = np.array(items.weights, dtype=kind), np.array(items.capacity, kind).item()
        return np.outer(weights, weights) - 2 * total * np.diag(weights), total * total

    square = hm.Reduction("r", squared, bound=lambda _: 0, problem="subset-sum", target="qubo")
    found = hm.verify(reduction=square, cases=24)
    assert (found.ok, "huge" in found.fails_with) == (True, kind is float)


def test_a_function_that_is_not_meant_for_a_trait_may_refuse_it(drawn_alone):
    same = hm.Reduction("r", lambda p: p, optimum=lambda p, k: k, problem="mip", target="mip")
    bounded = replace(same, applies=lambda program: all(it.high < 9 for it in program.variables))
    assert hm.verify(reduction=bounded, cases=40).ok


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"applies": lambda f: not f.variables}, "only 2 instances could be decided"),
        ({"applies": lambda f: all(it and min(it) > 0 for it in f.clauses)}, "no no-instance"),
        (
            {"applies": lambda f: {(1,), (-1,)} <= set(f.clauses) or () in f.clauses},
            "no yes-instance",
        ),
        (
            {"forward": lambda f: hm.Formula(9000, f.clauses) if len(f.clauses) > 1 else f},
            "smallest instances were too large to solve (the image is too large",
        ),
    ],
)
def test_too_little_is_undecided(change, words):
    found = hm.verify(reduction=replace(SAME, **change), cases=30)
    assert (found.ok, found.failed, words in found.shortfall) == (False, False, True)
    with pytest.raises(AssertionError, match=r"^Undecided: "):
        testing.assert_verified(found)
    accepted = hm.verify(reduction=replace(SAME, **change), cases=30, allow_few=True)
    assert (accepted.ok, len(accepted.warnings)) == (True, 1)


def test_the_command_exits_3_on_too_little(cli):
    Path("r.py").write_text(NAE.replace("extract=extract", "applies=lambda f: not f.variables"))
    run = cli("verify", "--reduction", "r.py")
    assert (run.code, run.out.startswith("Undecided: only 2 instances")) == (3, True)
    assert cli("verify", "--reduction", "r.py", "--allow-few").code == 0


@pytest.mark.parametrize("options", [["--cases", -1], ["--cases", 5], ["--cases", 10**9]])
def test_cases_are_for_a_reductions_search(cli, options):
    run = cli("verify", *options)
    assert (run.code, "cases:" in run.err) == (2, True)


def test_one_unsolved_instance_does_not_end_its_group(monkeypatch):
    problem, hard = hm.source_problem("nae-sat"), [True]
    solve = problem.solve_case

    def solve_case(instance, seconds):
        afford(10**9 if hard and hard.pop() else 0)
        return solve(instance, seconds)

    monkeypatch.setattr(problem, "solve_case", solve_case)
    found = hm.verify(reduction=hm.shipped_reduction("sat", "nae-sat"), claims="reduction-answer")
    assert (found.ok, found.coverage.too_large) == (True, 1)


def test_the_clock_only_ever_gives_undecided():
    found = hm.verify(reduction=SAME, settings=hm.Settings(time_limit=0))
    assert (found["reduction-answer"].verdict, found.coverage.too_large) == ("undecided", 0)


def test_an_image_in_unary_is_not_built_for_ever_larger_numbers():
    asked = []

    def forward(items):
        asked.append(items.capacity)
        return hm.Items([*items.weights, *[0] * items.capacity], capacity=items.capacity)

    unary = hm.Reduction("r", forward, problem="subset-sum", target="subset-sum")
    found = hm.verify(reduction=unary, cases=40)
    assert found.ok
    assert 10**4 < max(asked) < 10**7


def test_endless_lines_are_too_large_only_on_an_instance_that_is_not_tiny(monkeypatch):
    def forward(formula):
        for _ in range(2 ** len(formula.variables)):
            pass
        return formula

    monkeypatch.setattr(reduction_study, "MOST_LINES", 100)
    found = hm.verify(reduction=replace(SAME, forward=forward))
    assert (found.ok, found.coverage.largest, found.coverage.too_large > 0) == (True, 8, True)


def test_a_function_that_never_ends_on_a_tiny_instance_leaves_the_run_undecided(monkeypatch):
    def forward(formula):
        while formula.clauses == ((1,), (-1,)):
            pass
        return formula

    monkeypatch.setattr(reduction_study, "_ENDLESS_LINES", 1000)
    found = hm.verify(reduction=replace(SAME, forward=forward))
    assert (found.ok, found.failed, found.coverage.too_large) == (False, False, 0)
    assert found["reduction-answer"].note == "forward did not end within 1,000 lines"


@pytest.mark.parametrize("name", ["sat", "clique", "tsp", "knapsack", "qubo", "mip", "rmfup"])
def test_each_solver_stops_at_its_steps_and_spends_the_same_each_time(name):
    problem, spent = hm.source_problem(name), []
    instance = problem.stages(0, False)["random"][-1 if name != "tsp" else 12]
    for _ in range(2):
        with metered(10**8) as meter:
            problem.solve_case(instance, 60)
        spent.append(meter.spent)
    assert spent[0] == spent[1] > 0
    with pytest.raises(TooLarge), metered(spent[0] // 2):
        problem.solve_case(instance, 60)


def test_work_is_charged_to_the_meter_around_it_unless_it_is_cached():
    with metered() as outer:
        with metered(10):
            spend(7)
        with metered(charged=False):
            spend(100)
    assert outer.spent == 7


@pytest.mark.parametrize("refuted", [False, True])
def test_every_report_has_the_verdict_the_coverage_the_seed_and_the_version(
    cli, few_cases, refuted
):
    Path("r.py").write_text(NAE.replace("^", "+ 1 +") if refuted else NAE)
    command = ("verify", "--reduction", "r.py", "--seed", 7)
    run = cli(*command, "--report", "r.tex", "--junit", "r.xml", "--markdown", "r.md")
    found = cli(*command, "--report", "r.html", "--json", "--save", "other").json
    opening = "Refuted:" if refuted else "No counterexample in"
    texts = [run.out, *(Path(f"r.{it}").read_text() for it in ("md", "tex", "xml", "html"))]
    for text in texts:
        assert opening in text
        assert f"{found['coverage']['instances']} instances of up to" in text
        assert f"Seed 7, default profile, hardmarket {hm.__version__}" in text
    assert all(text.startswith(opening) for text in texts[:2])
    assert "verdict  evidence" not in run.out
    assert "verdict  evidence" in cli(*command, "--verbose").out
