"""Faults that no sample would show, and the code of users who do odd things."""

import json
import runpy
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

import hardmarket as hm
from reductions.checks.promises import Ratios

ROOT = Path(__file__).parents[3]
EXAMPLE = runpy.run_path(str(ROOT / "examples/max_cut.py"))
CUT, EDGE = EXAMPLE["reduction"], hm.Graph("ab", [("a", "b")])
LOW, HIGH = Fraction(613, 1000), Fraction(614, 1000)


def complete(size):
    return hm.Graph(range(size), combinations(range(size), 2))


def wrong_if(condition):
    def extract(graph, outcome):
        return None if graph.edges and condition(outcome) else CUT.extract(graph, outcome)

    return replace(CUT, extract=extract)


def paid(outcome):
    return outcome.payments.get("edge 0", {}).get("a", 0)


def test_the_sound_example_is_covered_whole():
    found = hm.verify([EDGE, complete(4)], reduction=CUT)
    assert [it.get("every_solution") for it in found.document()["claims"]] == [None] * 3 + [2, 2]
    assert {row.evidence for row in found.claims} == {"tested"}


@pytest.mark.parametrize(
    "condition",
    [
        lambda it: LOW < paid(it) < HIGH,
        lambda it: paid(it) == LOW,
        lambda it: LOW < it.allocation.get("edge 0", {}).get("a", 0) < HIGH,
        lambda it: any(
            LOW < x * it.prices[g] < HIGH for row in it.allocation.values() for g, x in row.items()
        ),
        lambda it: LOW < it.revenue < HIGH,
        lambda it: round(2 * paid(it)) == 1 and paid(it) == LOW,
        lambda it: it.prices["a"] == 0 and it.allocation.get("owner b", {}).get("a") == LOW,
        lambda it: isinstance(paid(it), Fraction) and LOW < paid(it) < HIGH,
        lambda it: paid(it).__class__ is Fraction and LOW < paid(it) < HIGH,
    ],
)
def test_a_narrow_fault_is_refuted(monkeypatch, condition):
    monkeypatch.setattr("hardmarket.runs.shrinking.SHRINK_STEPS", 0)
    row = hm.verify(EDGE, reduction=wrong_if(condition))["reduction-extract"]
    story = row.tally.counterexample["outcome"]
    outcome = hm.Outcome(story["prices"], story["allocation"])
    assert condition(outcome)
    assert hm.check_feasible(CUT.forward(EDGE), outcome)


@pytest.mark.parametrize(
    ("leak", "words"),
    [
        (lambda it: float(paid(it)), "takes float()"),
        (lambda it: paid(it) * 1.0, "computes with floats"),
        (lambda it: hash(paid(it)), "hashes"),
        (lambda it: paid(it).numerator, "numerator"),
        (lambda it: f"{paid(it)}", "into text"),
        (lambda it: paid(it) * it.prices["b"], "two unknowns"),
        (lambda it: Fraction(paid(it)), "Fraction()"),
        (lambda it: hash(it), "whole outcome"),
        (lambda it: __import__("random").random(), "random numbers"),
    ],
)
def test_a_run_that_leaves_the_trace_is_no_coverage(light, leak, words):
    found = hm.verify(EDGE, reduction=wrong_if(lambda it: leak(it) is None))
    row = found["reduction-extract"].document()
    assert (found.ok, row["every_solution"]) == (True, 0)
    assert words in next(iter(row["not_every_solution"]))


def test_markets_in_which_nobody_pays_are_no_coverage(light):
    """There, `float()` is never reached. That must not look as if the fault had been ruled out."""
    hidden = wrong_if(lambda it: 0.613 < float(paid(it)) < 0.614)
    found = hm.verify([hm.Graph([], []), hm.Graph("ab", []), EDGE], reduction=hidden)
    assert [row.tally.every_solution for row in found.claims[3:]] == [0, 0]


def test_a_wide_fault_behind_a_float_is_still_searched_for():
    assert hm.verify(EDGE, reduction=wrong_if(lambda it: 0.999 < float(paid(it)) < 1)).failed


def test_the_summary_says_why_not(cli):
    source = (ROOT / "examples/max_cut.py").read_text()
    Path("r.py").write_text(
        source.replace("if outcome.prices[v] >", "if float(outcome.prices[v]) >")
    )
    hm.write(EDGE, "g.json")
    printed = " ".join(cli("verify", "g.json", "--reduction", "r.py").out.split())
    assert "on every solution of the target for 0 instances" in printed
    assert "on some solutions only: extract takes float() of a number" in printed


NEEDLE = {variable: variable % 3 % 2 for variable in range(1, 31)}


@pytest.mark.parametrize(
    "is_needle",
    [
        lambda x: x == NEEDLE,
        lambda x: all(x[v] if NEEDLE[v] else not x[v] for v in NEEDLE),
        lambda x: sum(x[v] << v for v in x) == sum(NEEDLE[v] << v for v in NEEDLE),
        lambda x: tuple(x.values()) == tuple(NEEDLE.values()),
    ],
)
@pytest.mark.parametrize("instances", [None, hm.Formula(30, [[1, 2]])])
def test_one_assignment_of_thirty_variables(monkeypatch, is_needle, instances):
    monkeypatch.setattr("hardmarket.runs.shrinking.SHRINK_STEPS", 0)

    def extract(formula, true):
        return None if len(true) == 30 and is_needle(true) else true

    same = hm.Reduction("same", lambda it: it, extract=extract, problem="sat", target="sat")
    found = hm.verify(instances, reduction=same)["reduction-extract"].tally.counterexample
    assert found["solution"]["assignment"] == {str(v): bit for v, bit in NEEDLE.items()}


def test_helpers_that_are_not_read_cost_no_paths():
    padded = hm.Reduction(
        "padded",
        lambda it: hm.Formula(40, it.clauses),
        extract=lambda it, true: {v for v in it.variables if true[v]},
        problem="sat",
        target="sat",
    )
    found = hm.verify(hm.Formula(3, [[1, 2, 3]]), reduction=padded)
    assert found["reduction-extract"].tally.every_solution == 1


def test_a_continuous_variable_of_a_mip_is_traced():
    def forward(formula):
        return hm.Mip([("t", 0, 1, False)])

    def verdict(low, high):
        def extract(formula, x):
            return None if low < x["t"] < high or isinstance(x["t"], int) else set()

        reduction = hm.Reduction(
            "r", forward, None, extract, problem="sat", target="mip", bound=lambda it: 0
        )
        row = hm.verify(hm.Formula(), reduction=reduction)["reduction-extract"]
        return row.verdict, row.tally.every_solution

    assert verdict(Fraction(99, 100), 2) == ("refuted", 0)
    assert (verdict(LOW, HIGH), verdict(1, 2)) == (("refuted", 0), ("holds", 1))


@pytest.mark.slow
@pytest.mark.parametrize(("slope", "size", "lift"), [(4, 5, CUT.lift), (Fraction(9, 2), 9, None)])
def test_a_guarantee_that_fails_only_on_dense_graphs(monkeypatch, lift, slope, size):
    monkeypatch.setattr("hardmarket.runs.shrinking.SHRINK_STEPS", 0)
    bold = replace(CUT, lift=lift, guarantee=lambda ratio: 1 - slope * (1 - ratio))
    assert hm.verify(complete(3), reduction=bold).ok
    found = hm.verify(reduction=bold, claims="reduction-guarantee").claims[0].tally.counterexample
    assert len(found["instance"]["vertices"]) == size


@pytest.mark.parametrize(("slope", "size"), [("47/10", 15), ("49/10", 41)])
def test_a_guarantee_that_fails_only_on_graphs_too_large_to_solve(monkeypatch, light, slope, size):
    """On Kn, for an odd n, the revenue is 5 − 4/(n + 1) times the best cut."""
    monkeypatch.setattr("hardmarket.runs.shrinking.SHRINK_STEPS", 0)
    monkeypatch.setattr("reductions.checks.claims.small_sources", lambda *_: ())
    bold = replace(CUT, guarantee=lambda ratio: 1 - Fraction(slope) * (1 - ratio))
    found = hm.verify(reduction=bold, claims="reduction-guarantee").claims[0].tally.counterexample
    assert len(found["instance"]["vertices"]) == size


def test_a_guarantee_that_cannot_be_traced_is_no_coverage():
    curved = hm.verify(EDGE, reduction=replace(CUT, guarantee=lambda ratio: ratio**30))
    assert [row.tally.every_solution for row in curved.claims[3:]] == [1, 0]
    assert curved.failed  # 2/3 of the revenue gives no cut at all
    modest = replace(CUT, guarantee=lambda ratio: max(0, 5 * ratio - 4) ** 2)
    row = hm.verify(EDGE, reduction=modest)["reduction-guarantee"].document()
    assert (row["verdict"], row["every_solution"]) == ("holds", 0)


@pytest.mark.parametrize("low", [LOW, Fraction(1, 7)])
def test_a_guarantee_that_is_wrong_on_a_narrow_band_of_ratios(monkeypatch, low):
    monkeypatch.setattr("hardmarket.runs.shrinking.SHRINK_STEPS", 0)

    def guarantee(ratio):
        return Fraction(1, 2) if low < ratio < low + Fraction(1, 10**9) else 5 * ratio - 4

    found = hm.verify(EDGE, reduction=replace(CUT, guarantee=guarantee, keeps_revenue=True))
    assert "gives cut ratio 0, below 1/2" in found["reduction-guarantee"].note
    assert found["reduction-revenue"].tally.every_solution == 1


def test_a_chains_guarantee_is_traced():
    ends = {"problem": "max-cut", "target": "max-cut", "guarantee": lambda ratio: ratio}
    same = hm.Reduction("same", lambda it: it, extract=lambda graph, cut: cut, **ends)
    assert (
        hm.verify(EDGE, reduction=same.then(CUT))["reduction-guarantee"].tally.every_solution == 1
    )


def test_a_value_that_optimum_cannot_take_is_no_coverage():
    partly = replace(CUT, keeps_revenue=True, optimum=lambda graph, cut: 2 + cut * cut / cut)
    row = hm.verify(EDGE, reduction=partly)["reduction-revenue"].document()
    assert (row["verdict"], row["every_solution"]) == ("holds", 0)


def test_a_guarantee_that_fails_only_on_traced_numbers_is_no_coverage(monkeypatch):
    monkeypatch.setattr("reductions.tracing.watch.is_users", lambda file: False)

    def guarantee(ratio):
        return 5 * ratio - 4 if type(ratio) is Fraction or not LOW < ratio < HIGH else 1

    row = hm.verify(EDGE, reduction=replace(CUT, guarantee=guarantee))["reduction-guarantee"]
    assert (row.verdict, row.tally.every_solution) == ("holds", 0)


def test_a_danger_that_only_the_traced_guarantee_has_is_no_coverage(monkeypatch):
    everywhere = Ratios([[]], None)
    monkeypatch.setattr("reductions.checks.violations.exceeding", lambda *_: everywhere)
    row = hm.verify(EDGE, reduction=CUT)["reduction-guarantee"].document()
    assert (row["verdict"], row["every_solution"]) == ("holds", 0)
    assert row["not_every_solution"] == {"the trace finds a fault that plain numbers do not": 1}


@pytest.mark.parametrize("price", [100, 10**9])
def test_a_constant_that_is_big_enough_only_for_small_weights(cli, price):
    source = (ROOT / "examples/max_cut.py").read_text()
    Path("r.py").write_text(
        source.replace("2 * sum(graph.weights, Fraction(0)) + 1", f"Fraction({price})")
    )
    fixed = replace(hm.load_reduction("r.py"), lift=None, extract=None, guarantee=None)
    found = hm.verify(reduction=fixed)["reduction-optimum"].tally.counterexample
    assert price // 10 < max(int(it[2]) for it in found["instance"]["edges"] if it[2:]) <= price + 1


def test_order_and_absent_prices_cannot_matter(cli):
    source = (ROOT / "examples/max_cut.py").read_text()
    zipped = "{v for (v, d), p in zip(degrees(graph).items(), outcome.prices.values()) if p > d}"
    old = "{v for v, degree in degrees(graph).items() if outcome.prices[v] > degree}"
    hm.write(EDGE, "g.json")
    hm.write(hm.Outcome({"b": 3}, {"edge 0": {"b": "2/3"}}), "o.json")
    for way_back in (old, zipped):
        Path("r.py").write_text(source.replace(old, way_back))
        back = cli("round", "g.json", "o.json", "--reduction", "r.py", "--json").json
        assert back["assignment"] == {"a": 0, "b": 1}


def test_a_buyer_who_may_be_absent_is_refuted():
    found = hm.verify(EDGE, reduction=wrong_if(lambda it: it.payments["edge 0"] is None))
    assert "KeyError" in found["reduction-extract"].note


def test_a_guarantee_that_says_nothing():
    nothing = hm.Graph("ab", [])
    seven = replace(CUT, guarantee=lambda ratio: 7 if ratio < 1 else 1)
    assert "no solution has more than 1" in hm.verify(nothing, reduction=seven).claims[-1].note
    for unseen in (lambda it: 7 if float(it) < 1 else 1, lambda it: 7 if float(it) > 0.9 else 0):
        found = hm.verify(nothing, reduction=replace(CUT, guarantee=unseen))
        assert "no solution has more than 1" in found.claims[-1].note
    found = hm.verify(reduction=replace(CUT, applies=lambda graph: not graph.edges))
    assert (found.ok, found["reduction-guarantee"].note) == (False, "every case was vacuous")


SETS = """import hardmarket as hm
def forward(graph):
    at = {{v: number for number, v in enumerate({there}(graph.vertices))}}
    clashes = {{(at[u], at[v]): 2 for u, v in {edges}(graph.edges)}}
    return {{(it, it): -1 for it in at.values()}} | clashes
def extract(graph, state):
    return {{v for number, v in enumerate({back}(graph.vertices)) if state[number]}}
reduction = hm.Reduction("r", forward, None, extract, problem="independent-set", target="qubo")
"""


@pytest.mark.parametrize(
    ("there", "back", "edges", "code"),
    [("set", "set", "list", 1), ("list", "set", "list", 1), ("list", "list", "set", 0)],
)
def test_the_order_of_a_set(cli, monkeypatch, there, back, edges, code):
    monkeypatch.setenv("PYTHONHASHSEED", "0")
    Path("r.py").write_text(SETS.format(there=there, back=back, edges=edges))
    hm.write(hm.Graph("abcd", [("a", "b"), ("a", "c"), ("a", "d")]), "g.json")
    run = cli("verify", "g.json", "--reduction", "r.py", "--json")
    assert run.code == code
    assert ("order of a set" in run.json["claims"][0]["note"]) == (there == "set")


def test_an_extract_that_never_ends_is_called_once(cli):
    source = (ROOT / "examples/max_cut.py").read_text()
    hang = "    open('calls', 'a').write('x')\n    while True: pass\n    return {v for v, degree"
    Path("r.py").write_text(source.replace("    return {v for v, degree", hang))
    run = cli("verify", "--reduction", "r.py", "--time-limit", 1, "--json")
    assert (run.code, Path("calls").read_text(), run.json["claims"][0]["cases"]) == (3, "x", 1)


@pytest.mark.parametrize(("lock", "runs"), [("0", "x"), ("threading.Lock()", "xxxxx")])
def test_the_file_runs_once_unless_it_cannot_travel(cli, lock, runs):
    Path("r.py").write_text(
        "import functools, threading, hardmarket as hm\n"
        "with open('runs', 'a') as file: file.write('x')\n"
        f"print('loading')\nLOCK = {lock}\n"
        "@functools.cache\n"
        "def same(it): return LOCK is None or eval('helper')(it)\n"
        "def helper(it): return it\n"
        "reduction = hm.Reduction('r', same, problem='sat', target='sat')"
    )
    hm.write(hm.Formula(1, [[1]]), "f.json")
    run = cli("verify", "f.json", "--reduction", "r.py")
    assert (run.code, run.err.count("loading"), Path("runs").read_text()) == (0, 1, runs)


def test_a_file_that_never_ends_loading(cli, monkeypatch):
    monkeypatch.setattr("reductions.usercode.containment._LOAD_SECONDS", 0)
    Path("r.py").write_text("while True:\n    try: pass\n    except Exception: pass")
    run = cli("verify", "--reduction", "r.py", "--time-limit", 0.2)
    assert (run.code, "did not end within 0.2 s" in run.err) == (2, True)


@pytest.mark.parametrize(
    ("file", "option"),
    [
        ("sound_reduction.py", "--problem max-cut"),
        ("max_cut.py", "--problem matching"),
        ("max_cut.py", "--target qubo"),
        ("own_problem.py", "--problem max-cut"),
    ],
)
def test_an_option_that_contradicts_the_file(cli, file, option):
    run = cli("verify", "--reduction", ROOT / "examples" / file, *option.split())
    assert (run.code, f"not {option.split()[1]}" in run.err.replace(" to ", " ")) == (2, True)


def test_a_file_that_names_no_problem_takes_the_options(cli):
    for name, code in (("max_cut", 0), ("sound_reduction", 2)):
        lines = (ROOT / f"examples/{name}.py").read_text().splitlines()
        Path("r.py").write_text("\n".join(it for it in lines if "problem=" not in it))
        hm.write(EDGE, "g.json")
        assert cli("verify", "g.json", "--reduction", "r.py", "--problem", "max-cut").code == code


@pytest.mark.parametrize("command", [("search",), ("score",)])
@pytest.mark.parametrize(
    ("body", "code", "words"),
    [("os._exit(0)", 1, "ended its process"), ("while True: pass", 3, "did not return within 1 s")],
)
def test_an_algorithm_is_contained(cli, command, body, code, words):
    Path("a.py").write_text(f"import os\ndef algorithm(market):\n    {body}\n")
    run = cli(*command, "--algorithm", "a.py", "--time-limit", 1, "--json")
    assert (run.code, run.json["ok"], words in json.dumps(run.json)) == (code, False, True)


def test_the_papers_extract_is_traced_as_shipped():
    found = hm.verify([hm.k4(), hm.prism()], reduction=hm.paper_reduction())
    assert (found.ok, found["reduction-guarantee"].tally.every_solution) == (True, 2)
    with pytest.raises(hm.InputError, match="only a feasible outcome"):
        hm.paper_reduction().extract(hm.k4(), hm.Outcome({"t0": 9}, {"s0": {"t0": 1}}))


def test_the_claim_on_algorithm_2_can_fail(monkeypatch):
    monkeypatch.setattr("reductions.claims.claim.CaseGroup.size", lambda *_: 1)
    settings = hm.Settings(phases=hm.PHASES[:3])
    assert hm.verify(claims="algorithm-2-every-outcome", settings=settings).failed
    monkeypatch.setattr("reductions.checks.every_solution._TRACED", 0)
    monkeypatch.setattr("reductions.problems.rmfup.hunt", lambda *_: [])
    assert hm.verify(claims="algorithm-2-every-outcome").claims[0].verdict == "undecided"
