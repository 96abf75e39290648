"""A true table with a gap that cannot hold, or under a name that is not its own."""

from fractions import Fraction as F
from itertools import product

import pytest

from checkers.gadget_gap import gap_objection, threshold_objection
from checkers.gadget_table import prove
from instances.constraints import Predicate
from instances.errors import InputError
from instances.gadget import CoverGadget, Gap
from reductions.gadgets import shipped_gadget

MONOTONE_CLAUSE = {
    "problem": "max-3sat",
    "offset": 0,
    "slope": 1,
    "constraint": {"variables": ["x", "y", "z"], "table": [0, 1, 1, 1, 1, 1, 1, 1]},
    "gap": {"yes": 1, "no": "7/8", "assumes": "Max-3-SAT is NP-hard within 7/8 + ε"},
    "buyers": [{"budget": 1, "goods": ["x", "y", "z"]}],
}
HALF = {
    "problem": "max-2and",
    "offset": 0,
    "slope": 1,
    "constraint": {"variables": ["x", "y"], "table": [0, 1, 1, 2]},
    "gap": {"yes": 2, "no": 1, "assumes": "some theorem"},
    "owners": {"~x": 1, "~y": 1},
    "buyers": [],
}
EITHER = {
    "problem": "independent-set",
    "offset": 0,
    "slope": 1,
    "constraint": {"variables": ["x", "y"], "table": [0, 1, 1, 1]},
    "buyers": [{"budget": 1, "goods": ["x", "y"]}],
}


def proved(document):
    return prove(CoverGadget.from_document(document))


def objection(table, no, negations=False):
    variables = tuple("wxyz"[: len(table).bit_length() - 1])
    predicate = Predicate(variables, tuple(map(F, table)), negations)
    return gap_objection(predicate, Gap(F(max(table)), F(no), ""))


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (
            MONOTONE_CLAUSE | {"negations": True},
            'negations: this field belongs inside "constraint"',
        ),
        (MONOTONE_CLAUSE | {"table": [0, 1]}, 'inside "constraint"'),
        (MONOTONE_CLAUSE | {"assumes": "more"}, 'inside "gap"'),
        (MONOTONE_CLAUSE | {"negation": True}, "no field 'negation'"),
        (HALF | {"owner": {"x": 1}}, "did you mean owners"),
        (HALF | {"gap": HALF["gap"] | {"negations": True}}, "gap: there is no field 'negations'"),
        (HALF | {"constraint": HALF["constraint"] | {"owners": {}}}, "no field 'owners'"),
        (shipped_gadget("max-cut").document() | {"helpers": ["h"]}, "no field 'helpers'"),
        (EITHER, "'independent-set' is taken"),
    ],
)
def test_a_field_or_a_name_out_of_place_is_refused(document, words):
    with pytest.raises(InputError, match=words):
        CoverGadget.from_document(document)


def test_remarks_and_stated_findings_are_passed_over():
    more = {"name": "cut", "comment": "mine", "threshold": "1/2", "optimal": True}
    assert proved(shipped_gadget("max-cut").document() | more).threshold == F(84, 85)


@pytest.mark.parametrize("name", ["vertex-cover", "Max-Cut", "max-3lin ", "3-sat"])
def test_a_constraint_of_ones_own_is_not_stated_under_a_problems_name(name):
    assert proved(EITHER | {"problem": name}).relation == (
        "For every sum of the gadget's own constraint, without negations and of total weight W, "
        "RMFUP = 0 × W + 1 × OPT."
    )


def test_the_relation_says_what_it_is_about():
    xor = shipped_gadget("max-3lin").document()
    own = {"problem": "xor", "constraint": {"table": [1, 0, 0, 1, 0, 1, 1, 0], "negations": True}}
    assert "own constraint, with negations and" in proved(xor | own).relation
    assert proved(xor | {"offset": 13, "slope": 1}).relation == (
        "For every max-3lin instance of total weight W, RMFUP ≤ 13 × W + 1 × OPT, with equality "
        "where every constraint can have its best."
    )
    assert proved(xor | {"offset": 1}).relation.endswith("RMFUP = 1 × W + 2 × OPT.")
    assert prove(shipped_gadget("paper")).relation == (
        "For every 3D-2-Matching instance with W elements, RMFUP = 4/9 × W + 1/3 × OPT."
    )


def test_a_threshold_below_our_own_algorithm_is_not_given():
    proof = proved(HALF)
    assert (proof.exact, proof.threshold) == (True, None)
    assert proof.objection == (
        "The cited gap cannot hold unless P = NP: it would make a share below 0.655 hard, and "
        "`approximate` earns that in polynomial time"
    )


def test_the_line_is_the_share_that_approximate_promises():
    assert threshold_objection(F("0.655") - F(1, 10**40))
    assert threshold_objection(F("0.655")) == ""


def test_clauses_with_no_negations_have_no_gap():
    proof = proved(MONOTONE_CLAUSE)
    assert (proof.exact, proof.threshold) == (True, None)
    assert proof.objection == (
        "The cited gap cannot hold: with no negations, every optimum is at least 1 of the weight, "
        "which is above 7/8"
    )
    assert objection([0, 1, 1, 1, 1, 1, 1, 1], "7/8", negations=True) == ""
    assert "at least 1 of" in objection([1, 1, 1, 0], "7/8")


def test_a_biased_coin_can_pass_the_gap():
    """Exactly one of three holds with chance 4/9 when each is 1 with chance 1/3."""
    one_in_three = [0, 1, 1, 0, 1, 0, 0, 0]
    assert "at least 4/9" in objection(one_in_three, "0.4444")
    assert objection(one_in_three, "4/9") == ""


def test_a_linear_constraint_has_no_gap_even_with_negations():
    assert objection([0, 1, 1, 2], "19/10", negations=True) == (
        "The cited gap cannot hold unless P = NP: a sum of these constraints is supermodular and "
        "easy to maximise"
    )
    assert objection([0, 0, 0, 1], "9/10", negations=True) == ""


def test_supermodular_is_the_definition():
    """f(a ∨ b) + f(a ∧ b) ≥ f(a) + f(b), on tables whose best row is not constant."""
    seen = set()
    for ends in product((0, 1, 2), repeat=6):
        table = [*ends[:3], 1, 3, *ends[3:]]
        easy = all(
            table[a | b] + table[a & b] >= table[a] + table[b]
            for a, b in product(range(8), repeat=2)
        )
        assert ("supermodular" in objection(table, "2.99")) == easy
        seen.add(easy)
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({}, ""),
        ({"offset": 1}, "The gadget fails its table"),
        ({"offset": "5/2", "slope": "1/2"}, "The cited gap needs an exact gadget"),
        ({"problem": "cut", "constraint": {"table": [0, 1, 1, 0]}}, "The gadget cites no gap"),
    ],
)
def test_there_is_a_threshold_or_a_reason(fields, reason):
    proof = proved(shipped_gadget("max-cut").document() | fields)
    assert (proof.objection, proof.threshold is None) == (reason, bool(reason))
