"""Sound reductions that look odd, each beside the false one that it must not be confused with."""

from dataclasses import replace
from itertools import count
from pathlib import Path

import dimod
import networkx as nx
import pytest

import hardmarket as hm

PATH = hm.Graph("abc", [("a", "b"), ("b", "c")])
COMPLEMENT = hm.Reduction(
    "complement",
    lambda graph: nx.complement(graph.to_networkx()),
    extract=lambda graph, chosen: chosen,
    optimum=lambda graph, k: k,
    problem="clique",
    target="independent-set",
)


def notes(found):
    return {row.id.removeprefix("reduction-"): row.note for row in found.claims if not row.ok}


def test_slack_variables_may_get_new_names_at_each_call():
    def forward(items):
        model = dimod.CQM()
        model.add_variables("BINARY", range(len(items.weights)))
        model.set_objective([(at, -value) for at, value in enumerate(items.values)])
        model.add_constraint(list(enumerate(items.weights)), "<=", items.capacity)
        return dimod.cqm_to_bqm(model, 1 + sum(items.values))[0]

    def extract(items, state):
        return {at for at in range(len(items.weights)) if state[at]}

    items = hm.Items([2, 3, 4], [3, 4, 5], 5)
    assert set(forward(items).variables) != set(forward(items).variables)
    encoding = hm.Reduction("r", forward, extract=extract, problem="knapsack", target="qubo")
    assert hm.verify(items, reduction=encoding).ok


def test_another_order_will_do_only_if_extract_works_with_it():
    def alternating(items, calls=count()):  # noqa: B008
        return hm.Items(items.weights[:: (-1) ** next(calls)], capacity=items.capacity)

    items = hm.Items([1, 2, 4], capacity=3)
    turning = hm.Reduction("r", alternating, problem="subset-sum", target="subset-sum")
    assert hm.verify(items, reduction=turning).ok
    by_position = replace(turning, extract=lambda items, chosen: chosen)
    assert (
        "only one of the two will do" in notes(hm.verify(items, reduction=by_position))["forward"]
    )


def test_names_from_the_order_of_a_set_break_the_way_back(cli):
    Path("r.py").write_text(
        "import hardmarket as hm\n"
        "def numbers(g): return {v: str(at) for at, v in enumerate(set(g.vertices))}\n"
        "def forward(g):\n"
        "    new = numbers(g)\n"
        "    return hm.Graph(sorted(new.values()), [(new[u], new[v]) for u, v in g.edges])\n"
        "def extract(g, x): return {v: x[name] for v, name in numbers(g).items()}\n"
        "ends = dict(problem='clique', target='clique', optimum=lambda g, k: k)\n"
        "blind = hm.Reduction('blind', forward, **ends)\n"
        "reduction = hm.Reduction('numbered', forward, extract=extract, **ends)\n"
    )
    hm.write(hm.Graph("abcdefg", [("a", "b"), ("b", "c"), ("a", "c")]), "g.json")
    assert cli("verify", "g.json", "--reduction", "r.py:blind").code == 0
    assert cli("verify", "g.json", "--reduction", "r.py").code == 1


@pytest.mark.parametrize(
    ("target", "images"),
    [
        ("clique", [PATH, hm.Graph("abc", [("a", "b")])]),
        ("max-sat", [hm.Formula(2, [[1, 2]]), hm.Formula(2, [[1, -2]])]),
        ("knapsack", [hm.Items([1, 2], [3, 4], 2), hm.Items([1, 2], [4, 3], 2)]),
        ("set-cover", [hm.SetSystem([1, 2], [[1], [2]]), hm.SetSystem([1, 2], [[1], [1]])]),
        ("mip", [hm.Mip("x", [({"x": 1}, sense, 1)]) for sense in ("<=", ">=")]),
        ("qubo", [{("a", "b"): 1}, {("a", "b"): 2}]),
    ],
)
def test_images_that_differ_by_more_than_names_and_order_are_refuted(target, images):
    calls = count()
    fickle = replace(COMPLEMENT, forward=lambda graph: images[next(calls) % 2], target=target)
    found = hm.verify(PATH, reduction=fickle, claims="reduction-forward")
    assert notes(found)["forward"].endswith("s for one instance")


def test_a_minimum_may_equal_a_maximum():
    def disjoint_edges(graph):
        """By König's theorem, in a bipartite graph they are as many as a least vertex cover."""
        names = {edge: f"x{at}" for at, edge in enumerate(graph.edges)}
        rows = [({names[e]: 1 for e in names if v in e}, "<=", 1) for v in graph.vertices]
        return hm.Mip(names.values(), rows, dict.fromkeys(names.values(), 1), maximise=True)

    dual = hm.Reduction(
        "König", disjoint_edges, optimum=lambda g, k: k, problem="vertex-cover", target="mip"
    )
    assert hm.verify(PATH, reduction=dual).ok
    assert hm.verify(hm.Graph("abc", [*PATH.edges, ("a", "c")]), reduction=dual).failed


def test_forward_may_raise_on_what_is_left_out_for_having_no_solution():
    def forward(program):
        if program.rows:
            raise ValueError("infeasible")
        return {("x", "x"): 1}

    free, clash, tight = (
        hm.Mip("x", rows, {"x": 1}) for rows in ([], [({}, ">=", 1)], [({"x": 1}, ">=", 1)])
    )
    encoding = hm.Reduction("r", forward, optimum=lambda p, k: k, problem="mip", target="qubo")
    assert hm.verify([free, clash], reduction=encoding).ok
    assert "ValueError" in notes(hm.verify([free, tight], reduction=encoding))["forward"]
    to_a_program = replace(encoding, target="mip")  # which can say that there is no solution
    assert hm.verify([clash], reduction=to_a_program)["reduction-forward"].verdict == "refuted"
