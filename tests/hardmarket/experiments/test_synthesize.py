from dataclasses import replace
from fractions import Fraction

import pytest

import hardmarket as hm
from checkers.gadget_class import GadgetClass
from exact import synthesis
from hardmarket.experiments.synthesis import synthesize


@pytest.mark.parametrize(
    ("name", "threshold"), [("matching", "664/665"), ("max-cut", "84/85"), ("max-3lin", "13/14")]
)
def test_from_the_best_gadget_to_an_optimum(cli, name, threshold):
    found = cli("synthesize", name, "-o", "g.json", "--json").json
    assert (found["threshold"], found["bound"], found["optimal"]) == (threshold, threshold, True)
    assert "any helpers, and buyers of up to 4 goods" in found["class"]
    assert cli("prove", "g.json", "--json").json["threshold"] == threshold
    cli("generate", name.replace("matching", "random"), "--size", 8, "-o", "i.json")
    cli("reduce", "i.json", "--gadget", "g.json", "-o", "m.json")
    cli("solve", "rmfup", "m.json", "-o", "o.json")
    best = cli("solve", name, "i.json", "--json").json
    back = cli("round", "i.json", "o.json", "--gadget", "g.json", "--json").json
    assert back["value"] == str(best.get("value", best.get("size")))


def test_a_gadget_file_gives_its_constraint_and_gap(cli):
    own = {"problem": "differ", "constraint": {"table": [0, 1, 1, 0]}}
    document = hm.read_gadget("max-cut").document() | own
    hm.write(document, "g.json")
    assert "cites none" in cli("synthesize", "g.json").err
    hm.write(document | {"gap": {"yes": 1, "no": "3/4", "assumes": "nothing true"}}, "g.json")
    run = cli("synthesize", "g.json")
    assert (run.code, "Threshold: 11/12" in run.out, "no lower threshold" in run.out) == (
        0,
        True,
        True,
    )


@pytest.mark.parametrize(
    ("table", "yes", "no", "words"),
    [
        ([0, 1, 1, 1], 1, "3/4", "every optimum is at least 1 of the weight"),
        ([10, 0, 20, 9], 20, 10, "below 0.655"),
    ],
)
def test_a_gap_that_cannot_hold_has_no_best_gadget(cli, table, yes, no, words):
    own = {"problem": "own", "constraint": {"table": table}}
    gap = {"gap": {"yes": yes, "no": no, "assumes": "nothing true"}}
    hm.write(hm.read_gadget("max-cut").document() | own | gap, "g.json")
    run = cli("synthesize", "g.json")
    assert (run.code, run.out, words in run.err) == (2, "", True)


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ("independent-set", 2, "not one of"),
        ("matching --width 0", 2, "width"),
        ("matching --width 1", 2, "no threshold below 1"),
        ("max-3lin --time-limit 0", 3, "time limit"),
    ],
)
def test_no_gadget(cli, arguments, code, words):
    run = cli("synthesize", *arguments.split())
    assert (run.code, run.out, words in run.err) == (code, "", True)


def test_the_floats_are_not_believed(monkeypatch):
    real = synthesis.best_weights

    def changing(**fields):
        def wrong(*given):
            found = real(*given)
            return replace(found, **{key: it * getattr(found, key) for key, it in fields.items()})

        monkeypatch.setattr(synthesis, "best_weights", wrong)

    changing(slope=1 + Fraction(1, 10**9))
    with pytest.raises(hm.Undecided, match="could not be made exact"):
        synthesize("matching")
    changing(least_threshold=Fraction(99, 100))
    assert not synthesize("matching").optimal
    changing(least_threshold=1 + Fraction(1, 10**9))
    with pytest.raises(hm.SolverError, match="better than the bound"):
        synthesize("matching")


def test_a_dual_that_the_checker_refuses_gives_no_bound(monkeypatch):
    monkeypatch.setattr(GadgetClass, "least_threshold", lambda *_: None)
    with pytest.raises(hm.Undecided, match="dual solution"):
        synthesize("matching")


def test_a_program_that_highs_leaves_unsolved_gives_no_gadget(monkeypatch):
    highs = synthesis.new_highs()
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("simplex_iteration_limit", 0)
    monkeypatch.setattr(synthesis, "new_highs", lambda: highs)
    with pytest.raises(hm.Undecided, match="did not solve"):
        synthesize("matching")


def test_a_program_that_would_not_fit_in_memory_is_refused(monkeypatch):
    monkeypatch.setattr("hardmarket.experiments.synthesis._MAX_ENTRIES", 3)
    with pytest.raises(hm.InputError, match="entries in a gadget's program"):
        synthesize("matching")
