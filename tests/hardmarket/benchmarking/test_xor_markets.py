import json
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

from checkers.certificate import check_certificate
from exact.errors import SolverError
from exact.highs import new_highs
from exact.rmfup.solve import solve_rmfup
from hardmarket.benchmarking import scoring
from hardmarket.benchmarking.answers import planted_certificate, planted_market
from hardmarket.benchmarking.scoring import score
from hardmarket.benchmarking.suite import Grade, digest, read_suite, write_suite
from hardmarket.families import plant
from instances.errors import InputError
from instances.files import read_market, write
from instances.market import Market
from instances.outcome import Outcome
from reductions.problems.max_3lin import PROBLEM

SUITE = read_suite(problem="max-3lin")


def holding(system, assignment):
    sums = (sum(assignment[name] for name in equation) % 2 for equation in system.equations)
    return sum(found == wanted for found, wanted in zip(sums, system.parities, strict=True))


@pytest.mark.parametrize("size", [3, 4, 7])
def test_a_solver_reaches_the_stated_optimum(cli, size):
    assert cli("generate", "planted-xor", "--size", size, "--market", "-o", "m.json").code == 0
    market = read_market("m.json")
    assert market.optimum == solve_rmfup(market).revenue == 14 * size


def test_the_certificate_is_one_step_and_of_this_market_alone(cli):
    command = ("generate", "planted-xor", "--size", 60, "--market", "--seed")
    run = cli(*command, 918273645, "--blind", "--certificate", "proof.json")
    assert not any(word in run.out for word in ("optimum", "planted", "918273645", "offset"))
    Path("m.json").write_text(run.out)
    assert cli("check", "certificate", "m.json", "proof.json").code == 0
    assert [len(it["steps"]) for it in json.loads(Path("proof.json").read_text())["parts"]] == [1]
    cli(*command, 1, "-o", "other.json")
    assert cli("check", "certificate", "other.json", "proof.json").code == 1


def test_the_same_step_does_not_certify_a_worse_outcome():
    planting = plant("planted-xor", 9)
    market, proof = planted_market(planting), planted_certificate(planting, market=True)
    owner = next(it.name for it in market.buyers if it.name in proof["outcome"]["allocation"])
    del proof["outcome"]["allocation"][owner]
    proof["revenue"] = proof["outcome"]["revenue"] = proof["parts"][0]["bound"] = str(14 * 9 - 3)
    report = check_certificate(Market(market.goods, market.buyers), proof)
    assert "bound is too high" in str(report)


def test_the_system_itself_is_generated_but_has_no_certificate(cli):
    assert len(cli("generate", "planted-xor", "--size", 8).json["equations"]) == 8
    run = cli("generate", "planted-xor", "--size", 8, "--certificate", "proof.json")
    assert (run.code, list(Path().iterdir())) == (2, [])
    assert "--market" in run.err


def test_the_default_suite_is_the_released_one(root):
    assert read_suite() == read_suite(root / "tests/fixtures/v1/suite.json")


def test_every_market_of_the_suite_is_blind_and_certified(cli):
    assert cli("suite", "--problem", "max-3lin", "-o", ".", "--certificates").code == 0
    assert read_suite(".") == SUITE
    for grade in SUITE:
        stem = f"{grade.name}.market"
        assert cli("check", "certificate", f"{stem}.json", f"{stem}.certificate.json").code == 0
        proof = json.loads(Path(f"{stem}.certificate.json").read_text())
        assert Fraction(proof["revenue"]) == grade.revenue == 14 * grade.size
        assert read_market(f"{stem}.json").optimum is None


@pytest.mark.parametrize("change", [{"seed": 5}, {"optimum": 1}, {"revenue": Fraction(1)}])
def test_an_altered_row_is_refused(change):
    with pytest.raises(InputError, match="state"):
        Grade(**vars(SUITE[0]) | change).planting()


@pytest.mark.parametrize("options", ["--problem max-cut", "--problem max-3lin --to wcnf"])
def test_bad_requests_write_nothing(cli, options):
    assert (cli("suite", "-o", "s", *options.split()).code, list(Path().iterdir())) == (2, [])


def test_each_side_of_13_14(cli):
    system = plant("planted-xor", 6).instance
    write_suite([Grade("six", "planted-xor", 6, 0, {}, digest(system), 6, Fraction(84))], ".")
    every = (dict(zip(system.variables, it, strict=True)) for it in product((0, 1), repeat=6))
    by_value = {holding(system, it): it for it in every}
    write(PROBLEM.reduction.lift(system, by_value[2]), "six.2.json")
    write(PROBLEM.reduction.lift(system, by_value[3]), "six.3.json")
    Path("six.6.json").write_text(json.dumps({"assignment": by_value[6]}))
    card = cli("score", ".", ".", "--json").json
    assert card["threshold"] == "13/14"
    assert [(it["ratio"], it["side"], it["value"], it["assignment"]) for it in card["scores"]] == [
        ("19/21", "below", "2", by_value[2]),
        ("13/14", "at", "3", by_value[3]),
        ("1", "above", "6", by_value[6]),
    ]
    assert all(words in cli("score", ".", ".").out for words in ("13/14", "3 of 6"))


def test_an_answer_of_highs_rounds_to_a_satisfying_assignment(tmp_path):
    system = plant("planted-xor", 5).instance
    grade = Grade("five", "planted-xor", 5, 0, {}, digest(system), 5, Fraction(70))
    highs = new_highs()
    highs.readModel(str(tmp_path / write_suite([grade], tmp_path, "mps")[1]))
    highs.run()
    highs.writeSolution(str(tmp_path / "five.sol"), 0)
    (row,) = score([grade], tmp_path, "1e-6").scores
    assert (row.ratio, holding(system, row.assignment)) == (1, 5)


@pytest.mark.parametrize(
    ("suffix", "content", "status"),
    [
        ("json", '{"assignment": {"1": 2}}', "infeasible"),
        ("json", '{"selected": [0]}', "unreadable"),
        ("sol", "x0 1", "unreadable"),
        ("sol", "v 1 0", "unreadable"),
    ],
)
def test_an_answer_to_something_else_is_not_scored(tmp_path, suffix, content, status):
    (tmp_path / f"xor-1.{suffix}").write_text(content)
    assert score(SUITE, tmp_path).scores[0].status == status


def test_a_wrong_planting_gets_no_certificate():
    planting = plant("planted-xor", 9)
    flipped = {name: 1 - bit for name, bit in planting.assignment.items()}
    with pytest.raises(SolverError, match="the RMFUP certificate"):
        planted_certificate(planting._replace(assignment=flipped), market=True)


def test_a_wrong_repair_or_rounding_is_not_scored(tmp_path, monkeypatch):
    planting = SUITE[0].planting()
    best = PROBLEM.reduction.lift(planting.instance, planting.assignment)
    write(best, tmp_path / "xor-1.json")
    dear = Outcome({good: 2 * price for good, price in best.prices.items()}, best.allocation)
    monkeypatch.setattr(scoring, "repair", lambda *_: dear)
    with pytest.raises(SolverError, match="the scored outcome"):
        score(SUITE, tmp_path, "1e-6")
    monkeypatch.setattr(type(PROBLEM), "solution_of", lambda *_: {})
    with pytest.raises(SolverError, match="the rounded solution"):
        score(SUITE, tmp_path)
