import json
import shlex
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from instances.examples import example_1, k4
from instances.files import write


def test_the_pipeline_agrees_at_100_triplets(cli):
    assert cli("generate", "random", "--size", 100, "--seed", 7, "-o", "i.json").code == 0
    assert cli("reduce", "i.json", "-o", "m.json").code == 0
    best = cli("solve", "rmfup", "m.json", "--json")
    Path("o.json").write_text(best.out)
    rounded = cli("round", "i.json", "o.json", "--json").json
    matching = cli("solve", "matching", "i.json", "--json", "-o", "s.json").json
    assert best.json["status"] == matching["status"] == "optimal"
    assert len(rounded["selected"]) == matching["size"] == matching["bound"]
    assert Fraction(best.json["revenue"]) == Fraction(200 + matching["size"], 3)
    assert cli("check", "feasible", "m.json", "o.json").code == 0
    assert cli("check", "feasible", "i.json", "s.json").code == 0


def test_certificates_from_the_command_line(cli):
    write(k4(), "i.json")
    cli("reduce", "i.json", "-o", "m.json")
    cli("solve", "matching", "i.json", "--certificate", "ic.json", "--drat", "r")
    assert (
        cli("solve", "rmfup", "m.json", "--certificate", "mc.json", "--json").json["proof"]
        == "certificate"
    )
    assert "size 1" in cli("check", "certificate", "i.json", "ic.json").out
    assert "is 3" in cli("check", "certificate", "m.json", "mc.json").out
    assert cli("check", "certificate", "m.json", "ic.json").code == 1
    assert cli("check", "certificate", "m.json", "m.json").code == 2
    assert Path("r.cnf").exists()
    assert Path("r.drat").read_text().endswith("0\n")


def test_a_time_limit_is_exit_3_and_writes_no_certificate(cli):
    cli("generate", "random", "--size", 600, "--seed", 1, "--market", "-o", "m.json")
    run = cli("solve", "rmfup", "m.json", "--time-limit", 0, "--certificate", "c.json", "--json")
    assert (run.code, run.json["status"], run.json["proof"]) == (3, "feasible", None)
    assert not Path("c.json").exists()


@pytest.mark.parametrize("problem", ["rmfup", "rmvup", "fppe", "concave"])
def test_a_solve_writes_nothing_over_its_input_or_its_other_file(cli, problem):
    write(example_1(), "m.json")
    before = Path("m.json").read_bytes()
    assert cli("solve", problem, "m.json", "-o", "m.json").code == 2
    assert cli("solve", problem, "m.json", "-o", "x.json", "--certificate", "x.json").code == 2
    assert [it.read_bytes() for it in Path().iterdir()] == [before]


def test_a_failed_check_gives_both_sides(cli):
    write(example_1(), "m.json")
    Path("o.json").write_text('{"prices": {"g": 7}, "allocation": {"ann": {"g": 1}}}')
    run = cli("check", "feasible", "m.json", "o.json", "--json")
    (violation,) = run.json["violations"]
    assert (run.code, run.json["ok"]) == (1, False)
    assert [violation[key] for key in ("condition", "buyer", "left", "right")] == [
        "budget",
        "ann",
        "7",
        "6",
    ]
    assert cli("check", "feasible", "m.json", "o.json", "--tolerance", "1").code == 0
    assert cli("check", "feasible", "m.json", "o.json", "--tolerance", "-1").code == 2


def test_an_infeasible_outcome_is_not_rounded(cli):
    write(k4(), "i.json")
    Path("o.json").write_text('{"prices": {"t0": 1}, "allocation": {"s0": {"t0": 1}}}')
    run = cli("round", "i.json", "o.json")
    assert (run.code, run.out) == (1, "")
    assert "buyer s0 spends 1 of a budget of 2/3" in run.err


def test_a_failure_is_saved_and_replays(cli):
    run = cli("verify", "--claim", "rmfup-formula", "--gadget", "element_value=1/3", "--json")
    found = run.json["claims"][0]["counterexample"]
    assert run.code == 1
    assert len(json.loads(Path(found["file"]).read_text())["triplets"]) <= 4
    again = cli(*shlex.split(found["replay"])[1:], "--json")
    assert (again.code, again.json["claims"][0]["verdict"]) == (1, "refuted")


def market(**changes):
    buyer = {"name": "ann", "budget": 1, "values": {"g": 1}} | changes
    return json.dumps({"goods": ["g"], "buyers": [buyer]})


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (market(budget=-1), ["ann", "budget", "negative"]),
        (market(budget=float("nan")), ["ann", "budget", "finite"]),
        (market(values={"g": "inf"}), ["ann", "'g'", "finite"]),
        (market(values={"g": "1/0"}), ["ann", "zero"]),
        (market(values={"g": True}), ["ann", "number"]),
        (market(values={"h": 0}), ["ann", "unknown good 'h'"]),
        (market(name=None), ["buyers[0]", "name"]),
        (market().replace('"g": 1', '"g": 1, "g": 2'), ["buyers[0].values", "twice"]),
        ('{"goods": ["g", "g"], "buyers": []}', ["'g'", "twice"]),
        ('{"triplets": [[1, 2, 3], [1, 2]]}', ["triplets[1]", "three"]),
        ('{"triplets": [[1, 2, 3], [1, 2, 3]]}', ["triplets[1]", "repeats"]),
        ('{"format": "matching", "version": 2, "triplets": []}', ["version 2"]),
        ('{"triplets": [', ["line 1"]),
        (None, ["No such file"]),
    ],
)
def test_bad_input_is_one_line_with_file_place_and_cause(cli, content, words):
    if content is not None:
        Path("bad.json").write_text(content)
    run = cli("verify", "bad.json")
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert all(word in run.err for word in ["bad.json", *words]), run.err


def test_help_and_check_load_no_solver(tmp_path):
    write(example_1(), tmp_path / "m.json")
    (tmp_path / "o.json").write_text('{"prices": {}, "allocation": {}}')
    script = (
        "import sys; from hardmarket.cli.main import run\n"
        "codes = run(['--help']), run(['check', 'feasible', 'm.json', 'o.json'])\n"
        "print(codes, {'numpy', 'pysat', 'pulp', 'highspy', 'networkx'} & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert output.splitlines()[-1] == "(0, 0) set()"
