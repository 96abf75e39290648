"""Files written by the first release. Every later release must open them; never edit them."""

import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import hardmarket
from reductions.claims import settings

V1 = Path(__file__).parent / "fixtures" / "v1"


def test_instances_open_whole():
    instance = hardmarket.read_matching(V1 / "matching.json")
    assert (len(instance.triplets), instance.optimum, instance.provenance["seed"]) == (10, 4, 1)
    market = hardmarket.read_market(V1 / "market.json")
    assert (len(market.goods), len(market.buyers), market.optimum) == (10, 25, Fraction(24, 3))
    assert hardmarket.read_online_market(V1 / "online-market.json") == hardmarket.figure_3()
    assert hardmarket.read_matching(V1 / "counterexample.json") == hardmarket.k4()
    assert len(hardmarket.read_instance(V1 / "concave-market.json").buyers) == 3


@pytest.mark.parametrize(
    ("kind", "instance", "answer"),
    [
        ("feasible", "matching.json", "selection.json"),
        ("feasible", "market.json", "outcome.json"),
        ("feasible", "market.json", "variable-outcome.json"),
        ("fppe", "market.json", "fppe.json"),
        ("fppe", "market.json", "fppe.csv"),
        ("concave", "concave-market.json", "concave-answer.json"),
        ("certificate", "matching.json", "matching-certificate.json"),
        ("certificate", "matching.json", "cycle-certificate.json"),
        ("certificate", "market.json", "rmfup-certificate.json"),
        ("certificate", "market.json", "rmvup-certificate.json"),
        ("certificate", "online-market.json", "online-certificate.json"),
    ],
)
def test_answers_and_certificates_still_pass(cli, kind, instance, answer):
    assert cli("check", kind, V1 / instance, V1 / answer).code == 0


def test_the_suite_still_gives_its_instances():
    for grade in hardmarket.read_suite(V1 / "suite.json"):
        assert grade.planting().instance.optimum == grade.optimum


def test_a_later_release_resumes_from_the_journal(cli, monkeypatch):
    monkeypatch.setattr(settings, "VERSION", "99.0")
    shutil.copy(V1 / "census.journal", "journal")
    run = cli("census", "--max-triplets", 6, "--journal", "journal", "--json")
    assert [row["instances"] for row in run.json["sizes"]] == [2, 5]
    assert Path("journal").read_bytes() == (V1 / "census.journal").read_bytes()
