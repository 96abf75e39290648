import pytest

import hardmarket as hm


@pytest.mark.parametrize(
    ("name", "threshold", "source"),
    [
        ("paper", "854/855", "Chlebík"),
        ("vertex-cover", "664/665", "Chlebík"),
        ("max-cut", "84/85", "Trevisan"),
        ("max-3lin", "13/14", "Håstad"),
    ],
)
def test_a_true_gadget(cli, name, threshold, source):
    run = cli("prove", name, "--json")
    assert (run.code, run.json["ok"], run.json["exact"]) == (0, True, True)
    assert (run.json["threshold"], run.json["violations"]) == (threshold, [])
    assert source in run.json["assumes"]
    assert run.json["table"][0]["dear"] == []
    shown = cli("prove", name).out
    assert all(words in shown for words in ("Proved: For every", threshold, source))


def test_a_false_gadget_gets_its_state(cli):
    hm.write(
        hm.read_gadget("max-cut").document() | {"owners": {"x": 1, "y": "1.000000000001"}}, "g.json"
    )
    run = cli("prove", "g.json", "--json")
    assert (run.code, run.json["ok"], run.json["threshold"], run.json["theorem"]) == (
        1,
        False,
        None,
        None,
    )
    assert [it["state"] for it in run.json["violations"]] == [[], ["x"]]
    shown = cli("prove", "g.json").out
    assert "Not sound: with x dear" in shown
    assert "Proved" not in shown
    hm.write(hm.generate("max-cut", 3), "i.json")
    assert "this gadget is false" in cli("reduce", "i.json", "--gadget", "g.json").err


def test_a_name_that_is_a_file_too_is_not_settled_in_silence(cli):
    hm.write(hm.read_gadget("max-cut").document(), "paper")
    assert cli("prove", "paper").code == 2
    assert cli("prove", "./paper", "--json").json["threshold"] == "84/85"


def test_a_gadget_with_its_own_constraint_reduces_its_own_instances(cli):
    own = {"problem": "differ", "constraint": {"variables": ["x", "y"], "table": [0, 1, 1, 0]}}
    hm.write(hm.read_gadget("max-cut").document() | own, "g.json")
    rows = [{"variables": ["a", "b"], "weight": "1/2"}, {"variables": ["b", "c"]}]
    hm.write({"variables": ["a", "b", "c"], "constraints": rows}, "i.json")
    cli("reduce", "i.json", "--gadget", "g.json", "-o", "m.json")
    assert cli("solve", "rmfup", "m.json", "-o", "o.json", "--json").json["revenue"] == "9/2"
    assert cli("round", "i.json", "o.json", "--gadget", "g.json", "--json").json["value"] == "3/2"
    assert cli("verify", "i.json", "--gadget", "g.json").code == 0
    hm.write({"variables": ["a", "b"], "constraints": [rows[0] | {"negated": [1, 0]}]}, "i.json")
    assert "no negations" in cli("reduce", "i.json", "--gadget", "g.json").err


def test_a_gap_that_cannot_hold_gives_the_relation_and_no_threshold(cli):
    own = {"problem": "sum", "constraint": {"table": [0, 1, 1, 2]}, "offset": 0, "slope": 1}
    gap = {"yes": 2, "no": 1, "assumes": "some theorem"}
    hm.write(own | {"gap": gap, "owners": {"~x": 1, "~y": 1}, "buyers": []}, "g.json")
    found = cli("prove", "g.json", "--json").json
    assert (found["ok"], found["threshold"]) == (True, None)
    assert "cannot hold unless P = NP" in found["objection"]
    shown = " ".join(cli("prove", "g.json").out.split())
    assert found["objection"] in shown
    assert "Threshold" not in shown
