"""`verify --lean`."""

from dataclasses import replace

import pytest

import hardmarket as hm
from hardmarket.lean import evidence
from hardmarket.lean.project import ProofError
from hardmarket.lean.theorems import THEOREMS
from hardmarket.runs.results import Tally

ASKED = ("lemma-1-revenue", "theorem-2", "theorem-3", "theorem-6", "lemma-6", "theorem-1")
FLAGS = [word for claim in ASKED for word in ("--claim", claim)]


@pytest.fixture
def no_need_of_lean(monkeypatch):
    monkeypatch.setattr(evidence, "find_lake", lambda: "lake")
    monkeypatch.setattr(evidence, "check_proofs", frozenset)


def test_a_claim_is_proved_with_lean_and_not_without(accepted, cli, few_cases):
    run = cli("verify", "--lean", "--json", *FLAGS)
    assert run.code == 0
    assert {row["id"]: (row["evidence"], row["theorem"]) for row in run.json["claims"]} == {
        "lemma-1-revenue": ("proved", "Hardmarket.lemma_1_revenue"),
        "theorem-2": ("proved", "Hardmarket.theorem_2"),
        "theorem-3": ("proved", "Hardmarket.theorem_3"),
        "theorem-6": ("proved", "Hardmarket.theorem_6"),
        "lemma-6": ("tested", None),
        "theorem-1": ("assumed", None),
    }
    plain = cli("verify", "--json", *FLAGS).json["claims"]
    assert {(row["evidence"], row["theorem"]) for row in plain} == {
        ("tested", None),
        ("assumed", None),
    }


def test_every_theorem_is_of_a_claim_that_should_hold(cli):
    listed = cli("verify", "--list", "--json").json["claims"]
    assert set(THEOREMS) <= {row["id"] for row in listed if row["expected"] == "holds"}


def test_without_lean_it_is_refused_before_any_case(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    run = cli("verify", "--lean", "missing.json")
    assert (run.code, run.out, "no `lake` on the PATH" in run.err) == (2, "", True)


@pytest.mark.parametrize(
    "other", ["--gadget 2/3,2,4/3,4/3", "--gadget max-cut", "--problem max-cut"]
)
def test_another_construction_gets_no_theorem(no_need_of_lean, cli, other):
    run = cli("verify", "--lean", *other.split())
    assert (run.code, run.out, "the paper's own construction" in run.err) == (2, "", True)


def test_other_phases_get_no_theorem(no_need_of_lean):
    found = hm.verify([hm.k4()], claims=["lemma-3"])
    fewer = replace(found.settings, phases=found.settings.phases[:3])
    with pytest.raises(hm.InputError, match="the paper's own construction"):
        evidence.with_theorems(replace(found, settings=fewer))


def test_a_refuted_claim_is_not_called_proved(no_need_of_lean):
    found = hm.verify([hm.k4()], claims=["lemma-2", "lemma-3"])
    broken = replace(found["lemma-2"], tally=Tally(cases=1, non_vacuous=1, refuted=1))
    marked = evidence.with_theorems(replace(found, claims=(broken, found["lemma-3"])))
    assert [row.evidence for row in marked.claims] == ["tested", "proved"]
    assert marked.failed


def test_proofs_that_lean_rejects_fail_the_run(no_need_of_lean, cli, monkeypatch):
    def rejecting():
        raise ProofError("Lean did not accept the proofs")

    monkeypatch.setattr(evidence, "check_proofs", rejecting)
    run = cli("verify", "--lean", "--claim", "examples-1-2")
    assert (run.code, "proved" in run.out, "did not accept" in run.err) == (1, False, True)
