"""No mutation of a certificate may get a false statement accepted."""

import copy
import json
import random
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.solvers import Solver

from checkers.certificate import check_certificate
from checkers.drup import refutation_fault
from checkers.matching_bound import matching_cnf
from exact.matching.solve import solve_matching
from exact.rmfup.solve import solve_rmfup
from instances import limits
from instances.documents import to_document
from instances.errors import InputError
from instances.examples import example_1, k4, prism
from instances.files import write
from instances.generators.random_matching import random_matching
from instances.market import Market
from instances.outcome import Outcome
from reductions.paper.market import PAPER_GADGET
from tests.oracles import brute_matching, brute_rmfup, matchings, seeded_market

INSTANCE = random_matching(40, 3)
MARKET = PAPER_GADGET.market(INSTANCE)


@cache
def _certificates():
    solved = solve_matching(INSTANCE, certify=True), solve_rmfup(MARKET, certify=True)
    return json.dumps([it.certificate for it in solved])


def matching_certificate():
    return json.loads(_certificates())[0]


def rmfup_certificate():
    return json.loads(_certificates())[1]


def accepted(instance, certificate):
    try:
        return check_certificate(instance, certificate).ok
    except InputError:
        return False


def mutate(document, rng):
    """Drop, repeat, swap or alter something anywhere in the document."""
    places, waiting = [], [document["parts"] if rng.random() < 0.8 else document]
    while waiting:
        node = waiting.pop()
        for key in list(node) if isinstance(node, dict) else range(len(node)):
            places.append((node, key))
            if isinstance(node[key], dict | list):
                waiting.append(node[key])
    if not places:
        return
    node, key = rng.choice(places)
    value, move = node[key], rng.randrange(5)
    if move == 0:
        del node[key]
    elif move == 1 and isinstance(node, list):
        node.insert(rng.randrange(len(node)), copy.deepcopy(value))
    elif move == 2:
        other, at = rng.choice(places)
        node[key] = copy.deepcopy(other[at])
    elif type(value) is int:
        node[key] = rng.choice([0, -value, value - 1, value + 1, 2 * value, value // 2])
    else:
        node[key] = rng.choice(
            ["0", "-1", "1/2", "1 0", "close", "prune", "cycle", None, [], {}, 0.5, True]
        )


def test_the_originals_pass_and_need_a_tree_and_lemmas():
    assert accepted(MARKET, rmfup_certificate())
    assert accepted(INSTANCE, matching_certificate())
    assert {step["rule"] for step in rmfup_certificate()["parts"][0]["steps"]} >= {"split", "close"}
    assert len(matching_certificate()["parts"][0]["proof"]) > 5


def test_every_dropped_leaf_is_noticed():
    for at, step in enumerate(rmfup_certificate()["parts"][0]["steps"]):
        if step["rule"] == "close":
            certificate = rmfup_certificate()
            del certificate["parts"][0]["steps"][at]
            assert not accepted(MARKET, certificate)


@pytest.mark.parametrize("weight", [0, 1, -1, 2])
def test_changed_multipliers_are_noticed(weight):
    certificate = rmfup_certificate()
    step = certificate["parts"][0]["steps"][-1]
    step.update(scale=1, beta=[weight] * len(step["beta"]))
    assert not accepted(MARKET, certificate)


def test_a_raised_claim_is_noticed():
    certificate = rmfup_certificate()
    raised = str(Fraction(certificate["revenue"]) + Fraction(1, 3))
    certificate["revenue"] = certificate["parts"][0]["bound"] = raised
    assert not accepted(MARKET, certificate)
    certificate["outcome"]["revenue"] = raised
    assert not accepted(MARKET, certificate)
    certificate = matching_certificate()
    certificate["size"] = certificate["parts"][0]["bound"] = certificate["size"] + 1
    assert not accepted(INSTANCE, certificate)


def test_a_cut_proof_is_noticed():
    for keep in (slice(0), slice(-1), slice(-1, None)):
        certificate = matching_certificate()
        certificate["parts"][0]["proof"] = certificate["parts"][0]["proof"][keep]
        assert not accepted(INSTANCE, certificate)


def test_another_instance_is_noticed():
    other = random_matching(40, 4)
    for instance in (other, k4(), MARKET):
        assert not accepted(instance, matching_certificate())
    for market in (PAPER_GADGET.market(other), example_1(), INSTANCE):
        assert not accepted(market, rmfup_certificate())


def test_a_part_left_out_is_noticed():
    certificate = solve_rmfup(example_1(), certify=True).certificate
    ann, bob = example_1().buyers
    wider = Market(["g", "h"], [ann, replace(bob, values={"g": 4, "h": 1})])
    assert check_certificate(wider, certificate).violations[0].condition == "coverage"
    certificate = solve_matching(k4(), certify=True).certificate
    longer = replace(k4(), triplets=[*k4().triplets, ("x", "y", "z")])
    assert check_certificate(longer, certificate).violations[0].condition == "coverage"


def test_a_stated_optimum_must_be_the_proved_one():
    assert not accepted(replace(INSTANCE, optimum=1), matching_certificate())
    assert not accepted(replace(MARKET, optimum=1), rmfup_certificate())


def test_a_cycle_must_be_one():
    def claim(size, *parts):
        rows = [{"triplets": part, "bound": bound, "rule": "cycle"} for part, bound in parts]
        fields = {"problem": "matching", "size": size, "selected": [0, 4][:size], "parts": rows}
        return accepted(prism(), {"format": "certificate"} | fields)

    assert claim(2, ([0, 1, 2], 1), ([3, 4, 5], 1))
    assert not claim(2, ([0, 1, 4], 1), ([3, 2, 5], 1))
    assert not claim(1, ([0, 1, 2], 1), ([3, 4, 5], 0))
    assert not claim(0, *(([k], 0) for k in range(6)))


@pytest.mark.parametrize("seed", range(60))
def test_no_mutation_proves_a_false_revenue(seed):
    rng = random.Random(seed)
    market = PAPER_GADGET.market(prism()) if seed < 6 else seeded_market(seed)
    best = solve_rmfup(market, certify=True)
    optimum = Fraction(14, 3) if seed < 6 else brute_rmfup(market)
    worse = copy.deepcopy(best.certificate)
    if worse["parts"]:  # a consistent claim that a slightly worse outcome is the best
        lean = 1 - Fraction(1, 10**900)
        outcome = Outcome(
            {g: p * lean for g, p in best.outcome.prices.items()}, best.outcome.allocation
        )
        worse |= {"outcome": to_document(outcome), "revenue": str(outcome.revenue)}
        for part in worse["parts"]:
            part["bound"] = str(Fraction(part["bound"]) * lean)
        assert not accepted(market, worse)
    for _ in range(40):
        certificate = copy.deepcopy(rng.choice([best.certificate, worse, worse]))
        for _ in range(rng.randint(1, 3)):
            if "parts" in certificate and isinstance(certificate["parts"], list):
                mutate(certificate, rng)
        assert not accepted(market, certificate) or Fraction(certificate["revenue"]) == optimum


@pytest.mark.parametrize("seed", range(30))
def test_no_mutation_proves_a_false_size(seed):
    rng = random.Random(seed)
    instance = random_matching(14, seed)
    optimum, true = brute_matching(instance), solve_matching(instance, certify=True).certificate
    worse = copy.deepcopy(true)
    worse["size"] -= 1
    worse["selected"].pop()
    worse["parts"][0]["bound"] -= 1
    assert not accepted(instance, worse)
    for _ in range(60):
        certificate = copy.deepcopy(rng.choice([true, worse, worse]))
        mutate(certificate, rng)
        assert not accepted(instance, certificate) or certificate["size"] == optimum


@given(matchings, st.integers(1, 6))
def test_the_cnf_means_what_it_says(instance, size):
    clauses = matching_cnf(instance.triplets, size)
    with Solver(name="minisat22") as solver:
        for clause in clauses:
            solver.add_clause(clause)
        assert solver.solve() == (brute_matching(instance) >= size)


@pytest.mark.parametrize("seed", range(10))
def test_unit_propagation_never_refutes_a_satisfiable_formula(seed):
    rng = random.Random(seed)

    def clause(length):
        return [rng.choice((-1, 1)) * rng.randint(1, 5) for _ in range(length)]

    refuted = 0
    for _ in range(60):
        formula = [clause(rng.choice((2, 3, 3))) for _ in range(rng.randint(10, 30))]
        satisfiable = any(
            all(any(signs[abs(literal) - 1] * literal > 0 for literal in row) for row in formula)
            for signs in product((-1, 1), repeat=5)
        )
        proof = []
        for _ in range(25):  # grow a proof from whatever the checker lets through
            line = " ".join(map(str, [*clause(rng.randint(1, 3)), 0]))
            if rng.random() < 0.1:
                line = "d " + " ".join(map(str, [*rng.choice(formula), 0]))
            if "does not follow" not in refutation_fault(formula, [*proof, line]):
                proof.append(line)
        if refutation_fault(formula, [*proof, "0"]) is None:
            refuted += 1
            assert not satisfiable
    assert refuted


def test_a_deep_tree_needs_no_recursion():
    certificate = solve_rmfup(example_1(), certify=True).certificate
    (close,) = [step for step in certificate["parts"][0]["steps"] if step["rule"] == "close"]
    split = {"rule": "split", "good": "g", "price": "1"}
    certificate["parts"][0]["steps"] = [split] * 20_000 + [close] * 20_001
    assert accepted(example_1(), certificate)


def test_the_limit_on_steps(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CERTIFICATE_STEPS", 2)
    for instance, certificate in (
        (MARKET, rmfup_certificate()),
        (INSTANCE, matching_certificate()),
    ):
        with pytest.raises(InputError, match="steps in a certificate"):
            check_certificate(instance, certificate)


def test_both_optima_at_100_triplets_are_checked_with_the_standard_library_alone(
    tmp_path, pytestconfig
):
    instance = random_matching(100, 2)
    market = PAPER_GADGET.market(instance)
    matching, rmfup = solve_matching(instance, certify=True), solve_rmfup(market, certify=True)
    assert rmfup.revenue == Fraction(200 + matching.size, 3)
    command = [sys.executable, "-S", "-m", "checkers", "i.json", "c.json"]
    alone = {"cwd": tmp_path, "env": {"PYTHONPATH": str(pytestconfig.rootpath)}, "text": True}
    for subject, solution in ((instance, matching), (market, rmfup)):
        write(subject, tmp_path / "i.json")
        write(solution.certificate, tmp_path / "c.json")
        assert subprocess.check_output(command, **alone) == "ok\n"
    write(k4(), tmp_path / "i.json")
    assert subprocess.call(command, **alone) == 1
    (tmp_path / "c.json").unlink()
    assert subprocess.call(command, **alone) == 2
