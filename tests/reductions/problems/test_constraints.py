"""Problems that are stated by constraints, in each language; and what goes wrong in them."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import dimod
import pulp
import pytest
import z3
from pysat.formula import CNF, WCNF

import hardmarket as hm
from exact.models import mixed
from exact.models.proposals import Proposal
from reductions.checks import reduction_study
from reductions.claims.study import CameFrom

PATH = hm.Graph("abc", [("a", "b"), ("b", "c")])
TRIANGLE = hm.Graph("abc", combinations("abc", 2))
K4 = hm.Graph("abcd", combinations("abcd", 2))


def stated(constraints, **attributes):
    methods = {"constraints": staticmethod(constraints), "kind": hm.Graph}
    return type("Mine", (hm.Problem,), methods | attributes)()


def cover_by_z3(graph):
    model, x = z3.Optimize(), {v: z3.Bool(v) for v in graph.vertices}
    model.add([z3.Or(x[u], x[v]) for u, v in graph.edges])
    model.minimize(z3.Sum([z3.IntVal(0), *(z3.If(it, 1, 0) for it in x.values())]))
    return model


def cover_by_pulp(graph):
    model = pulp.LpProblem("cover", pulp.LpMinimize)
    x = {v: model.add_variable(v, cat="Binary") for v in graph.vertices}
    model += pulp.lpSum(x.values())
    for u, v in graph.edges:
        model += x[u] + x[v] >= 1
    return model


def cover_by_mip(graph):
    rows = [(dict.fromkeys(edge, 1), ">=", 1) for edge in graph.edges]
    return hm.Mip(graph.vertices, rows, dict.fromkeys(graph.vertices, 1))


def cover_by_text(graph):
    lines = [f"(declare-const {v} Bool) (assert-soft (not {v}))" for v in graph.vertices]
    return "".join(lines + [f"(assert (or {u} {v}))" for u, v in graph.edges])


def cover_by_dimod(graph):
    model = dimod.BinaryQuadraticModel(dict.fromkeys(graph.vertices, 1), {}, 0, "BINARY")
    for u, v in graph.edges:
        model += 2 * (1 - dimod.Binary(u)) * (1 - dimod.Binary(v))
    return model


def to_cover(target, **parts):
    parts = {"optimum": lambda graph, k: k, "extract": lambda graph, x: x} | parts
    return hm.Reduction("same", lambda graph: graph, problem="vertex-cover", target=target, **parts)


@pytest.mark.parametrize(
    "constraints", [cover_by_z3, cover_by_pulp, cover_by_mip, cover_by_text, cover_by_dimod]
)
def test_each_language_solves_checks_and_takes_both_ends(constraints, light):
    cover = stated(constraints, maximise=False)
    found = cover.solve(PATH)
    assert (found.status, found.value, found.answer) == ("optimal", 1, {"a": 0, "b": 1, "c": 0})
    assert cover.value(PATH, dict.fromkeys("abc", 1)) == 3
    assert not cover.check(PATH, {"a": 2, "b": 1, "c": 0})
    assert hm.decision(cover).solve((TRIANGLE, 1)).status == "no"
    assert hm.verify([PATH, K4], reduction=to_cover(cover)).ok
    assert hm.verify([PATH], reduction=to_cover(cover, extract=lambda *_: {"a"})).failed
    back = hm.Reduction("back", lambda g: g, None, lambda g, x: x, problem=cover, target="clique")
    assert hm.verify([PATH], reduction=back).failed


def test_pysat_states_a_decision_and_a_maximum():
    def independent(graph):
        formula, number = WCNF(), {v: at for at, v in enumerate(graph.vertices, 1)}
        formula.extend([[-number[u], -number[v]] for u, v in graph.edges])
        formula.extend([[it] for it in number.values()], [1] * len(number))
        return formula

    assert stated(independent, maximise=True).solve(PATH).answer == {1: 1, 2: 0, 3: 1}
    assert stated(lambda _: CNF(from_clauses=[[1], [-1]])).solve(PATH).status == "no"
    assert stated(lambda _: [[1, 2], [-1]]).solve(PATH).answer == {1: 0, 2: 1}


def test_a_qubo_keeps_the_users_names_in_a_trace(light):
    free = stated(lambda _: {((at, "x"), (at, "x")): 0 for at in range(10)}, maximise=False)

    def extract(graph, x):
        return {"a"} if all(x[at, "x"] == at % 2 for at in range(10)) else {"b"}

    reduction = to_cover(free, extract=extract, optimum=None)
    assert hm.verify([PATH], reduction=reduction)["reduction-extract"].verdict == "refuted"


PRICED = """
from fractions import Fraction
import z3, hardmarket as hm

class Priced(hm.Problem):
    maximise = True
    def constraints(self, graph):
        model, price = z3.Optimize(), z3.Real("price")
        x = {v: z3.Bool(v) for v in graph.vertices}
        model.add(0 <= price, price <= 1, *[z3.Or(x[u], x[v]) for u, v in graph.edges])
        model.maximize(z3.Sum([z3.IntVal(0)] + [z3.If(it, -1, 0) for it in x.values()]))
        return model

def extract(graph, x):
    if Fraction(613, 1000) < x["price"] < Fraction(%s, 1000):
        return set()
    return {v for v in graph.vertices if x[v]}

reduction = hm.Reduction("priced", lambda g: g, None, extract, lambda g, k: -k,
                         problem="vertex-cover", target=Priced())
"""


@pytest.mark.parametrize(("end", "code"), [(614, 1), (613, 0)])
def test_a_narrow_band_of_prices_is_found_in_the_users_own_class(cli, end, code):
    Path("mine.py").write_text(PRICED % end)
    hm.write(PATH, "path.json")
    run = cli("verify", "path.json", "--reduction", "mine.py", "--json")
    row = next(it for it in run.json["claims"] if it["id"] == "reduction-extract")
    assert run.code == code
    if code:
        price = Fraction(row["counterexample"]["solution"]["assignment"]["price"])
        assert Fraction(613, 1000) < price < Fraction(614, 1000)
    else:
        assert row["every_solution"] == 1


def colours_by_z3(graph):
    colour = {v: z3.Int(v) for v in graph.vertices}
    ranges = [z3.And(it >= 0, it <= 2) for it in colour.values()]
    return ranges + [colour[u] != colour[v] for u, v in graph.edges]


def colours_by_mip(graph):
    rows = [({f"{v}:{c}": 1 for c in "rgb"}, "==", 1) for v in graph.vertices]
    rows += [({f"{v}:{c}": 1 for v in edge}, "<=", 1) for edge in graph.edges for c in "rgb"]
    return hm.Mip([f"{v}:{c}" for v in graph.vertices for c in "rgb"], rows)


def three_colouring(problem):
    return hm.Reduction(
        "three", lambda g: g, problem=problem, target="colouring", bound=lambda _: 3
    )


@pytest.mark.slow
@pytest.mark.parametrize("constraints", [colours_by_z3, colours_by_mip])
def test_three_colouring_decides_every_case_that_the_shipped_colouring_does(constraints):
    found = hm.verify(reduction=three_colouring(stated(constraints)), cases=256)
    assert (found.ok, found.coverage.too_large) == (True, 0)
    assert min(found.coverage.yes, found.coverage.no) > 50


def real(*rows, **goal):
    def constraints(graph):
        model, x = z3.Optimize(), z3.Real("x")
        model.add([row(x) for row in rows])
        for sense in goal:
            getattr(model, sense)(x)
        return model

    return constraints


@pytest.mark.parametrize("source", ["vertex-cover", "hamiltonian-path"])
@pytest.mark.parametrize("own", [True, False])
@pytest.mark.parametrize(
    ("constraints", "words"),
    [(real(maximize=1), "unbounded"), (real(lambda x: x < 2, maximize=1), "not attained")],
)
def test_a_model_with_no_optimum_is_undecided(source, own, constraints, words):
    claim = {"optimum": lambda g, k: k} if source == "vertex-cover" else {"bound": lambda g: 1}
    forward, target = (
        (lambda g: g, stated(constraints, maximise=True)) if own else (constraints, "omt")
    )
    found = hm.verify(
        [PATH], reduction=hm.Reduction("r", forward, problem=source, target=target, **claim)
    )
    assert (found.ok, found.failed) == (False, False)
    assert words in found.claims[1].note


def raising(graph):
    return graph.nothing


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (stated(real(lambda x: x * x == 2), maximise=False), r"\(\* x x\) is nonlinear"),
        (stated(raising, maximise=False), r"constraints raised AttributeError.*line \d+"),
        (stated(lambda _: None, maximise=False), "constraints returned None, not a model"),
        (stated(cover_by_z3, maximise=True), "minimises, but the class has maximise = True"),
        (stated(colours_by_z3, maximise=False), "no objective, but the class has maximise"),
        (
            stated(cover_by_z3, maximise=False, check=lambda self, graph, x: x["a"] == 1),
            "constraints and check disagree: its constraints allow",
        ),
        (
            stated(cover_by_mip, maximise=False, value=lambda self, graph, x: 2 * sum(x.values())),
            "constraints and value disagree.* the objective 1, but value gives 2",
        ),
    ],
    ids=lambda it: it if isinstance(it, str) else "",
)
def test_a_fault_in_the_problem_is_no_verdict(problem, words):
    with pytest.raises(hm.InputError, match=words):
        hm.verify([PATH], reduction=to_cover(problem))


def test_an_objective_needs_maximise():
    with pytest.raises(hm.InputError, match="objective; write maximise = False in the class"):
        stated(cover_by_pulp).solve(PATH)


def test_a_check_that_allows_more_than_the_constraints_is_an_error():
    lax = stated(cover_by_z3, maximise=False, check=lambda self, graph, x: True)
    with pytest.raises(hm.InputError, match="check allows"):
        hm.verify([PATH], reduction=to_cover(lax, lift=lambda graph, x: set()))


def test_a_nonlinear_image_is_no_refutation():
    reduction = hm.Reduction("r", real(lambda x: x * x == 2), problem="sat", target="smt")
    with pytest.raises(hm.InputError, match="nonlinear"):
        hm.verify([hm.Formula(1, [[1]])], reduction=reduction)


def test_a_variable_that_only_bounds_the_value_may_have_slack(light):
    def constraints(graph):
        cover = cover_by_mip(graph)
        rows = [*cover.rows, (cover.objective | {"end": -1}, "<=", 0)]
        return hm.Mip([*graph.vertices, ("end", 0, 9, False)], rows, {"end": 1})

    def size(self, graph, x):
        return sum(x[v] for v in graph.vertices)

    reduction = to_cover(
        stated(constraints, maximise=False, value=size),
        extract=lambda graph, x: {v: x[v] for v in graph.vertices},
        l_reduction=(1, 1),
    )
    assert hm.verify([PATH], reduction=reduction).ok


def test_the_users_code_runs_once_for_an_instance(light):
    calls = []
    cover = stated(lambda graph: calls.append(1) or cover_by_z3(graph), maximise=False)
    assert hm.verify([K4], reduction=to_cover(cover, lift=lambda graph, x: x)).ok
    assert len(calls) == 1


def test_helpers_with_the_new_names_keep_their_meaning():
    @dataclass
    class Cover(hm.Problem):
        strategy: str
        constraints: int
        kind, maximise = hm.Graph, False

        def choices(self, graph):
            return dict.fromkeys(graph.vertices, (0, 1))

        def check(self, graph, x):
            return all(x[u] + x[v] for u, v in graph.edges)

        def value(self, graph, x):
            return sum(x.values())

    class WithMethod(Cover):
        def constraints(self, graph):
            return graph.edges

    for problem in (Cover("greedy", 3), WithMethod("greedy", 3)):
        assert problem.solve(TRIANGLE).value == 2
        assert hm.verify([PATH], reduction=to_cover(problem)).ok


def test_a_class_with_neither_check_nor_constraints_is_refused():
    misspelt = type("Mine", (hm.Problem,), {"constraint": lambda self, graph: []})
    with pytest.raises(hm.InputError, match="needs a check method, or a constraints method"):
        hm.verify([PATH], reduction=to_cover(misspelt()))


def spread(graph):
    """The least that the largest of some reals can be, if they add up to the number of edges."""
    rows = [({v: 1, "top": -1}, "<=", 0) for v in graph.vertices]
    rows.append((dict.fromkeys(graph.vertices, 1), "==", len(graph.edges)))
    return hm.Mip([(name, 0, 9, False) for name in (*graph.vertices, "top")], rows, {"top": 1})


def test_a_wrong_word_of_highs_refutes_nothing(monkeypatch):
    def lopsided(model, *_):
        return Proposal({1: 3, 4: 3}, is_final=True) if model.allows({1: 3, 4: 3}) else Proposal()

    monkeypatch.setattr(mixed, "proposal", lopsided)
    target = stated(spread, maximise=False)
    right = to_cover(target, extract=None, optimum=lambda graph, k: k - 1)
    assert hm.verify([TRIANGLE], reduction=right).ok
    wrong = to_cover(target, extract=None, optimum=lambda graph, k: k)
    assert "has value 1" in hm.verify([TRIANGLE], reduction=wrong)["reduction-optimum"].note


def test_a_refutation_that_cannot_be_confirmed_is_undecided(monkeypatch, few_cases):
    class Triangles(hm.Problem):
        kind, maximise, constraints = hm.Graph, False, staticmethod(cover_by_mip)

        def instances(self, seed):
            return [TRIANGLE]

    monkeypatch.setitem(reduction_study.SOLVE_STEPS, CameFrom.SHRUNK, 2000)
    wrong = hm.Reduction("r", spread, optimum=lambda g, k: k, problem=Triangles(), target="mip")
    row = hm.verify(reduction=wrong, cases=0)["reduction-optimum"]
    assert (row.verdict, "could not confirm" in row.note) == ("undecided", True)


def test_forward_and_constraints_may_write_a_file(cli):
    def written(formula):
        names = (f"(declare-const x{it} Bool)" for it in formula.variables)
        rows = ([f"x{it}" if it > 0 else f"(not x{-it})" for it in row] for row in formula.clauses)
        text = "".join([*names, *(f"(assert (or false {' '.join(row)}))" for row in rows)])
        Path("f.smt2").write_text(text)
        return Path("f.smt2")

    formulas = [hm.Formula(2, [[1, 2], [-1]]), hm.Formula(1, [[1], [-1]])]
    assert hm.verify(formulas, reduction=hm.Reduction("r", written, problem="sat", target="smt")).ok
    mine = type("Mine", (hm.Problem,), {"constraints": staticmethod(written)})()
    assert [mine.solve(it).status for it in formulas] == ["yes", "no"]
