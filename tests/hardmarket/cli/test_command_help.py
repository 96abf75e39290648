"""`--help`: nothing is cut short, options have headings, and the examples run."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
import typer.main

import hardmarket as hm
from hardmarket.cli.root import build
from instances.files import write


def tree():
    waiting = [((), typer.main.get_command(build()))]
    for words, command in waiting:
        waiting += [((*words, name), it) for name, it in getattr(command, "commands", {}).items()]
    return {" ".join(words): command for words, command in waiting}


TREE = tree()
COMMANDS = [words for words, it in TREE.items() if not hasattr(it, "commands")]

FILES = {
    "graph.json": "generate max-cut --size 4 -o graph.json",
    "market.json": "reduce graph.json --problem max-cut -o market.json",
    "outcome.json": "solve rmfup market.json -o outcome.json",
    "proof.json": "solve rmfup market.json --certificate proof.json",
    "fppe.json": "solve fppe market.json -o fppe.json",
    "triplets.json": "generate random --size 6 -o triplets.json",
    "online.json": "generate online --size 3 -o online.json",
    "concave.json": "generate concave-smooth --size 2 -o concave.json",
    "answer.json": "solve concave concave.json -o answer.json",
    "gadget.json": "synthesize max-cut -o gadget.json",
    "suite": "suite --market -o suite",
}


def squeezed(words):
    return "".join(words.split())


def provide(cli, words):
    """Make the files that a command reads, and those that they are made from."""
    for before, word in zip(["-o", *words], words, strict=False):
        if word in FILES and before not in ("-o", "--certificate") and not Path(word).exists():
            provide(cli, recipe := FILES[word].split())
            assert cli(*recipe).code == 0


@pytest.mark.parametrize("columns", ["60", "200"])
def test_no_text_is_cut_short(cli, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", columns)
    for words, command in TREE.items():
        run = cli(*words.split(), "--help")
        assert (run.code, run.out.startswith("Usage: hardmarket")) == (0, True)
        entries = [command, *command.params, *getattr(command, "commands", {}).values()]
        shown = [it for it in entries if not it.hidden]
        assert [it.name for it in shown if squeezed(it.help) not in squeezed(run.out)] == []


def test_the_options_of_verify_stand_under_headings(cli):
    sections = cli("verify", "--help").out.split("\n\n")
    heading = {
        flag: section.split(":")[0]
        for section in sections
        for flag in re.findall(r"^  (?:-\w, )?(--[\w-]+)", section, re.MULTILINE)
    }
    assert heading["--claim"] == "Options"
    assert heading["--json"] == heading["--junit"] == "Output"
    assert heading["--problem"].startswith("Which reduction")
    assert heading["--journal"] == "Long runs"
    assert heading["--sheet"] == "Reading the instance"


def test_the_instance_has_one_name(cli):
    others = {"prove", "synthesize", "census", "search", "generate", "suite", "score"}
    usages = {it: cli(*it.split(), "--help").out.split("\n\n")[0] for it in COMMANDS}
    assert {it for it, usage in usages.items() if "INSTANCE" not in usage} == others


@pytest.mark.parametrize("words", COMMANDS)
def test_the_examples_run(cli, root, few_cases, light, words):
    examples = re.findall(r"^  hardmarket (.*)$", cli(*words.split(), "--help").out, re.MULTILINE)
    assert examples
    shutil.copy(root / "examples/three_sat.py", "mine.py")
    Path("rule.py").write_text("def prices(market):\n    return dict.fromkeys(market.goods, 1)\n")
    Path("answers").mkdir()
    Path("answers/grade-1.json").write_text('{"prices": {}, "allocation": {}}')
    for example in examples:
        assert example.startswith(words)
        if "instance.json" in example:
            problem = hm.source_problem(words.split()[1])
            write(problem.to_json(list(problem.instances(0))[5]), "instance.json")
        provide(cli, arguments := shlex.split(example))
        run = cli(*arguments)
        assert run.code == 0, (example, run.err)
