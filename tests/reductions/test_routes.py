"""The shipped chains to the problems that solvers take."""

from fractions import Fraction
from itertools import product

import pytest
from pysat.solvers import Solver

import hardmarket as hm
from instances.clauses import sum_at_most
from instances.rng import Rng

THIRDS = (0, Fraction(1, 3), 10**30, 10**30 + 1, 2)
TRIPLES = [tuple(it) for it in ("abc", "abc", "bcd", "acd", "abd")]
SOURCES = [
    ("matching", hm.MatchingInstance([])),
    ("matching", hm.prism()),
    ("matching", hm.MatchingInstance([[0, at, at] for at in range(10)] + [[1, 0, 1]])),
    ("max-3lin", hm.XorSystem([], [], [])),
    ("max-3lin", hm.XorSystem("abcde", TRIPLES, [0, 1, 1, 0, 1], THIRDS)),
]


def image_of(reduction, instance):
    target = hm.source_problem(reduction.target)
    image = target.instance_kind.image(reduction.forward(instance)).instance
    return target.oriented(image), image


@pytest.mark.parametrize("target", ["max-sat", "mip", "qubo", "max-cut"])
@pytest.mark.parametrize(("name", "instance"), SOURCES)
def test_the_optimum_and_a_solution_travel_there_and_back(name, instance, target):
    source, reduction = hm.source_problem(name), hm.shipped_reduction(name, target)
    best, (problem, image) = source.solve(instance), image_of(reduction, instance)
    found = problem.solve_case(image, None)
    lifted, report = problem.adopted(image, reduction.lift(instance, best.answer))
    assert report
    assert found.value == reduction.optimum(instance, best.value) == problem.value(image, lifted)
    back, report = source.adopted(instance, reduction.extract(instance, found.answer))
    assert (bool(report), source.value(instance, back)) == (True, best.value)


@pytest.mark.parametrize(("name", "instance"), SOURCES)
def test_the_formula_is_satisfiable_up_to_the_optimum(name, instance):
    best, reduction = hm.source_problem(name).solve(instance), hm.shipped_reduction(name, "sat")
    assert reduction.problem == hm.shipped_reduction(hm.decision(name), "sat").problem
    for excess in (-(10**40), -2, Fraction(-1, 3), 0, Fraction(1, 7), 1, 10**40):
        question = instance, best.value + excess
        sat, formula = image_of(reduction, question)
        assert sat.solve_case(formula, None).exists == (excess <= 0)
        assert bool(sat.check(formula, reduction.lift(question, best.answer))) == (excess <= 0)


@pytest.mark.parametrize("spin", [False, True])
def test_each_state_has_its_cut(spin):
    terms = {("root", "root"): Fraction(1, 3), ("root", "b"): -(10**30), ("b", "root'"): 5}
    qubo, reduction = hm.Qubo(terms, 7, spin), hm.shipped_reduction("qubo", "max-cut")
    cut, graph = image_of(reduction, qubo)
    for bits in product((0, 1), repeat=4):
        side = dict(zip(graph.vertices, bits, strict=True))
        energy = qubo.energy(reduction.extract(qubo, side))
        assert cut.value(graph, side) == reduction.optimum(qubo, energy)


@pytest.mark.parametrize("seed", range(6))
def test_adders_allow_just_the_sums_within_the_limit(seed):
    rng = Rng("adders", seed)
    weights = {variable: rng.choice((0, 1, 1, 3, 4, 6, 16)) for variable in range(1, 6)}
    for limit in range(sum(weights.values()) + 2):
        clauses, _ = sum_at_most(weights, limit, 6)
        with Solver("glucose4", bootstrap_with=[[6], *clauses]) as solver:
            for literals in product(*((it, -it) for it in weights)):
                total = sum(weights.get(it, 0) for it in literals)
                assert solver.solve(literals) == (total <= limit)


@pytest.mark.parametrize(
    ("problem", "target", "through"),
    [
        ("sat", "rmfup", ["3-SAT", "independent set", "gadgets"]),
        ("clique", "rmfup", ["independent set", "gadgets"]),
        ("max-cut", "qubo", ["QUBO"]),
        ("matching", "max-cut", ["independent set", "QUBO", "Max-Cut"]),
    ],
)
def test_routes_keep_their_chains(problem, target, through):
    steps = hm.shipped_reduction(problem, target).name.split(", then ")
    assert len(steps) == len(through)
    assert all(map(str.endswith, steps, through))


def test_a_missing_route_lists_the_decisions_too():
    with pytest.raises(hm.InputError, match=r"its targets are .*qubo.*, sat"):
        hm.shipped_reduction("max-3lin", "tsp")
