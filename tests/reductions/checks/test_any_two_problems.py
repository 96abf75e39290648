"""The three rows of claims, chains, and problems of one's own."""

import json
import runpy
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import hardmarket as hm
from instances.rng import Rng
from reductions.routes import shipped_steps

STEPS = {it.name: it for it in shipped_steps() if it.target != "rmfup"}
COMPLEMENT = hm.Reduction(
    "complement",
    lambda graph: nx.complement(graph.to_networkx()),
    extract=lambda graph, chosen: chosen,
    optimum=lambda graph, k: k,
    problem="clique",
    target="independent-set",
)
PATH = hm.Graph("abc", [("a", "b"), ("b", "c")])


def notes(found):
    return {row.id.removeprefix("reduction-"): row.note for row in found.claims if not row.ok}


@pytest.mark.slow
@pytest.mark.parametrize("name", STEPS)
def test_each_textbook_reduction_holds(name):
    found = hm.verify(reduction=STEPS[name])
    assert (notes(found), found.warnings) == ({}, ())
    # A program's solutions cannot be listed, and few matchings have few enough to trace them all.
    least = 10 if name == "matching to a MIP" else 20
    assert found["reduction-extract"].tally.every_solution > least


@pytest.mark.slow
@pytest.mark.parametrize("name", ["three_sat", "own_problem"])
def test_the_examples_are_short_and_hold(cli, root, name):
    path = root / f"examples/{name}.py"
    assert len(path.read_text().splitlines()) <= {"three_sat": 20, "own_problem": 29}[name]
    assert cli("verify", "--reduction", path).code == 0


@pytest.mark.slow
@pytest.mark.parametrize("target", ["sat", "mip", "qubo"])
def test_the_encodings_in_the_examples_hold(root, target):
    example = runpy.run_path(str(root / f"examples/test_{target}_encoding.py"))
    example["test_the_encoding"]()
    example["test_the_encoding"].__globals__["encode"] = lambda instance: None
    with pytest.raises(AssertionError, match="forward returned None"):
        example["test_the_encoding"]()


@pytest.mark.parametrize(
    ("change", "claim", "words"),
    [
        ({"forward": lambda g: 1 // 0}, "forward", "ZeroDivisionError"),
        ({"forward": lambda g: g.edges}, "forward", "not a Graph or a networkx graph"),
        ({"forward": lambda g: nx.DiGraph()}, "forward", "a directed graph"),
        ({"forward": lambda g: nx.Graph([(1, 1)])}, "forward", "has a loop"),
        ({"optimum": lambda g, k: k + 1}, "optimum", "size 2, so the image's optimum should be 3"),
        ({"optimum": lambda g, k: k / 1}, "optimum", "not an int or a Fraction"),
        ({"extract": lambda g, x: set(g.vertices)}, "extract", "are not neighbours"),
        ({"extract": lambda g, x: {"z"}}, "extract", "'z' is not in the instance"),
        ({"extract": lambda g, x: dict.fromkeys(x, 2)}, "extract", "is 2, not 0 or 1"),
        ({"extract": lambda g, x: dict.fromkeys(x, np.ones(2))}, "extract", "not 0 or 1"),
        ({"extract": lambda g, x: set()}, "guarantee", "gives a clique of size 0"),
        ({"lift": lambda g, x: set(g.vertices)}, "lift", "is not feasible"),
        ({"lift": lambda g, x: set()}, "lift", "has size 0, below 2"),
        ({"guarantee": lambda ratio: 1}, "guarantee", "gives clique ratio"),
    ],
)
def test_a_fault_refutes_its_own_claim(monkeypatch, change, claim, words):
    monkeypatch.setattr("hardmarket.runs.shrinking.SHRINK_STEPS", 0)
    assert hm.verify(PATH, reduction=COMPLEMENT).ok
    found = notes(hm.verify(PATH, reduction=replace(COMPLEMENT, **change)))
    assert list(found) == [claim]
    assert words in found[claim]


def test_extract_is_tried_beyond_the_solvers_first_solution():
    for spoiled in ("a", "c"):  # the two largest cliques are ab and bc
        picky = replace(COMPLEMENT, extract=lambda g, x, v=spoiled: set() if x.get(v) else x)
        assert hm.verify(PATH, reduction=picky).failed


def test_a_source_with_no_solution_needs_an_image_with_none():
    def with_spare_sets(system):
        return hm.SetSystem(system.elements, [*system.sets, *([it] for it in system.elements)])

    ends = {"problem": "set-cover", "target": "set-cover"}
    found = hm.verify(
        reduction=hm.Reduction("spare", with_spare_sets, optimum=lambda s, k: k, **ends)
    )
    assert (
        "the set system has no set cover, but its image has a set cover" in notes(found)["optimum"]
    )
    lost = hm.Reduction("lost", lambda s: hm.SetSystem([1], []), extract=lambda s, x: x, **ends)
    assert "but its image has no set cover" in notes(hm.verify(reduction=lost))["guarantee"]


@pytest.mark.parametrize(
    ("shift", "words"),
    [(1, "no independent set of size 1"), (-1, "but its image has an independent set")],
)
def test_a_wrong_bound(shift, words):
    wrong = replace(STEPS["3-SAT to independent set"], bound=lambda it: len(it.clauses) + shift)
    assert words in notes(hm.verify(reduction=wrong))["answer"]


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"problem": "clique", "target": "clique"}, "give optimum or extract"),
        ({"problem": "clique", "target": "clique", "lift": print}, "give optimum or extract"),
        ({"problem": "sat", "target": "clique"}, "give bound"),
        ({"problem": "clique", "target": "sat", "extract": print}, r'hm.decision\("clique"\)'),
        ({"problem": "sat", "target": "sat", "optimum": print}, "optimum means nothing"),
        (
            {"problem": "clique", "target": "clique", "optimum": print, "bound": print},
            "bound means",
        ),
        (
            {"problem": "clique", "target": "clique", "optimum": print, "guarantee": print},
            "extract",
        ),
        ({"problem": "sat", "target": "chess"}, "not one of"),
        ({"problem": "sat", "target": "sat", "applies": lambda it: 1 // 0}, "applies raised"),
    ],
)
def test_a_reduction_that_claims_nothing_is_bad_input(parts, words):
    with pytest.raises(hm.InputError, match=words):
        hm.verify(reduction=hm.Reduction("r", lambda it: it, **parts))


def test_yes_and_no_are_counted_apart_and_one_side_alone_is_said():
    same = hm.Reduction("same", lambda it: it, problem="sat", target="sat")
    row = hm.verify(reduction=same).document()["claims"][1]
    assert row["yes_instances"] + row["no_instances"] == row["cases"]
    assert min(row["yes_instances"], row["no_instances"]) > 40
    found = hm.verify(reduction=replace(same, applies=lambda it: not it.clauses), allow_few=True)
    assert (found.ok, found["reduction-answer"].tally.counted["left_out"] > 200) == (True, True)
    assert (found.coverage.no, len(found.warnings)) == (0, 1)


def test_applies_that_leaves_nothing_is_undecided(cli):
    Path("r.py").write_text(
        "import hardmarket as hm\n"
        "reduction = hm.Reduction('r', len, problem='sat', target='sat', applies=lambda it: False)"
    )
    run = cli("verify", "--reduction", "r.py")
    assert (run.code, "left out by applies" in run.out) == (3, True)


def test_a_decision_form_takes_k_on_both_sides():
    cover = hm.decision("vertex-cover")
    cases = [it for it in cover.stages(0, False)["smallest"] if len(it[0].vertices) == 3]
    assert sorted(k for graph, k in cases if len(graph.edges) == 3) == [1, 2, 3]
    assert all(type(k) is int and k >= 0 for _, k in cases)
    assert cover.from_json(cover.to_json((PATH, 1))) == (PATH, 1)
    with pytest.raises(hm.InputError, match="a decision problem already"):
        hm.decision("sat")


def test_whole_numbers_reach_users_as_int():
    seen = set()

    def optimum(graph, value):
        seen.update(map(type, (value, *graph.weights)))
        return -value

    hm.verify(PATH, reduction=replace(STEPS["Max-Cut to QUBO"], optimum=optimum))
    assert seen == {int}


def test_a_chain_has_both_ways_back_and_both_guarantees():
    chain = STEPS["vertex cover to dominating set"].then(STEPS["dominating set to set cover"])
    assert (chain.problem, chain.target, chain.lift) == ("vertex-cover", "set-cover", None)
    assert chain.extract(PATH, {0: 0, 1: 1, 2: 0, 3: 0, 4: 0}) == {"b"}
    assert hm.verify([PATH], reduction=chain).ok
    halved = replace(COMPLEMENT, target="clique", guarantee=lambda ratio: ratio / 2)
    assert halved.then(halved).guarantee(Fraction(1)) == Fraction(1, 4)
    with pytest.raises(
        hm.InputError, match="ends at independent-set, but 'complement' starts from"
    ):
        COMPLEMENT.then(COMPLEMENT)


def test_a_chain_passes_on_the_users_names_and_a_bound_as_k(root):
    first = hm.load_reduction(str(root / "examples/three_sat.py"))
    second = hm.Reduction(
        "as a cover",
        lambda it: (it[0], len(it[0].vertices) - it[1]),
        extract=lambda it, cover: {v for v in cover if not cover[v]},
        problem=hm.decision("independent-set"),
        target=hm.decision("vertex-cover"),
    )
    formulas = [hm.Formula(2, [[1, 2], [-1]]), hm.Formula(1, [[1], [-1]])]
    assert hm.verify(formulas, reduction=first.then(second)).ok
    broken = first.then(replace(second, extract=lambda it, cover: cover))
    assert (
        "the extract of 'as a cover' fails"
        in notes(hm.verify(formulas, reduction=broken))["extract"]
    )


def test_the_chain_from_sat_to_a_market_holds(cli, few_cases):
    run = cli("verify", "--problem", "sat", "--workers", 1, "--json")
    assert (run.code, len(run.json["claims"])) == (0, 3)
    assert "its targets are" in cli("verify", "--problem", "sat", "--target", "tsp").err


def satisfies(clauses, bits):
    return all(any(bits[abs(it) - 1] == (it > 0) for it in clause) for clause in clauses)


@pytest.mark.parametrize("satisfiable", [True, False])
def test_a_dimacs_formula_goes_to_a_market_and_back(cli, satisfiable):
    rng = Rng("dimacs", satisfiable)
    while True:
        triples = (rng.shuffled(range(1, 11))[:3] for _ in range(40))
        clauses = [[rng.choice((it, -it)) for it in triple] for triple in triples]
        if any(satisfies(clauses, it) for it in product((0, 1), repeat=10)) == satisfiable:
            break
    lines = (" ".join(map(str, [*it, 0])) for it in clauses)
    Path("f.cnf").write_text("\n".join(["p cnf 10 40", *lines, "%", "0", ""]))
    market = cli("reduce", "f.cnf", "--problem", "sat", "-o", "m.json", "--json").json
    revenue = cli("solve", "rmfup", "m.json", "-o", "o.json", "--json").json["revenue"]
    assert (Fraction(revenue) >= Fraction(market["provenance"]["bound"])) == satisfiable
    back = cli("round", "f.cnf", "o.json", "--problem", "sat", "--json")
    if satisfiable:
        assert satisfies(clauses, [back.json["assignment"][str(it)] for it in range(1, 11)])
    else:
        assert (back.code, "does not reach the bound" in back.err) == (1, True)


def test_reduce_and_round_follow_a_target(cli):
    hm.write(PATH, "g.json")
    ends = ("--problem", "vertex-cover", "--target", "independent-set")
    image = cli("reduce", "g.json", *ends, "-o", "i.json", "--json").json
    assert image["provenance"] == {"offset": "3", "slope": "-1"}
    assert "as JSON, not as .col" in cli("reduce", "g.json", *ends, "-o", "i.col").err
    cli("solve", "independent-set", "i.json", "-o", "s.json")
    back = cli("round", "g.json", "s.json", *ends, "--json").json
    assert (back["assignment"], back["value"]) == ({"a": 0, "b": 1, "c": 0}, "1")
    Path("s.json").write_text(json.dumps({"assignment": dict.fromkeys("abc", 1)}))
    assert cli("round", "g.json", "s.json", *ends).code == 1

    market = cli("reduce", "g.json", "--problem", "vertex-cover").json["provenance"]
    assert (market["offset"], market["slope"]) == ("5", "-1")  # 2 edges + 3 vertices − the cover

    Path("f.cnf").write_text("p cnf 4 1\n1 2 3 4 0\n")
    ends = ("--problem", "sat", "--target", "3-sat")
    assert cli("reduce", "f.cnf", *ends, "-o", "short.cnf").code == 0
    assert Path("short.cnf").read_text() == "p cnf 5 2\n1 2 5 0\n-5 3 4 0\n"
    Path("s.json").write_text(json.dumps({"status": "no", "assignment": None}))
    assert "holds no solution" in cli("round", "f.cnf", "s.json", *ends).err


def test_a_new_reduction_is_one_file(cli, few_cases, monkeypatch, request, tmp_path):
    from reductions import routes, textbook

    (tmp_path / "new.py").write_text(
        "import hardmarket as hm\n"
        "reduction = hm.Reduction('unit lengths', lambda it: it, extract=lambda it, tour: tour, "
        "bound=lambda it: len(it.vertices), problem='hamiltonian-cycle', target='tsp')"
    )
    arguments = ("verify", "--problem", "hamiltonian-cycle", "--target", "tsp", "--workers", 1)
    assert cli(*arguments).code == 2
    monkeypatch.setattr(textbook, "__path__", [*textbook.__path__, str(tmp_path)])
    request.addfinalizer(routes._chain.cache_clear)
    assert cli(*arguments).code == 0


class Bisection(hm.Problem):
    kind, maximise = hm.Graph, False

    def choices(self, graph):
        return dict.fromkeys(graph.vertices, (0, 1))

    def check(self, graph, side):
        return 2 * sum(side.values()) == len(graph.vertices)

    def value(self, graph, side):
        return sum(side[u] != side[v] for u, v in graph.edges)


def test_a_problem_with_a_kind_has_cases_files_and_shrinking(cli):
    same = hm.Reduction(
        "same", lambda it: it, None, lambda it, side: side, problem=Bisection(), target=Bisection()
    )
    assert hm.verify(reduction=same).ok
    bare = replace(same, forward=lambda it: hm.Graph(it.vertices, []))
    found = hm.verify(reduction=bare)["reduction-guarantee"].tally.counterexample["instance"]
    assert (len(found["vertices"]), len(found["edges"])) == (4, 1)
    Path("g.col").write_text("p edge 2 1\ne 1 2\n")
    assert Bisection().solve(Bisection().read("g.col")).value == 1
    assert Bisection().solve(PATH).status == "infeasible"


def test_plain_data_needs_no_kind_and_survives_json():
    class Largest(hm.Problem):
        def choices(self, data):
            return {"at": range(len(data[0, 1]))}

        def check(self, data, chosen):
            return data[0, 1][chosen["at"]] in data["good"]

    data = {(0, 1): [Fraction(1, 2), 0.25], "good": {0.25}, "$set": None}
    assert Largest().from_json(json.loads(json.dumps(Largest().to_json(data)))) == data
    wrong = hm.Reduction("no", lambda data: [[]], problem=Largest(), target="sat")
    assert hm.verify([data], reduction=wrong).failed
    with pytest.raises(hm.InputError, match="Largest has no cases"):
        hm.verify(reduction=wrong)
    with pytest.raises(hm.InputError, match="object is not plain data"):
        Largest().to_json([object()])


@pytest.mark.parametrize(
    ("name", "given", "words"),
    [
        ("minimise", True, "write maximise = False"),
        ("minimize", True, "write maximise = False"),
        ("minimum", True, "write maximise = False"),
        ("maximise", "min", "True or False"),
        ("maximize", False, "did you mean maximise"),
        ("values", print, "did you mean value"),
        ("choice", print, "did you mean choices"),
        ("kinds", hm.Graph, "did you mean kind"),
    ],
)
def test_a_misspelt_attribute_is_refused(name, given, words):
    with pytest.raises(hm.InputError, match=words):
        type("Mine", (hm.Problem,), {name: given})


def test_a_class_of_the_second_release_may_have_any_helpers(root):
    old = runpy.run_path(str(root / "tests/fixtures/released/2/examples/own_problem.py"))
    helpers = dict.fromkeys(("values", "choices", "listing", "measure", "solver"), print)
    problem = type("Old", (old["Max3Sat"],), helpers)()
    assert hm.verify([((1, 2, -3),)], reduction=replace(old["reduction"], problem=problem)).ok


def test_a_chain_claims_only_what_its_steps_do():
    first = hm.Reduction(
        "k is the bound",
        lambda it: it[0],
        extract=lambda it, chosen: chosen,
        problem=hm.decision("max-cut"),
        target="max-cut",
        bound=lambda it: it[1],
    )

    def best_only(graph, state):
        return state if state["a"] != state["b"] != state["c"] else None

    second = replace(STEPS["Max-Cut to QUBO"], extract=best_only)
    assert hm.verify((PATH, 1), reduction=first.then(second)).ok
    assert hm.verify((PATH, 1), reduction=first.then(replace(second, keeps_revenue=True))).failed


def test_an_optimum_that_is_the_only_way_back_must_tell_values_apart():
    def any_edge(graph):
        return nx.empty_graph(min(len(graph.vertices), 1 + bool(graph.edges)))

    blunt = replace(COMPLEMENT, forward=any_edge, extract=None, optimum=lambda g, k: min(k, 2))
    assert notes(hm.verify(reduction=blunt)) == {
        "optimum": "optimum does not rise from value 2 to 3"
    }


@pytest.mark.parametrize(
    ("problem", "forward", "traits"),
    [
        ("qubo", dict, {"offset", "spins"}),
        ("mip", lambda it: hm.Mip(it.variables, it.rows, it.objective, it.maximise), {"offset"}),
    ],
)
def test_what_only_the_thorough_cases_have_is_a_trait(problem, forward, traits):
    careless = hm.Reduction("r", forward, optimum=lambda it, k: k, problem=problem, target=problem)
    assert set(hm.verify(reduction=careless, cases=12).fails_with) == traits
    unusual = hm.source_problem(problem).stages(0, True)["unusual"]
    assert hm.verify(unusual, reduction=careless).failed


def test_networkx_gets_one_edge_for_parallel_ones():
    graph = hm.Graph("ab", [("a", "b"), ("b", "a")], [1, 2]).to_networkx()
    assert list(graph.edges(data="weight")) == [("a", "b", 3)]


def test_a_way_back_that_solves_the_instance_gets_a_warning():
    solver = replace(COMPLEMENT, extract=lambda g, x: hm.source_problem("clique").solve(g).answer)
    (warning,) = hm.verify(
        reduction=replace(solver, applies=lambda g: len(g.vertices) < 5)
    ).warnings
    assert "it is a solver and not a way back" in warning


def test_observed_constants_give_no_threshold_below_what_can_be_earned():
    assert hm.Constants(Fraction(6, 5), 1, Fraction(1, 2)).threshold is None
    assert hm.Constants(2, 1, Fraction(1, 2)).threshold == Fraction(3, 4)


def test_an_own_target_keeps_the_weights_and_floats_that_it_is_given():
    class Cut(hm.Problem):
        kind = hm.Graph

        def choices(self, graph):
            return dict.fromkeys(graph.vertices, (0, 0.5))

        def check(self, graph, side):
            return True

        def value(self, graph, side):
            edges = zip(graph.edges, graph.weights, strict=True)
            return sum(weight for (u, v), weight in edges if side[u] != side[v])

    same = hm.Reduction("r", lambda g: g, optimum=lambda g, k: k, problem="max-cut", target=Cut())
    assert hm.verify(hm.Graph("ab", [("a", "b")], [7]), reduction=same).ok
