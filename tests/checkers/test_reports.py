"""What the checkers take, and how their findings read."""

from fractions import Fraction as F
from types import SimpleNamespace

import pytest

from checkers.certificate import check_certificate
from checkers.concave import check_concave
from checkers.feasibility import check_feasible
from checkers.fppe import check_fppe
from checkers.matching import check_matching
from checkers.report import Report, Violation
from exact.concave import solve_concave
from exact.matching.solve import solve_matching
from exact.rmfup.solve import solve_rmfup
from exact.rmvup import solve_rmvup
from instances.examples import example_1, k4
from instances.outcome import Outcome, VariableOutcome
from tests.checkers.findings import conditions, verdict

MARKET, NOTHING = example_1(), Outcome({}, {})


def test_the_results_of_real_solvers_can_be_checked_whole():
    rmfup, rmvup = solve_rmfup(MARKET, certify=True), solve_rmvup(MARKET)
    for solution in (rmfup, rmvup):
        assert check_feasible(MARKET, solution)
        assert check_certificate(MARKET, solution)
    concave = solve_concave(MARKET, method="interior")
    assert check_concave(MARKET, concave)
    assert check_fppe(MARKET, concave)
    matching = solve_matching(k4(), certify=True)
    assert check_matching(k4(), matching)
    assert check_certificate(k4(), matching)


@pytest.mark.parametrize("check", [check_feasible, check_fppe, check_concave])
def test_a_result_is_judged_by_its_outcome(check):
    dear = Outcome({"g": 7}, {"ann": {"g": 1}}, {"ann": 1, "bob": 1})
    assert "budget" in conditions(check(MARKET, SimpleNamespace(outcome=dear)))


def test_a_result_is_judged_by_its_selection():
    assert conditions(check_matching(k4(), SimpleNamespace(selected=(0, 1)))) == {"disjoint"}


@pytest.mark.parametrize(
    ("check", "arguments", "cause"),
    [
        (check_feasible, (MARKET, {}), "expected Outcome or VariableOutcome, found dict"),
        (check_feasible, (NOTHING, MARKET), "expected Market, found Outcome"),
        (check_feasible, (MARKET, NOTHING, -1), "tolerance: -1 is negative"),
        (check_fppe, (MARKET, VariableOutcome({}, {})), "expected Outcome, found VariableOutcome"),
        (check_fppe, (k4(), NOTHING), "expected Market, found MatchingInstance"),
        (check_concave, (MARKET, 3), "expected Outcome, found int"),
        (check_concave, (3, NOTHING), "expected ConcaveMarket or Market, found int"),
        (check_matching, (k4(), 3), "expected Iterable, found int"),
        (check_matching, (MARKET, []), "expected MatchingInstance, found Market"),
        (check_certificate, (MARKET, "proof.json"), "expected dict, found str"),
        (
            check_certificate,
            (MARKET, SimpleNamespace(certificate=None)),
            "found no certificate in SimpleNamespace",
        ),
    ],
)
def test_an_argument_of_another_kind_is_bad_input(check, arguments, cause):
    assert verdict(check, *arguments) == f"bad input: {cause}"


@pytest.mark.parametrize(
    ("price", "shown"),
    [
        (7, "7 of a budget of 6"),
        (F(601, 99), "601/99 of a budget of 6"),
        (F(701, 111), "701/111 (6.31531531532) of a budget of 6"),
        (7 + F(1, 10**19), "about 7 of a budget of 6"),
        (F(10**19 + 1, 10**18), f"{10**19 + 1}/{10**18} (10) of a budget of 6"),
        (6 + F(1, 3 * 10**5000), "about 6 of a budget of 6; they differ by 3.33333333333e-5001"),
    ],
    ids=range(6),
)
def test_a_long_fraction_is_shown_with_a_decimal(price, shown):
    violation = check_feasible(MARKET, Outcome({"g": price}, {"ann": {"g": 1}})).violations[0]
    assert str(violation) == f"budget: buyer ann spends {shown}"
    assert violation.left == price
    assert "." not in violation.message


def test_a_name_that_looks_like_a_fraction_is_left_alone():
    assert str(Violation("a", "lot1234/5678 and 12/10/2026", 1)) == "a: lot1234/5678 and 12/10/2026"


def test_a_report_shows_its_first_three_violations():
    assert str(Report()) == "ok"
    assert str(Report(tuple(Violation(it, "no") for it in "abcd"))) == "a: no; b: no; c: no"
