"""Each bound of the hardness part, on a case just beyond it."""

from dataclasses import replace
from fractions import Fraction as F
from types import SimpleNamespace

import pytest

import hardmarket as hm
from hardmarket.catalogue import pick_claims
from hardmarket.paper.hardness import gadgets
from hardmarket.runs.examining import examine
from reductions.gadgets import SHIPPED, shipped_gadget
from reductions.gadgets.cover import CoverMarket

HAIR = F(1, 10**9)


def verdict(claim_id, instance, **solved):
    (claim,) = pick_claims([claim_id])
    study = claim.study(instance, hm.Settings(), 2)
    vars(study).update(solved)
    return examine(claim, study).verdict


@pytest.mark.parametrize(
    ("claim_id", "instance", "least"),
    [("lemma-2", hm.k4(), F(8, 9)), ("stronger-lemma-2", hm.prism(), F(6, 7))],
)
def test_an_empty_rounding_is_refuted_just_above_the_ratio_that_promises_nothing(
    claim_id, instance, least
):
    best = hm.solve_rmfup(hm.paper_reduction().forward(instance))
    size = hm.solve_matching(instance).size

    def trials(ratio, selected):
        outcome = hm.Outcome({"t0": ratio * best.revenue}, {"s0": {"t0": 1}})
        return [SimpleNamespace(outcome=outcome, rounding=SimpleNamespace(selected=selected))]

    assert verdict(claim_id, instance, trials=trials(least, ())) != "refuted"
    assert verdict(claim_id, instance, trials=trials(least + HAIR, ())) == "refuted"
    one = least + (1 - least) / size
    assert verdict(claim_id, instance, trials=trials(one, (0,))) == "holds"
    assert verdict(claim_id, instance, trials=trials(one + HAIR, (0,))) == "refuted"


@pytest.mark.parametrize(("claim_id", "per_match"), [("lemma-3", 4), ("stronger-lemma-3", 3)])
def test_one_match_too_few_is_refuted(claim_id, per_match):
    instance = hm.disjoint_union([hm.prism()] * 20)
    found = hm.solve_matching(instance)
    for size, expected in ((120 // per_match, "holds"), (120 // per_match - 1, "refuted")):
        assert (
            verdict(claim_id, instance, matching=replace(found, selected=found.selected[:size]))
            == expected
        )


@pytest.mark.parametrize(("claim_id", "slope"), [("theorem-2", 9), ("stronger-theorem-2", 7)])
@pytest.mark.parametrize("step", [HAIR, -HAIR])
def test_a_threshold_that_is_off_by_a_hair_is_refuted(monkeypatch, claim_id, slope, step):
    monkeypatch.setattr(hm.Gadget, "slope", lambda *_: slope + step)
    assert verdict(claim_id, hm.prism()) == "refuted"


@pytest.mark.parametrize(
    ("numbers", "expected"), [("1/3,1,3/4,3/4", "holds"), ("1/3,1,1/3,1/3", "refuted")]
)
def test_a_positive_gain_is_not_enough_for_theorem_2(numbers, expected):
    gadget = hm.Gadget(*numbers.split(","))
    assert gadget.gain > 0
    assert (
        hm.verify(claims="theorem-2", settings=hm.Settings(gadget=gadget)).claims[0].verdict
        == expected
    )


def test_only_a_table_is_proved(few_cases):
    found = hm.verify(claims=["gadget", "theorem-1", "lemma-3"])
    assert found.ok
    evidence = {row["id"]: row["evidence"] for row in found.document()["claims"]}
    assert {it for it in evidence if evidence[it] == "proved"} == {f"gadget-{it}" for it in SHIPPED}
    assert (evidence["theorem-1"], evidence["lemma-3"]) == ("assumed", "tested")


@pytest.mark.parametrize(
    "change",
    [
        {"offset": 12 - HAIR},
        {"offset": F(13), "slope": F(1)},
        {"problem": "other", "gap": None},
    ],
)
def test_a_table_that_is_false_or_weaker_is_refuted_and_not_proved(monkeypatch, change):
    monkeypatch.setattr(
        gadgets, "shipped_gadget", lambda name: replace(shipped_gadget(name), **change)
    )
    monkeypatch.setattr(
        gadgets, "gadget_reduction", lambda _: hm.source_problem("max-3lin").reduction
    )
    row = hm.verify(claims="gadget-max-3lin").claims[0]
    assert (row.verdict, row.evidence) == ("refuted", "tested")


@pytest.mark.parametrize("name", SHIPPED)
def test_a_wrong_composition_is_refuted(monkeypatch, few_cases, name):
    monkeypatch.setattr(CoverMarket, "extract", lambda self, _: [0] * len(self.system.variables))
    assert hm.verify(claims=f"gadget-{name}-composition").failed
