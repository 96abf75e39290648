import csv
from fractions import Fraction
from pathlib import Path

import pytest

from instances import examples
from instances.errors import InputError
from instances.files import read_outcome, write
from instances.outcome import Outcome


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


@pytest.mark.parametrize("name", ["=1+1", "+1", "-x", "@SUM(A1)", "\t1", " =1", "'=1"])
def test_a_name_stays_text(tmp_path, name):
    outcome = Outcome({name: 6}, {name: {name: "1/3"}})
    write(outcome, tmp_path / "o.CSV")
    (row,) = rows_of(tmp_path / "o.CSV")
    assert row["buyer"] == row["good"] == "'" + name
    assert (row["share"], row["payment"], row["share_decimal"]) == ("1/3", "2", "0." + "3" * 15)
    assert read_outcome(tmp_path / "o.CSV") == outcome


@pytest.mark.parametrize("mark", ";|\t\n\r")
@pytest.mark.parametrize("name", ["{}=1", "x{}=1{}@a", 'x{} "+1', "x{}'-1", "'{}'", "x{}y"])
def test_a_name_stays_text_whatever_parts_the_cells(tmp_path, mark, name):
    name = name.format(mark, mark)
    write(outcome := Outcome({name: 6}, {name: {name: 1}}), tmp_path / "o.csv")
    cells = (tmp_path / "o.csv").read_bytes().decode().split(mark)
    assert not any(it.lstrip('" ').startswith(tuple("=+-@")) for it in cells)
    assert read_outcome(tmp_path / "o.csv") == outcome


def test_check_reads_what_solve_writes(cli):
    write(examples.example_1(), "m.json")
    for problem, check, revenue in [("fppe", "fppe", 6), ("rmvup", "feasible", Fraction(38, 5))]:
        assert cli("solve", problem, "m.json", "-o", "o.csv").code == 0
        assert sum(Fraction(row["payment"] or 0) for row in rows_of("o.csv")) == revenue
        assert cli("check", check, "m.json", "o.csv").code == 0


def test_an_online_run_has_a_round_column(cli):
    write(examples.figure_3(), "m.json")
    assert cli("solve", "online", "m.json", "-o", "o.csv").code == 0
    prices = {(row["round"], row["good"]): row["price"] for row in rows_of("o.csv") if row["good"]}
    assert [prices[at, good] for at in "12" for good in ("car", "bicycle")] == [
        "2",
        "1/4",
        "2",
        "4",
    ]


def test_only_outcomes_become_csv_and_the_result_is_still_shown(cli):
    write(examples.k4(), "k4.json")
    run = cli("solve", "matching", "k4.json", "-o", "o.csv")
    assert (run.code, "size 1" in run.out, Path("o.csv").exists()) == (2, True, False)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("ann,g,1,6,5", "line 2: the payment is not"),
        ("ann,g,1/2,6,3\nbob,g,1/2,4,2", "line 3: 'g' has two prices"),
        ("ann,g,1/2,6,3\nann,g,1/2,6,3", "two rows"),
        (",g,1,6,6", "both a buyer and a good"),
        ("ann,g,1,6", "4 cells"),
    ],
)
def test_an_edited_outcome_must_agree_with_itself(tmp_path, rows, cause):
    (tmp_path / "o.csv").write_text("buyer,good,share,price,payment\n" + rows)
    with pytest.raises(InputError, match=cause):
        read_outcome(tmp_path / "o.csv")
