import networkx as nx
import pytest
from hypothesis import given
from pysat.formula import CNF
from pysat.solvers import Solver

from checkers.certificate import check_certificate
from checkers.drup import refutation_fault
from checkers.matching import check_matching
from exact.certify import matching_certificate, rmfup_certificate
from exact.errors import SolverError
from exact.matching import maxsat, methods
from exact.matching.bound import is_at_most
from exact.matching.certificate import write_refutations
from exact.matching.solve import solve_matching
from instances.conflict_graph import disjoint_union
from instances.examples import figure_1, k4, prism
from instances.generators.random_matching import random_matching
from instances.matching import MatchingInstance
from reductions.paper.market import PAPER_GADGET
from tests.oracles import brute_matching, matchings


@pytest.mark.parametrize("method", methods.NAMES)
@pytest.mark.parametrize(
    ("instance", "size"),
    [
        (figure_1(), 1),
        (k4(), 1),
        (prism(), 2),
        (disjoint_union([k4()] * 95), 95),
        (MatchingInstance([]), 0),
    ],
)
def test_right_values(instance, size, method):
    solution = solve_matching(instance, method)
    assert (solution.status, solution.size, solution.bound) == ("optimal", size, size)


@given(matchings)
def test_sat_equals_brute_force(instance):
    expected = brute_matching(instance)
    assert {solve_matching(instance, method).size for method in methods.NAMES} == {expected}
    certificate = solve_matching(instance, certify=True).certificate
    assert certificate["size"] == expected
    assert check_certificate(instance, certificate)


@pytest.mark.parametrize("seed", range(30))
def test_methods_agree_on_larger_instances(seed):
    instance = random_matching(20 + 2 * seed, seed)
    assert len({solve_matching(instance, method).size for method in methods.NAMES}) == 1


def test_the_bound_is_never_below_the_independence_number():
    closed = 0
    for seed in range(1500):
        graph = nx.gnm_random_graph(size := 5 + seed % 16, size + seed % 23, seed)
        best = nx.max_weight_clique(nx.complement(graph), weight=None)[1]
        adjacency = {vertex: frozenset(graph[vertex]) for vertex in graph}
        assert not is_at_most(adjacency, best - 1), seed
        closed += is_at_most(adjacency, best)
    assert closed > 500


def test_maxsat_joins_a_long_search(monkeypatch):
    instance = random_matching(60, 1)
    expected = solve_matching(instance, "sat").size
    monkeypatch.setattr(methods.Search, "run", lambda *_: False)
    solution = solve_matching(instance)
    assert (solution.size, solution.methods) == (expected, ("maxsat",))


def test_an_element_in_many_triplets():
    instance = MatchingInstance([(k % 2, k, k) for k in range(40)] + [(2, 0, 1)])
    assert solve_matching(instance, certify=True).size == 3
    assert solve_matching(instance, "maxsat").size == 3


@pytest.mark.parametrize("method", methods.NAMES)
def test_a_time_limit_gives_a_matching_and_a_true_bound(method):
    instance = random_matching(2000, 1)
    solution = solve_matching(instance, method, time_limit=0.5)
    assert (solution.status, solution.proof) == ("feasible", None)
    assert check_matching(instance, solution.selected)
    assert 2000 // 3 <= solution.size < solution.bound <= 1000


def test_a_wrong_model_is_never_returned(monkeypatch):
    monkeypatch.setattr(maxsat, "minimise_cost", lambda *_: ({1, 2}, 2))
    with pytest.raises(SolverError, match="failed its check"):
        solve_matching(k4(), "maxsat")


def test_refutations_are_written_for_outside_checkers(tmp_path):
    instance = disjoint_union([random_matching(40, 1), prism()])
    write_refutations(instance, solve_matching(instance, certify=True).certificate, tmp_path / "r")
    for number in (1, 2):
        clauses = CNF(from_file=str(tmp_path / f"r.{number}.cnf")).clauses
        with Solver(name="cadical153", bootstrap_with=clauses) as solver:
            assert solver.solve() is False
        lines = (tmp_path / f"r.{number}.drat").read_text().splitlines()
        assert refutation_fault(clauses, lines) is None


def test_a_partition_proves_a_known_optimum():
    triangles, best = [[0, 1, 2], [3, 4, 5]], solve_matching(prism()).selected
    certificate = matching_certificate(prism(), best, triangles)
    assert [part["rule"] for part in certificate["parts"]] == ["cycle", "cycle"]
    market, goods = PAPER_GADGET.market(prism()), [[f"t{k}" for k in part] for part in triangles]
    assert rmfup_certificate(market, PAPER_GADGET.lift(prism(), best), goods)["revenue"] == "14/3"
    with pytest.raises(SolverError):
        matching_certificate(prism(), best[:1], triangles)
    with pytest.raises(SolverError):
        rmfup_certificate(market, PAPER_GADGET.lift(prism(), best[:1]), goods)
