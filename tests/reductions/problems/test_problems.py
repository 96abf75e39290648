import json
import shlex
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hardmarket as hm
from hardmarket import strategies, testing
from hardmarket.cli.root import build
from hardmarket.families import families
from reductions import problems
from tests.gadgets import OPTIMA

NAMES = ["matching", *OPTIMA]


@pytest.mark.parametrize("name", OPTIMA)
def test_from_a_file_to_the_market_and_back(cli, name):
    assert cli("generate", name, "--size", 7, "--seed", 2, "-o", "i.json").code == 0
    instance = hm.source_problem(name).read("i.json")
    assert instance == hm.generate(name, 7, 2) != hm.generate(name, 7, 3)
    best, solved = OPTIMA[name](instance), cli("solve", name, "i.json", "--json").json
    assert (solved["status"], solved["value"], solved["bound"]) == ("optimal", str(best), str(best))
    assert list(solved["assignment"]) == list("1234567")
    market = cli("reduce", "i.json", "--problem", name, "-o", "m.json", "--json").json
    assert market == cli("generate", name, "--size", 7, "--seed", 2, "--market").json
    revenue = cli("solve", "rmfup", "m.json", "-o", "o.json", "--json").json["revenue"]
    offset, slope = (Fraction(market["provenance"][key]) for key in ("offset", "slope"))
    assert Fraction(revenue) == offset + slope * best
    back = cli("round", "i.json", "o.json", "--problem", name, "--json").json
    assert back["value"] == str(best)
    testing.assert_solution(name, instance, back["assignment"], ratio=1)
    assert f"value {best}" in cli("round", "i.json", "o.json", "--problem", name).out
    for change, code in (({}, 0), ({"value": best + 1}, 1), ({"assignment": {"1": 1}}, 1)):
        Path("a.json").write_text(json.dumps(solved | change, default=str))
        assert cli("check", "feasible", "i.json", "a.json", "--problem", name).code == code
    assert cli("reduce", "i.json").code == cli("verify", "i.json").code == 2


def test_the_usual_files_keep_their_names(cli):
    Path("g.txt").write_text("ann bob 1/2\nbob cy 2\nann cy 3\n")
    found = cli("solve", "max-cut", "g.txt", "--json").json
    assert (found["value"], found["assignment"].keys()) == ("5", {"ann", "bob", "cy"})
    assert cli("solve", "independent-set", "g.txt").code == 2
    Path("s.cnf").write_text("p cnf 5 2\nx1 2 -3 0\nx1 2 3 0\n")
    assert cli("solve", "max-3lin", "s.cnf", "--json").json["value"] == "1"
    assert cli("verify", "s.cnf", "--problem", "max-3lin", "--json").json["instances"] == [
        {"name": "s.cnf", "variables": 5, "equations": 2, "optimum": "1", "rmfup": "26"}
    ]


def test_round_refuses_an_infeasible_outcome(cli):
    hm.write(hm.Graph("ab", [("a", "b")]), "g.json")
    hm.write(hm.Outcome({"x:a": 9}, {"owner x:a": {"x:a": 1}}), "o.json")
    run = cli("round", "g.json", "o.json", "--problem", "max-cut")
    assert (run.code, run.out) == (1, "")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("verify --problem chess", "not one of"),
        ("verify --problem max-cut --gadget paper", "from matching, not max-cut"),
        ("verify --problem matching --gadget max-cut", "from max-cut, not matching"),
        ("verify --problem max-cut --gadget 1,2,3,4", "four numbers is for matching"),
        ("verify --gadget colour=1", "NAME=NUMBER"),
        ("verify --gadget absent.json", "no such file"),
        ("generate max-cut --size 4 -p edges=7", "0 to 6"),
        ("generate max-cut --size 4 -p max_weight=0", "1 to 2^53"),
        ("generate max-cut --size 999999 -p edges=999999999", "limit"),
        ("generate max-3lin --size 2", "at least 3"),
    ],
)
def test_bad_choices(cli, arguments, words):
    run = cli(*arguments.split())
    assert (run.code, words in run.err) == (2, True)


@pytest.mark.parametrize("name", OPTIMA)
def test_each_shipped_reduction_holds(cli, few_cases, name):
    run = cli("verify", "--problem", name, "--workers", 1, "--json")
    assert run.code == 0
    assert {row["verdict"] for row in run.json["claims"]} == {"holds"}
    proved = [row["id"] for row in run.json["claims"] if row["evidence"] == "proved"]
    assert proved == ([] if name == "independent-set" else ["gadget-table"])
    assert run.json["threshold"] == {"max-cut": "84/85", "max-3lin": "13/14"}.get(name)


@pytest.mark.parametrize("name", NAMES)
def test_planted_solutions_are_optimal(name):
    problem = hm.source_problem(name)
    for seed in range(3):
        instance, solution = problem.planted(36, seed)
        assert problem.check(instance, solution)
        assert problem.value(instance, solution) == problem.solve(instance).value


HALF_BUDGETS = """import dataclasses, hardmarket as hm
true = hm.source_problem("independent-set").reduction
def forward(graph):
    market = true.forward(graph)
    half = lambda b: hm.Buyer(b.name, b.budget / 2, b.values)
    buyers = [half(b) if "buyer" in b.name else b for b in market.buyers]
    return hm.Market(market.goods, buyers)
reduction = dataclasses.replace(true, forward=forward)
"""


@pytest.mark.parametrize("name", NAMES)
def test_a_wrong_gadget_is_refuted_small_and_replays(cli, light, name):
    if name == "independent-set":
        wrong = Path("wrong.py")
        wrong.write_text(HALF_BUDGETS)
    else:
        gadget, wrong = hm.read_gadget(name.replace("matching", "paper")), Path("wrong.json")
        hm.write(replace(gadget, owners={**gadget.owners, "x": Fraction(5)}).document(), wrong)
    hm.write(hm.generate(name.replace("matching", "random"), 8), "i.json")
    run = cli("verify", "i.json", "--reduction", wrong, "--claim", "reduction-optimum", "--json")
    found = run.json["claims"][0]["counterexample"]
    sizes = [len(it) for it in found["instance"].values() if isinstance(it, list)]
    assert (run.code, sizes) == (
        1,
        {"matching": [4], "max-3lin": [3, 1], "max-cut": [2, 1]}.get(name, [3, 2]),
    )
    again = cli(*shlex.split(found["replay"])[1:], "--json")
    assert (again.code, again.json["claims"][0]["counterexample"]) == (1, found)


def test_a_gadget_with_a_part_replaced_is_not_proved(few_cases):
    true = hm.source_problem("max-cut").reduction
    assert hm.verify(reduction=replace(true, name="renamed"))["gadget-table"].evidence == "proved"
    other = hm.verify(reduction=replace(true, extract=lambda *given: true.extract(*given)))
    assert other.ok
    assert {row.evidence for row in other.claims} == {"tested"}


def test_a_gadget_that_is_not_exact_claims_only_what_is_true(few_cases, light):
    weak = replace(hm.read_gadget("max-3lin"), offset=Fraction(13), slope=Fraction(1))
    reduction = hm.gadget_reduction(weak)
    clash = hm.XorSystem("abc", [("a", "b", "c")] * 2, [0, 1])
    assert hm.verify(reduction=reduction).threshold == Fraction(27, 28)
    assert hm.verify([clash], reduction=reduction).ok
    assert hm.verify([clash], reduction=replace(reduction, complete=None)).failed
    assert reduction.forward(clash).provenance["exact"] is False


class VertexCover(hm.Problem):
    """Minimised, on instances that are mutable and iterable."""

    name, maximise, kind, hardness = "vertex cover", False, nx.Graph, "1000/1360"

    def instances(self, seed):
        return [nx.path_graph(2), nx.complete_graph(3), nx.cycle_graph(5)]

    def candidates(self, graph):
        return (set(it) for n in range(len(graph) + 1) for it in combinations(graph, n))

    def check(self, graph, cover):
        return all(a in cover or b in cover for a, b in graph.edges)

    def value(self, graph, cover):
        return len(cover)

    def smaller(self, graph):
        return (graph.subgraph(set(graph) - {it}).copy() for it in graph)

    def to_json(self, graph):
        return {"nodes": list(graph), "edges": list(graph.edges)}

    def from_json(self, document):
        graph = nx.empty_graph(document["nodes"])
        graph.add_edges_from(document["edges"])
        return graph


def forward(graph):
    owners = [hm.Buyer(f"v{v}", 1, {str(v): 1}) for v in graph.nodes]
    edges = [hm.Buyer(f"e{a}-{b}", 1, {str(a): 9, str(b): 9}) for a, b in graph.edges]
    return hm.Market(map(str, graph.nodes), owners + edges)


def lift(graph, cover):
    shares = {f"v{v}": {str(v): 1} for v in graph if v not in cover}
    shares |= {f"e{a}-{b}": {str(a if a in cover else b): "1/9"} for a, b in graph.edges}
    return hm.Outcome({str(v): 9 if v in cover else 1 for v in graph}, shares)


def extract(graph, outcome):
    cover = {v for v in graph if outcome.prices[str(v)] > 1}
    return cover | {a for a, b in graph.edges if not cover & {a, b}}


COVER = hm.Reduction(
    "cover", forward, lift, extract, lambda g, k: len(g.edges) + len(g) - k, problem=VertexCover()
)


def test_a_users_problem_may_be_minimised():
    found = hm.verify(reduction=replace(COVER, keeps_revenue=True), allow_few=True)
    assert {row.verdict for row in found.claims} == {"holds"}
    assert found.constants == hm.Constants(Fraction(7, 3), 1, Fraction(36, 100))
    assert hm.verify(nx.complete_graph(3), reduction=COVER).instances[0]["optimum"] == 2


def test_a_users_planted_optimum_is_counted_as_a_solvers_word(light):
    def planted(self, size, seed):
        return nx.star_graph(3), {0}

    problem = type("Planting", (VertexCover,), {"planted": planted})()
    for graph, trusted in ((nx.star_graph(3), True), (nx.star_graph(2), False)):
        found = hm.verify([graph], reduction=replace(COVER, problem=problem))
        tally = found["reduction-guarantee"].tally
        assert (found.ok, tally.on_solver_word) == (True, tally.cases * trusted)


def test_a_wrong_reduction_from_a_users_problem_is_refuted_and_shrunk(light, monkeypatch):
    everything = replace(COVER, extract=lambda graph, outcome: set(graph))
    row = hm.verify([nx.cycle_graph(6)], reduction=everything)["reduction-guarantee"]
    assert len(row.tally.counterexample["instance"]["nodes"]) == 1
    monkeypatch.setattr("hardmarket.runs.shrinking.SHRINK_STEPS", 0)
    rising = replace(COVER, optimum=lambda g, k: len(g.edges) + k)
    assert (
        "does not rise" in hm.verify([nx.path_graph(2)], reduction=rising)["reduction-optimum"].note
    )


def test_a_way_back_cannot_make_itself_right_by_changing_the_instance(light):
    def destroy(graph, outcome):
        graph.clear_edges()
        return set()

    found = hm.verify([nx.path_graph(2)], reduction=replace(COVER, extract=destroy))
    assert found["reduction-extract"].verdict == "refuted"


@pytest.mark.parametrize(
    ("method", "function", "words"),
    [
        ("value", lambda *_: 0.5, "not an int or a Fraction"),
        ("check", lambda *_: "no edge is left", "not True or False"),
        ("instances", lambda *_: 1 // 0, "ZeroDivisionError"),
        ("solve", lambda *_: hm.Solution(set(), 0), "no solution"),
        ("solve", lambda _, graph, limit: hm.Solution(set(graph), 1), "not worth 1"),
        ("solve", lambda _, graph, limit: set(graph), "not a Solution"),
        ("planted", lambda *_: nx.path_graph(2), "not a pair"),
        ("candidates", hm.Problem.candidates, "needs a candidates method"),
        ("candidates", lambda *_: [], "has no solution"),
        ("to_json", lambda _, graph: {"graph": graph}, "no JSON"),
    ],
)
def test_a_fault_in_a_users_problem_is_bad_input(method, function, words):
    faulty = type("Faulty", (VertexCover,), {method: function})()
    with pytest.raises(hm.InputError, match=words):
        hm.verify(reduction=replace(COVER, problem=faulty))


def test_brute_force_out_of_time_is_not_optimal():
    assert VertexCover().solve(nx.empty_graph(3), time_limit=0).status == "feasible"
    with pytest.raises(hm.Undecided):
        VertexCover().solve(nx.complete_graph(3), time_limit=0)


def test_a_reduction_for_another_problem_is_told_how_to_name_it(light):
    note = hm.verify([hm.k4()], reduction=replace(COVER, problem="matching")).claims[0].note
    assert "no attribute 'nodes'" in note
    assert "an instance of matching" in note
    assert "problem=" in note


def test_a_problem_with_its_own_cases_and_json(cli, few_cases, light):
    path = Path(__file__).parents[2] / "fixtures/released/2/examples/own_problem.py"
    assert cli("verify", "--reduction", path).code == 0
    Path("wrong.py").write_text(path.read_text().replace("price > len(formula)", "price > 0"))
    run = cli("verify", "--reduction", "wrong.py", "--claim", "reduction-revenue", "--json")
    found = run.json["claims"][0]["counterexample"]
    assert (run.code, len(found["instance"]["clauses"])) == (1, 1)
    assert cli(*shlex.split(found["replay"])[1:]).code == 1
    assert cli("reduce", found["file"], "--reduction", path).json["goods"]


ONE_FILE = """from reductions.problems.max_cut import MaxCut
class Copy(MaxCut):
    name = "new-cut"
PROBLEM = Copy()
"""


def test_a_new_problem_is_one_file(cli, few_cases, monkeypatch, request, tmp_path):
    (tmp_path / "new_cut.py").write_text(ONE_FILE)
    monkeypatch.setattr(problems, "__path__", [*problems.__path__, str(tmp_path)])
    families.cache_clear()
    request.addfinalizer(families.cache_clear)
    request.addfinalizer(lambda: sys.modules.pop("reductions.problems.new_cut"))
    monkeypatch.setattr("hardmarket.cli.root.build", build)  # the fixture's was built without it
    assert cli("generate", "new-cut", "--size", 4, "-o", "i.json").code == 0
    assert cli("solve", "new-cut", "i.json", "--json").json["value"] == "4"
    assert (
        json.loads(cli("reduce", "i.json", "--problem", "new-cut").out)["provenance"]["offset"]
        == "12"
    )
    assert cli("verify", "--problem", "new-cut", "--workers", 1).code == 0


def test_a_problem_with_one_solver_takes_no_method(cli, monkeypatch):
    monkeypatch.setattr("reductions.problems.max_cut.PROBLEM", problem := VertexCover())
    Path("g.json").write_text(json.dumps(problem.to_json(nx.complete_graph(3))))
    assert cli("solve", "max-cut", "g.json", "--json").json["value"] == "2"
    run = cli("solve", "max-cut", "g.json", "--method", "maxsat")
    assert (run.code, "has only one" in run.err) == (2, True)


@settings(max_examples=25)
@given(st.data(), st.sampled_from(NAMES))
def test_the_strategies_give_solutions(data, name):
    instance = data.draw(strategies.source_instances(name))
    testing.assert_solution(name, instance, data.draw(strategies.solutions(name, instance)))


def test_assert_solution_fails():
    with pytest.raises(AssertionError, match="not an independent set"):
        testing.assert_solution("independent-set", hm.Graph("ab", [("a", "b")]), {"a": 1, "b": 1})
    with pytest.raises(AssertionError, match="3 does not reach 3/4 of OPT = 2"):
        testing.assert_solution(VertexCover(), nx.complete_graph(3), {0, 1, 2}, ratio="3/4")


def test_a_reduction_that_is_complete_in_part_says_so_and_has_no_threshold(few_cases):
    partly = replace(hm.paper_reduction(), complete=lambda instance, size: size <= 1)
    found = hm.verify(reduction=partly)
    assert (found.ok, found.constants, found.threshold) == (True, None, None)
    for part in ("lift", "optimum", "guarantee"):
        assert "only where" in found[f"reduction-{part}"].statement


def test_a_table_is_no_evidence_about_a_file_that_it_does_not_cover(cli, light):
    hm.write(hm.figure_1(), "other.json")
    hm.write(hm.k4(), "k4.json")
    assert cli("verify", "other.json", "--gadget", "vertex-cover").code == 3
    run = cli("verify", "k4.json", "other.json", "--gadget", "vertex-cover", "--json")
    assert (run.code, run.json["warnings"]) == (0, ["no case was decided on 'other.json'"])


def test_optimum_is_not_blamed_for_a_value_that_no_solution_has(light):
    true = hm.source_problem("max-cut").reduction
    strict = replace(true, optimum=lambda graph, k: {0: 0}[k])
    assert hm.verify(
        hm.Graph("ab", [("a", "b")], [0]), reduction=strict, claims="reduction-optimum"
    )


def test_a_counterexample_that_will_not_replay_is_said_to(light):
    lossy = type("Lossy", (VertexCover,), {"from_json": lambda *_: nx.empty_graph(0)})()
    wrong = replace(COVER, extract=lambda graph, outcome: set(), problem=lossy)
    found = hm.verify(nx.path_graph(2), reduction=wrong, claims="reduction-extract")
    assert found.failed
    assert "will not replay" in found.warnings[0]


def test_a_hardness_above_1_is_refused():
    factor = type("Factor", (VertexCover,), {"hardness": "1.36"})()
    with pytest.raises(hm.InputError, match="give 1/c"):
        hm.verify(reduction=replace(COVER, problem=factor))


def test_constants_keep_their_gap_in_json():
    for gap in (None, Fraction(1, 17), Fraction(1, 95)):
        constants = hm.Constants(Fraction(5), Fraction(0), gap)
        assert hm.Constants.from_document(constants.document()) == constants


def test_a_problem_of_ones_own_belongs_to_the_reduction():
    with pytest.raises(hm.InputError, match="to its Reduction"):
        hm.verify(problem=VertexCover())


def test_what_a_users_problem_lacks_is_named():
    with pytest.raises(hm.InputError, match="no generator"):
        VertexCover().generate(5)
    with pytest.raises(hm.InputError, match="no reduction of its own"):
        _ = VertexCover().reduction
    with pytest.raises(hm.InputError, match="from vertex cover, not from max-cut"):
        hm.verify(reduction=COVER, problem="max-cut")


def test_a_users_solver_is_refuted_by_a_better_solution(light):
    lazy = type("Lazy", (VertexCover,), {"solve": lambda _, g, limit: hm.Solution(set(g), len(g))})
    found = hm.verify(nx.path_graph(2), reduction=replace(COVER, problem=lazy()))
    assert found.failed
    assert "called 1 optimal, and it is not" in found["reduction-optimum"].note


def test_independent_set_takes_no_weights():
    with pytest.raises(hm.InputError, match="without weights"):
        hm.source_problem("independent-set").solve(hm.Graph("ab", [("a", "b")], [2]))


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"format": "graph"}, "expected constraints"),
        ({"constraints": [{"variables": ["a", "b"], "negated": [1]}]}, "expected 2 of 0 or 1"),
        ({"constraints": [{"variables": ["a", "b"], "negated": [1, 0]}]}, "has no negations"),
    ],
)
def test_bad_constraints_for_a_gadgets_own_table(fields, words):
    gadget = replace(hm.read_gadget("max-cut"), problem="mine", gap=None)
    with pytest.raises(hm.InputError, match=words):
        hm.gadget_reduction(gadget).problem.from_json({"variables": ["a", "b"]} | fields)


def test_a_gadgets_own_table_cannot_take_a_shipped_name():
    with pytest.raises(hm.InputError, match="is taken"):
        hm.gadget_reduction(replace(hm.read_gadget("max-cut"), problem="independent-set", gap=None))


def test_a_check_that_raises_accepts_nothing():
    faulty = type("Faulty", (VertexCover,), {"check": lambda *_: 1 // 0})()
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        testing.assert_solution(faulty, nx.path_graph(2), {0})


def test_no_share_holds_of_an_optimum_that_is_not_known():
    late = type("Late", (VertexCover,), {"solve": lambda *_: hm.Solution({0, 1}, 2, None)})()
    with pytest.raises(AssertionError, match="not found within the time limit"):
        testing.assert_solution(late, nx.path_graph(2), {0, 1}, ratio=1)


def test_a_source_problem_out_of_time_is_undecided(cli):
    hm.write(hm.generate("max-cut", 200), "g.json")
    run = cli("solve", "max-cut", "g.json", "--time-limit", 0.001, "--json")
    assert (run.code, run.json["status"]) == (3, "feasible")
