"""PuLP's programs as targets. CI runs this file on PuLP 3 and on PuLP 4."""

from fractions import Fraction

import pulp
import pytest

import hardmarket as hm

MIP = hm.source_problem("mip")


def solved(build, sense=pulp.LpMaximize):
    program = pulp.LpProblem("p", sense)
    build(program)
    return MIP.solve(MIP.instance_kind.image(program).instance)


def test_continuous_variables_are_exact_in_either_sense():
    def build(program):
        x, n = program.add_variable("x", 0), program.add_variable("n", -2, 2, "Integer")
        program += x + 0.1 * n + 5
        program += 3 * x + n <= 3

    best, least = solved(build), solved(build, pulp.LpMinimize)
    assert (best.answer, best.value) == ({"n": -2, "x": Fraction(5, 3)}, Fraction(97, 15))
    assert (least.answer, least.value) == ({"n": -2, "x": 0}, Fraction(24, 5))
    assert type(least.answer["x"]) is int


def test_a_float_stands_for_its_short_decimal():
    def build(program):
        x, y = (program.add_variable(it, cat="Binary") for it in "xy")
        program += x + y
        program += 0.1 * x + 0.2 * y <= 0.3

    assert solved(build).value == 2


@pytest.mark.parametrize("category", ["Integer", "Continuous"])
def test_infeasible_unbounded_and_empty_programs_are_answers(category):
    def build(program, low, high):
        x, y = (program.add_variable(it, cat=category) for it in "xy")
        program += x
        program += x - y >= low
        program += x - y <= high

    assert solved(lambda it: build(it, 1, 0)).status == "infeasible"
    assert solved(lambda it: build(it, 0, 1)).status == "unbounded"
    empty = solved(lambda it: None)
    assert (empty.status, empty.answer, empty.value) == ("optimal", {}, 0)


def test_an_unbounded_image_refutes():
    def forward(graph):
        program = pulp.LpProblem("p", pulp.LpMaximize)
        program += 1 * program.add_variable("x", 0)
        return program

    wrong = hm.Reduction("r", forward, optimum=lambda g, k: k, problem="clique", target="mip")
    assert "its image is unbounded" in hm.verify(reduction=wrong)["reduction-optimum"].note


def test_a_program_goes_to_pulp_and_back():
    same = hm.Reduction(
        "same", hm.Mip.to_pulp, None, lambda it, x: x, lambda it, k: k, problem="mip", target="mip"
    )
    assert hm.verify(reduction=same).ok


def test_a_coefficient_that_is_no_number_is_refused():
    def forward(graph):
        program = pulp.LpProblem("p")
        x = program.add_variable("x", 0, 1)
        program += pulp.LpAffineExpression([(x, float("nan"))]) <= 1
        return program

    wrong = hm.Reduction("r", forward, optimum=lambda g, k: k, problem="clique", target="mip")
    row = hm.verify(reduction=wrong)["reduction-forward"]
    assert row.verdict == "refuted"
    assert "nan" in row.note.lower() or "raised" in row.note


@pytest.mark.parametrize("category", ["Integer", "integer", "Int", "binary"])
def test_a_category_that_pulp_solves_as_continuous_is_never_read_as_whole(category):
    def forward(graph):
        program = pulp.LpProblem("cover", pulp.LpMinimize)
        x = {v: program.add_variable(f"x{v}", 0, 1, cat=category) for v in graph.vertices}
        program += pulp.lpSum(x.values())
        for u, v in graph.edges:
            program += x[u] + x[v] >= 1
        return program

    cover = hm.Reduction("r", forward, optimum=lambda g, k: k, problem="vertex-cover", target="mip")
    found = hm.verify(hm.Graph("abc", [("a", "b"), ("b", "c"), ("a", "c")]), reduction=cover)
    assert (found.ok, found.failed) == (category == "Integer", category != "Integer")
    if found.failed and pulp.__version__.startswith("3."):  # PuLP 4 makes it "Continuous"
        assert f"the category '{category}'" in found["reduction-forward"].note


def test_only_pulps_own_dummy_is_left_out():
    def build(program):
        program += 1 * program.add_variable("__dummy", 0, 3)

    if pulp.__version__.startswith("3."):  # PuLP 4 itself hides a variable of this name
        assert solved(build).value == 3
    assert solved(lambda it: it.setObjective(pulp.lpSum([]) + 2)).answer == {}


def test_a_row_of_rounded_floats_may_miss_by_their_error():
    def build(program, room):
        x, y = (program.add_variable(it, cat="Binary") for it in "xy")
        program += x + y
        program += 10006 / room * x + 1 / room * y <= 1

    assert [solved(lambda it, n=n: build(it, n)).value for n in (10007, 10006)] == [2, 1]
