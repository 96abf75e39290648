import json
from dataclasses import replace
from fractions import Fraction as F
from pathlib import Path

import pytest

from checkers.enclosure import Enclosure, exactly
from exact.concave import solve_concave
from hardmarket import verify
from hardmarket.paper.catalogue import all_claims, pick_claims
from hardmarket.paper.concave.study import ConcaveStudy
from hardmarket.verification.runner import examine
from hardmarket.verification.settings import Settings
from instances.concave import ConcaveMarket, Logarithmic, PiecewiseLinear, ShiftedPower
from instances.examples import example_1, figure_3
from instances.files import write
from instances.generators.concave import underspending_market
from instances.generators.tight import price_gap_market
from instances.outcome import Outcome

IDS = [it.id for it in all_claims() if it.study is ConcaveStudy]
MARKET = underspending_market(Logarithmic(10))


def verdict(claim_id, market=MARKET, **changes):
    """The verdict when parts of the solution are replaced."""
    study = ConcaveStudy(market, Settings())
    study.solution = replace(solve_concave(market, method="interior"), **changes)
    return examine(pick_claims([claim_id])[0], study).verdict


def test_every_claim_comes_out_as_expected():
    result = verify(claims=IDS)
    assert {row.id: row.verdict for row in result.claims} == {
        it: "refuted" if it.startswith("misprint") else "holds" for it in IDS
    }
    assert not any(row.tally.undecided for row in result.claims)


def test_the_natural_logarithm_promises_0_852_where_the_truth_is_10_19():
    market = ConcaveMarket.of(price_gap_market(10))
    row = verify([market], claims=["misprint-theorem-7-ln"]).claims[0]
    [(promised, earned)] = row.tally.points
    assert (round(promised / 19, 3), round(earned, 6)) == (0.852, 10)


@pytest.mark.parametrize(
    ("claim_id", "field"),
    [
        ("theorem-7", "revenue_bounds"),
        ("theorem-7-log", "revenue_bounds"),
        ("theorem-7-base-2", "revenue_bounds"),
        ("stronger-theorem-7", "revenue_bounds"),
        ("lemma-7", "liquid_welfare_bounds"),
        ("lemma-7-log", "liquid_welfare_bounds"),
        ("stronger-lemma-7", "liquid_welfare_bounds"),
    ],
)
def test_a_low_figure_refutes_and_a_wide_one_decides_nothing(claim_id, field):
    assert verdict(claim_id) == "holds"
    assert verdict(claim_id, **{field: exactly(F(1, 10))}) == "refuted"
    assert verdict(claim_id, **{field: Enclosure(F(1, 10), F(2))}) == "undecided"


@pytest.mark.parametrize("claim_id", ["theorem-8", "theorem-8-log", "theorem-8-base-2"])
def test_a_buyer_who_neither_spends_nor_maximises_refutes(claim_id):
    outcome = solve_concave(MARKET, method="interior").outcome
    cheap = Outcome({"g": "1/10", "h": 1}, outcome.allocation, outcome.multipliers)
    assert verdict(claim_id, outcome=cheap) == "refuted"


@pytest.mark.parametrize(("g", "h", "share"), [(2, 1, 1), (1, "5/4", 1), (1, 1, "1/2")])
def test_an_infeasible_outcome_refutes(g, h, share):
    outcome = Outcome({"g": g, "h": h}, {"ann": {"g": 1}, "bob": {"h": share}})
    assert verdict("theorem-8-feasible", outcome=outcome) == "refuted"


def test_tightness_and_the_order_of_readings_can_fail():
    assert verdict("stronger-theorem-7-tight") == "refuted"
    study = ConcaveStudy(MARKET, Settings())
    study.solution = solve_concave(MARKET, method="interior")
    study.rho = replace(study.rho, least=exactly(3))
    assert examine(pick_claims(["stronger-theorem-7-rho"])[0], study).verdict == "refuted"


def test_base_2_fails_for_the_knee_alone():
    assert verdict("misprint-theorem-8-base-2") == "holds"
    knee = underspending_market(Logarithmic(10, 0, "1/2"))
    assert verdict("misprint-theorem-8-base-2", knee) == "refuted"
    assert verdict("theorem-8-log", knee) == "holds"
    assert verdict("theorem-8-base-2", knee) == "not-applicable"


@pytest.mark.parametrize(
    ("value", "holding"),
    [
        (PiecewiseLinear([("1/2", 9), (1, 9)]), set()),
        (ShiftedPower(10, "1/2"), {"stronger-theorem-7"}),
    ],
)
def test_an_infinite_rho_is_not_applicable(value, holding):
    result = verify([underspending_market(value)], settings=Settings(time_limit=float("inf")))
    others = {row.id: row.verdict for row in result.claims if row.verdict != "not-applicable"}
    assert others == dict.fromkeys({"theorem-8-feasible", "stronger-lemma-7"} | holding, "holds")


def test_verify_reads_a_concave_file_and_is_undecided_out_of_time(cli):
    write(MARKET, "m.json")
    run = cli("verify", "m.json", "--json")
    assert (run.code, run.json["instances"][0]["r"]) == (0, "2")
    run = cli("verify", "m.json", "--claim", "theorem-7", "--time-limit", 0, "--json")
    assert (run.code, run.json["claims"][0]["verdict"]) == (3, "undecided")


def test_solve_takes_a_linear_market_and_check_reads_its_answer(cli):
    write(example_1(), "m.json")
    run = cli("solve", "concave", "m.json", "--json", "--certificate", "proof.json")
    assert (run.code, run.json["status"], run.json["prices"]) == (0, "optimal", {"g": "6"})
    assert F(run.json["rmvup"]["revenue"]) <= F(38, 5) <= F(run.json["rmvup"]["bound"])
    assert cli("check", "concave", "m.json", "proof.json").code == 0
    assert "RMVUP: 7.6" in cli("solve", "concave", "m.json").out


@pytest.mark.parametrize(
    ("path", "entry", "code"),
    [
        (("prices", "g"), "0.7", 1),
        (("revenue",), "2", 1),
        (("revenue_bounds",), ["1.73", "1.74"], 1),
        (("liquid_welfare_bounds",), ["1", "1.9"], 1),
        (("rho", "ratio"), "not-applicable", 1),
        (("rho", "least"), ["1", "1"], 1),
        (("rmvup", "bound"), "1.9", 1),
        (("rmvup", "revenue"), "3", 1),
        (("rmvup", "dual", "multipliers", "ann"), "1", 1),
        (("rmvup",), 3, 2),
        (("rmvup", "dual"), {}, 2),
        (("revenue_bounds",), "wide", 2),
        (("multipliers",), {}, 2),
    ],
)
def test_check_rejects_an_altered_answer(cli, path, entry, code):
    write(MARKET, "m.json")
    answer = place = cli("solve", "concave", "m.json", "--method", "interior", "--json").json
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = entry
    Path("a.json").write_text(json.dumps(answer))
    assert cli("check", "concave", "m.json", "a.json").code == code


def test_an_undecided_solve_exits_3_and_writes_no_file(cli):
    write(MARKET, "m.json")
    run = cli("solve", "concave", "m.json", "--time-limit", 0, "--json", "-o", "a.json")
    assert (run.code, run.json["status"]) == (3, "undecided")
    assert not Path("a.json").exists()


def test_bad_usage_exits_2(cli):
    write(figure_3(), "online.json")
    write(MARKET, "m.json")
    assert "found an online market" in cli("solve", "concave", "online.json").err
    assert cli("solve", "concave", "m.json", "-o", "a", "--certificate", "a").code == 2
    assert cli("check", "concave", "m.json", "m.json", "--tolerance", "-1").code == 2
