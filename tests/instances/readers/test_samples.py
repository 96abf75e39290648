"""Each sample file gives its known result through the command line."""

import io
import subprocess
import sys
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parent / "samples"
MARKETS = ["wide.csv", "wide-excel-de.csv", "wide-unicode.txt", "long.csv", "long-bids.csv"]


@pytest.mark.parametrize("name", MARKETS)
@pytest.mark.parametrize(
    ("problem", "revenue"), [("fppe", "9/4"), ("rmfup", "3"), ("rmvup", "15/4")]
)
def test_markets(cli, name, problem, revenue):
    run = cli("solve", problem, SAMPLES / name, "--json")
    assert (run.code, run.json["revenue"]) == (0, revenue)


@pytest.mark.parametrize("command", [("solve", "fppe"), ("verify",)])
def test_matrix_needs_a_budget(cli, command):
    run = cli(*command, SAMPLES / "matrix.csv")
    assert run.code == 2
    assert "--budget" in run.err


def test_matrix_with_a_budget(cli):
    run = cli("solve", "fppe", SAMPLES / "matrix.csv", "--budget", 2, "--json")
    assert run.json["revenue"] == "9/4"
    assert list(run.json["prices"]) == ["electric car", "e-bicycle"]


def test_two_budgets(cli):
    run = cli("solve", "fppe", SAMPLES / "bad-two-budgets.csv")
    assert run.code == 2
    assert all(part in run.err for part in ("'ann'", "line 2", "line 3"))


@pytest.mark.parametrize(
    ("name", "size"), [("k4.3dm", 1), ("k4.csv", 1), ("prism.edges", 2), ("cube.g6", 4)]
)
def test_matchings(cli, name, size):
    run = cli("solve", "matching", SAMPLES / name, "--json")
    assert (run.code, run.json["size"], run.err.count("\n")) == (0, size, 1)


def test_petersen(cli):
    run = cli("solve", "matching", SAMPLES / "petersen.g6")
    assert run.code == 2
    assert "no 3-edge-colouring" in run.err


def test_a_guessed_code_page_is_reported(cli):
    run = cli("solve", "fppe", SAMPLES / "wide-excel-de.csv", "--json")
    assert "Zoë" in run.json["multipliers"]
    assert "cp1252" in run.err
    run = cli("solve", "fppe", SAMPLES / "wide-excel-de.csv", "--encoding", "cp1252")
    assert "note:" not in run.err


def test_standard_input(cli, monkeypatch):
    content = (SAMPLES / "wide-unicode.txt").read_bytes()
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert cli("solve", "fppe", "-", "--json").json["revenue"] == "9/4"


def test_verify_takes_several_graphs(cli):
    Path("two.g6").write_text("C~\n" + (SAMPLES / "cube.g6").read_text())
    run = cli("verify", "two.g6", "--json")
    assert (run.code, len(run.json["instances"])) == (0, 2)
    assert "2 graphs" in cli("solve", "matching", "two.g6").err


def test_verify_checks_the_rest_but_fails_if_a_graph_is_refused(cli):
    Path("two.g6").write_text((SAMPLES / "petersen.g6").read_text() + "C~\n")
    run = cli("verify", "two.g6", "--json")
    assert (run.code, len(run.json["instances"])) == (2, 1)
    assert "line 1: the graph has no 3-edge-colouring" in run.err


def test_json_and_csv_need_no_library(tmp_path):
    (tmp_path / "m.json").write_bytes('{"triplets": [["é", 1, 2]]}'.encode("utf-16"))
    program = (
        "import sys; before = set(sys.modules); from instances.files import read_instance;"
        "[read_instance(path) for path in sys.argv[1:]];"
        "print(*{name.split('.')[0] for name in set(sys.modules) - before}"
        " - sys.stdlib_module_names)"
    )
    paths = [tmp_path / "m.json", SAMPLES / "wide-excel-de.csv"]
    run = subprocess.run([sys.executable, "-c", program, *paths], capture_output=True, text=True)
    assert run.stdout.split() == ["instances"]
