"""Exports as the real solvers read them, and their answers as they really write them."""

import json
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path

import pytest

from exact.highs import new_highs
from exact.rmfup.solve import solve_rmfup
from hardmarket.benchmarking.scoring import score
from hardmarket.benchmarking.suite import read_suite, write_suite
from instances.files import read_market, write
from instances.market import Buyer, Market

SAMPLES = Path(__file__).parent / "samples"
GRADE = read_suite()[0]
SCIP = """
import sys, pyscipopt
model = pyscipopt.Model()
model.readProblem(sys.argv[1])
model.optimize()
model.writeBestSol(sys.argv[2])
"""


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(program, *arguments):
    if shutil.which(program) is None:
        pytest.skip(f"{program} is not installed")
    return subprocess.run([program, *arguments], capture_output=True, text=True, timeout=60).stdout


def solve(solver, model):
    """Have the solver write grade-1.sol, and return the text."""
    if solver == "scip":
        if find_spec("pyscipopt") is None:
            pytest.skip("pyscipopt is not installed")
        run(sys.executable, "-c", SCIP, model, "grade-1.sol")
    elif solver == "cbc":
        run("cbc", model, "cuts", "off", "solve", "solution", "grade-1.sol")
    else:
        kind = "--lp" if model.endswith(".lp") else "--freemps"
        run("glpsol", kind, model, *solver.split()[1:], "grade-1.sol")
    return Path("grade-1.sol").read_text()


def exported(to, market=False):
    return write_suite([GRADE], ".", to, market=market)[1]


def scored(content=None, tolerance=0):
    if content is not None:
        Path("grade-1.sol").write_text(content)
    (row,) = score([GRADE], ".", tolerance).scores
    return row


def optimum_found(cli, solver, file, to):
    model = f"model.{to[:3]}"
    export = cli("export", file, "--to", to, "-o", model, "--json")
    report = solve(solver, model)
    objective = Fraction(re.search(r"(?:total =|objective value:?) +(\S+)", report)[1])
    return objective / Fraction(export.json["scale"]) * (1 if to == "lp" else -1), export.err


@pytest.mark.parametrize("to", ["lp", "mps-min"])
@pytest.mark.parametrize("solver", ["glpsol -o", "cbc", "scip"])
class TestOptima:
    @pytest.mark.parametrize("unit", [1, 10**9, Fraction(1, 10**9)])
    def test_nine_decimals_in_any_unit(self, cli, solver, to, unit):
        market = read_market(SAMPLES / "nine-decimals.json")
        optimum = solve_rmfup(market, "enumeration").revenue
        assert round(float(optimum), 2) == 139.50
        buyers = [
            Buyer(it.name, it.budget * unit, {good: v * unit for good, v in it.values.items()})
            for it in market.buyers
        ]
        write(Market(market.goods, buyers), "market.json")
        found, warning = optimum_found(cli, solver, "market.json", to)
        assert float(found / unit) == pytest.approx(float(optimum))
        assert "safe range" in warning

    def test_no_money(self, cli, solver, to):
        assert optimum_found(cli, solver, SAMPLES / "no-money.json", to) == (0, "")


@pytest.mark.parametrize("to", ["lp", "mps-min"])
def test_glpk_reads_a_market_with_no_bids(cli, to):
    Path("market.json").write_text(json.dumps({"goods": ["g"], "buyers": []}))
    assert optimum_found(cli, "glpsol -o", "market.json", to) == (0, "")


@pytest.mark.parametrize("market", [False, True])
@pytest.mark.parametrize(
    ("solver", "to"),
    [
        ("glpsol -o", "lp"),
        ("glpsol -w", "lp"),
        ("glpsol -w", "mps-min"),
        ("cbc", "mps-min"),
        ("scip", "mps"),
    ],
)
def test_a_mip_solvers_file_is_scored(solver, to, market):
    solve(solver, shutil.copy(exported(to, market), f"model.{to[:3]}"))
    assert scored(tolerance="1e-6").ratio == 1


@pytest.mark.parametrize("market", [False, True])
@pytest.mark.parametrize("to", ["lp", "mps"])
def test_each_style_of_highs_is_scored_unless_it_is_a_relaxation_or_nothing(to, market):
    highs = new_highs()
    highs.readModel(exported(to, market))

    def rows():
        for style in range(-1, 5):
            highs.writeSolution("grade-1.sol", style)
            yield scored(tolerance="1e-6")

    assert {row.status for row in rows()} == {"unreadable"}
    highs.run()
    assert {row.ratio for row in rows()} == {1}
    highs.setOptionValue("solve_relaxation", True)
    highs.run()
    assert {row.status for row in rows()} == {"infeasible"}


@pytest.mark.parametrize("style", ["-o", "-w"])
def test_glpks_relaxation_is_not_an_answer(style):
    solve(f"glpsol --nomip {style}", exported("lp"))
    assert "not whole numbers" in scored().note


def test_a_model_of_cadical_is_scored_and_a_refutation_is_not(cli):
    assert scored(run("cadical", exported("cnf"))).ratio == 1
    write(GRADE.planting().instance, "instance")
    cli("export", "instance", "--format", "json", "--to", "cnf", "--at-least", 17, "-o", "more.cnf")
    assert "unsatisfiable" in scored(run("cadical", "more.cnf")).note


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("name", ["wrapped", "spaced", "glpk", "minisat", "highs-pretty"])
def test_a_stored_answer_is_scored(name, newline):
    row = scored((SAMPLES / f"grade-1.{name}.sol").read_text().replace("\n", newline))
    assert (len(row.selected), row.ratio, row.note) == (16, 1, "")


@pytest.mark.parametrize("name", ["fractional", "halves"])
def test_fractions_are_infeasible(name):
    row = scored((SAMPLES / f"grade-1.{name}.sol").read_text(), "1e-6")
    assert row.status == "infeasible"
    assert "not whole numbers within the tolerance" in row.note


@pytest.mark.parametrize(("value", "tolerance"), [("0.9999999", 0), ("0.6", "0.4")])
def test_rounding_is_never_silent(value, tolerance):
    row = scored(f"x3 {value}\n", tolerance)
    assert row.selected == (3,)
    assert "rounded: x3" in row.note


FIRST, LAST = "1" + "0" * 35, "0" * 35 + "1"


@pytest.mark.parametrize(
    ("content", "selected"),
    [
        (f"v {FIRST}\nv {LAST}", (35,)),
        (f"v {FIRST[:20]}\nc wait\nv {FIRST[20:]}\nv {LAST[:20]}\nv {LAST[20:]}", (35,)),
        (f"v {LAST}0101", (35,)),
        ("v 1 -2 0\nv -1 2 0", (1,)),
        ("o 35\nv 1\no 35\nv 2\ns UNKNOWN", (1,)),
        ("v -1 2\nv -3\nv 0", (1,)),
        ("v 1 0", (0,)),
        ("v 10 0", (9,)),
        ("1 x7\n          *    1    0    1", (7,)),
    ],
)
def test_the_last_model_counts_however_it_is_laid_out(content, selected):
    assert scored(content).selected == selected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"v {FIRST[:30]}", "30 digits for 36"),
        (f"v {FIRST}\nv 0101", "4 digits for 36"),
        ("v 0 0 1 0", "4 digits for 36"),
        ("v -1 2 -3", "cut short"),
        ("v 1 -1 0", "comes twice"),
        ("UNSAT", "unsatisfiable"),
        ("x0 1\nx1 0\nx0 0\nx1 1", "line 3: x0 comes twice"),
        ("# Columns 36\nx0 1", "states 36 variables"),
        ("Status:     INTEGER UNDEFINED\n 1 x0 * 0 0 1", "no solution"),
        ("Infeasible - objective value 0\n 0 x0 0 0", "no solution"),
        ("Index Status Lower Upper Primal Dual Type Name\n0 0 1 1 Integer x0", "cut short"),
        ("Columns\n" + "1e999\n" * 36 + "Rows\n" + "1\n" * 54, "do not fit"),
        ("s mip 1 1 o 1\ni 1 1\nj 1 1", "do not fit"),
    ],
)
def test_a_partial_or_doubtful_file_is_not_scored(content, cause):
    row = scored(content)
    assert row.status == "unreadable"
    assert cause in row.note


def test_an_answer_in_utf_16_is_scored():
    Path("grade-1.sol").write_bytes("\ufeffv -1 2 0\r\n".encode("utf-16-le"))
    assert scored().selected == (1,)
