import json
from fractions import Fraction
from pathlib import Path

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from checkers.feasibility import check_feasible
from exact.highs import new_highs
from hardmarket.benchmarking.repair import repair
from hardmarket.benchmarking.suite import Grade, digest, read_suite, write_suite
from hardmarket.families import plant
from instances.files import write
from instances.outcome import Outcome
from instances.rng import Rng
from reductions.paper.market import PAPER_GADGET

GRADE = read_suite()[0]
PLANTING = GRADE.planting()
MARKET = PAPER_GADGET.market(PLANTING.instance)
BEST = PAPER_GADGET.lift(PLANTING.instance, PLANTING.selected)


@pytest.fixture
def score(cli):
    """Score the folder `out`, and return the exit code and the first row."""
    write_suite(read_suite()[:2], "suite")
    Path("out").mkdir()

    def call(*options):
        run = cli("score", "suite", "out", "--json", *options)
        return run.code, run.json["scores"][0]

    return call


def test_each_side_of_the_threshold_on_95_k4s(cli):
    planting = plant("quarter", 380)
    grade = Grade("k4s", "quarter", 380, 0, {}, digest(planting.instance), 95, Fraction(285))
    write_suite([grade], ".")
    for size in (93, 94, 95):
        write(PAPER_GADGET.lift(planting.instance, planting.selected[:size]), f"k4s.{size}.json")
    run = cli("score", ".", ".", "--json")
    assert (run.code, run.json["ok"], run.json["ignored"]) == (0, True, [])
    assert [(it["ratio"], it["side"], it["matching_ratio"]) for it in run.json["scores"]] == [
        ("853/855", "below", "93/95"),
        ("854/855", "at", "94/95"),
        ("1", "above", "1"),
    ]
    assert "94 of 95" in cli("score", ".", ".").out


def test_the_ratio_is_of_the_outcome_as_given_and_the_matching_is_rounded(score):
    elements = [f"E{k}:{label}" for k, label in enumerate(PLANTING.instance.triplets[5], 1)]
    write(Outcome({"t5": "9/10"}, {name: {"t5": "1/3"} for name in elements}), "out/grade-1.json")
    code, row = score()
    assert (code, row["revenue"], row["selected"]) == (0, "9/10", [5])
    assert Fraction(row["ratio"]) == Fraction(9, 10) / GRADE.revenue


@pytest.mark.parametrize("market", [False, True])
def test_a_solution_file_of_highs_maps_back(score, market):
    write_suite([GRADE], "mip", "mps", market=market)
    highs = new_highs()
    highs.readModel(str(next(Path("mip").glob("*.mps"))))
    highs.run()
    highs.writeSolution("out/grade-1.sol", 0)
    code, row = score("--tolerance", "1e-6")
    assert (code, row["ratio"], row["size"]) == (0, "1", GRADE.optimum)


@pytest.mark.parametrize("style", ["literals", "digits"])
def test_a_maxsat_model_maps_back(score, style):
    write_suite([GRADE], "sat", "wcnf")
    with RC2(WCNF(from_file="sat/grade-1.matching.wcnf"), adapt=True) as solver:
        model = solver.compute()
    line = " ".join(map(str, model)) if style == "literals" else "".join("01"[x > 0] for x in model)
    Path("out/grade-1.sol").write_text(f"c a comment\ns OPTIMUM FOUND\nv {line}\n")
    code, row = score()
    assert (code, row["ratio"], row["selected"]) == (0, "1", [x - 1 for x in model if x > 0])


def test_floats_need_a_tolerance_and_then_count_as_exact(score):
    prices = {good: round(float(price), 7) for good, price in BEST.prices.items()}
    shares = {b: {g: float(x) + 1e-8 for g, x in row.items()} for b, row in BEST.allocation.items()}
    Path("out/grade-1.json").write_text(json.dumps({"prices": prices, "allocation": shares}))
    code, row = score()
    assert (code, row["status"]) == (1, "infeasible")
    assert "tolerance" in row["note"]
    code, row = score("--tolerance", "1e-6")
    assert (code, row["ratio"]) == (0, "1")


def test_a_wide_tolerance_cannot_buy_a_ratio_above_1(score):
    shares = {b.name: dict.fromkeys(b.values, "1/3") for b in MARKET.buyers if b.name[0] == "E"}
    greedy = Outcome(dict.fromkeys(MARKET.goods, 1), shares)
    assert greedy.revenue > GRADE.revenue
    write(greedy, "out/grade-1.json")
    assert score()[0] == 1
    code, row = score("--tolerance", "1")
    assert code == 0
    assert Fraction(row["ratio"]) <= 1


def test_repair_makes_anything_feasible():
    rng = Rng("mending")
    for _ in range(10):
        prices = {good: Fraction(rng.between(-1, 12), 10) for good in MARKET.goods}
        shares = {
            buyer.name: {good: Fraction(rng.between(-2, 15), 10) for good in buyer.values}
            for buyer in MARKET.buyers
        }
        assert not check_feasible(MARKET, Outcome(prices, shares))
        mended = repair(MARKET, Outcome(prices, shares), Fraction(1, 1000))
        assert check_feasible(MARKET, mended)
        assert mended.revenue > 0


@pytest.mark.parametrize(
    ("name", "content", "code", "cause"),
    [
        ("json", '{"selected": [0, 0]}', 1, "2 selected triplets"),
        ("json", '{"selected": [36]}', 1, "position"),
        ("json", '{"revenue": 99, "prices": {}, "allocation": {}}', 1, "stated revenue"),
        ("json", '{"prices": {"nope": 1}, "allocation": {}}', 2, "unknown good"),
        ("json", "{", 2, "not valid JSON"),
        ("sol", "z0_1 1\nb0_0_1 2\n", 1, "budget"),
        ("sol", "z0_0 1\nz0_1 1\n", 2, "two prices"),
        ("sol", "z99_0 1\n", 2, "not a variable"),
        ("sol", "x0 yes\n", 2, "line 1"),
        ("sol", "v 1 two\n", 2, "not a literal"),
        ("sol", "s UNKNOWN\n", 2, "no variable"),
    ],
)
def test_a_bad_answer_is_reported_and_the_rest_are_scored(cli, score, name, content, code, cause):
    Path(f"out/grade-1.{name}").write_text(content)
    Path("out/grade-2.json").write_text('{"selected": [0]}')
    run = cli("score", "suite", "out", "--json")
    bad, good = run.json["scores"]
    assert (run.code, run.json["ok"], good["status"]) == (code, False, "scored")
    assert cause in bad["note"]
    assert "ratio" not in bad


def test_missing_and_misnamed_answers_are_listed(cli, score):
    assert cli("score", "suite", "out").code == 2
    write(BEST, "out/grade-1.json")
    write(BEST, "out/grade2.json")
    found = cli("score", "suite", "out", "--json").json
    assert [row["status"] for row in found["scores"]] == ["scored", "missing"]
    assert found["ignored"] == ["grade2.json"]
