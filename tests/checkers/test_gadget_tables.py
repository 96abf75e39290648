"""A gadget's table against the definition of a cover, and the checks of an assignment."""

import random
from fractions import Fraction as F
from itertools import product

import pytest

from checkers.__main__ import main
from checkers.assignment import check_assignment, check_independent, cut_weight, satisfied_weight
from checkers.gadget_table import prove
from instances import limits
from instances.boolean import Graph, XorSystem
from instances.files import write
from instances.gadget import CoverGadget
from tests.checkers.findings import findings, verdict

CUT = {
    "format": "gadget",
    "problem": "max-cut",
    "offset": 2,
    "slope": 1,
    "owners": {"x": 1, "y": 1},
    "buyers": [{"budget": 2, "goods": ["x", "y"]}],
}


def proof_of(**changes):
    return prove(CoverGadget.from_document(CUT | changes))


def test_the_cut_gadget_is_exact():
    proof = proof_of()
    assert (bool(proof), proof.exact, proof.threshold) == (True, True, (2 + F(8, 17)) / F(5, 2))
    assert [(it.dear, it.bits, it.cover) for it in proof.table] == [
        ((), (0, 0), 2),
        (("x",), (1, 0), 3),
        (("y",), (0, 1), 3),
        (("x", "y"), (1, 1), 2),
    ]


def test_a_claim_that_is_too_low_is_not_sound():
    proof = proof_of(offset=1, slope=2)
    assert findings(proof) == [
        "sound 2 <= 1: with no good dear, the cover is 2, more than the claimed 1",
        "sound 2 <= 1: with x, y dear, the cover is 2, more than the claimed 1",
    ]
    assert [it.state for it in proof.violations] == [(), ("x", "y")]
    assert (bool(proof), proof.exact, proof.threshold) == (False, False, None)


def test_a_claim_that_is_too_high_where_f_is_largest_is_not_complete():
    assert findings(proof_of(slope=2)) == [
        f"complete 3 >= 4: with {good} dear, the cover is 3, less than the claimed 4"
        for good in "xy"
    ]


def test_a_claim_that_is_too_high_elsewhere_is_not_exact():
    proof = proof_of(offset="5/2", slope="1/2")
    assert (proof.ok, proof.threshold) == (True, None)
    assert proof.exact is False


def test_a_matching_gadget_must_be_complete_at_0_0_but_not_at_1_1():
    owners = {"x": 2, "y": 2}
    buyers = [{"budget": 3, "goods": ["x", "y"]}]
    assert proof_of(problem="matching", offset=4, slope=3, owners=owners, buyers=buyers).exact
    high = [{"budget": 5, "goods": ["x", "y"]}]
    assert proof_of(
        problem="matching", offset=8, slope=3, owners={"x": 4, "y": 4}, buyers=high
    ).exact
    low = proof_of(problem="matching", offset="9/2", slope="3/2", owners=owners, buyers=buyers)
    assert [(it.condition, it.state) for it in low.violations] == [("complete", ())]


def test_ports_that_disagree_are_a_coin_and_need_not_be_complete():
    """f(x) = x. The cover is 1 + x if the ports agree, and 0 or 3 if they do not."""
    fields = {"problem": "mine", "constraint": {"table": [0, 1]}, "offset": 1}
    proof = proof_of(**fields, owners={"x": 1, "~x": 2}, buyers=[])
    assert [(it.bits, it.cover, it.bound) for it in proof.table] == [
        ((None,), 3, F(3, 2)),
        ((1,), 2, 2),
        ((0,), 1, 1),
        ((None,), 0, F(3, 2)),
    ]
    assert [(it.condition, it.state) for it in proof.violations] == [("sound", ())]
    buyers = [{"budget": 1, "goods": ["x", "~x"]}]
    assert proof_of(**fields, owners={"~x": 1}, buyers=buyers).exact


def test_a_negated_port_alone_is_dear_at_0():
    proof = proof_of(owners={"~x": 1, "~y": 1}, buyers=[{"budget": 2, "goods": ["~x", "~y"]}])
    assert [it.bits for it in proof.table] == [(1, 1), (0, 1), (1, 0), (0, 0)]


def test_each_row_has_the_largest_cover_among_the_helpers_states():
    rng, goods = random.Random(1), ("x", "y", "h", "k")

    def cover(dear):
        shared = sum(budget for budget, wanted in buyers if dear & set(wanted))
        return shared + sum(budget for good, budget in owners.items() if good not in dear)

    for _ in range(10):
        owners = {good: F(rng.randint(1, 9), 3) for good in goods}
        buyers = [(F(rng.randint(1, 9), 2), rng.sample(goods, rng.randint(1, 3))) for _ in range(4)]
        rows = [{"budget": budget, "goods": wanted} for budget, wanted in buyers]
        for row in proof_of(owners=owners, buyers=rows).table:
            ports = set(row.dear) - {"h", "k"}
            best = max(cover(ports | set(helpers)) for helpers in ("", "h", "k", "hk"))
            assert row.cover == cover(set(row.dear)) == best


def test_the_size_of_the_table_is_limited(monkeypatch):
    """Times 2, the terms come to 19, which has 5 bits; and there are 4 states."""
    gadget, asked = CoverGadget.from_document(CUT | {"owners": {"x": "9/2", "y": 1}}), []
    monkeypatch.setattr(limits, "enforce", lambda *arguments: asked.append(arguments))
    prove(gadget)
    assert asked == [(20, 2**32, "bits in a gadget's table")]


@pytest.mark.parametrize(
    ("changes", "code", "start"),
    [
        ({}, 0, "ok\nthreshold 84/85, assuming that Max-Cut is NP-hard"),
        ({"offset": "5/2", "slope": "1/2"}, 0, "ok\nend"),
        ({"problem": "mine", "constraint": {"table": [0, 1, 1, 0]}}, 0, "ok\nend"),
        ({"slope": 2}, 1, "complete: with x dear"),
    ],
)
def test_a_gadget_is_proved_without_the_command_line(tmp_path, capsys, changes, code, start):
    write(CUT | changes, tmp_path / "gadget.json")
    assert main([str(tmp_path / "gadget.json")]) == code
    assert (capsys.readouterr().out + "end").startswith(start)


PATH = Graph("abc", [("a", "b"), ("b", "c")], [2, 3])


@pytest.mark.parametrize(
    ("assignment", "expected"),
    [
        ({"a": 1, "b": 0, "c": 1}, "ok"),
        ({"a": 0, "b": 1, "c": 1}, "independent: the neighbours b and c are both chosen"),
        ([1], "assignment: expected 0 or 1 by name, found [1]"),
        ({"a": 1}, "assignment: 'b' has no value"),
        ({"a": 2}, "assignment: 'a' is 2, not 0 or 1"),
        ({"a": True}, "assignment: 'a' is True, not 0 or 1"),
        (dict.fromkeys("abcd", 0), "assignment: 'd' is not in the instance"),
    ],
)
def test_what_is_not_an_independent_set(assignment, expected):
    assert verdict(check_independent, PATH, assignment) == expected


def test_the_weight_of_every_assignment():
    system = XorSystem("abc", [("a", "b", "c")] * 2, [1, 0], [5, 7])
    for a, b, c in product((0, 1), repeat=3):
        assignment = {"a": a, "b": b, "c": c}
        assert check_assignment("abc", assignment)
        assert cut_weight(PATH, assignment) == 2 * (a ^ b) + 3 * (b ^ c)
        assert satisfied_weight(system, assignment) == (5 if a ^ b ^ c else 7)
