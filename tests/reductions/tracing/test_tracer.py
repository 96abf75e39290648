"""The tracer against brute force, on random small programs."""

import copy
import math
import pickle
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact.models.arithmetic import Space
from exact.models.model import Model, Range
from reductions.tracing.numbers import unknown
from reductions.tracing.paths import TOO_MANY, Visit, explore
from reductions.tracing.runs import Named, Tracer
from reductions.tracing.trace import Trace

NAMES = "xyz"
LEAVES = st.sampled_from([*(f"v['{it}']" for it in NAMES), "0", "1", "2", "F(1, 2)", "F(-2, 3)"])
AFFINE = ["({} + {})", "({} - {})", "max({}, {})", "min({}, {})", "(3 * {} - {})", "(abs({}) + {})"]
AFFINE += ["(round({}) + {})", "(int({}) - floor({}))", "({} or {})", "({} / F(2) + -{})"]
OTHERS = ["({} * {})", "({} % 2 + {})", "(float({}) + {})", "(len(str({})) + {})", "({} // 1 - {})"]
OTHERS += ["([0, 2, 1][int({}) % 3] + {})", "({{0: 1}}.get({}, 0) + {})", "({} / (1 + abs({})))"]
RELATIONS = st.sampled_from(["<", "<=", "==", "!=", ">=", ">"])


def programs(forms):
    def grown(parts):
        return st.builds(str.format, st.sampled_from(forms), parts, parts)

    numbers = st.recursive(LEAVES, grown, max_leaves=4)
    tests = st.builds("{} {} {}".format, numbers, RELATIONS, numbers)
    results = st.sampled_from(["'a'", "'b'", "'c'", "'d'"])
    trees = st.recursive(
        results, lambda it: st.builds("({} if {} else {})".format, it, tests, it), max_leaves=4
    )
    return st.builds("lambda v: ({} if {} else {})".format, trees, tests, trees)


def explored(source, integer, most=400):
    function = eval(source, {"F": Fraction, "floor": math.floor})
    model, paths = Model(), []
    for name in NAMES:
        model.variable(name, Range(-1, 2, integer))
    model.require({1: 1, 2: 1, 3: -1}, "<=", 2)

    tracer = Tracer(Named.of(model))

    def plain(values):
        return {
            name: it if integer else Fraction(it) for name, it in model.solution(values).items()
        }

    def visit(values):
        run = tracer.run(function, values)
        assert all(it.holds(values) for it in run.path)
        paths.append((run, None if run.left else pickle.loads(run.result)))
        return Visit(run)

    reason = explore(Space(model), visit, most)
    steps = range(-1, 3) if integer else [Fraction(it, 3) for it in range(-3, 7)]
    points = (
        dict(enumerate(it, 1)) for it in product(steps, repeat=3) if it[0] + it[1] - it[2] <= 2
    )
    for values in points:
        claimed = [
            it for run, it in paths if not run.left and all(c.holds(values) for c in run.path)
        ]
        assert set(claimed) <= {function(plain(values))}
        assert claimed or reason is not None
    return reason


@settings(max_examples=60)
@given(programs(AFFINE + OTHERS))
def test_whole_numbers_are_always_covered(source):
    assert explored(source, integer=True) is None


@settings(max_examples=25)
@given(programs(AFFINE))
def test_affine_programs_are_covered_on_the_reals(source):
    assert explored(source, integer=False) is None


@settings(max_examples=25)
@given(programs(AFFINE + OTHERS))
def test_no_other_program_is_covered_wrongly(source):
    assert explored(source, integer=False, most=60) != "a claim is refuted"


def test_a_budget_that_runs_out_is_said():
    assert explored("lambda v: (v['x'], v['y'], v['z'])", integer=True, most=5) == TOO_MANY
    assert "not whole" in explored("lambda v: v['x']", integer=False, most=5)


@pytest.mark.parametrize(
    "use",
    [
        lambda it: (isinstance(it, int), it.__class__, hasattr(it, "limit_denominator")),
        lambda it: (type(it * np.int16(2)), it < np.int16(4)),
        lambda it: (it & 1, 1 | it, it ^ it, ~it, 1 << it, it >> 1, it**2, 2**it, divmod(7, it)),
        lambda it: (f"{it:03d}", repr(it), it.bit_length(), it / 2, 6 / it, it * 0.5, "ab" * it),
        lambda it: (range(it), [0] * it, round(it, 1), Fraction(it, 2), Fraction(1, 2) + it),
        lambda it: (copy.deepcopy(it), pickle.loads(pickle.dumps(it)), it < math.inf, it == "3"),
    ],
)
def test_a_traced_integer_does_what_an_int_does(use):
    trace = Trace({1: 3})
    assert use(unknown(trace, 1, integer=True)) == use(3)
    assert trace.left is None


def test_numbers_that_remember_too_much_are_made_anew(monkeypatch):
    monkeypatch.setattr("reductions.tracing.trace._REMEMBERED", 3)
    assert explored("lambda v: abs(v['x'] + v['y']) - abs(2 * v['z']) < 1", integer=False) is None


def test_a_number_that_a_cache_has_kept_holds_its_value():
    kept, tracer = {}, Tracer(Named({"x": (1, True)}))
    tracer.run(lambda v: kept.setdefault(v["x"], v["x"]), {1: 1})
    (one,) = kept.values()
    run = tracer.run(lambda v: one - v["x"] == 1, {1: 0})
    assert (pickle.loads(run.result), run.left) == (True, None)
    assert not all(it.holds({1: 1}) for it in run.path)
