"""What programs written against a release rely on. Things may be added, and never taken away.

A `surface.json` is what `surface()` gave at a release, the other files were written or shipped by
it, and the journals were cut off after a few shards. None is ever edited; a release adds a folder.
"""

import inspect
import json
import re
import runpy
import shutil
import subprocess
import sys
from dataclasses import fields, is_dataclass
from enum import Enum
from pathlib import Path

import pytest
import typer.main

import hardmarket
from hardmarket import strategies, testing
from hardmarket.cli.root import build
from hardmarket.runs.campaign.journal import Journal
from instances import examples

ROOT = Path(__file__).parents[1]
V1, RELEASED = ROOT / "tests/fixtures/v1", ROOT / "tests/fixtures/released"
R2, R3 = RELEASED / "2", RELEASED / "3"
SURFACES = [json.loads(it.read_text()) for it in sorted(RELEASED.rglob("surface.json"))]

COMMANDS = (
    "generate --list",
    "generate planted --size 10",
    "reduce V1/matching.json",
    "round V1/matching.json V1/outcome.json",
    "solve matching V1/matching.json",
    "solve rmfup V1/market.json",
    "solve fppe V1/market.json",
    "solve rmvup V1/market.json",
    "solve online V1/online-market.json",
    "solve concave V1/concave-market.json",
    "check feasible V1/market.json V1/outcome.json",
    "check fppe V1/market.json V1/fppe.json",
    "check feasible V1/market.json ROOT/tests/fixtures/released/oversold.json",
    "search fppe/rmfup --time-limit 1",
    "check concave V1/concave-market.json V1/concave-answer.json",
    "check certificate V1/market.json V1/rmfup-certificate.json",
    "verify --list",
    "verify V1/matching.json",
    "verify V1/market.json",
    "verify V1/online-market.json",
    "verify V1/concave-market.json",
    "verify V1/counterexample.json --reduction ROOT/examples/broken_reduction.py",
    "verify --claim misprint-figure-2 --save saved",
    "census --max-triplets 4 --workers 1",
    "suite",
    "draw V1/matching.json",
    "export V1/matching.json --to lp -o program.lp",
    "prove R2/gadget.json",
    "prove R2/false-gadget.json",
    "prove R2/table-gadget.json",
    "synthesize max-cut",
    "approximate V1/market.json",
    "check certificate V1/market.json R2/bound-certificate.json",
    "solve max-cut R2/graph.json",
    "solve independent-set R2/path.json",
    "solve max-3lin R2/xor.json",
    "check feasible R2/xor.json R2/solution.json --problem max-3lin",
    "reduce R2/constraints.json --gadget R2/table-gadget.json",
    "reduce R2/graph.json --problem max-cut",
    "round R2/graph.json R2/outcome.json --problem max-cut",
    "verify R2/graph.json --problem max-cut",
    "verify R2/counterexample.json --gadget R2/false-gadget.json",
    "solve sat R3/formula.json",
    "solve max-sat R3/weighted-formula.json",
    "solve knapsack R3/items.json",
    "solve set-cover R3/sets.json",
    "solve qubo R3/qubo.json",
    "solve mip R3/mip.json",
    "solve tsp R2/graph.json",
    "reduce R3/formula.json --problem sat --target independent-set",
    "round R3/formula.json R3/chosen.json --problem sat --target independent-set",
    "verify R3/formula.json --problem sat --target nae-sat",
    "verify R2/graph.json --problem max-cut --target qubo",
    "verify R3/counterexample.json --reduction ROOT/tests/mistakes.py:wrong_colours",
)
BY_NAME = {"prices", "allocation", "payments", "multipliers", "values", "weights", "optima"}
BY_NAME |= {"assignment", "owners", "reads", "beta", "state"}


def parameters(function):
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    simple = (int, float, str, type(None))
    return [
        [it.name, it.kind.name, repr(it.default) if isinstance(it.default, simple) else "…"]
        if it.default is not it.empty
        else [it.name, it.kind.name]
        for it in found
    ]


def python_surface():
    public = {name: getattr(hardmarket, name) for name in hardmarket.__all__}
    for module in (strategies, testing):
        public |= {f"{module.__name__}.{name}": getattr(module, name) for name in module.__all__}
    for name in ("example_1", "figure_1", "figure_3", "k4", "prism"):
        public[f"instances.examples.{name}"] = getattr(examples, name)
    found = {}
    for name, thing in public.items():
        is_enum = isinstance(thing, type) and issubclass(thing, Enum)
        found[name] = parameters(thing) if callable(thing) and not is_enum else []
        if is_enum:
            found |= {f"{name}.{it.name}={it.value}": [] for it in thing}
        elif isinstance(thing, type) and not issubclass(thing, Exception):
            if is_dataclass(thing):
                found |= {f"{name}.{it.name}": [] for it in fields(thing)}
            for key, member in inspect.getmembers(thing):
                if not key.startswith("_"):
                    found[f"{name}.{key}"] = parameters(member) if inspect.isroutine(member) else []
    return found


def command_surface():
    waiting, found = [("hardmarket", typer.main.get_command(build()))], {}
    for words, command in waiting:
        flags = [flag for it in command.params for flag in it.opts + it.secondary_opts]
        found[words] = sorted(flag for flag in flags if flag.startswith("-"))
        waiting += [(f"{words} {key}", it) for key, it in getattr(command, "commands", {}).items()]
    return found


def field_paths(node, path=""):
    if isinstance(node, list):
        return {found for item in node for found in field_paths(item, f"{path}[]")}
    if not isinstance(node, dict) or path.rpartition(".")[2] in BY_NAME:
        return {path}
    return {path}.union(*(field_paths(item, f"{path}.{key}") for key, item in node.items()))


def printed(cli, command):
    folders = {"V1": V1, "R2": R2, "R3": R3, "ROOT": ROOT}
    words = (
        re.sub(r"^(V1|R2|R3|ROOT)", lambda found: str(folders[found[0]]), it)
        for it in command.split()
    )
    return cli(*words, "--json").json


def names(cli):
    own = "--reduction ROOT/examples/sound_reduction.py"
    return {
        "claims": [row["id"] for row in printed(cli, "verify --list")["claims"]],
        "own claims": [row["id"] for row in printed(cli, f"verify --list {own}")["claims"]],
        "families": [row["name"] for row in printed(cli, "generate --list")["families"]],
    }


def surface(cli):
    return {
        "python": python_surface(),
        "flags": command_surface(),
        "json": {command: sorted(field_paths(printed(cli, command))) for command in COMMANDS},
        "names": names(cli),
    }


@pytest.fixture(params=SURFACES)
def released(request):
    return request.param


def accepts_every_old_call(old, new):
    by_name = {it[0]: it for it in new}
    placed = [[it for it in side if it[1].startswith("POSITIONAL")] for side in (old, new)]
    added = [it for it in new if it[0] not in {name for name, *_ in old}]
    return (
        [it[0] for it in placed[0]] == [it[0] for it in placed[1][: len(placed[0])]]
        and all(it[0] in by_name and it[2:] in ([], by_name[it[0]][2:]) for it in old)
        and all(len(it) == 3 or it[1].startswith("VAR") for it in added)
    )


def test_a_changed_signature_is_noticed():
    old = parameters(lambda a, b=1, *, c=2: 0)
    assert accepts_every_old_call(old, parameters(lambda a, b=1, c=2, d=3: 0))
    for new in (
        lambda b, a=1, *, c=2: 0,
        lambda a, b=2, *, c=2: 0,
        lambda a, *, b=1, c=2: 0,
        lambda a, b=1: 0,
        lambda a, b=1, *, c=2, d: 0,
    ):
        assert not accepts_every_old_call(old, parameters(new))


def test_names_and_signatures_stay(released):
    now = python_surface()
    assert released["python"].keys() - now.keys() == set()
    changed = [
        k for k, old in released["python"].items() if not accepts_every_old_call(old, now[k])
    ]
    assert changed == []


def test_commands_and_flags_stay(released):
    now = command_surface()
    for command, flags in released["flags"].items():
        assert set(flags) <= set(now[command]), command


@pytest.mark.parametrize("command", COMMANDS)
def test_json_fields_stay(cli, command):
    released = {path for it in SURFACES for path in it["json"].get(command, ())}
    assert released
    assert released - field_paths(printed(cli, command)) == set()


def test_stored_files_keep_their_meaning(cli):
    assert printed(cli, "prove R2/gadget.json")["threshold"] == "84/85"
    assert printed(cli, "check certificate V1/market.json R2/bound-certificate.json")["ok"]
    assert printed(cli, "check feasible R2/xor.json R2/solution.json --problem max-3lin")["ok"]
    # The graph is a triangle with the weights 1, 1 and 3/2.
    assert printed(cli, "round R2/graph.json R2/outcome.json --problem max-cut")["value"] == "5/2"


@pytest.mark.parametrize(
    ("problem", "file", "value"),
    [
        ("sat", "formula", "1"),
        ("max-sat", "weighted-formula", "1/2"),
        ("knapsack", "items", "5/2"),
        ("set-cover", "sets", "2"),
        ("qubo", "qubo", "-3/2"),
        ("mip", "mip", "17/2"),
    ],
)
def test_the_third_releases_instances_keep_their_optima(cli, problem, file, value):
    assert printed(cli, f"solve {problem} R3/{file}.json")["value"] == value


def test_claims_and_families_keep_their_names(cli, released):
    for kind, now in names(cli).items():
        assert set(released["names"][kind]) - set(now) == set()


def test_the_checker_runs_alone():
    files = [V1 / "market.json", V1 / "rmfup-certificate.json"]
    run = subprocess.run([sys.executable, "-m", "checkers", *files], capture_output=True, cwd=ROOT)
    assert (run.returncode, run.stdout.strip()) == (0, b"ok")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("journal", "arguments"),
    [
        ("verify", []),
        ("verify-files", ["matching.json", "market.json", "online-market.json"]),
    ],
)
def test_a_half_finished_journal_is_resumed(cli, journal, arguments):
    shutil.copytree(V1, ".", dirs_exist_ok=True)
    begun = (RELEASED / f"{journal}.journal").read_bytes()
    Path("journal").write_bytes(begun)
    run = cli("verify", *arguments, "--journal", "journal", "--json")
    assert (run.code, run.json["ok"], Path("counterexamples").exists()) == (0, True, False)
    if not arguments:  # the whole paper, which is too slow to run a second time
        verdicts = {row["id"]: row["verdict"] for row in run.json["claims"]}
        for statement in [f"{kind}-{n}" for kind in ("theorem", "lemma") for n in range(1, 9)]:
            assert any(name.startswith(statement) for name in verdicts), statement
        assert all(verdicts[name] == "refuted" for name in verdicts if name.startswith("misprint"))
    finished = Path("journal").read_bytes()
    shards = [json.loads(line)["shard"] for line in finished.splitlines()[1:]]
    assert finished.startswith(begun)
    assert sorted(shards) == list(range(len(shards)))
    assert len(shards) >= json.loads(begun.splitlines()[0])["shards"] > begun.count(b"\n") - 1


@pytest.mark.parametrize(
    ("journal", "arguments"),
    [
        ("verify-gadget", ["--gadget", "2/3,2,4/3,4/3", "--claim", "lemma-2"]),
        ("2/matching", ["--problem", "matching"]),
        ("2/max-cut", ["--problem", "max-cut"]),
        ("2/max-3lin", ["--problem", "max-3lin"]),
        ("2/independent-set", ["--problem", "independent-set"]),
        ("4/paper", []),
        ("4/max-cut", ["--problem", "max-cut"]),
        ("4/max-cut-to-qubo", ["--problem", "max-cut", "--target", "qubo"]),
        ("4/sat-to-nae-sat", ["--problem", "sat", "--target", "nae-sat"]),
    ],
)
def test_a_long_journal_goes_on_where_it_stopped(cli, monkeypatch, journal, arguments):
    recorded = []

    def interrupt(journal, shard, result):
        recorded.append(shard)
        raise KeyboardInterrupt

    monkeypatch.setattr(Journal, "record", interrupt)
    shutil.copy(RELEASED / f"{journal}.journal", "journal")
    lines = Path("journal").read_bytes().splitlines()[1:]
    missing = set(range(len(lines) + 1)) - {json.loads(line)["shard"] for line in lines}
    run = cli("verify", *arguments, "--journal", "journal", "--workers", 1)
    assert (run.code, recorded) == (130, [min(missing)])
    assert min(missing) > 0


COPIED = sorted(it.relative_to(RELEASED).as_posix() for it in RELEASED.rglob("*.py"))
"""The examples and textbook reductions of each release, which users copy."""


@pytest.mark.parametrize("name", COPIED)
def test_a_users_copy_of_a_shipped_file_keeps_working(few_cases, name):
    defined = runpy.run_path(str(RELEASED / name))
    if "reduction" in defined:
        found = hardmarket.verify(reduction=defined["reduction"])
        assert (found.decided, found.failed) == (True, "broken" in name)
    elif "test_the_encoding" in defined:
        defined["test_the_encoding"]()
    else:
        assert any(map(callable, defined.values()))


def test_a_subclass_of_problem_has_every_released_member():
    class Side(hardmarket.Problem):
        kind = hardmarket.Graph

        def choices(self, graph):
            return dict.fromkeys(graph.vertices, (0, 1))

        def check(self, graph, side):
            return True

        def value(self, graph, side):
            return side["a"]

    problem, graph, best = Side(), hardmarket.Graph("a", []), {"a": 1}
    assert problem.solve_case(graph, None).answer == best
    assert problem.listing(graph, 1, 5, 10) == ([best], True)
    assert problem.some_solutions(graph) == [{"a": 0}, best]
    assert problem.adopted(graph, {"a"})[0] == problem.handed(graph, best) == best
    assert problem.solution_from(graph, problem.solution_json(graph, best)) == best
    assert problem.concluded(graph, None, hardmarket.Proof.SOLVER).status == "infeasible"
    assert (problem.combinations(graph), problem.number(2), problem.tolerance(graph, 1)) == (
        2,
        2,
        0,
    )
    assert (problem.wanted(graph, 1), problem.worth("1")) == ("solution of value 1", "has value 1")
    assert (problem.shown(best), problem.traceable(graph), problem.densest()) == (
        "{a: 1}",
        None,
        [],
    )
    assert problem.instance_kind.size(graph) == len(
        problem.stages(0, False)["smallest"][1].vertices
    )
    flags = (problem.always_solvable, problem.approximated, problem.has_margin, problem.is_decision)
    assert flags == (False,) * 4
    assert hardmarket.source_problem("rmfup").approximated
