import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction as F
from itertools import combinations, product
from pathlib import Path

import pytest

from checkers.__main__ import main
from checkers.gadget_table import prove
from instances.errors import InputError
from instances.gadget import CoverGadget
from reductions.gadgets import SHIPPED, shipped_gadget
from tests.gadgets import cover, random_gadget

THRESHOLDS = dict(zip(SHIPPED, map(F, ("854/855", "664/665", "84/85", "13/14")), strict=True))
HAIR = F(1, 10**12)


def changed(name, **fields):
    return CoverGadget.from_document(shipped_gadget(name).document() | fields)


@pytest.mark.parametrize(("name", "threshold"), THRESHOLDS.items())
def test_the_shipped_gadgets_give_their_thresholds(name, threshold):
    proof = prove(shipped_gadget(name))
    assert (proof.ok, bool(proof), proof.exact, proof.threshold) == (True, True, True, threshold)
    assert len(proof.table) == (64 if name == "max-3lin" else 4)


@pytest.mark.parametrize("name", SHIPPED)
@pytest.mark.parametrize(("step", "condition"), [(HAIR, "sound"), (-HAIR, "complete")])
def test_a_budget_that_is_moved_by_a_hair_is_refused(name, step, condition):
    gadget = shipped_gadget(name)
    moved = [
        replace(gadget, owners={**gadget.owners, g: c + step}) for g, c in gadget.owners.items()
    ]
    for at, (budget, goods) in enumerate(gadget.buyers):
        buyers = (*gadget.buyers[:at], (budget + step, goods), *gadget.buyers[at + 1 :])
        moved.append(replace(gadget, buyers=buyers))
    for false in moved:
        proof = prove(false)
        assert (proof.ok, bool(proof), proof.exact, proof.threshold) == (False, False, False, None)
        for it in proof.violations:
            assert (it.condition, it.left - it.right) == (condition, step)
            assert it.relation == ("<=" if step > 0 else ">=")
            assert it.left == cover(false, it.state)


@pytest.mark.parametrize("seed", range(20))
def test_the_table_is_the_definition(seed):
    gadget = random_gadget(seed)
    helpers = [it for n in range(4) for it in combinations(gadget.helpers, n)]
    table = prove(gadget).table
    assert len({tuple(g for g in row.dear if g in gadget.ports) for row in table}) == len(table)
    assert len(table) == 2 ** len(gadget.ports)
    for row in table:
        ports = tuple(good for good in row.dear if good in gadget.ports)
        assert (
            row.cover == cover(gadget, row.dear) == max(cover(gadget, ports + it) for it in helpers)
        )
        readings = [
            {
                int(not sign) if sign + v in ports else int(bool(sign))
                for sign in ("", "~")
                if sign + v in gadget.ports
            }
            for v in gadget.predicate.variables
        ]
        values = [
            gadget.predicate.table[int("".join(map(str, it)), 2)] for it in product(*readings)
        ]
        assert row.bound == gadget.offset + gadget.slope * sum(values) / len(values)


def test_a_state_with_a_dear_helper_is_named():
    buyers = [{"budget": 2, "goods": ["x", "y"]}, {"budget": "1/9", "goods": ["h"]}]
    first, *_ = prove(changed("max-cut", buyers=buyers)).violations
    assert (first.condition, first.state) == ("sound", ("h",))
    assert first.message == "with h dear, the cover is 19/9, more than the claimed 2"


def test_a_gadget_must_be_sound_where_a_variable_is_undecided():
    """Without the buyers on x and ~x, and with a lower offset, only the coins' states are wrong."""
    clauses = shipped_gadget("max-3lin").document()["buyers"][3:]
    proof = prove(changed("max-3lin", buyers=clauses, offset=9))
    rows = {row.dear: row for row in proof.table}
    assert proof.violations
    assert all(None in rows[it.state].bits for it in proof.violations)


def test_a_gadget_that_is_not_exact_carries_only_a_gap_from_satisfiable_instances():
    xor = prove(changed("max-3lin", offset=13, slope=1))
    assert (xor.ok, xor.exact, xor.threshold) == (True, False, F(27, 28))
    cut = prove(changed("max-cut", offset="5/2", slope="1/2"))
    assert (cut.ok, cut.exact, cut.threshold) == (True, False, None)


def test_a_matching_gadget_must_be_complete_with_nothing_chosen_but_not_in_a_clash():
    (violation,) = prove(changed("paper", offset="1/2", slope="1/6")).violations
    assert (violation.condition, violation.state) == ("complete", ())
    assert violation.message == "with no good dear, the cover is 4/9, less than the claimed 1/2"
    owners, buyers = {"x": "1/2", "y": "1/2"}, [{"budget": "2/3", "goods": ["x", "y"]}]
    proof = prove(changed("paper", owners=owners, buyers=buyers, offset=1, slope="1/2"))
    assert (proof.exact, proof.table[-1].cover, proof.table[-1].bound) == (True, F(2, 3), F(5, 6))


OWN = {
    "problem": "my cut",
    "constraint": {"table": [0, 1, 1, 0]},
    "gap": {"yes": "17/21", "no": "16/21", "assumes": "mine"},
}


def test_a_gadget_may_bring_its_own_constraint_and_gap():
    gadget = changed("max-cut", **OWN)
    assert prove(gadget).threshold == F(2 * 21 + 16, 2 * 21 + 17)
    assert CoverGadget.from_document(json.loads(json.dumps(gadget.document()))) == gadget
    assert prove(changed("max-cut", **OWN | {"gap": None})).threshold is None


@pytest.mark.parametrize(
    ("name", "fields", "words"),
    [
        ("max-cut", {"slope": 0}, "must be positive"),
        ("max-cut", {"offset": "a"}, "offset: "),
        ("max-cut", {"owners": {"x": -1}}, "owner of 'x'"),
        ("max-cut", {"owners": {"~x": 1}}, "the same ports"),
        ("max-cut", {"owners": {}, "buyers": []}, "at least one"),
        ("max-cut", {"owners": {"z": 1}}, "z is a port"),
        ("max-cut", {"buyers": [{"budget": -1, "goods": ["x"]}]}, r"buyers\[0\]: budget"),
        ("max-cut", {"buyers": [{"budget": 1, "goods": ["x", "x"]}]}, "listed twice"),
        ("max-cut", {"buyers": [{"budget": 1, "goods": []}]}, "at least one"),
        ("max-cut", {"buyers": [{"budget": 1, "goods": ["x"], "value": 3}]}, "no field 'value'"),
        ("max-cut", {"problem": "tsp"}, "needs a .constraint"),
        ("max-cut", {"gap": OWN["gap"]}, "has its own"),
        ("max-cut", {"format": "market"}, "expected a gadget"),
        ("max-cut", {"version": 2}, "newer"),
        ("max-cut", OWN | {"constraint": {"table": [0, 1, 1]}}, "3 entries"),
        ("max-cut", OWN | {"constraint": {"table": [0, 1, 1, 0], "negations": True}}, "both"),
        ("max-cut", OWN | {"constraint": {"table": [0, 1, 1, 0], "negations": 1}}, "true or false"),
        ("max-cut", OWN | {"constraint": {"table": [0, 1], "variables": ["~x"]}}, "start with ~"),
        ("max-cut", OWN | {"constraint": {"table": [0] * 2**12}}, "variables in a constraint"),
        ("max-cut", OWN | {"gap": OWN["gap"] | {"no": "1/3"}}, "from 1/2 to 1"),
        ("max-cut", OWN | {"gap": OWN["gap"] | {"yes": 2}}, "from 1/2 to 1"),
        ("max-3lin", {"owners": {"x": 1, "y": 1, "z": 1}, "buyers": []}, "both of its ports"),
        ("max-cut", {"owners": {f"h{n}": 1 for n in range(19)}}, "limit of 20 goods"),
    ],
)
def test_a_malformed_gadget_is_bad_input(name, fields, words):
    with pytest.raises(InputError, match=words):
        changed(name, **fields)


@pytest.mark.parametrize("key", ["owner", "Owners"])
def test_mistyped_owners_are_not_left_out(key):
    document = shipped_gadget("max-cut").document()
    document[key] = document.pop("owners")
    with pytest.raises(InputError, match="did you mean owners"):
        CoverGadget.from_document(document)


def test_a_table_that_would_not_fit_in_memory_is_refused():
    with pytest.raises(InputError, match="bits in a gadget's table"):
        prove(changed("max-cut", owners={f"h{n}": 2**5000 for n in range(18)}))


def test_the_checker_alone(tmp_path, capsys):
    path = tmp_path / "g.json"
    path.write_text(json.dumps(shipped_gadget("max-3lin").document()))
    assert main([str(path)]) == 0
    assert capsys.readouterr().out.startswith("ok\nthreshold 13/14, assuming")
    path.write_text(json.dumps(shipped_gadget("max-cut").document() | {"offset": 1}))
    assert main([str(path)]) == 1
    assert capsys.readouterr().out.startswith("sound: with no good dear")


def test_a_gadget_is_proved_with_the_standard_library_alone():
    alone = [sys.executable, "-S", "-m", "checkers", "reductions/gadgets/paper.json"]
    assert b"854/855" in subprocess.check_output(alone, cwd=Path(__file__).parents[2])


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"buyers": ((2, ("x", "y")), (-1, ("x",)), (-1, ("y",))), "offset": 0}, "budget"),
        ({"owners": {"x": -1, "y": 1}}, "owner of 'x'"),
        ({"buyers": ((2, ("x", "x")),)}, "listed twice"),
        ({"buyers": ((2, ()),)}, "at least one"),
        ({"gap": shipped_gadget("max-3lin").gap}, "its own constraint and gap"),
        ({"predicate": shipped_gadget("paper").predicate}, "its own constraint and gap"),
    ],
)
def test_a_gadget_that_is_made_in_python_has_the_same_rules(fields, words):
    """With negative budgets, the first would seem to beat 84/85."""
    with pytest.raises(InputError, match=words):
        replace(shipped_gadget("max-cut"), **fields)


def test_floats_in_a_gadget_are_made_exact():
    assert prove(replace(shipped_gadget("max-cut"), offset=2.0, slope=1.0)).threshold == F(84, 85)


def test_a_crash_of_the_standalone_checker(monkeypatch, tmp_path, capsys):
    (path := tmp_path / "gadget.json").write_text("{}")
    monkeypatch.setattr("instances.jsontext.parse", lambda _: 1 / 0)
    assert main([str(path)]) == 4
    assert "ZeroDivisionError" in capsys.readouterr().err
