import copy
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checkers.duality import check_online_certificate, check_rmvup_certificate
from checkers.fppe import highest_bids
from instances.errors import InputError
from instances.examples import example_1, figure_3
from instances.online import OnlineMarket
from tests.linear_markets import KINDS, market_of, markets

HEAD = {"format": "certificate", "version": 1}
RMVUP = HEAD | {
    "problem": "rmvup",
    "revenue": "38/5",
    "weights": {"ann": "3/5", "bob": "0"},
    "outcome": {
        "allocation": {"ann": {"g": "3/5"}, "bob": {"g": "2/5"}},
        "payments": {"ann": {"g": "6"}, "bob": {"g": "8/5"}},
    },
}
WAITING = OnlineMarket(market_of([2, 1], [[2], [1]]), 2, {"b1": (1, 1)})
ONLINE = HEAD | {
    "problem": "online",
    "revenue": "2",
    "bound": "3",
    "weights": {"b0": "1", "b1": "0"},
    "rounds": [
        {"prices": {"g0": 2}, "allocation": {"b0": {"g0": 1}}, "multipliers": {"b0": 1, "b1": 1}},
        {"prices": {"g0": 0}, "allocation": {}, "multipliers": {"b0": 0}},
    ],
    "offline": HEAD
    | {
        "problem": "rmvup",
        "revenue": "3",
        "weights": {"b0": "1", "b1": "0"},
        "outcome": {
            "allocation": {"b0": {"g0@2-2": 1}, "b1": {"g0@1-1": 1}},
            "payments": {"b0": {"g0@2-2": 2}, "b1": {"g0@1-1": 1}},
        },
    },
}
CASES = [
    (check_rmvup_certificate, example_1(), RMVUP),
    (check_online_certificate, WAITING, ONLINE),
]
MISSING = object()


def changed(document, *edits):
    document = copy.deepcopy(document)
    for *path, key, value in edits:
        node = document
        for step in path:
            node = node[step]
        if value is MISSING:
            del node[key]
        else:
            node[key] = value
    return document


def places(node, path=()):
    for key, child in node.items() if isinstance(node, dict) else enumerate(node):
        yield (*path, key), child
        if isinstance(child, dict | list):
            yield from places(child, (*path, key))


def conditions(report):
    return {violation.condition for violation in report.violations}


@pytest.mark.parametrize(("check", "instance", "document"), CASES)
def test_certificates_written_by_hand_pass(check, instance, document):
    assert check(instance, document)


@pytest.mark.parametrize("nudge", [F(1, 10**40), -F(1, 10**40)])
@pytest.mark.parametrize(("check", "instance", "document"), CASES)
def test_every_number_matters(check, instance, document, nudge):
    """Only a weight that gives an equally good proof may move."""
    harmless = {(*part, "weights", name) for part in ((), ("offline",)) for name in ("b0", "b1")}
    survivors = {
        path
        for path, value in places(document)
        if not isinstance(value, dict | list)
        and path[-1] not in ("format", "version", "problem")
        and check(instance, changed(document, (*path, str(F(value) + nudge))))
    }
    assert survivors <= harmless


@pytest.mark.parametrize("junk", [None, "x", [], [1], True, {"x": {}}])
@pytest.mark.parametrize(("check", "instance", "document"), CASES)
def test_junk_anywhere_is_an_input_error_or_a_violation(check, instance, document, junk):
    for path, value in places(document):
        try:
            report = check(instance, changed(document, (*path, junk)))
        except InputError:
            continue
        assert not report or (value == {} and junk == {"x": {}}), path


@pytest.mark.parametrize(("check", "instance", "document"), CASES)
def test_every_field_is_required(check, instance, document):
    for key in document.keys() - {"version"}:
        with pytest.raises(InputError):
            check(instance, changed(document, (key, MISSING)))
    for edit in [("version", 2), ("problem", "rmfup"), ("weights", "eve", 0), ("weights", {})]:
        with pytest.raises(InputError):
            check(instance, changed(document, edit))


def test_a_feasible_outcome_that_is_not_optimal_fails():
    worse = changed(RMVUP, ("revenue", 6), ("outcome", "payments", "bob", MISSING))
    assert conditions(check_rmvup_certificate(example_1(), worse)) == {"bound"}


def test_a_negative_weight_cannot_buy_a_low_bound():
    nothing = {"allocation": {}, "payments": {}}
    forged = RMVUP | {"revenue": 0, "weights": {"b0": -1}, "outcome": nothing}
    assert conditions(check_rmvup_certificate(market_of([10], [[1]]), forged)) == {"weight-range"}


def test_another_market_fails():
    richer = market_of([2, 1], [[2], ["3/2"]])
    assert not check_online_certificate(OnlineMarket(richer, 2, WAITING.active), ONLINE)
    with pytest.raises(InputError):
        check_online_certificate(figure_3(), ONLINE)


@pytest.mark.parametrize(
    ("edits", "condition"),
    [
        ([("rounds", 1, ONLINE["rounds"][0] | {"multipliers": {"b0": 1}})], "budget"),
        ([("rounds", 0, "allocation", {})], "sold-out"),
        ([("weights", {"b0": 1, "b1": 1}), ("bound", 2)], "bound"),
        ([("weights", {"b0": 0, "b1": 1}), ("bound", 5)], "half"),
        ([("offline", "revenue", 2), ("offline", "outcome", "payments", "b1", {})], "bound"),
    ],
)
def test_forged_online_runs(edits, condition):
    assert conditions(check_online_certificate(WAITING, changed(ONLINE, *edits))) == {condition}


def test_a_round_may_not_be_left_out():
    with pytest.raises(InputError, match="expected 2 outcomes"):
        check_online_certificate(WAITING, changed(ONLINE, ("rounds", 1, MISSING)))


@given(markets(), st.data())
def test_highest_bids_follow_the_definition(market, data):
    number = data.draw(st.sampled_from(KINDS))
    sign = st.sampled_from([1, 1, 1, -1])
    alphas = {b.name: F(data.draw(number)) * data.draw(sign) for b in market.buyers}
    assert highest_bids(market, alphas) == {
        good: max(0, *(alphas[b.name] * b.values.get(good, 0) for b in market.buyers))
        for good in market.goods
    }


@pytest.mark.parametrize("gap", [F(1, 2**63), F(1, 2**64), F(1, 2**65), F(1, 10**50)])
@pytest.mark.parametrize("alpha", [F(0), F(1, 3), F(1, 2)])
def test_highest_bids_tell_apart_what_the_short_integers_cannot(alpha, gap):
    market = market_of([1, 1], [[1, F(1, 7)], [1, F(1, 7)]])
    for pair in ((alpha, alpha + gap), (alpha + gap, alpha)):
        bids = highest_bids(market, dict(zip(("b0", "b1"), pair, strict=True)))
        assert bids == {"g0": alpha + gap, "g1": (alpha + gap) / 7}
