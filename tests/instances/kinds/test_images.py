"""What `forward` returns is read as its own library reads it, or is refused by name."""

import pickle
from collections import defaultdict, deque, namedtuple
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from pathlib import Path
from types import SimpleNamespace

import dimod
import networkx as nx
import numpy as np
import pandas as pd
import pulp
import pytest
import scipy.sparse
from pysat.formula import (
    CNF,
    ITE,
    PYSAT_FALSE,
    PYSAT_TRUE,
    WCNF,
    And,
    Atom,
    CNFPlus,
    Equals,
    Formula,
    Implies,
    Or,
    WCNFPlus,
    XOr,
)

import hardmarket as hm
from instances.frozen import labels
from instances.kinds.floats import Floats, Rounded

PATH = hm.Graph("abc", [("a", "b"), ("b", "c")])


@pytest.fixture(autouse=True)
def no_atoms_from_other_tests():
    Formula.cleanup()


def read(target, returned):
    return hm.source_problem(target).instance_kind.image(returned).instance


def refusal(target, returned):
    with pytest.raises(hm.InputError) as caught:
        read(target, returned)
    return str(caught.value)


def of_a_library(package, name, *bases, **members):
    """A stand-in for a class of a library that the tests do not install."""
    return type(name, bases, {"__module__": f"{package}.models", **members})


class Lookalike:
    """It has the attributes of every library's model, and is none of them."""

    nv, clauses, hard, soft, wght, nodes, sense, offset, objective = 0, [], [], [], [], [], 1, 0, 0
    linear = quadratic = sos1 = sos2 = {}  # noqa: RUF012
    vartype = SimpleNamespace(name="BINARY")
    variables = constraints = is_directed = tolist = toarray = list

    def __iter__(self):
        return iter(())

    def edges(self, **options):
        return []


@pytest.mark.parametrize(
    "target", ["sat", "max-sat", "mip", "qubo", "clique", "partition", "set-cover", "rmfup"]
)
def test_an_unknown_object_is_refused_by_its_type(target):
    assert "Lookalike, not " in refusal(target, Lookalike())


@pytest.mark.parametrize(
    ("target", "returned", "name"),
    [
        ("sat", nx.Graph(), "networkx.Graph"),
        ("sat", pd.DataFrame(), "pandas.DataFrame"),
        ("sat", [PYSAT_TRUE], "pysat.Atom"),
        ("sat", of_a_library("cnfgen", "OPB", __iter__=lambda self: iter(()))(), "cnfgen.OPB"),
        ("qubo", dimod.ConstrainedQuadraticModel(), "dimod.ConstrainedQuadraticModel"),
        ("qubo", dimod.DiscreteQuadraticModel(), "dimod.DiscreteQuadraticModel"),
        ("qubo", dimod.BinaryPolynomial({}, "SPIN"), "dimod.BinaryPolynomial"),
        ("qubo", ({1, 2}, {}), "the set"),
        ("qubo", np.zeros(3000), "numpy.ndarray"),
        ("qubo", scipy.sparse.csr_array((2, 3)), "scipy.csr_array"),
        ("mip", dimod.ConstrainedQuadraticModel(), "dimod.ConstrainedQuadraticModel"),
        ("clique", hm.Formula(), "type Formula"),
    ],
)
def test_another_librarys_model_is_refused_by_its_type(target, returned, name):
    assert name in refusal(target, returned)


@pytest.mark.parametrize(
    ("build", "truth"),
    [
        (lambda a, b, c: a, lambda a, b, c: a),
        (lambda a, b, c: ~a, lambda a, b, c: not a),
        (lambda a, b, c: And(a, Or(~b, c)), lambda a, b, c: a and (not b or c)),
        (lambda a, b, c: Or(And(a, b), ~Or(b, c)), lambda a, b, c: (a and b) or not (b or c)),
        (lambda a, b, c: Implies(a, Equals(b, c)), lambda a, b, c: not a or b == c),
        (XOr, lambda a, b, c: a ^ b ^ c),
        (ITE, lambda a, b, c: b if a else c),
        (lambda a, b, c: And(a, PYSAT_FALSE), lambda a, b, c: False),
        (lambda a, b, c: Or(a, PYSAT_TRUE), lambda a, b, c: True),
    ],
)
def test_a_pysat_formula_keeps_its_truth_table(build, truth):
    formula = read("sat", build(Atom(1), Atom(2), Atom(3)))
    for bits in product((0, 1), repeat=3):
        units = [[variable if bit else -variable] for variable, bit in enumerate(bits, 1)]
        fixed = hm.Formula(None, [*formula.clauses, *units])
        assert hm.source_problem("sat").solve(fixed).exists == bool(truth(*bits))


@pytest.mark.parametrize("sound", [True, False])
def test_a_reduction_through_pysats_connectives(sound):
    def forward(formula):
        Formula.cleanup()
        atoms = {it: Atom(f"x{it}") for it in formula.variables}
        atoms |= {-it: ~atom if sound else atom for it, atom in atoms.items()}
        clauses = (Or(~Atom("t"), *map(atoms.get, it)) for it in formula.clauses)
        return And(Atom("t"), *clauses, Atom("u"))

    cases = [hm.Formula(2, [[1, 2], [-1]]), hm.Formula(1, [[1], [-1]])]
    found = hm.verify(cases, reduction=hm.Reduction("r", forward, problem="sat", target="sat"))
    assert (found.ok, found.failed) == (sound, not sound)


def test_no_part_of_a_pysat_formula_is_dropped():
    plus, weighted, soft = CNFPlus(), WCNFPlus(), WCNF()
    for formula in (plus, weighted):
        formula.append([1, 2])
        formula.append([[1, 2], 1], is_atmost=True)
    for formula in (plus, weighted, And(Atom(3), Or(Atom(4), plus)), Implies(Atom(3), plus)):
        assert "native cardinality" in refusal("sat", formula)
    soft.append([1])
    assert read("sat", soft) == hm.Formula(1, [[1]])
    soft.append([-1], weight=1)
    assert "soft clauses" in refusal("sat", soft)
    assert read("max-sat", soft) == hm.Formula(1, [[1], [-1]], [None, 1])
    assert "which clauses are soft" in refusal("max-sat", And(Atom(1), Atom(2)))


@pytest.mark.parametrize(
    "form",
    [
        *(tuple, iter, deque, np.array, pd.Series),
        lambda rows: list(map(np.array, rows)),
        lambda rows: CNF(from_clauses=rows),
        of_a_library("cnfgen", "CNF", list, number_of_variables=lambda self: 2),
    ],
)
def test_clauses_in_any_container(form):
    assert read("sat", form([[1, -2], [2, 1]])) == hm.Formula(2, [[1, -2], [2, 1]])


@pytest.mark.parametrize(
    "form", [np.array, scipy.sparse.csr_matrix, scipy.sparse.coo_array, scipy.sparse.dok_array]
)
def test_a_matrix_in_any_container(form):
    assert read("qubo", form(np.array([[0, 3], [-1, 1]]))) == hm.Qubo({(0, 1): 2, (1, 1): 1})


def test_a_dictionary_keeps_its_spins_and_its_offset():
    terms = {("a", "b"): 2}
    assert read("qubo", defaultdict(int, terms)) == hm.Qubo(terms)
    assert read("qubo", (hm.Qubo(terms, 3, True, True), 4)) == hm.Qubo(terms, 7, True, True)
    spins = of_a_library("qubovert", "PUSOMatrix", dict)
    assert read("qubo", spins(terms)) == hm.Qubo(terms, spin=True)


def test_no_part_of_a_networkx_graph_is_dropped():
    assert read("max-cut", nx.MultiGraph([(1, 2), (1, 2)])).edges == (("1", "2"),) * 2
    assert "directed" in refusal("max-cut", nx.MultiDiGraph([(1, 2)]))
    graph = nx.path_graph(2)
    graph.add_node(0, weight=1, colour="red")
    assert read("vertex-cover", graph) == hm.Graph([0, 1], [(0, 1)])
    graph.add_node(1, weight=5)
    assert "the vertex 1 has the weight 5" in refusal("vertex-cover", graph)


def test_a_sense_that_pulp_lacks_is_refused():
    program = pulp.LpProblem("p")
    program.sense = "max"
    assert "its sense is 'max'" in refusal("mip", program)


class Tip:
    def __init__(self, edge):
        self.edge, self.itself, self.notes = edge, self, []


@dataclass(frozen=True)
class Record:
    edge: frozenset


@pytest.mark.parametrize(
    "node", [lambda it: it, lambda it: (1, (it,)), namedtuple("Named", "edge"), Record, Tip]
)
def test_a_label_shows_no_order_of_a_set_and_no_address(node):
    one, other = frozenset([0, 8]), frozenset([8, 0])
    assert str(one) != str(other)
    nodes = node(one), node(other)
    assert labels(nodes[:1]) == labels(nodes[1:]) != labels([node(frozenset([0, 9]))])


def test_other_labels_are_what_str_gives():
    things = [1, "a", ("a",), ("a", (2, 0.5)), (), frozenset(), Fraction(1, 2), None, Record(1)]
    assert labels(things) == list(map(str, things))
    assert len(set(labels([object(), object(), "object()", lambda: 0, lambda: 0]))) == 5


@pytest.mark.parametrize("tip", ["frozenset", "Tip"])
def test_nodes_may_be_sets_or_plain_objects(cli, tip):
    Path("tips.py").write_text(f"""
import networkx as nx, hardmarket as hm
class Tip:
    def __init__(self, edge): self.edge = edge
    def __iter__(self): return iter(self.edge)
def forward(graph):
    image = nx.Graph(graph.edges)
    for edge in graph.edges:
        tip = {tip}(edge)
        image.add_edges_from((tip, end) for end in edge)
    return image
reduction = hm.Reduction(
    "tips", forward, optimum=lambda g, k: k, problem="vertex-cover", target="dominating-set",
    extract=lambda g, x: {{n if isinstance(n, str) else min(n) for n in x if x[n]}})
""")
    hm.write(PATH, "path.json")
    assert cli("verify", "path.json", "--reduction", "tips.py").code == 0


def shares(divide, **parts):
    """Knapsack as a MIP whose objective is scaled to a total of 1."""

    def forward(items):
        names = [f"x{at}" for at in range(len(items.weights))]
        goal = {x: Fraction(v, sum(items.values)) for x, v in zip(names, items.values, strict=True)}
        row = dict(zip(names, items.weights, strict=True)), "<=", items.capacity
        return hm.Mip(names, [row], goal, maximise=True)

    def optimum(items, value):
        return divide(value, sum(items.values))

    return hm.Reduction("r", forward, optimum=optimum, problem="knapsack", target="mip", **parts)


@pytest.mark.parametrize("values", [(10**9 + 7, 10**9 + 8), (2**40 - 1, 2**40 + 1)])
def test_exact_fractions_never_tie(values):
    items = hm.Items([1, 1], values, 1)
    sound = shares(Fraction, extract=lambda items, x: {at for at in (0, 1) if x[f"x{at}"]})
    assert hm.verify(items, reduction=sound).ok
    assert hm.verify(items, reduction=shares(lambda k, total: Fraction(k - 1, total))).failed


def test_an_optimum_that_is_a_rounded_float_still_ties():
    items, sound = hm.Items([1, 1], [10006, 10007], 1), shares(lambda k, total: k / total)
    assert hm.verify(items, reduction=sound).ok
    shifted = hm.Reduction(
        "shifted",
        lambda it: hm.Mip(it.variables, it.rows, it.objective, it.maximise, 5),
        optimum=lambda it, k: k + 5,
        problem="mip",
        target="mip",
    )
    assert hm.verify(items, reduction=sound.then(shifted)).ok
    assert type(pickle.loads(pickle.dumps(Floats()(0.1 + 0.2)))) is Rounded


def test_text_is_not_taken_for_true_in_a_program():
    with pytest.raises(hm.InputError, match="integer: expected True or False"):
        hm.Mip([("x", 0, 1, "Continuous")])
    with pytest.raises(hm.InputError, match="maximise: expected True or False"):
        hm.Mip("x", maximise="min")
