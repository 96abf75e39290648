"""SAT, MIP and QUBO as targets, in the forms that users' code returns."""

from fractions import Fraction
from pathlib import Path

import dimod
import numpy as np
import pulp
import pytest
from pysat.formula import CNF, WCNF, CNFPlus

import hardmarket as hm
from hardmarket import testing

EDGE = hm.Graph("ab", [("a", "b")])
TRIANGLE = hm.Graph("abc", [("a", "b"), ("b", "c"), ("a", "c")])


def independent(graph, penalty):
    return {(v, v): -1 for v in graph.vertices} | dict.fromkeys(graph.edges, penalty)


def to_qubo(forward, extract=lambda graph, state: state, **parts):
    ends = {"problem": "independent-set", "target": "qubo"}
    return hm.Reduction("r", forward, extract=extract, **ends, **parts)


def matrix(graph, penalty):
    found, at = -np.eye(len(graph.vertices)), graph.vertices.index
    for u, v in graph.edges:
        found[at(u), at(v)] = found[at(v), at(u)] = penalty / 2
    return found


def model(graph, penalty):
    return dimod.BinaryQuadraticModel.from_qubo(independent(graph, penalty), offset=7)


FORMS = {
    "dictionary": (independent, lambda g, x: x, 0),
    "with an offset": (lambda g, p: (independent(g, p), 7.0), lambda g, x: x, 7),
    "short keys": (
        lambda g, p: {(): 7} | {tuple(set(k)): it for k, it in independent(g, p).items()},
        lambda g, x: x,
        7,
    ),
    "array": (matrix, lambda g, x: {v for at, v in enumerate(g.vertices) if x[at]}, 0),
    "lists": (
        lambda g, p: matrix(g, p).tolist(),
        lambda g, x: dict(zip(g.vertices, x.values(), strict=True)),
        0,
    ),
    "binary": (model, lambda g, x: x, 7),
    "spin": (lambda g, p: model(g, p).spin, lambda g, s: {v for v in s if s[v] == 1}, 7),
    "ising": (lambda g, p: model(g, p).to_ising(), lambda g, s: {v for v in s if s[v] != -1}, 7),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("penalty", "words"),
    [(1.5, None), (1.1 + 0.2, None), (1, "only ties"), (1 + 1e-12, "only ties"), (0.5, "wins")],
)
def test_a_penalty_in_every_form(form, penalty, words):
    encode, decode, offset = FORMS[form]
    reduction = to_qubo(lambda g: encode(g, penalty), decode, optimum=lambda g, k: offset - k)
    found = hm.verify([TRIANGLE, EDGE], reduction=reduction)
    if words is None:
        assert found.ok
        assert abs(found.margin.energy - Fraction(penalty - 1)) < Fraction(1, 10**9)
    else:
        assert (words in found["reduction-extract"].note, found.margin) == (True, None)


def test_the_margin_names_its_instance_and_its_state(cli):
    Path("r.py").write_text(
        "import hardmarket as hm\n"
        "def forward(g): return {(v, v): -4 for v in g.vertices} | dict.fromkeys(g.edges, 4.25)\n"
        "reduction = hm.Reduction('r', forward, None, lambda g, x: x, problem='independent-set', "
        "target='qubo')"
    )
    hm.write(hm.Graph("a", []), "one.json")
    hm.write(EDGE, "two.json")
    arguments = ("verify", "one.json", "two.json", "--reduction", "r.py")
    margin = cli(*arguments, "--json").json["margin"]
    assert (margin["energy"], margin["state"]) == ("1/4", {"a": 1, "b": 1})
    assert margin["instance"]["edges"] == [["a", "b"]]
    assert "Margin: the nearest wrong state lies 1/4" in cli(*arguments).out


def test_a_message_has_the_users_names():
    def forward(graph):
        return {(("in", u), ("in", v)): it for (u, v), it in independent(graph, 0).items()}

    reduction = to_qubo(forward, lambda g, x: {v for _, v in x if x["in", v]})
    assert "{('in', 'a'): 1, ('in', 'b'): 1}" in hm.verify(EDGE, reduction=reduction).claims[1].note


def test_a_qubo_past_numpy_goes_to_a_solver():
    names = [f"v{at}" for at in range(32)]
    ring = hm.Graph(names, zip(names, [*names[1:], names[0]], strict=True))
    found = hm.verify(ring, reduction=to_qubo(lambda g: independent(g, 2)))
    tally = found["reduction-guarantee"].tally
    assert (found.ok, tally.cases, tally.every_solution, tally.on_solver_word) == (True, 2, 1, 2)


def test_a_large_penalty_does_not_make_whole_units_tie():
    def forward(graph):
        return independent(graph, 1.1 + 0.2), 1e10 + 0.1

    assert hm.verify(TRIANGLE, reduction=to_qubo(forward)).ok


def wide(target):
    if target == "mip":
        program = pulp.LpProblem("wide")
        program += pulp.lpSum(program.add_variable(f"x{at}", 0, 1) for at in range(10_000))
        return program
    return [[10_000]] if target == "max-sat" else {(at, at): 1 for at in range(10_000)}


@pytest.mark.parametrize("target", ["qubo", "mip", "max-sat"])
@pytest.mark.parametrize("instances", [None, EDGE])
def test_ten_thousand_variables_never_pass(monkeypatch, target, instances):
    monkeypatch.setattr("reductions.claims.claim.CaseGroup.size", lambda it, _: min(it.count, 2))
    image = wide(target)
    huge = hm.Reduction(
        "r", lambda g: image, optimum=lambda g, k: 0, problem="clique", target=target
    )
    found = hm.verify(instances, reduction=huge)
    assert (found.ok, found.failed) == (False, False)
    assert "it has 10,000 variables" in found["reduction-optimum"].note


def test_the_empty_instance_alone_is_no_pass_but_a_late_growth_is_no_failure():
    def padded(least):
        return to_qubo(
            lambda g: (
                independent(g, 2)
                | ({(at, at): 0 for at in range(201 * (len(g.vertices) >= least))})
            )
        )

    assert hm.verify(reduction=padded(2))["reduction-extract"].verdict == "undecided"
    assert "156 of the 209 smallest" in hm.verify(reduction=padded(6)).shortfall
    found = hm.verify(reduction=padded(7))
    assert (found.ok, found["reduction-extract"].tally.counted["too_large"] > 30) == (True, True)


def program_with(coefficient):
    program = pulp.LpProblem("p")
    program += 1 * (x := program.add_variable("x", 0, 1))
    program.objective[x] = coefficient
    return program


def cardinality():
    formula = CNFPlus()
    formula.append([[1, 2], 1], is_atmost=True)
    return formula


@pytest.mark.parametrize(
    ("target", "image", "words"),
    [
        ("qubo", {("a", "b"): float("nan")}, "the coefficient of ('a', 'b') is nan"),
        ("qubo", np.array([[np.inf]]), "is inf, which is not a finite number"),
        ("qubo", {("a", "b"): "1"}, "not a finite number"),
        ("qubo", {"a": 1}, "not a pair of names"),
        ("qubo", {("a", "b", "c"): 1}, "not a pair of names"),
        ("qubo", [[1, 2]], "not a dictionary, a square array or a dimod model"),
        ("qubo", ({}, {("a", "a"): 1}), "couples a spin with itself"),
        ("qubo", "text", "not a dictionary"),
        ("mip", {}, "not a pulp.LpProblem"),
        ("max-sat", [[1, 0]], "0 is not"),
        ("max-sat", [1, 2], "expected a list"),
        ("max-sat", {1: 2}, "not a Formula"),
        ("max-sat", cardinality(), "native cardinality"),
        ("knapsack", [1], "not Items"),
        ("knapsack", hm.Items([1]), "needs the items' values"),
        ("set-cover", [], "not a SetSystem"),
    ],
)
def test_an_image_that_cannot_be_used_is_refuted(target, image, words):
    wrong = hm.Reduction(
        "r", lambda g: image, optimum=lambda g, k: k, problem="clique", target=target
    )
    found = hm.verify(reduction=wrong)
    assert found.failed
    assert words in found["reduction-forward"].note


def test_a_float_past_exact_sums_is_undecided():
    found = hm.verify(EDGE, reduction=to_qubo(lambda g: independent(g, 1e18)))
    assert (found.ok, found.failed, "no longer exact" in found.claims[0].note) == (
        False,
        False,
        True,
    )
    assert hm.verify(EDGE, reduction=to_qubo(lambda g: independent(g, 10**30))).ok


def test_pysats_formulas():
    def soft(graph, weight):
        formula, at = WCNF(), {v: number for number, v in enumerate(graph.vertices, 1)}
        for u, v in graph.edges:
            formula.append([-at[u], -at[v]], weight=weight)
        formula.extend([[it] for it in at.values()], weights=[1] * len(at))
        return formula

    def decode(graph, true):
        return {v for number, v in enumerate(graph.vertices, 1) if true[number]}

    parts = {"extract": decode, "problem": "independent-set", "target": "max-sat"}
    assert testing.assert_reduction(lambda g: soft(g, None), TRIANGLE, **parts).ok
    with pytest.raises(AssertionError, match=r"(?s)only ties.*instance: .*solution: "):
        testing.assert_reduction(lambda g: soft(g, 1), TRIANGLE, **parts)

    def every_variable(formula, true):
        return true if list(true) == [1, 2, 3] else None

    plain = {"extract": every_variable, "problem": "sat", "target": "sat"}
    testing.assert_reduction(lambda f: CNF(from_clauses=f.clauses), hm.Formula(3, [[3]]), **plain)


def test_the_pytest_helper_passes_on_warnings():
    with pytest.warns(UserWarning, match="only 4 instances"):
        testing.assert_reduction(
            allow_few=True,
            reduction=lambda it: it,
            applies=lambda it: not it.clauses,
            problem="sat",
            target="sat",
        )


def test_an_unbounded_image_reaches_any_bound():
    endless = hm.Reduction(
        "r",
        lambda formula: hm.Mip([("t", 0, None, False)], [], {"t": 1}, maximise=True),
        extract=lambda formula, x: "nonsense",
        problem="sat",
        target="mip",
        bound=lambda formula: 9,
    )
    assert hm.verify(hm.Formula(), reduction=endless)["reduction-extract"].verdict == "refuted"
    note = hm.verify(hm.Formula(0, [[]]), reduction=endless)["reduction-answer"].note
    assert note.endswith("but its image is unbounded")
    found = hm.decision("mip").solve((endless.forward(None), 9))
    assert (found.status, found.answer["t"] >= 9) == ("yes", True)


@pytest.mark.parametrize("spare", [0, 20])
def test_a_guarantee_on_negative_energies(monkeypatch, spare):
    monkeypatch.setattr("hardmarket.runs.shrinking.SHRINK_STEPS", 0)

    def forward(graph):
        return independent(graph, 9) | {(at, at): 0 for at in range(spare)}

    def extract(graph, state, least=1):
        chosen = {v for v in graph.vertices if state[v]}
        return chosen if len(chosen) >= least else set()

    apart, share = hm.Graph("ab", []), {"guarantee": lambda ratio: ratio}
    found = hm.verify(apart, reduction=to_qubo(forward, extract, **share))
    assert (found.ok, found["reduction-guarantee"].tally.every_solution) == (True, 1)
    lazy = to_qubo(forward, lambda graph, state: extract(graph, state, 2), **share)
    assert "energy ratio 1/2 gives" in hm.verify(apart, reduction=lazy)["reduction-guarantee"].note
