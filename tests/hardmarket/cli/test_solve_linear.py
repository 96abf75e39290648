from pathlib import Path

import pytest

from instances.examples import example_1, figure_3
from instances.files import read_document, write


@pytest.fixture(autouse=True)
def _files(cli):
    write(example_1(), "market.json")
    write(figure_3(), "online.json")


def test_fppe_is_read_back_by_check(cli):
    answer = cli("solve", "fppe", "market.json", "--json", "-o", "fppe.json").json
    assert (answer["status"], answer["revenue"], answer["prices"]) == ("optimal", "6", {"g": "6"})
    assert answer["multipliers"] == {"ann": "3/5", "bob": "1"}
    assert cli("check", "fppe", "market.json", "fppe.json").code == 0
    assert "3/5 (0.6)" in cli("solve", "fppe", "market.json").out


def test_rmvup_is_read_back_by_check(cli):
    run = cli("solve", "rmvup", "market.json", "-o", "best.json", "--certificate", "proof.json")
    assert "revenue 38/5" in run.out
    assert read_document("best.json")["payments"] == {"ann": {"g": "6"}, "bob": {"g": "8/5"}}
    assert cli("check", "feasible", "market.json", "best.json").code == 0
    assert cli("check", "certificate", "market.json", "proof.json").code == 0
    write(read_document("proof.json") | {"revenue": "8"}, "proof.json")
    assert cli("check", "certificate", "market.json", "proof.json").code == 1


def test_online(cli):
    flags = ("--intermediate", "--certificate", "proof.json")
    answer = cli("solve", "online", "online.json", "--json", *flags).json
    assert [answer[key] for key in ("revenue", "offline_revenue")] == ["33/4", "39/4"]
    assert [it["prices"]["bicycle"] for it in answer["rounds"]] == ["1/4", "4"]
    assert answer["rounds"][0]["remaining"] == {"1": "0", "2": "23/4"}
    assert len(answer["intermediate"]) == 2
    assert cli("check", "certificate", "online.json", "proof.json").code == 0
    assert "ratio 11/13" in cli("solve", "online", "online.json", *flags).out


def test_verify_prints_the_three_revenues(cli):
    run = cli("verify", "market.json", "--json")
    assert run.code == 0
    assert [run.json["instances"][0][key] for key in ("fppe", "rmfup", "rmvup")] == [
        "6",
        "6",
        "38/5",
    ]
    assert "38/5" in cli("verify", "market.json").out


@pytest.mark.parametrize(
    ("problem", "file"),
    [("fppe", "market.json"), ("rmvup", "market.json"), ("online", "online.json")],
)
def test_time_limit_and_method(cli, problem, file):
    run = cli("solve", problem, file, "--time-limit", 0, "-o", "answer.json")
    assert (run.code, Path("answer.json").exists()) == (3, False)
    run = cli("solve", problem, file, "--method", "guess")
    assert run.code == 2
    assert "method" in run.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("fppe", "online.json"), "expected a market"),
        (("online", "market.json"), "expected an online market"),
        (("fppe", "market.json", "--certificate", "proof.json"), "its own proof"),
        (("rmvup", "market.json", "--certificate", "a", "-o", "a"), "cannot hold both"),
        (("online", "online.json", "--certificate", "-", "--json"), "cannot hold both"),
    ],
)
def test_usage_errors(cli, arguments, message):
    run = cli("solve", *arguments)
    assert (run.code, run.out) == (2, "")
    assert message in run.err
