"""Every shipped problem against its definition, by brute force; and its files."""

import json
from fractions import Fraction
from itertools import combinations, islice, pairwise, permutations, product
from pathlib import Path

import pytest

import hardmarket as hm
from exact.qubo import lowest_states
from instances.rng import Rng


def bits(names):
    names = list(names)
    return (dict(zip(names, it, strict=True)) for it in product((0, 1), repeat=len(names)))


def trues(clause, x):
    return [x[abs(it)] == (it > 0) for it in clause]


def load(numbers, x):
    return sum(it for at, it in enumerate(numbers) if x[at])


def tours(graph, closed):
    length = {frozenset(e): w for e, w in zip(graph.edges, graph.weights, strict=True)}
    for order in permutations(graph.vertices) if len(graph.vertices) >= 3 * closed else ():
        steps = list(map(frozenset, pairwise(order + order[:closed])))
        if all(it in length for it in steps):
            yield sum(map(length.get, steps))


def points(program):
    ranges = (range(it.low, it.high + 1) for it in program.variables)
    for values in product(*ranges):
        x = dict(zip((it.name for it in program.variables), values, strict=True))
        sides = ((sum(a * x[v] for v, a in it.terms.items()), it) for it in program.rows)
        if all(eval(f"{left} {row.sense} {row.right}") for left, row in sides):
            yield sum(a * x[v] for v, a in program.objective.items())


def sizes(names, test):
    return (sum(x.values()) for x in bits(names) if test(x))


def covers(system):
    for x in bits(range(len(system.sets))):
        yield x, [sum(x[at] for at, s in enumerate(system.sets) if e in s) for e in system.elements]


VALUES = {
    "vertex-cover": lambda g: sizes(g.vertices, lambda x: all(x[u] + x[v] for u, v in g.edges)),
    "independent-set": lambda g: sizes(
        g.vertices, lambda x: not any(x[u] * x[v] for u, v in g.edges)
    ),
    "clique": lambda g: sizes(
        g.vertices,
        lambda x: sum(x[u] * x[v] for u, v in g.edges) * 2 == (n := sum(x.values())) * (n - 1),
    ),
    "dominating-set": lambda g: sizes(
        g.vertices, lambda x: all(x[v] or any(x[u] for u in g.to_networkx()[v]) for v in x)
    ),
    "max-cut": lambda g: (
        sum(w for (u, v), w in zip(g.edges, g.weights, strict=True) if x[u] != x[v])
        for x in bits(g.vertices)
    ),
    "colouring": lambda g: (
        len(set(c))
        for c in product(range(len(g.vertices)), repeat=len(g.vertices))
        if all(c[int(u) - 1] != c[int(v) - 1] for u, v in g.edges)
    ),
    "hamiltonian-cycle": lambda g: (1 for _ in tours(g, 1)),
    "hamiltonian-path": lambda g: (1 for _ in tours(g, 0)),
    "tsp": lambda g: tours(g, 1),
    "sat": lambda f: (1 for x in bits(f.variables) if all(any(trues(c, x)) for c in f.clauses)),
    "nae-sat": lambda f: (
        1 for x in bits(f.variables) if all(len({*trues(c, x)}) == 2 for c in f.clauses)
    ),
    "max-sat": lambda f: (sum(any(trues(c, x)) for c in f.clauses) for x in bits(f.variables)),
    "subset-sum": lambda i: (
        1 for x in bits(range(len(i.weights))) if load(i.weights, x) == i.capacity
    ),
    "partition": lambda i: (
        1 for x in bits(range(len(i.weights))) if 2 * load(i.weights, x) == sum(i.weights)
    ),
    "knapsack": lambda i: (
        load(i.values, x) for x in bits(range(len(i.weights))) if load(i.weights, x) <= i.capacity
    ),
    "set-cover": lambda s: (sum(x.values()) for x, counts in covers(s) if all(counts)),
    "exact-cover": lambda s: (1 for _, counts in covers(s) if set(counts) <= {1}),
    "qubo": lambda q: (sum(c * x[u] * x[v] for (u, v), c in q.items()) for x in bits(q.variables)),
    "mip": points,
}
VALUES["3-sat"] = VALUES["sat"]
MOST = {"colouring": 5, "hamiltonian-cycle": 6, "hamiltonian-path": 6, "tsp": 6}


@pytest.mark.parametrize("name", VALUES)
def test_solving_and_listing_agree_with_the_definition(monkeypatch, name):
    monkeypatch.setattr("reductions.problems.base.modelled._FEW", 0)  # always the solver
    whole = hm.source_problem(name)
    cases = [it for stage in whole.stages(1, False).values() for it in stage]
    small = [it for it in cases if whole.instance_kind.size(it) <= MOST.get(name, 8)]
    for instance in Rng(name).shuffled(small)[:60] + small[:8]:
        problem, values = whole.oriented(instance), list(VALUES[name](instance))
        assert problem.from_json(json.loads(json.dumps(problem.to_json(instance)))) == instance
        for found in (problem.solve(instance), problem.solve_case(instance, 4)):
            assert found.exists == bool(values)
            assert found.value == (max if problem.maximise else min)(values, default=0)
        if values and name not in ("mip", "colouring"):
            listing = problem.listing(instance, found.value, 10**4, 60)
            assert (listing.whole, len(listing.solutions)) == (True, values.count(found.value))
        if values:
            written = json.loads(json.dumps(problem.solution_json(instance, found.answer)))
            assert problem.solution_from(instance, written) == found.answer
        assert not problem.check(instance, {"stranger": 1})
        for smaller in islice(problem.smaller(instance), 12):
            assert smaller != instance


def test_all_colourings_are_listed():
    triangle = hm.Graph("abc", combinations("abc", 2))
    listed = [hm.source_problem("colouring").listing(triangle, k, 100, 60) for k in (2, 3, 4)]
    assert [(len(it.solutions), it.whole) for it in listed] == [(0, True), (6, True), (24, True)]


@pytest.mark.parametrize("spin", [False, True])
@pytest.mark.parametrize("scale", [1, Fraction(1, 3), 10**20])
def test_the_lowest_states_are_exact(monkeypatch, spin, scale):
    monkeypatch.setattr("exact.qubo._BLOCK", 32)
    rng, names = Rng("qubo", spin), "abcdefghi"
    terms = {pair: rng.between(-2, 2) * scale + rng.below(2) for pair in product(names, repeat=2)}
    qubo = hm.Qubo(terms, 5, spin)
    states = ({v: 2 * it - 1 if spin else it for v, it in x.items()} for x in bits(names))
    energies = sorted(map(qubo.energy, states))
    for count in (1, 40, 600):
        lowest = lowest_states(qubo, count)
        assert [it for it, _ in lowest] == [qubo.energy(it) for _, it in lowest] == energies[:count]
    assert hm.source_problem("qubo").solve_model(qubo, None).value == energies[0]


@pytest.mark.parametrize(
    ("problem", "content", "status", "value"),
    [
        ("sat", "c hello\np cnf 3 2\n 1 -2\n0 -1 0\n%\n0\n\n", "yes", "1"),
        ("3-sat", "p cnf 1 2\r\n1 0\r\n-1 0\r\n", "no", "0"),
        ("sat", "p cnf 0 1\n0\n", "no", "0"),
        ("max-sat", "p wcnf 1 3 9\n9 -1 0\n5 1 0\n2 -1 0\n", "optimal", "2"),
        ("max-sat", "h -1 0\n5 1 0\n2 -1 0\n", "optimal", "2"),
        ("max-sat", "p wcnf 1 2\n5 1 0\n2 -1 0\n", "optimal", "5"),
        ("max-sat", "h 1 0\nh -1 0\n", "infeasible", None),
        ("colouring", "p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n", "optimal", "3"),
        ("tsp", "a b 1\nb c 2\na c 4\n", "optimal", "7"),
        ("hamiltonian-cycle", "p edge 2 1\ne 1 2\n", "no", "0"),
        ("knapsack", '{"weights": [2, 3], "values": [1, "5/2"], "capacity": 4}', "optimal", "5/2"),
        ("partition", '{"weights": [1, 2]}', "no", "0"),
        ("exact-cover", '{"elements": ["a", "b"], "sets": [["a"], ["a", "b"]]}', "yes", "1"),
        ("qubo", '{"terms": [["a", "a", -1], ["a", "b", 0.5]]}', "optimal", "-1"),
    ],
)
def test_solve_reads_the_usual_files(cli, problem, content, status, value):
    Path("f").write_bytes(content.encode())
    run = cli("solve", problem, "f", "-o", "s.json", "--json")
    assert (run.code, run.json["status"], run.json["value"]) == (0, status, value)
    assert status in cli("solve", problem, "f").out
    solved = status in ("yes", "optimal")
    assert cli("check", "feasible", "f", "s.json", "--problem", problem).code == (
        0 if solved else 2
    )


@pytest.mark.parametrize(
    ("problem", "content", "words"),
    [
        ("sat", "1 2\n", "expected the problem line"),
        ("max-sat", "1 2 0\n", "give --format dimacs"),
        ("sat", "p cnf 2 1 7\n1 0\n", "expected the problem line"),
        ("sat", "p cnf 2 2\n1 2 0\n", "2 clauses are stated, but 1 follow"),
        ("sat", "p cnf 2 1\n1 3 0\n", "line 2: the variables are numbered from 1 to 2"),
        ("sat", "p cnf 2 1\n1 2\n", "does not end in 0"),
        ("sat", "p cnf 2 1\n1 0\n%\n2 0\n", "after the closing %"),
        ("sat", "p cnf 3 1\nx1 2 3 0\n", "max-3lin"),
        ("sat", "p wcnf 1 1\n2 1 0\n", "--problem max-sat"),
        ("sat", "p cnf 999999999 0\n", "over the limit"),
        ("max-sat", "p wcnf 1 1\n-2 1 0\n", "expected a weight"),
        ("3-sat", "p cnf 4 1\n1 2 3 4 0\n", "more than 3 literals"),
        ("sat", '{"clauses": [[1]], "weights": [2]}', "for max-sat"),
        ("sat", '{"clauses": [[1]], "weight": [2]}', "no field 'weight'"),
        ("sat", '{"variables": [2], "clauses": []}', "1 to n"),
        ("sat", '{"variables": 1, "clauses": [[2]]}', "no variable 2"),
        ("max-sat", '{"clauses": [[1]], "weights": []}', "have 0 weights"),
        ("knapsack", '{"weights": [1], "capacity": 1}', "needs the items' values"),
        ("partition", '{"weights": [1], "capacity": 1}', "no use for the items' capacity"),
        ("knapsack", '{"weights": [1], "values": [], "capacity": 1}', "have 0 values"),
        ("partition", '{"weights": [-1]}', "negative"),
        ("partition", '{"format": "graph"}', "expected format 'items'"),
        ("set-cover", '{"elements": [1], "sets": [[2]]}', "unknown element 2"),
        ("set-cover", '{"elements": [1, 1], "sets": []}', "listed twice"),
        ("set-cover", '{"elements": [[1]], "sets": []}', "must be a number"),
        ("qubo", '{"variables": ["a"], "terms": [["a", "b", 1]]}', "unknown variable 'b'"),
        ("qubo", '{"terms": [["a", 1]]}', "two names and a coefficient"),
        (
            "mip",
            '{"variables": [], "rows": [], "objective": {"x": 1}, "maximise": true}',
            "unknown",
        ),
        ("clique", '{"vertices": [1, 2], "edges": [[1, 2, 5]]}', "weight"),
    ],
)
def test_a_bad_file_is_refused(cli, problem, content, words):
    Path("f").write_text(content)
    run = cli("solve", problem, "f")
    assert (run.code, run.out) == (2, "")
    assert words in run.err


def test_a_time_limit_is_never_an_answer(cli):
    holes = [[-a, -b] for hole in range(1, 14) for a, b in combinations(range(hole, 183, 13), 2)]
    pigeons = hm.Formula(None, [range(13 * at + 1, 13 * at + 14) for at in range(14)] + holes)
    hm.write(pigeons, "f.json")
    run = cli("solve", "sat", "f.json", "--time-limit", 0.2, "--json")
    assert (run.code, run.out, "time limit" in run.err) == (3, "", True)
    run = cli("solve", "max-sat", "f.json", "--time-limit", 0.2, "--json")
    assert (run.code, run.json["status"], run.json["proof"]) == (3, "feasible", None)


def test_a_solver_that_is_wrong_is_caught(monkeypatch):
    ring = hm.Graph(range(8), ((it, (it + 1) % 8) for it in range(8)))
    monkeypatch.setattr("reductions.problems.base.modelled._best", lambda *_: {})
    with pytest.raises(hm.SolverError, match="failed its check"):
        hm.source_problem("vertex-cover").solve_case(ring, None)
    with pytest.raises(hm.SolverError, match="not worth what the solver counted"):
        hm.source_problem("max-sat").solve(hm.Formula(8, [[-1, -2]]))
    monkeypatch.setattr("reductions.problems.base.packing.best_packing", lambda *_: [1])
    with pytest.raises(hm.SolverError, match="failed its check"):
        hm.source_problem("knapsack").solve(hm.Items([2], [1], 1))


@pytest.mark.parametrize("name", ["sat", "knapsack", "set-cover", "qubo", "mip"])
def test_each_kind_is_drawn_with_its_solution(cli, name):
    problem = hm.source_problem(name)
    instance = next(
        it
        for it in problem.stages(0, False)["random"]
        if any((problem.solve(it).answer or {}).values())
    )
    hm.write(instance, "i.json")
    assert cli("draw", "i.json").out.strip() == hm.draw(instance).svg().strip()
    assert hm.draw(instance, problem.solve(instance)).svg() != hm.draw(instance).svg()


@pytest.mark.parametrize("name", ["tsp", "set-cover", "dominating-set"])
def test_highs_takes_over_and_agrees_with_maxsat(monkeypatch, name):
    problem = hm.source_problem(name)
    cases = [
        it for it in problem.stages(0, False)["random"][:12] if problem.solve_case(it, None).exists
    ]
    optima = [problem.solve_case(it, None).value for it in cases]

    def late(*_):
        raise hm.Undecided

    monkeypatch.setattr("reductions.problems.base.modelled._FEW", 0)
    monkeypatch.setattr("reductions.problems.base.modelled._best", late)
    assert [(it.status, it.value) for it in map(problem.solve, cases)] == [
        ("optimal", it) for it in optima
    ]
    assert problem.solve(cases[-1], 0).status == "feasible"


@pytest.mark.parametrize(("name", "side"), [("vertex-cover", -1), ("clique", 1)])
def test_out_of_time_there_is_an_answer_and_a_bound(cli, name, side):
    hm.write(hm.generate("independent-set", 120, edges=3000), "g.json")
    run = cli("solve", name, "g.json", "--time-limit", 0, "-o", "s.json", "--json")
    assert (run.code, side * int(run.json["bound"]) > side * int(run.json["value"])) == (3, True)
    assert cli("check", "feasible", "g.json", "s.json", "--problem", name).code == 0


def test_a_clique_in_too_many_vertices_is_refused():
    with pytest.raises(hm.InputError, match="pairs of vertices"):
        hm.source_problem("clique").solve(hm.Graph(range(5000), []))
