import json
import re
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

import hardmarket as hm
from hardmarket.catalogue import all_claims
from hardmarket.reports import terminal
from hardmarket.runs.results import Tally

STORY = {"message": "a reason", "instance": json.loads('{"triplets": [[0, 0, 0]]}')}
TALLIES = {
    "holds": Tally(cases=9, non_vacuous=9, least_slack=Fraction(1234, 5677)),
    "refuted": Tally(cases=1, non_vacuous=1, refuted=1, counterexample=STORY),
    "not-applicable": Tally(not_applicable=1, note="cited"),
}


@pytest.fixture
def shown(capsys, monkeypatch):
    """The lines of a whole run on a terminal of 80 columns, with these verdicts changed."""

    def show(verbose=False, tty=True, **verdicts):
        rows = [
            hm.ClaimResult(it.id, it.statement, it.expected, TALLIES[it.expected], kind=it.kind)
            for it in all_claims()
            if it.sources
        ]
        wrong = {key.replace("_", "-"): TALLIES[it] for key, it in verdicts.items()}
        rows = tuple(replace(it, tally=wrong.get(it.id, it.tally)) for it in rows)
        monkeypatch.setattr(sys.stdout, "isatty", lambda: tty)
        terminal.show(hm.Verification(rows, (), hm.Settings()), verbose)
        return capsys.readouterr().out.splitlines()

    for name, value in (("COLUMNS", "80"), ("TERM", "xterm"), ("NO_COLOR", "")):
        monkeypatch.setenv(name, value)
    return show


def bare(lines):
    return [re.sub(r"\x1b\[\d+m", "", line) for line in lines]


def test_the_paper_fits_one_screen_with_the_verdict_first(shown):
    lines = shown()
    assert len(lines) <= 22
    assert max(map(len, bare(lines))) <= 80
    assert lines[0].startswith("\x1b[32mNo counterexample to what should hold.")
    assert re.search(
        r"claims: 4 proved, \d+ tested, 1 assumed, \d+ misprinted", " ".join(bare(lines))
    )
    assert "refuted" not in " ".join(lines)


def test_no_colour_in_a_pipe_or_under_no_color(shown, monkeypatch):
    assert "\x1b" not in "".join(shown(tty=False))
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in "".join(shown())


def test_the_unexpected_is_shown_in_full(shown):
    lines = bare(shown(gadget_max_3lin="refuted", misprint_figure_2="holds"))
    whole = "\n".join(lines)
    assert lines[0].startswith("Refuted: ")
    assert all(
        it in whole
        for it in ("gadget-max-3lin", "misprint-figure-2", "a reason", "3 proved", "2 failed")
    )
    assert "What we add" not in whole


def test_verbose_has_every_row_and_splits_no_cell(shown):
    lines = bare(shown(verbose=True))
    assert max(map(len, lines)) <= 80
    rows = {line.split()[0]: line.split()[1:] for line in lines if line}
    assert rows["gadget-max-3lin"][:3] == ["holds", "proved", "9"]
    assert all(it.id in rows for it in all_claims() if it.sources)


@pytest.mark.parametrize("problem", ["fppe", "rmvup", "rmfup"])
def test_solve_ends_on_its_summary_and_cuts_tables_short(cli, monkeypatch, problem):
    monkeypatch.setenv("COLUMNS", "80")
    hm.write(hm.generate("dense", 20), "market.json")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    lines = cli("solve", problem, "market.json").out.splitlines()
    assert lines[-1].startswith("revenue")
    assert len(lines) < 40
    assert not any(line.startswith(" ") for line in lines)
