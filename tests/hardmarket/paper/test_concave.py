import json
from dataclasses import replace
from fractions import Fraction as F
from functools import cache, partial
from math import log, log2
from pathlib import Path

import pytest

from checkers.concave_values import slope
from checkers.enclosure import Enclosure, exactly
from exact.concave import solve_concave
from hardmarket import verify
from hardmarket.catalogue import all_claims, pick_claims
from hardmarket.paper.concave import claims
from hardmarket.paper.concave.concave_study import ConcaveStudy
from hardmarket.paper.concave.sources import TIGHT
from hardmarket.runs.examining import examine
from hardmarket.settings import Settings
from instances.concave import ConcaveMarket, Logarithmic, PiecewiseLinear, ShiftedPower
from instances.examples import example_1, figure_3
from instances.files import write
from instances.generators.concave import underspending_market
from instances.generators.tight import price_gap_market
from instances.outcome import Outcome
from tests.linear_markets import market_of

IDS = [it.id for it in all_claims() if it.study is ConcaveStudy]
MARKET = underspending_market(Logarithmic(10))
solved = cache(partial(solve_concave, method="interior"))


def verdict(claim_id, market=MARKET, **changes):
    """The verdict when parts of the solution are replaced."""
    study = ConcaveStudy(market, Settings())
    study.solution = replace(solved(market), **changes)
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


def around(bound, miss=F(1, 10**6)):
    """Just below and just above."""
    return [F(bound) * (1 - miss), F(bound) * (1 + miss)]


# MARKET has RMVUP = 2 and r = 2. Its least ρ is v(1)/v′(1) for v = ln(1 + x).
R, PROVED, BINARY, LEAST = 2, 1 + log(2), log2(3), 2 * log(2)


@pytest.mark.parametrize(
    ("claim_id", "field", "divisor"),
    [
        ("theorem-7", "revenue_bounds", R * (R + 1)),
        ("theorem-7-log", "revenue_bounds", PROVED * (PROVED + 1)),
        ("theorem-7-base-2", "revenue_bounds", BINARY * (BINARY + 1)),
        ("stronger-theorem-7", "revenue_bounds", LEAST + 1),
        ("lemma-7", "liquid_welfare_bounds", R + 1),
        ("lemma-7-log", "liquid_welfare_bounds", PROVED + 1),
        ("stronger-lemma-7", "liquid_welfare_bounds", 2),
    ],
)
def test_a_share_of_rmvup_is_refuted_just_below_its_bound(claim_id, field, divisor):
    low, high = around(2 / divisor)
    figures = (exactly(low), Enclosure(low, high), exactly(high))
    found = [verdict(claim_id, **{field: it}) for it in figures]
    assert found == ["refuted", "undecided", "holds"]


@pytest.mark.parametrize(
    ("claim_id", "rho"), [("theorem-8", R), ("theorem-8-log", PROVED), ("theorem-8-base-2", BINARY)]
)
def test_a_buyer_who_does_not_maximise_is_refuted_just_below_its_spending(claim_id, rho):
    best = solved(MARKET).outcome
    prices = ({"g": it, "h": 1} for it in around(1 / rho, F(1, 10**5)))
    outcomes = (Outcome(it, best.allocation, best.multipliers) for it in prices)
    assert [verdict(claim_id, outcome=it) for it in outcomes] == ["refuted", "holds"]


def test_a_buyer_who_spends_little_is_refuted_just_short_of_its_best_bundle():
    market = ConcaveMarket.of(market_of([10], [[2]]))
    outcomes = (Outcome({"g0": 1}, {"b0": {"g0": it}}, {"b0": 1}) for it in ("0.99999", 1))
    assert [verdict("theorem-8", market, outcome=it) for it in outcomes] == ["refuted", "holds"]


@pytest.mark.parametrize(("budget", "words"), [(100, "pays"), ("1/100", "spends")])
def test_bids_just_above_a_concave_value_refute_feasibility(monkeypatch, budget, words):
    """No solver stands between the fault and the verdict: the time limit leaves it none."""
    market = ConcaveMarket.of(market_of([budget], [[1, 2]]))
    study = ConcaveStudy(market, Settings(time_limit=0))
    (feasible,) = pick_claims(["theorem-8-feasible"])
    assert examine(feasible, study).verdict == "holds"
    steeper = exactly(1 + F(2, 10**9))
    monkeypatch.setattr(claims, "slope", lambda *given, left: slope(*given, left=left) * steeper)
    assert words in examine(feasible, study).counterexample["message"]


@pytest.mark.parametrize(("index", "rho"), [(0, 2), (1, PROVED)])
def test_tightness_is_refuted_just_above_its_thousandth(index, rho):
    market = TIGHT.build(index, Settings())
    revenues = map(exactly, around(1.001 * solved(market).rmvup.bound / (rho + 1)))
    found = [verdict("stronger-theorem-7-tight", market, revenue_bounds=it) for it in revenues]
    assert found == ["holds", "refuted"]
    assert verdict("stronger-theorem-7-tight") == "not-applicable"


@pytest.mark.parametrize(
    ("value", "rho"), [(Logarithmic(10), PROVED), (PiecewiseLinear([("1/2", 6), (1, 9)]), R)]
)
def test_the_least_rho_is_refuted_just_above_each_reading(value, rho):
    study, found = ConcaveStudy(underspending_market(value), Settings()), []
    study.solution = solved(MARKET)
    for least in around(rho, F(2, 10**9)):
        study.rho = replace(study.rho, least=exactly(least))
        found.append(examine(*pick_claims(["stronger-theorem-7-rho"]), study).verdict)
    assert found == ["holds", "refuted"]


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
