from fractions import Fraction

import pytest

from checkers.assignment import (
    check_assignment,
    check_independent,
    check_ranges,
    cut_weight,
    satisfied_weight,
)
from instances.boolean import Graph, XorSystem

PATH = Graph("abc", [("a", "b"), ("b", "c")], ["1/2", 3])


@pytest.mark.parametrize(
    ("assignment", "words"),
    [
        ([0, 1, 0], "expected 0 or 1 by name"),
        ({"a": 0, "b": 1}, "'c' has no value"),
        ({"a": 0, "b": 2, "c": 0}, "'b' is 2"),
        ({"a": 0, "b": -1, "c": 0}, "'b' is -1"),
        ({"a": 0, "b": 1.0, "c": 0}, "'b' is 1.0"),
        ({"a": 0, "b": 1, "c": 0, "d": 1}, "'d' is not in the instance"),
    ],
)
def test_what_is_no_assignment(assignment, words):
    for report in (
        check_assignment(PATH.vertices, assignment),
        check_independent(PATH, assignment),
    ):
        assert [it.condition for it in report.violations] == ["assignment"]
        assert words in str(report)


def test_a_value_out_of_range_is_told_the_whole_range():
    report = check_ranges({"a": ("X", "Y", "XX")}, {"a": "Z"})
    assert str(report) == "assignment: 'a' is 'Z', not X or Y or XX"


def test_neighbours_cannot_both_be_chosen():
    assert check_independent(PATH, {"a": 1, "b": 0, "c": 1})
    assert check_independent(PATH, {"a": 0, "b": 1, "c": 0})
    report = check_independent(PATH, {"a": 0, "b": 1, "c": 1})
    assert str(report) == "independent: the neighbours b and c are both chosen"


def test_values():
    assert cut_weight(PATH, {"a": 0, "b": 1, "c": 1}) == Fraction(1, 2)
    system = XorSystem(
        "abcd", [("a", "b", "c"), ("b", "c", "d"), ("a", "b", "d")], [1, 0, 1], [1, 2, 4]
    )
    assert satisfied_weight(system, {"a": 1, "b": 1, "c": 1, "d": 0}) == 3
