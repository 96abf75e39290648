"""Proofs written by hand. Each false one is a single slip away from being accepted."""

import random
from dataclasses import replace
from fractions import Fraction as F
from itertools import permutations

import pytest

from checkers import matching_bound
from checkers.__main__ import main
from checkers.certificate import check_certificate
from checkers.drup import refutation_fault
from checkers.matching_bound import matching_cnf
from instances import limits
from instances.errors import InputError
from instances.examples import example_1, figure_3
from instances.files import write
from instances.market import Market
from instances.matching import MatchingInstance
from tests.checkers.findings import verdict
from tests.checkers.test_duality import MISSING, ONLINE, RMVUP, WAITING, changed
from tests.linear_markets import market_of
from tests.oracles import brute_matching, brute_rmfup


def close(*beta, scale=1):
    return {"rule": "close", "scale": scale, "beta": list(beta)}


def prune(*beta, scale=1):
    return close(*beta, scale=scale) | {"rule": "prune"}


def split(price, good="g0"):
    return {"rule": "split", "good": good, "price": price}


def tree(revenue, *steps, goods=("g0",)):
    """The claim that selling all of the first good to b0, for `revenue`, is best."""
    outcome = {"prices": {goods[0]: revenue}, "allocation": {"b0": {goods[0]: 1}}}
    parts = [{"goods": list(goods), "bound": revenue, "steps": list(steps)}]
    fields = {"problem": "rmfup", "revenue": revenue, "outcome": outcome, "parts": parts}
    return {"format": "certificate"} | fields


TWO_LEVELS = market_of([9, 9], [[2], [1]])
TRUE_TREE = tree(2, close(0, 0))
TOO_HIGH = "proof: part 0: step {} closes a case whose bound is too high"
OUT_OF_RANGE = "proof: part 0: step 0 has a β outside [0, 1]"


def test_pruning_keeps_a_level_that_just_reaches_the_target():
    assert brute_rmfup(TWO_LEVELS) == 2
    false = tree(1, prune(0, 0), close(0, 0))
    assert verdict(check_certificate, TWO_LEVELS, false) == TOO_HIGH.format(1)


@pytest.mark.parametrize(
    ("market", "step"),
    [
        (market_of([1], [[1, 1]]), close(2)),
        (market_of([1], [[1, 1, 1, 1]]), close(4, scale=3)),
        (market_of([9], [[1]]), close(-1)),
        (market_of([9], [[1]]), close(-1, scale=-1)),
        (market_of([9], [[1]]), close(0, scale=0)),
    ],
)
def test_a_beta_out_of_range_does_not_prove_that_nothing_is_earned(market, step):
    assert brute_rmfup(market) == 1
    assert verdict(check_certificate, market, tree(0, step, goods=market.goods)) == OUT_OF_RANGE


def test_a_bound_between_two_units_must_rule_out_the_next_one():
    assert verdict(check_certificate, TWO_LEVELS, tree("3/2", close(0, 0))) == TOO_HIGH.format(0)


def test_an_outcome_with_variable_prices_does_not_prove_an_rmfup():
    assert brute_rmfup(example_1()) == 6
    false = tree("38/5", close(3, 0, scale=5), goods=["g"]) | {"outcome": RMVUP["outcome"]}
    assert verdict(check_certificate, example_1(), false) == "outcome: the outcome has no prices"


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ([close(0, 0)], "ok"),
        ([split(2), close(0, 0), close(0, 0)], "ok"),
        ([prune(0, 0), close(1, 1)], "ok"),
        ([prune(0, 0), prune(1, 1), close(1, 1)], "ok"),
        ([split(3), close(1, 1), close(0, 0)], "ok"),
        ([split(1), close(0, 0), close(1, 1)], "ok"),
        ([split(2), close(0, 0), close(1, 1)], TOO_HIGH.format(2)),
        ([split(2), close(1, 1), close(0, 0)], TOO_HIGH.format(1)),
        ([split(2), close(0, 0)], "proof: part 0: the proof ends with a case still open"),
        ([close(0, 0)] * 2, "proof: part 0: there are steps after step 0"),
        ([split(1, "g1")], "proof: part 0: step 0 splits a good of another part"),
        ([close(0)], "proof: part 0: step 0 does not have one whole number for each buyer"),
        ([close(0, 0.0)], "proof: part 0: step 0 does not have one whole number for each buyer"),
        ([close(0, 0) | {"rule": "x"}], "bad input: parts[0]: steps[0]: 'x' is not a rule"),
    ],
)
def test_steps_towards_a_true_revenue(steps, expected):
    assert verdict(check_certificate, TWO_LEVELS, tree(2, *steps)) == expected


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ([("revenue", 3)], "revenue 2 == 3: the outcome earns 2, not 3"),
        ([("parts", 0, "bound", "5/2")], "bound: the parts' bounds add up to 5/2"),
        ([("parts", 0, "bound", -1)], "proof: part 0: it has no goods, or a negative bound"),
        ([("parts", 0, "goods", [])], "proof: part 0: it has no goods, or a negative bound"),
        ([("parts", 0, "goods", ["g0"] * 2)], "coverage: 'g0' is unknown, unwanted or repeated"),
        ([("parts", 0, "goods", [[]])], "coverage: [] is unknown, unwanted or repeated"),
        ([("parts", [])], "coverage: good g0 is in no part"),
        (
            [("outcome", "prices", "x", 1)],
            "outcome: the outcome is not of this market: prices: unknown good 'x'",
        ),
        (
            [("outcome", "allocation", {"b1": {"g0": 1}})],
            "rationality b1 g0 2 <= 1: buyer b1 pays 2 for a share of g0 worth 1",
        ),
        ([("format", "outcome")], "bad input: expected a certificate, found format 'outcome'"),
    ],
)
def test_the_frame_of_a_revenue_certificate(edits, expected):
    assert verdict(check_certificate, TWO_LEVELS, changed(TRUE_TREE, *edits)) == expected


def test_a_part_may_earn_less_than_one_and_a_buyer_with_no_money_is_left_out():
    market = market_of([9, 0], [["1/2", 0], [5, 5]])
    assert verdict(check_certificate, market, tree("1/2", close(0))) == "ok"


def test_a_stated_optimum_and_the_kind_of_instance():
    stated = Market(TWO_LEVELS.goods, TWO_LEVELS.buyers, optimum=3)
    assert verdict(check_certificate, stated, TRUE_TREE) == (
        "optimum 3 == 2: the instance states the optimum 3, but it is 2"
    )
    assert check_certificate(Market(stated.goods, stated.buyers, optimum=2), TRUE_TREE)
    assert check_certificate(replace(ring(4), optimum=2), cycle(2, range(4)))
    assert check_certificate(example_1(), RMVUP)
    assert check_certificate(WAITING, ONLINE)
    for instance, problem in [
        (figure_3(), "rmfup"),
        (figure_3(), "rmvup"),
        (figure_3(), "rmfup-bound"),
        (stated, "online"),
        (stated, "matching"),
    ]:
        assert verdict(check_certificate, instance, TRUE_TREE | {"problem": problem}) == (
            f"instance: a {problem} certificate is not about this kind of instance"
        )
    assert verdict(check_certificate, stated, TRUE_TREE | {"problem": "x"}).startswith(
        "bad input: problem: 'x' is not one of matching, rmfup, "
    )


def cases_by_the_format(market, target, steps):
    """The steps as docs/reference/certificates.md defines them, for integers with a unit of 1.

    Yields whether each `close` is sound.
    """

    def knapsack(good, level, beta):
        room, profit = level, 0
        for weight, buyer in sorted(zip(beta, market.buyers, strict=True), key=lambda it: it[0]):
            paid = min(room, buyer.budget) * (buyer.values[good] >= level)
            room, profit = room - paid, profit + (1 - weight) * paid
        return profit

    def bound(case, beta):
        if not all(case.values()):
            return -1
        best = (max(knapsack(good, it, beta) for it in levels) for good, levels in case.items())
        return sum(w * b.budget for w, b in zip(beta, market.buyers, strict=True)) + sum(best)

    cases = [{good: {b.values[good] for b in market.buyers} for good in market.goods}]
    for step in steps:
        case = cases.pop()
        if step["rule"] == "split":
            levels = case[good := step["good"]]
            below = {it for it in levels if it < step["price"]}
            cases += [case | {good: below}, case | {good: levels - below}]
            continue
        beta = [F(it, step["scale"]) for it in step["beta"]]
        if step["rule"] == "prune":
            cases.append(
                {g: {it for it in case[g] if bound(case | {g: {it}}, beta) >= target} for g in case}
            )
        else:
            yield bound(case, beta) < target


def test_random_trees_are_judged_as_the_format_says():
    rng, outcomes = random.Random(1), set()

    def beta():
        return [rng.choice((0, 0, 1, 2)) for _ in range(3)]

    def subtree(depth):
        steps = [prune(*beta(), scale=2) for _ in range(rng.randrange(3))]
        if not depth:
            return [*steps, close(*beta(), scale=2)]
        cut = split(rng.randint(2, 6), rng.choice(("g0", "g1")))
        return [*steps, cut, *subtree(depth - 1), *subtree(rng.randrange(depth))]

    for _ in range(150):
        values = [[rng.randint(1, 6) for _ in range(2)] for _ in range(3)]
        market = market_of([rng.randint(1, 5), rng.randint(1, 5), 1], values)
        steps, bound = subtree(rng.randrange(3)), brute_rmfup(market) + rng.randint(-1, 1)
        certificate = changed(
            tree(0, *steps, goods=market.goods), ("parts", 0, "bound", str(bound))
        )
        closes = [at for at, step in enumerate(steps) if step["rule"] == "close"]
        judged = zip(closes, cases_by_the_format(market, bound + 1, steps), strict=True)
        unsound = next((at for at, sound in judged if not sound), None)
        expected = (
            f"bound: the parts' bounds add up to {bound}"
            if unsound is None
            else TOO_HIGH.format(unsound)
        )
        assert verdict(check_certificate, market, certificate) == expected
        assert unsound is not None or bound >= brute_rmfup(market)
        outcomes.add(unsound is None)
    assert outcomes == {False, True}


def ring(length, *, closed=True):
    """Triplets of which each shares an element with the next, and with no other."""
    triplets = [[f"own{at}"] * 3 for at in range(length)]
    for at in range(length if closed else length - 1):
        column = 2 if at == length - 1 else at % 2
        triplets[at][column] = triplets[(at + 1) % length][column] = f"link{at}"
    return MatchingInstance(triplets)


def cycle(size, order):
    """The claim that every other triplet, `size` times, is a maximum matching."""
    parts = [{"triplets": list(order), "bound": size, "rule": "cycle"}]
    fields = {"size": size, "selected": list(range(0, 2 * size, 2)), "parts": parts}
    return {"format": "certificate", "problem": "matching"} | fields


@pytest.mark.parametrize("length", range(2, 8))
def test_a_cycle_shows_half_its_length_and_no_less(length):
    instance, half = ring(length), length // 2
    assert brute_matching(instance) == half
    assert check_certificate(instance, cycle(half, range(length)))
    assert verdict(check_certificate, instance, cycle(half - 1, range(length))) == (
        "proof: part 0: a cycle only shows half its length"
    )


@pytest.mark.parametrize("length", [1, 3, 5])
def test_a_path_is_no_cycle_in_any_order(length):
    path = ring(length, closed=False)
    assert brute_matching(path) == length // 2 + 1
    for order in permutations(range(length)):
        assert verdict(check_certificate, path, cycle(length // 2, order)) == (
            "proof: part 0: its triplets are not a cycle"
        )


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ([("size", 3)], "size: the stated size is 3, but 2 are selected"),
        ([("parts", 0, "bound", 3)], "bound: the parts' bounds add up to 3, not 2"),
        ([("parts", 0, "bound", -1)], "proof: part 0: its bound is negative"),
        ([("parts", 0, "triplets", 3, 0)], "coverage: triplet 0 is unknown or repeated"),
        ([("parts", 0, "triplets", 1, True)], "coverage: triplet True is unknown or repeated"),
        ([("parts", [])], "coverage: triplet 0 is in no part"),
        ([("parts", 0, "rule", "x")], "bad input: parts[0]: 'x' is not a rule"),
        (
            [("parts", 0, "rule", "drat"), ("parts", 0, "proof", [])],
            "proof: part 0: the proof does not reach the empty clause",
        ),
        ([("parts", 0, "rule", "drat"), ("parts", 0, "proof", ["0"])], "ok"),
        (
            [("parts", 0, "rule", "drat"), ("parts", 0, "proof", ["1"])],
            "bad input: parts[0]: proof[0]: '1' is not a line of DRAT",
        ),
        (
            [("parts", 0, "rule", "drat"), ("parts", 0, "proof", [0])],
            "bad input: parts[0]: proof[0]: 0 is not a line of DRAT",
        ),
        ([("parts", 0, "rule", MISSING)], 'bad input: parts[0]: missing field "rule"'),
    ],
)
def test_the_frame_of_a_matching_certificate(edits, expected):
    assert verdict(check_certificate, ring(4), changed(cycle(2, range(4)), *edits)) == expected


def test_a_refutation_of_one_size_does_not_refute_a_smaller_one():
    false = changed(cycle(1, range(4)), ("parts", 0, "rule", "drat"), ("parts", 0, "proof", ["0"]))
    assert verdict(check_certificate, ring(4), false) == (
        "proof: part 0: line 0 does not follow by unit propagation"
    )


def test_the_cnf_keeps_its_numbering():
    """Stored refutations depend on it. Here one element is in three triplets, and one in two."""
    triplets = [("a", "p", "x"), ("a", "p", "x"), ("a", "q", "x")]
    first = [[4, 1, 2, 3], [-4, -1], [-4, -2], [-4, -3]]
    one_of_three = [
        [-1, 5],
        [-2, 6],
        [-5, 6],
        [-5, -2, 7],
        [-7],
        [-3, 8],
        [-6, 8],
        [-6, -3, 9],
        [-9],
    ]
    never_unused = [[-4, 10], [-10]]
    second = [[11, 1, 2], [-11, -1], [-11, -2], [-1, -2], [12, 3], [-12, -3]]
    one_unused = [[-11, 13], [-12, 14], [-13, 14], [-13, -12, 15], [-15]]
    expected = first + one_of_three + never_unused + second + one_unused
    assert matching_cnf(triplets, 1)[: len(expected)] == expected
    assert matching_cnf(triplets, 2) == [[]]


def test_the_limits_admit_a_proof_of_just_their_size(monkeypatch):
    triplets = ring(4).triplets
    clauses = matching_cnf(triplets, 1)
    monkeypatch.setattr(limits, "MAX_CLAUSES", len(clauses))
    assert matching_cnf(triplets, 1) == clauses
    monkeypatch.setattr(limits, "MAX_CLAUSES", len(clauses) - 1)
    with pytest.raises(InputError, match=" clauses"):
        matching_cnf(triplets, 1)


def test_no_clause_is_made_past_the_limit(monkeypatch):
    clauses = iter([[1], [2], [3], [4]])
    monkeypatch.setattr(matching_bound, "_clauses", lambda *_: clauses)
    monkeypatch.setattr(limits, "MAX_CLAUSES", 1)
    with pytest.raises(InputError):
        matching_cnf([], 1)
    assert list(clauses) == [[3], [4]]


@pytest.mark.parametrize("length", range(2, 10))
def test_a_long_clause_is_false_only_when_every_literal_is(length):
    clause = list(range(1, length + 1))
    for order in (clause, clause[::-1]):
        assert refutation_fault([clause, *([-it] for it in order)], ["0"]) is None
        for free in clause:
            satisfiable = [clause, *([-it] for it in order if it != free)]
            assert (
                refutation_fault(satisfiable, ["0"]) == "line 0 does not follow by unit propagation"
            )


def propagated(clauses, true):
    """The literals that unit propagation forces, or None if it finds a conflict."""
    while not any(-literal in true for literal in true):
        rests = [{it for it in clause if -it not in true} for clause in clauses]
        if not all(rests):
            return None
        forced = true.union(*(rest for rest in rests if len(rest) == 1))
        if forced == true:
            return true
        true = forced
    return None


def test_random_lines_are_judged_as_by_plain_unit_propagation():
    rng, lengths = random.Random(1), set()

    def clause(length):
        return [rng.choice((-1, 1)) * rng.randint(1, 6) for _ in range(length)]

    for _ in range(50):
        formula = [clause(rng.choice((2, 2, 3, 3, 4, 6))) for _ in range(rng.randint(8, 24))]
        kept, true, proof = list(formula), propagated(formula, set()), []
        for _ in range(14):
            if rng.random() < 0.2 and true is not None:
                gone = rng.choice(kept)
                kept.remove(gone)
                proof.append(" ".join(map(str, ["d", *gone, 0])))
                continue
            lemma = clause(rng.choice((0, 1, 1, 2, 2, 3)))
            line = " ".join(map(str, [*lemma, 0]))
            fault = refutation_fault(formula, [*proof, line])
            if true is not None and propagated(kept, true | {-it for it in lemma}) is not None:
                assert fault == f"line {len(proof)} does not follow by unit propagation"
            elif lemma:
                assert fault == "the proof does not reach the empty clause"
                kept.append(lemma)
                proof.append(line)
                true = true if true is None else propagated(kept, true)
            else:
                assert fault is None
                lengths.add(len(proof))
    assert len(lengths) > 3


def test_the_check_without_the_command_line(tmp_path, capsys):
    market, proof = str(tmp_path / "market.json"), tmp_path / "proof.json"
    write(TWO_LEVELS, market)

    def run(*paths):
        return main(list(map(str, paths))), *capsys.readouterr()

    usage = "usage: python -m checkers (INSTANCE.json CERTIFICATE.json | GADGET.json)\n"
    assert run() == run(market, proof, proof) == (2, "", usage)
    code, out, err = run(market, proof)
    assert (code, out, "No such file" in err) == (2, "", True)
    write(TRUE_TREE, proof)
    proof.write_text(proof.read_text(), "utf-8-sig")
    assert run(market, proof) == (0, "ok\n", "")
    write(TRUE_TREE | {"revenue": 3}, proof)
    assert run(market, proof) == (1, "revenue: the outcome earns 2, not 3\n", "")
