"""Code that acts otherwise on traced numbers must never count as covered."""

import functools
import json
import operator
from fractions import Fraction
from time import time

import networkx
import numpy as np
import pytest

import hardmarket as hm

NEEDLE = {variable: variable % 3 % 2 for variable in range(1, 31)}
FORMULA, CHANCE, MISSING = hm.Formula(30, [[1, 2]]), np.random.default_rng(0), object()


@pytest.fixture(autouse=True)
def no_shrinking(monkeypatch):
    monkeypatch.setattr("hardmarket.runs.shrinking.SHRINK_STEPS", 0)


def verified(extract, instances=FORMULA, **settings):
    same = hm.Reduction("same", lambda it: it, extract=extract, problem="sat", target="sat")
    found = hm.verify(instances, reduction=same, settings=hm.Settings(**settings))
    return found["reduction-extract"].document()


def wrong_if(condition):
    return lambda formula, x: None if condition(x) else {1, 2}


def as_json(x):
    try:
        return json.dumps(x) == json.dumps(NEEDLE)
    except TypeError:
        return False


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        (lambda x: type(x[1]) is int and x == NEEDLE, "uses type()"),
        (lambda x: id(x[1]) == id(1) and x == NEEDLE, "uses id()"),
        (lambda x: x[1] is NEEDLE[1] and x == NEEDLE, "compares with `is`"),
        (lambda x: operator.is_(x[1], 1) and x == NEEDLE, "compares with `is`"),
        (lambda x: not isinstance(x[1], Fraction) and x == NEEDLE, "is a Fraction"),
        (as_json, "catches a TypeError"),
        (lambda x: np.random.rand() < 0, "random numbers"),
        (lambda x: CHANCE.uniform() < 0, "random numbers"),
        (lambda x: not networkx.gnp_random_graph(3, 0.5), "random numbers"),
        (lambda x: time() < 0, "reads the clock"),
    ],
)
def test_what_a_number_cannot_notice_is_no_coverage(condition, words):
    row = verified(wrong_if(condition))
    assert (row["verdict"], row["every_solution"]) == ("holds", 0)
    assert words in next(iter(row["not_every_solution"]))


def test_harmless_tests_cost_no_coverage():
    def condition(x):
        found = x.get(1, MISSING)
        return [found is MISSING, found is None, not isinstance(found, int)].count(True)

    assert verified(wrong_if(condition))["every_solution"] == 1


@pytest.mark.parametrize(
    "extract",
    [
        lambda formula, x: {1} if type(x[1]) is int else {2},
        lambda formula, x: {1} if type(x[1]) is int and x[3] else {2},
        lambda formula, x: {1} if type(x[1]) is int and not x[3] else {2},
        # The same two results either way: swapped everywhere, and then on one late branch only.
        lambda formula, x: {1} if (type(x[1]) is int) == bool(x[3]) else {2},
        lambda formula, x: {1} if bool(x[4] and x[5] and type(x[1]) is int) == bool(x[3]) else {2},
    ],
)
def test_plain_runs_show_up_a_test_of_type_in_a_library(monkeypatch, extract):
    monkeypatch.setattr("reductions.tracing.watch.is_users", lambda file: False)
    row = verified(extract)
    assert (row["verdict"], row["every_solution"]) == ("holds", 0)
    assert "another result" in next(iter(row["not_every_solution"]))


def test_a_cache_that_keeps_traced_numbers_hides_nothing():
    memo = {}

    @functools.cache
    def add(bit, more):
        return bit + more

    for helper in (lambda bit: add(bit, 1), lambda bit: memo.setdefault(bit, bit + 1)):
        needle = wrong_if(lambda x, f=helper: all(f(x[v]) == NEEDLE[v] + 1 for v in NEEDLE))
        found = verified(needle)["counterexample"]["solution"]["assignment"]
        assert found == {str(v): bit for v, bit in NEEDLE.items()}


def test_the_thorough_run_tries_every_path_on_plain_numbers(monkeypatch):
    monkeypatch.setattr("reductions.checks.way_back._LISTED", 0)
    reads_eight = wrong_if(lambda x: len([v for v in range(3, 11) if x[v]]) > 8)
    rows = [verified(reads_eight, profile=it) for it in ("default", "thorough")]
    assert [it["every_solution"] for it in rows] == [1, 1]
    assert rows[0]["cases"] < 2**8 <= rows[1]["cases"]


def test_a_users_phase_of_algorithm_2_is_watched(monkeypatch):
    def checked(state):
        return state if type(state.prices) is dict else None

    monkeypatch.setattr("reductions.claims.claim.CaseGroup.size", lambda *_: 1)
    monkeypatch.setattr("reductions.problems.rmfup.hunt", lambda *_: [])
    settings = hm.Settings(phases=(*hm.PHASES, checked))
    (row,) = hm.verify(claims="algorithm-2-every-outcome", settings=settings).claims
    assert (row.verdict, "uses type()" in row.note) == ("undecided", True)
