import json
import shlex
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import hardmarket as hm
from instances.generators.markets import dense_market
from instances.generators.outcomes import random_outcome
from instances.rng import Rng
from reductions.problems.rmfup.perturb import nudge, shave

PAPER = hm.paper_reduction()


def unexpected(verification):
    return {row.id: row.note for row in verification.claims if not row.ok}


@pytest.mark.slow
def test_the_sound_example_passes_with_the_constants_of_its_proof(cli, root):
    run = cli("verify", "--reduction", f"{root}/examples/sound_reduction.py:reduction", "--json")
    assert run.code == 0
    assert [row["verdict"] for row in run.json["claims"]] == ["holds"] * 5
    assert run.json["claims"][0]["cases"] == 107 + 4 + 28 + 4
    assert run.json["constants"] == {"alpha": "7", "beta": "1", "slope": "7"}
    assert run.json["threshold"] == "664/665"
    assert not Path("counterexamples").exists()


def test_the_broken_example_fails_small_and_replays(cli, root, few_cases):
    run = cli("verify", "--reduction", f"{root}/examples/broken_reduction.py:reduction", "--json")
    assert (run.code, run.json["threshold"]) == (1, None)
    (row,) = (row for row in run.json["claims"] if not row["ok"])
    found = row["counterexample"]
    assert row["id"] == "reduction-guarantee"
    assert len(hm.read_matching(found["file"]).triplets) <= 8
    assert run.json["claims"][0]["cases"] == 3  # it stops after the census
    again = cli(*shlex.split(found["replay"])[1:], "--json")
    assert again.code == 1
    assert again.json["claims"][0]["counterexample"] == found


def test_the_census_has_the_published_counts():
    for profile, counts in (("default", [2, 5, 19, 81]), ("thorough", [2, 5, 19, 81, 580])):
        built = set(hm.source_problem("matching").stages(0, profile == "thorough")["census"])
        sizes = [len(it.triplets) for it in built]
        assert [sizes.count(size) for size in sorted(set(sizes))] == counts


def test_the_papers_reduction_gives_the_papers_threshold(few_cases):
    verification = hm.verify(reduction=PAPER)
    assert verification.ok
    assert verification.constants == hm.Constants(3, 3)
    assert verification.threshold == Fraction(854, 855)


@pytest.mark.parametrize(
    ("part", "function", "words"),
    [
        ("forward", lambda i: None, "forward returned None, not a Market"),
        ("forward", lambda i: hm.Market(["g", "g"], []), "is listed twice (test_reductions.py"),
        ("forward", lambda i: exit(0), "forward raised SystemExit"),
        ("lift", lambda i, s: PAPER.lift(i, ()), "earns 8/3, below 3"),
        ("lift", lambda i, s: hm.Outcome({"t0": 9}, {"s0": {"t0": 1}}), "not feasible: budget"),
        ("lift", lambda i, s: hm.Outcome({"x": 1}, {}), "unknown good 'x'"),
        ("lift", lambda i, s: {}, "not an Outcome"),
        (
            "optimum",
            lambda i, k: PAPER.optimum(i, k) - 1,
            "M* is 1, so RMFUP should be 2, but it is 3",
        ),
        ("optimum", lambda i, k: (8 + k) / 3, "not an int or a Fraction"),
        ("extract", lambda i, o: [0, 1], "is in 2 selected triplets"),
        ("extract", lambda i, o: [4], "not the position of a triplet"),
        ("extract", lambda i, o: ["t0"], "not positions of triplets"),
        ("extract", lambda i, o: None, "extract returned None"),
        ("extract", lambda i, o: (1 // 0 for _ in "x"), "ZeroDivisionError"),
        ("guarantee", lambda ratio: ratio, "revenue ratio 8/9 gives matching ratio 0"),
        ("guarantee", lambda ratio: {}[ratio], "guarantee raised KeyError"),
    ],
)
def test_a_fault_refutes_its_own_claim_alone(light, part, function, words):
    found = unexpected(hm.verify([hm.k4()], reduction=replace(PAPER, **{part: function})))
    assert list(found) == [f"reduction-{part}"]
    assert words in found[f"reduction-{part}"]


def test_a_market_that_changes_is_caught():
    calls = iter(range(1, 99))
    fickle = replace(PAPER, forward=lambda i: hm.Gadget(element_value=next(calls)).market(i))
    assert (
        "two different" in unexpected(hm.verify([hm.k4()], reduction=fickle))["reduction-forward"]
    )


def test_a_reduction_that_says_nothing_does_not_pass(few_cases):
    nothing = hm.Reduction(
        "nothing",
        forward=lambda i: hm.Market([], []),
        lift=lambda i, s: hm.Outcome({}, {}),
        extract=lambda i, o: hm.solve_matching(i).selected,
        optimum=lambda i, k: 0,
    )
    assert "does not rise" in unexpected(hm.verify(reduction=nothing))["reduction-optimum"]
    lazy = replace(PAPER, extract=lambda i, o: (), guarantee=None)
    assert hm.verify(reduction=lazy)["reduction-guarantee"].verdict == "refuted"
    timid = hm.verify(reduction=replace(PAPER, guarantee=lambda ratio: 0))
    assert unexpected(timid) == {"reduction-guarantee": "every case was vacuous"}


def test_no_threshold_follows_if_an_optimum_loses_a_match(few_cases):
    def all_but_one(instance, outcome):
        found = PAPER.extract(instance, outcome)
        return found[1:] or found

    weak = replace(PAPER, extract=all_but_one, guarantee=lambda r: PAPER.guarantee(r) / 2)
    verification = hm.verify(reduction=weak)
    assert verification.ok
    assert (verification.constants.beta, verification.threshold) == (None, None)


def test_other_instances_are_not_applicable():
    verification = hm.verify([hm.figure_1(), hm.MatchingInstance([])], reduction=PAPER)
    assert {row.verdict for row in verification.claims} == {"not-applicable"}


CRASHING = """import dataclasses, hardmarket
print("loading")
def forward(instance):
    print("working")
    return hardmarket.paper_reduction().forward(instance) if len(instance.triplets) < 6 else 1 / 0
reduction = dataclasses.replace(hardmarket.paper_reduction(), forward=forward)
"""


def test_an_exception_comes_with_its_line_and_a_shrunk_instance(cli, light):
    Path("my file.py").write_text(CRASHING)
    hm.write(hm.random_matching(20), "big.json")
    run = cli("verify", "big.json", "--reduction", "my file.py", "--json")
    found = run.json["claims"][0]["counterexample"]
    assert run.code == 1
    assert found["message"].endswith("ZeroDivisionError: division by zero (my file.py, line 5)")
    assert len(found["instance"]["triplets"]) == 6
    assert set(run.err.split()) == {"loading", "working"}
    again = cli(*shlex.split(found["replay"])[1:])
    assert again.code == 1
    assert "refuted on 6 triplets: forward raised" in again.out


@pytest.mark.parametrize(
    ("content", "arguments", "words"),
    [
        ("", ["absent.py:r"], "absent.py: No such file"),
        ("", ["os:getcwd"], "expected FILE.py:NAME"),
        ("", ["r.py:other"], "r.py: it defines no 'other'"),
        ("reduction = 3", ["r.py"], "expected a hardmarket.Reduction, found int"),
        ("def f(:", ["r.py"], "not valid Python"),
        ("\nimport absent_module", ["r.py"], "'absent_module' (r.py, line 2)"),
        ("import hardmarket as h\nh.Reduction('r', 1, 2, 3, 4)", ["r.py"], "expected a function"),
        (CRASHING, ["r.py", "--gadget", "1,3,2,2"], "not both"),
        (CRASHING, ["r.py", "--claim", "lemma-2"], "no 'lemma-2' for your gadget or reduction"),
        (CRASHING, ["r.py", "--report", "r.py"], "cannot hold both"),
    ],
)
def test_bad_code_is_bad_input(cli, content, arguments, words):
    Path("r.py").write_text(content)
    run = cli("verify", "--reduction", *arguments)
    assert (run.code, run.out) == (2, "")
    assert words in run.err.splitlines()[-1]
    assert "Traceback" not in run.err
    assert Path("r.py").read_text() == content


def test_a_data_file_loads_no_code(cli):
    Path("r.py").write_text("open('ran', 'w').close()")
    story = {"claim": "reduction-lift", "replay": "hardmarket verify --reduction r.py"}
    document = {"triplets": hm.k4().triplets, "reduction": "r.py", "counterexample": story}
    Path("k4.json").write_text(json.dumps(document))
    assert cli("verify", "k4.json").code == 0
    assert not Path("ran").exists()


def test_nearby_outcomes_are_feasible_and_differ():
    rng, changed = Rng("test"), 0
    for seed in range(40):
        market = dense_market(3, seed)
        outcome = random_outcome(market, rng)
        for near in (nudge(market, outcome, rng), shave(outcome, rng)):
            assert hm.check_feasible(market, near)
            changed += near != outcome
    assert changed > 60
