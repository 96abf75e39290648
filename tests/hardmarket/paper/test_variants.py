import re
import shlex

import pytest

import hardmarket as hm


def test_a_sound_gadget_passes_with_its_own_threshold(cli, few_cases):
    """Unmatched goods earn 3/4 and a match 1/4 more, so the slope is 1 + 4 × 3."""
    run = cli("verify", "--gadget", "1/3,1,3/4,3/4", "--workers", 1, "--json")
    assert (run.code, run.json["threshold"]) == (0, "1234/1235")
    statements = {row["id"]: row["statement"] for row in run.json["claims"]}
    assert "13ρ − 12" in statements["lemma-2"]
    assert "1234/1235" in statements["theorem-2-tight"]
    assert "949/950" in statements["stronger-theorem-2"]


@pytest.mark.parametrize("gadget", ["2,6,5,5", "2,6,7,7"])
def test_no_statement_quotes_the_papers_numbers(cli, gadget):
    claims = cli("verify", "--gadget", gadget, "--list", "--json").json["claims"]
    assert len(claims) > 10
    for row in claims:
        assert not re.search(r"854|664|2/3|9ρ|7ρ|\)/3|priced 1\b|printed", row["statement"])


def test_an_unsound_gadget_is_refuted_and_every_counterexample_replays(cli):
    hm.write(hm.random_matching(12), "instance.json")
    run = cli("verify", "instance.json", "--gadget", "1/3,1,1/3,1/3", "--seed", 3, "--json")
    refuted = {row["id"]: row["counterexample"] for row in run.json["claims"] if not row["ok"]}
    assert run.code == 1
    assert {"claim-1", "lemma-2", "rmfup-formula"} <= refuted.keys()
    for found in refuted.values():
        assert len(found["instance"]["triplets"]) <= 6
        again = cli(*shlex.split(found["replay"])[1:], "--json")
        assert again.json["claims"][0]["counterexample"]["message"] == found["message"]


def test_a_gadget_with_no_gain_has_no_threshold():
    settings = hm.Settings(gadget=hm.Gadget("1/3", 2, 1, 1))
    assert hm.verify(claims=["theorem-2"], settings=settings).failed
    assert hm.verify([hm.k4()], claims=["lemma-2"], settings=settings).failed


def test_some_of_the_claims_give_no_threshold(few_cases):
    verification = hm.verify(claims=["lemma-2"])
    assert verification.ok
    assert verification.threshold is None
