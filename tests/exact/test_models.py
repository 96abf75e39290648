"""Models with reals, rays and either-or rows, against optima worked out by hand or by z3."""

from fractions import Fraction
from itertools import product

import pytest
import z3

import hardmarket as hm
from exact.errors import NoOptimum, TooLarge
from exact.models import mixed
from exact.models.arithmetic import Space
from exact.models.counting import with_clauses
from exact.models.domains import as_clauses
from exact.models.model import Model, Range, Unbounded, compared
from exact.models.proposals import Proposal, proposal
from exact.models.ranges import implied_ranges
from exact.models.smt import model_of
from exact.work import metered
from instances.rng import Rng

REAL, WHOLE = Range(None, None, False), Range(None, None, True)
X, Y = {1: 1}, {2: 1}


def plane(rows, objective=X, x=REAL, y=REAL):
    """Maximise over x and y. A row is a list of (terms, relation, right side)."""
    stated = [[compared(*it) for it in row] for row in rows]
    return Model(count=2, ranges={1: x, 2: y}, rows=stated, objective=objective)


def best(model):
    with metered(2_000_000):  # so that a search that would never end fails
        values = Space(model).best()
    assert values is None or model.allows(values)
    return None if values is None else model.value(values)


@pytest.mark.parametrize(
    ("model", "value"),
    [
        (plane([[({1: 3}, "<=", 1)]]), Fraction(1, 3)),
        (plane([[(X, "<=", 1), (X, "==", 5)]]), 5),
        (plane([[(X, "<=", 1), (Y, ">=", 9)], [(Y, "<=", 8)]]), 1),
        (plane([[(X, "<", 7), (X, "==", 7)]]), 7),
        (plane([[(X, "<", 3), (X, "==", 7)]]), 7),
        (plane([[(X, "<", 7)]], x=WHOLE), 6),
        (plane([[({1: 1, 2: -1}, "<", 0)], [(Y, "<=", 4)]], x=WHOLE), 3),
        (plane([[(X, "<=", 4)], [(X, "!=", 4)]], x=WHOLE), 3),
        (plane([[(X, "<=", 4)], [(Y, ">", 0)], [(X, "!=", 2)]]), 4),
        (plane([[(X, "<=", 10**12), (X, "==", -1)]], x=WHOLE), 10**12),
        (plane([[(X, "<", 0), (X, ">", 1)], [(X, ">=", 0)], [(X, "<=", 1)]]), None),
    ],
)
def test_the_optimum_is_found(model, value):
    assert best(model) == value


@pytest.mark.parametrize(
    "model",
    [
        plane([]),
        plane([[(X, "<=", 1), (Y, ">=", 9)]]),
        plane([[(X, "<=", 1), ({1: 2, 2: -3}, "==", 1)]], x=WHOLE, y=WHOLE),
        plane([[({1: 1, 2: -1}, "<", 0)]]),
        plane([[(X, "!=", 0)]]),
    ],
)
def test_a_ray_is_found(model):
    with pytest.raises(Unbounded) as found:
        best(model)
    assert model.allows(found.value.args[0])


@pytest.mark.parametrize(
    ("model", "limit"),
    [
        (plane([[(X, "<", 7)]]), "7"),
        (plane([[(X, "<", 7), (X, "==", 3)]]), "7"),
        (plane([[(X, "<=", 7)], [(X, "!=", 7)]]), "7"),
        (plane([[({1: 2, 2: -1}, "<", 0)], [(Y, "<", 4)]], y=WHOLE), "3/2"),
    ],
)
def test_a_value_that_is_only_approached_is_no_optimum(model, limit):
    with pytest.raises(NoOptimum, match=f"not attained: solutions come as near to {limit} as"):
        best(model)


def test_bounds_follow_from_single_rows_alone():
    rows = [[({1: 2, 2: -1}, "<=", 1)], [(Y, "<=", 4)], [(X, ">=", 0), (Y, ">=", 0)]]
    assert implied_ranges(plane(rows, x=WHOLE)) == {1: (None, 2, True), 2: (None, 4, False)}


def test_sums_of_bits_become_clauses_with_the_same_solutions():
    rng, became = Rng("counting"), 0
    for _ in range(150):
        size, model = rng.between(1, 4), Model(count=4)
        terms = {at + 1: rng.choice((1, 1, 1, -1, 2, Fraction(1, 2), 0)) for at in range(size)}
        model.require(terms, rng.choice(("<=", "<", "==", ">=", "!=")), rng.between(-1, 3))
        other = with_clauses(model)
        became += other.is_clausal
        for bits in product((0, 1), repeat=4):
            assert other.allows(values := dict(enumerate(bits, 1))) == model.allows(values)
    assert 75 < became < 150


def test_integers_with_few_values_become_clauses_with_the_same_optimum():
    rng, answers = Rng("domains"), set()
    for _ in range(40):
        model = Model(not rng.below(2), 3, {1: Range(-1, 2, True), 2: Range(0, 2, True)})
        for _ in range(4):
            sums = ({at: rng.between(-1, 2) for at in (1, 2, 3)} for _ in range(rng.between(1, 2)))
            model.rows.append([compared(it, rng.choice(("!=", "<", "==")), 1) for it in sums])
        model.objective = {at: rng.between(-2, 2) for at in (1, 2, 3)}
        points = (dict(enumerate(it, 1)) for it in product(range(-1, 3), range(3), (0, 1)))
        values = [model.value(it) for it in points if model.allows(it)]
        found = mixed.optimum(model, None)
        assert as_clauses(model) is not None
        assert (found is not None and model.allows(found)) == bool(values)
        assert not values or model.value(found) == (max if model.maximise else min)(values)
        answers.add(bool(values))
    assert answers == {True, False}


def drawn(rng):
    """A z3 model with every operator that we read, on variables from −2 to 3."""
    truths, numbers = z3.Bools("a b"), [*z3.Ints("m n"), *z3.Reals("x y")]
    model = z3.Optimize()
    model.add([z3.And(it >= -2, it <= 3) for it in numbers])
    for _ in range(7):
        (p, q, r), (u, v, w) = (rng.shuffled(it * 2)[:3] for it in (truths, numbers))
        whole, k = rng.choice([it for it in numbers if it.is_int()]), rng.choice((-2, 2, 3))
        sums = [u + v, u - k, k * u, z3.If(p, u, v), z3.If(p, k, 1), whole / k, whole % k, -u]
        numbers.append(rng.choice([*sums, z3.ToInt(numbers[2] / k), z3.Abs(u)]))
        logic = [z3.Or(p, q, r), z3.And(p, q), z3.Not(p), z3.Implies(p, q), z3.Xor(p, q), p == q]
        logic += [z3.If(p, q, r), z3.AtMost(p, q, r, 1), z3.PbEq([(p, 2), (q, -1), (r, 1)], 1)]
        truths += [rng.choice(logic), rng.choice([u <= v, u > k, u == v, z3.Distinct(u, v, w)])]
    model.add(truths[-2:])
    goal = numbers[-1] + numbers[-2]
    (model.maximize if rng.below(2) else model.minimize)(goal)
    return model, goal


def exists(model, *more):
    solver = z3.Solver()
    solver.add(model.assertions(), *more)
    return solver.check() == z3.sat


@pytest.mark.parametrize("seed", range(40))
def test_z3_on_the_original_terms_agrees(seed):
    original, goal = drawn(Rng("smt", seed))
    smt, goal = hm.smt_from_z3(original), goal + z3.RealVal(0)
    assert hm.smt_from_z3(smt.to_smtlib()).variables == smt.variables
    sign = 1 if smt.maximise else -1
    try:
        found = hm.source_problem("omt").solve(hm.smt_from_z3(smt.to_smtlib()) if seed % 2 else smt)
    except NoOptimum as error:
        limit = Fraction(str(error).partition("near to ")[2].split()[0])
        assert not exists(original, sign * goal >= sign * limit)
        assert exists(original, sign * goal >= sign * limit - Fraction(1, 10**9))
        return
    assert found.exists == exists(original)
    if found.exists:
        assert exists(original, goal == found.value)
        assert not exists(original, sign * goal > sign * found.value)
    model = model_of(smt)
    values, is_final = proposal(model, None, lambda _: None)
    if is_final:
        assert (values and model.value(values)) in (found.value if found.exists else None, {})


def jobs(lengths, machines=3):
    """The makespan on equal machines, with a real variable."""
    model = Model(maximise=False)
    end = model.variable("end", Range(0, None, False))
    places = [[model.variable((job, it)) for it in range(machines)] for job in range(len(lengths))]
    for row in places:
        model.require(dict.fromkeys(row, 1), "==", 1)
    for column in zip(*places, strict=True):
        model.require(dict(zip(column, lengths, strict=True)) | {end: -1}, "<=", 0)
    model.objective = {end: 1}
    return model


def test_highs_decides_what_z3_alone_does_not():
    model, trust = jobs([Fraction(2, 3)] * 24, 4), mixed.Trust()
    with mixed.trusting(trust), metered(400_000):
        assert model.value(mixed.optimum(model, None)) == 4
    assert trust.was_used
    with pytest.raises(TooLarge), metered(400_000):
        mixed.optimum(model, None)


@pytest.mark.parametrize("claim", ["none", "all on one machine"])
def test_without_trust_a_wrong_word_of_highs_is_put_right(monkeypatch, claim):
    model = jobs([3, 3, 2, 2, 2], 2)
    crowded = {1: 12} | {model.named[job, 0]: 1 for job in range(5)}
    word = Proposal(None if claim == "none" else crowded, is_final=True)
    monkeypatch.setattr(mixed, "proposal", lambda *_: word)
    monkeypatch.setattr(mixed, "_BRIEF", 0)
    assert model.value(mixed.optimum(model, None)) == 6
    with mixed.trusting(mixed.Trust(confirming=10**6)):
        assert model.value(mixed.optimum(model, None)) == 6


def test_highs_is_not_asked_where_floats_would_blur_the_answer():
    assert proposal(jobs([10**12, 10**12 + 1]), None, print) == (None, False)
    assert proposal(plane([[(X, "<=", 1), (X, "==", 5)]]), None, print) == (None, False)


def test_reals_that_are_no_simple_fractions_are_solved_for():
    model = plane([[({1: 99991, 2: -1}, "<=", 0)], [(Y, "<=", 7)]], y=WHOLE)
    assert proposal(model, None, lambda _: None) == ({1: Fraction(7, 99991), 2: 7}, True)
