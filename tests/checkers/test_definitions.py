"""Each problem's checker and value against its definition, on all candidates of small cases."""

from fractions import Fraction
from itertools import combinations, combinations_with_replacement, pairwise, product

import numpy as np
import pytest

import hardmarket as hm
from checkers.smt import objective_at

HALF = Fraction(1, 2)


def subsets(things, most=None):
    things = list(things)
    sizes = range((len(things) if most is None else most) + 1)
    return [chosen for size in sizes for chosen in combinations(things, size)]


def bits(names):
    return [{name: int(name in ones) for name in names} for ones in subsets(names)]


def ones(solution):
    return {name for name, bit in solution.items() if bit}


def graphs(weighted=False):
    for names in ("", "a", "ab", "abc", "abcd"):
        for edges in subsets(combinations(names, 2)):
            turned = [edge[:: (-1) ** at] for at, edge in enumerate(edges)]
            yield hm.Graph(names, turned, [3**at for at in range(len(edges))] if weighted else None)
    if weighted:
        yield hm.Graph("abc", map(tuple, ["ab", "ba", "bc", "ca", "ac"]), [HALF, 5, 0, 7, -1])


def formulas(weights=None):
    clauses = [[], [1], [-1], [-2], [1, 1], [1, -1], [1, 2], [-1, 2], [-1, -2, 3]]
    for chosen in subsets(clauses, 2):
        for given in product(weights, repeat=len(chosen)) if weights else [None]:
            yield hm.Formula(3, chosen, given)


def items(values, capacity):
    for count in range(4):
        for weights in combinations_with_replacement((0, HALF, 1, 2), count):
            for room in (0, HALF, 1, 2, 3) if capacity else [None]:
                yield hm.Items(weights, (HALF, 3, 9)[:count] if values else None, room)


def set_systems():
    for elements in ([], [1], [1, 2, 3]):
        for count in range(4):
            for sets in combinations_with_replacement(subsets(elements), count):
                yield hm.SetSystem(elements, sets)


def programs():
    for low, high, whole in product((None, -1, 1), (None, 1), (False, True)):
        variables = [("y", 0, 1, True), ("x", low, high, whole)]
        for senses in product((None, "<=", ">=", "=="), repeat=2):
            rows = zip(({"x": 2, "y": -1}, {"y": 3}), senses, (1, 3), strict=True)
            yield hm.Mip(variables, [it for it in rows if it[1]], {"x": 3, "y": -2}, constant=HALF)


# Each assertion, on a Boolean b, an integer n and a real x, in SMT-LIB and in Python.
ASSERTIONS = {
    "true": lambda b, n, x: True,
    "false": lambda b, n, x: False,
    "(or b (not (< x 1)))": lambda b, n, x: b or x >= 1,
    "(and (<= n x) (= b (= n 1)))": lambda b, n, x: n <= x and b == (n == 1),
    "(= (ite b n (* 2 x)) (+ n n (- 1)))": lambda b, n, x: (n if b else 2 * x) == 2 * n - 1,
    "(ite (> x 0) b (= (to_int x) n))": lambda b, n, x: b if x > 0 else x // 1 == n,
}
SECOND_IS_FALSE = "(declare-const n Int) (assert (> n 0)) (assert (> n 1))"
_STATED = {}


def models(goal=""):
    for chosen in subsets(ASSERTIONS, 2):
        text = "(declare-const b Bool) (declare-const n Int) (declare-const x Real)"
        model = hm.smt_from_z3(text + "".join(f"(assert {it})" for it in chosen) + goal)
        _STATED[model] = chosen
        yield model


def model_points(_):
    return ({"b": b, "n": n, "x": x} for b, n, x in product((0, 1, 2), (-1, HALF, 1), NUMBERS))


def is_model(model, point):
    sorted_well = point["b"] in (0, 1) and point["n"] % 1 == 0
    return sorted_well and all(ASSERTIONS[it](**point) for it in _STATED[model])


def xor_systems():
    for parities in product((0, 1), repeat=2):
        yield hm.XorSystem("abcd", map(tuple, ["abc", "bcd"]), parities, [HALF, 3])


def matchings():
    triplets = [(0, 0, 0), (0, 1, 1), (1, 0, 2), (2, 2, 0), (1, 1, 1), (2, 2, 2)]
    return map(hm.MatchingInstance, subsets(triplets, 3))


def adjacent(graph, one, other):
    return {one, other} in map(set, graph.edges)


def orders(graph):
    count = len(graph.vertices)
    lengths = {max(count - 1, 0), count}
    yield from (it for length in lengths for it in product(graph.vertices, repeat=length))
    yield from ([*graph.vertices, extra] for extra in ("z", *graph.vertices))


def is_path(graph, order):
    once = sorted(order) == sorted(graph.vertices)
    return once and all(adjacent(graph, *step) for step in pairwise(order))


def is_cycle(graph, order):
    return is_path(graph, order) and len(order) > 2 and adjacent(graph, order[-1], order[0])


def cycle_length(graph, order):
    edges = list(zip(graph.edges, graph.weights, strict=True))
    steps = ({order[at - 1], order[at]} for at in range(len(order)))
    return sum(min(weight for ends, weight in edges if set(ends) == step) for step in steps)


def truths(clause, x):
    return {x[literal] == 1 if literal > 0 else x[-literal] == 0 for literal in clause}


def weighed(formula):
    return zip(formula.clauses, formula.weights, strict=True)


def load(numbers, x):
    return sum(numbers[at] for at in ones(x))


def times(system, x):
    return [sum(element in system.sets[at] for at in ones(x)) for element in system.elements]


def is_point(program, point):
    x, y, (_, low, high, whole) = point["x"], point["y"], program.variables[1]
    within = y in (0, 1) and (low is None or x >= low) and (high is None or x <= high)
    slacks = ((row.sense, 2 * x - y - 1 if "x" in row.terms else 3 * y - 3) for row in program.rows)
    met = all({"<=": it <= 0, ">=": it >= 0, "==": it == 0}[sense] for sense, it in slacks)
    return within and met and not (whole and x % 1)


def size(_, x):
    return len(ones(x))


def on_vertices(graph):
    return bits(graph.vertices)


def on_variables(instance):
    return bits(instance.variables)


def on_items(given):
    return bits(range(len(given.weights)))


def on_sets(system):
    return bits(range(len(system.sets)))


NUMBERS = (-2, -1, -HALF, 0, HALF, 1, 3 * HALF, 2)
SAT = (formulas, on_variables, lambda f, x: all(True in truths(c, x) for c in f.clauses), None)

# The cases, an instance's candidates, which of them are solutions, and what one is worth.
DEFINITIONS = {
    "vertex-cover": (graphs, on_vertices, lambda g, x: all(ones(x) & {*e} for e in g.edges), size),
    "independent-set": (
        graphs,
        on_vertices,
        lambda g, x: not any(adjacent(g, *pair) for pair in combinations(ones(x), 2)),
        size,
    ),
    "clique": (
        graphs,
        on_vertices,
        lambda g, x: all(adjacent(g, *pair) for pair in combinations(ones(x), 2)),
        size,
    ),
    "dominating-set": (
        graphs,
        on_vertices,
        lambda g, x: all(any(u == v or adjacent(g, u, v) for u in ones(x)) for v in g.vertices),
        size,
    ),
    "max-cut": (
        lambda: graphs(weighted=True),
        on_vertices,
        lambda g, x: True,
        lambda g, x: sum(
            w * abs(x[u] - x[v]) for (u, v), w in zip(g.edges, g.weights, strict=True)
        ),
    ),
    "colouring": (
        graphs,
        lambda g: (
            dict(zip(g.vertices, colours, strict=True))
            for colours in product((0, "red", (1, 2)), repeat=len(g.vertices))
        ),
        lambda g, x: not any(x[u] == x[v] and adjacent(g, u, v) for u, v in combinations(x, 2)),
        lambda g, x: sum(colour in x.values() for colour in (0, "red", (1, 2))),
    ),
    "hamiltonian-path": (graphs, orders, is_path, None),
    "hamiltonian-cycle": (graphs, orders, is_cycle, None),
    "tsp": (lambda: graphs(weighted=True), orders, is_cycle, cycle_length),
    "sat": SAT,
    "3-sat": SAT,
    "nae-sat": (
        formulas,
        on_variables,
        lambda f, x: all(truths(c, x) == {True, False} for c in f.clauses),
        None,
    ),
    "max-sat": (
        lambda: formulas((None, 0, HALF, 3)),
        on_variables,
        lambda f, x: all(True in truths(c, x) for c, w in weighed(f) if w is None),
        lambda f, x: sum(w or 0 for c, w in weighed(f) if True in truths(c, x)),
    ),
    "subset-sum": (
        lambda: items(False, True),
        on_items,
        lambda i, x: load(i.weights, x) == i.capacity,
        None,
    ),
    "partition": (
        lambda: items(False, False),
        on_items,
        lambda i, x: load(i.weights, x) == load(i.weights, {at: 1 - x[at] for at in x}),
        None,
    ),
    "knapsack": (
        lambda: items(True, True),
        on_items,
        lambda i, x: load(i.weights, x) <= i.capacity,
        lambda i, x: load(i.values, x),
    ),
    "set-cover": (set_systems, on_sets, lambda s, x: 0 not in times(s, x), size),
    "exact-cover": (set_systems, on_sets, lambda s, x: set(times(s, x)) <= {1}, None),
    "mip": (
        programs,
        lambda _: ({"x": x, "y": y} for x, y in product(NUMBERS, (-1, 0, HALF, 1, 2))),
        is_point,
        lambda _, point: 3 * point["x"] - 2 * point["y"] + HALF,
    ),
    "smt": (models, model_points, is_model, None),
    "omt": (
        lambda: models("(maximize (- (ite b (/ x 3) 5) n))"),
        model_points,
        is_model,
        lambda _, point: (Fraction(point["x"]) / 3 if point["b"] else 5) - point["n"],
    ),
    "qubo": (
        lambda: (hm.Qubo({("a", "a"): 3, ("a", "b"): HALF}, 7, spin) for spin in (False, True)),
        lambda _: ({"a": a, "b": b} for a, b in product(NUMBERS, repeat=2)),
        lambda q, x: set(x.values()) <= {-q.spin, 1},
        lambda _, x: 7 + 3 * x["a"] + HALF * x["a"] * x["b"],
    ),
    "max-3lin": (
        xor_systems,
        on_variables,
        lambda s, x: True,
        lambda s, x: (
            HALF * (x["a"] ^ x["b"] ^ x["c"] == s.parities[0])
            + 3 * (x["b"] ^ x["c"] ^ x["d"] == s.parities[1])
        ),
    ),
    "matching": (
        matchings,
        lambda m: subsets(range(len(m.triplets))),
        lambda m, x: all(len({m.triplets[at][side] for at in x}) == len(x) for side in range(3)),
        lambda m, x: len(x),
    ),
}
CONDITIONS = {
    "independent-set": {"independent"},
    "mip": {"bound", "integer", "row"},
    **dict.fromkeys(("smt", "omt"), frozenset({"sort", "assertion"})),
    "qubo": {"assignment"},
    "matching": {"disjoint"},
    **dict.fromkeys(("hamiltonian-path", "hamiltonian-cycle", "tsp"), frozenset({"order"})),
    **dict.fromkeys(("max-cut", "max-3lin"), frozenset()),
}


def test_every_problem_has_its_definition():
    with pytest.raises(hm.InputError) as refusal:
        hm.source_problem("none")
    names = str(refusal.value).partition("not one of ")[2].split(", ")[:-1]
    assert set(names) - DEFINITIONS.keys() == {"rmfup"}  # test_outcomes.py has that one


@pytest.mark.parametrize("name", DEFINITIONS)
def test_the_checker_accepts_just_the_solutions(name):
    problem, (cases, candidates, is_solution, worth) = hm.source_problem(name), DEFINITIONS[name]
    conditions, accepted = set(), 0
    for instance in cases():
        for candidate in candidates(instance):
            report = problem.check(instance, candidate)
            assert report.ok == is_solution(instance, candidate), (instance, candidate)
            assert all(it.message for it in report.violations), (instance, candidate)
            conditions |= {it.condition for it in report.violations}
            accepted += report.ok
            if report.ok and worth is not None:
                assert problem.value(instance, candidate) == worth(instance, candidate)
    assert accepted
    assert conditions == CONDITIONS.get(name, {name})


@pytest.mark.parametrize("name", sorted(DEFINITIONS.keys() - {"matching"}))
def test_what_has_not_the_shape_of_a_solution_is_refused(name):
    problem, (cases, candidates, is_solution, _) = hm.source_problem(name), DEFINITIONS[name]
    instance, solution = next(
        (instance, candidate)
        for instance in cases()
        for candidate in candidates(instance)
        if candidate and is_solution(instance, candidate)
    )
    if isinstance(solution, dict):
        first = next(iter(solution))
        partial = {key: it for key, it in solution.items() if key != first}
        values = [None, [0], np.ones(1)] + ([] if name == "colouring" else ["1"])
        wrong = [list(solution), partial, solution | {"stranger": 0}]
        wrong += [solution | {first: it} for it in values]
        condition = "colouring" if name == "colouring" else "assignment"
    else:
        wrong, condition = [set(solution), "".join(solution), dict.fromkeys(solution)], "order"
    for candidate in wrong:
        (violation,) = problem.check(instance, candidate).violations
        assert (violation.condition, bool(violation.message)) == (condition, True), candidate


@pytest.mark.parametrize(
    ("name", "instance", "solution", "words"),
    [
        ("sat", hm.Formula(1, []), {1: 2}, "1 is 2, not 0 or 1"),
        ("sat", hm.Formula(1, []), [1], "or the set of those that are 1; found [1]"),
        ("exact-cover", hm.SetSystem([1], [[1], [1]]), {0: 1, 1: 1}, "1 is in 2 chosen sets"),
        ("mip", hm.Mip("x", [({}, "<=", 0), ({"x": 2}, "<=", 1)]), {"x": 1}, "row 2 needs <= 1"),
        ("mip", hm.Mip("x", [({"x": 2}, "<=", 1, "room")]), {"x": 1}, "row room needs <= 1"),
        ("smt", hm.smt_from_z3(SECOND_IS_FALSE), {"n": 1}, "assertion 2 is false"),
    ],
)
def test_a_violation_says_where(name, instance, solution, words):
    assert words in str(hm.source_problem(name).check(instance, solution))


def test_a_model_with_no_objective_is_worth_nothing():
    assert objective_at(hm.smt_from_z3(SECOND_IS_FALSE), {"n": 2}) == 0
