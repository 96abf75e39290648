"""`prove --lean`, and plain `lean` on what it writes."""

import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

import hardmarket as hm
from hardmarket.lean.gadget_file import lean_proof
from tests.gadgets import random_gadget

NAMES = ("a\n#exit", "-/ axiom no : False /-", 'b"\\\r\u2028{K}\x00é')


@pytest.fixture
def lean(lake):
    def check(path):
        command = [str(Path(lake).with_name("lean")), path]
        done = subprocess.run(command, capture_output=True, encoding="utf-8")
        return done.returncode, done.stdout

    return check


def changed(name, **fields):
    return hm.read_gadget(name).document() | fields


def oddly_named():
    x, y, helper = NAMES
    return {
        "problem": helper,
        "constraint": {"variables": [x, y], "table": [-1, "-1/2", "-1/2", -1]},
        "gap": {"yes": "-1/2", "no": "-3/4", "assumes": x},
        "offset": "13/3",
        "slope": 2,
        "owners": {x: 1, y: 1, helper: "1/3"},
        "buyers": [{"budget": 2, "goods": [x, y]}],
    }


@pytest.mark.parametrize(
    ("document", "statement"),
    [
        (changed("max-3lin"), "(ofRat K (12) * sum I.weight + ofRat K (2) * I.value"),
        (changed("vertex-cover"), "(ofRat K (1) * card K V + ofRat K (1) * count K best)"),
        (changed("max-cut", offset="5/2", slope="1/2"), "revenue o.pay ≤ R"),
        (random_gadget(1).document(), "ofRat K (3/2) * I.value"),
        (oddly_named(), "ofRat K (13/3) * sum I.weight"),
    ],
    ids=["exact", "matching", "inexact", "helpers", "names"],
)
def test_plain_lean_accepts_the_file(cli, lean, document, statement):
    hm.write(document, "g.json")
    assert cli("prove", "g.json", "--lean", "T.lean").code == 0
    source = Path("T.lean").read_text(encoding="utf-8")
    assert statement in source
    assert "\nimport " not in source
    assert lean("T.lean") == (0, "")


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"(offset := 2)": "(offset := 3/2)", "ofRat K (2)": "ofRat K (3/2)"}, "decide"),
        ({"ofRat K (2)": "ofRat K (3)"}, "mismatch"),
        (
            {
                "theorem table": "axiom table",
                "gadget.Complete bits := by decide +kernel": "gadget.Complete bits",
            },
            "#guard_msgs",
        ),
    ],
    ids=["table", "relation", "axiom"],
)
def test_lean_rejects_a_file_that_was_made_false(cli, lean, fault, words):
    source = lean_proof(hm.prove(hm.read_gadget("max-cut")))
    for old, new in fault.items():
        assert source.count(old) == 1
        source = source.replace(old, new)
    Path("T.lean").write_text(source, encoding="utf-8")
    code, said = lean("T.lean")
    assert (code, words in said) == (1, True)


def test_names_are_in_line_comments_alone():
    def code(document):
        source = lean_proof(hm.prove(hm.CoverGadget.from_document(document)))
        assert all(line.isprintable() for line in source.split("\n"))
        return [line for line in source.splitlines() if not line.startswith("-- ")]

    odd = oddly_named()
    plain = odd | {
        "problem": "plain",
        "constraint": odd["constraint"] | {"variables": ["x", "y"]},
        "gap": None,
        "owners": {"x": 1, "y": 1, "h": "1/3"},
        "buyers": [{"budget": 2, "goods": ["x", "y"]}],
    }
    assert code(odd) == code(plain)


@pytest.mark.parametrize("offset", ["3/2", "5/2"], ids=["unsound", "incomplete"])
def test_a_false_gadget_gets_no_file(cli, offset):
    hm.write(changed("max-cut", offset=offset), "g.json")
    run = cli("prove", "g.json", "--lean", "T.lean")
    assert (run.code, "was not written" in run.err, Path("T.lean").exists()) == (1, True, False)
    with pytest.raises(hm.InputError, match="fails its table"):
        lean_proof(hm.prove(hm.read_gadget("g.json")))


def test_a_forbidden_row_is_for_matchings_only():
    gadget = replace(hm.read_gadget("paper"), problem="other", gap=None)
    with pytest.raises(hm.InputError, match="for matching only"):
        lean_proof(hm.prove(gadget))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("large.json --lean T.lean", "terms in a table for Lean"),
        ("crowded.json --lean T.lean", "128 shared buyers"),
        ("max-cut --lean T.json", "ends in .lean"),
        ("max-cut --lean T.lean -o T.lean", "cannot hold both"),
        ("max-cut --lean missing/T.lean", "missing"),
    ],
)
def test_refusals(cli, arguments, words):
    owners = {"x": 1, "y": 1} | {f"h{number}": 0 for number in range(18)}
    hm.write(changed("max-cut", owners=owners), "large.json")
    crowd = [{"budget": "2/129", "goods": ["x", "y"]}] * 129
    hm.write(changed("max-cut", buyers=crowd), "crowded.json")
    run = cli("prove", *arguments.split())
    assert (run.code, words in run.err) == (2, True)
    assert {it.name for it in Path().iterdir()} == {"large.json", "crowded.json"}
