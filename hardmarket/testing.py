"""Assertions for pytest or unittest. Each raises AssertionError with the reason.

A result that is undecided fails too: none of these passes by default.

See docs/guides/use-it-in-ci.md.
"""

import json
import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from checkers.feasibility import check_feasible
from checkers.fppe import check_fppe
from checkers.report import Report
from exact.rmfup.solve import solve_rmfup
from exact.rmvup import solve_rmvup
from hardmarket.catalogue import verify
from hardmarket.reports.findings import trait_faults
from hardmarket.reports.verdict import circumstances, verdict
from hardmarket.runs.results import ClaimResult, Verification
from hardmarket.settings import Settings
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import Number, amount, text
from instances.outcome import Outcome, VariableOutcome
from reductions.checks.checks import a
from reductions.problems.base.interface import Problem
from reductions.reduction import Reduction
from reductions.usercode.guarded import guarded

__all__ = [
    "assert_feasible",
    "assert_fppe",
    "assert_matching",
    "assert_optimal",
    "assert_reduction",
    "assert_solution",
    "assert_verified",
]

__tracebackhide__ = True  # pytest then points at the caller's line


def assert_feasible(
    market: Market, outcome: Outcome | VariableOutcome, tolerance: Number = 0
) -> None:
    """Raise AssertionError, with the violations, unless `check_feasible` passes these arguments.

    >>> import hardmarket as hm, hardmarket.testing
    >>> hm.testing.assert_feasible(hm.example_1(), hm.Outcome({"g": 7}, {"ann": {"g": 1}}))
    Traceback (most recent call last):
    AssertionError: not feasible:
      budget: buyer ann spends 7 of a budget of 6
    """
    _require(check_feasible(market, outcome, tolerance), "not feasible")


def assert_fppe(market: Market, outcome: Outcome, tolerance: Number = 0) -> None:
    """Raise AssertionError, with the violations, unless `check_fppe` passes these arguments.

    >>> import hardmarket as hm, hardmarket.testing
    >>> hm.testing.assert_fppe(hm.example_1(), hm.solve_fppe(hm.example_1()))
    """
    _require(check_fppe(market, outcome, tolerance), "not an FPPE")


def assert_optimal(market: Market, outcome: Outcome | VariableOutcome, ratio: Number = 1) -> None:
    """Raise AssertionError unless the outcome is feasible and earns `ratio` of the best revenue.

    That is RMFUP, whose solve is exponential in the worst case, or RMVUP for a `VariableOutcome`.

    >>> import hardmarket as hm, hardmarket.testing
    >>> hm.testing.assert_optimal(hm.example_1(), hm.Outcome({"g": 4}, {"bob": {"g": 1}}), "3/4")
    Traceback (most recent call last):
    AssertionError: 4 is less than 3/4 of RMFUP = 6
    """
    assert_feasible(market, outcome)
    if isinstance(outcome, Outcome):
        _require_share(outcome.revenue, ratio, "RMFUP", solve_rmfup(market).revenue)
    else:
        _require_share(outcome.revenue, ratio, "RMVUP", solve_rmvup(market).revenue)


def assert_matching(instance: MatchingInstance, selected: Iterable[int], ratio: Number = 0) -> None:
    """Raise AssertionError unless the positions `selected` are a matching of the instance.

    It must have `ratio` of the maximum size, and any ratio but 0 needs a solve.

    >>> import hardmarket as hm, hardmarket.testing
    >>> hm.testing.assert_matching(hm.prism(), [0], ratio="1/2")
    """
    assert_solution("matching", instance, list(selected), ratio)


def assert_solution(
    problem: str | Problem[Any, Any], instance: Any, solution: Any, ratio: Number = 0
) -> None:
    """Raise AssertionError unless this solves a source problem's instance, to `ratio` of the best.

    Where values are minimised, the share is optimum/value. Any `ratio` but 0 needs a solve.

    >>> import hardmarket as hm, hardmarket.testing
    >>> path = hm.Graph("abc", [("a", "b"), ("b", "c")])
    >>> hm.testing.assert_solution("max-cut", path, {"a": 0, "b": 0, "c": 1}, ratio=1)
    Traceback (most recent call last):
    AssertionError: 1 is less than OPT = 2
    """
    source = guarded(problem).oriented(instance)
    solution, report = source.adopted(instance, solution)
    _require(report, f"not {a(source.noun)}")
    if amount(ratio):
        value, best = source.value(instance, solution), source.solve(instance)
        if best.proof is None:
            raise AssertionError("the optimum was not found within the time limit")
        if source.share(value, best.value) < amount(ratio):
            share = "" if amount(ratio) == 1 else f"{text(amount(ratio))} of "
            worse = "is less than" if source.maximise else "does not reach"
            raise AssertionError(
                f"{text(value)} {worse} {share}{source.symbol} = {text(best.value)}"
            )


def assert_verified(verification: Verification) -> None:
    """Raise AssertionError, with the counterexamples, unless a `Verification` is `ok`.

    A claim left undecided fails, and so does a run in which no case could have failed.

    >>> import hardmarket as hm, hardmarket.testing
    >>> hm.testing.assert_verified(hm.verify([hm.k4()], claims=["lemma-3"]))
    """
    if not verification.ok:
        stories = [_story(row) for row in verification.claims if not row.ok]
        raise AssertionError(
            "\n".join([verdict(verification), *stories, circumstances(verification)])
        )


def assert_reduction(
    reduction: Reduction | Callable[[Any], Any],
    instances: Any = None,
    *,
    seed: int = 0,
    cases: int | None = None,
    strict: bool = False,
    allow_few: bool = False,
    **parts: Any,
) -> Verification:
    """Raise AssertionError, with a shrunk counterexample, unless the reduction passes `verify`.

    Give a `Reduction`, or its `forward` with its other `parts` by name. It runs on the problem's
    cases and its search, or on the `instances`; the other arguments are as for `verify`. A fault
    that needs a trait is a warning. A pass is printed, which `pytest -rP` shows. Returns the
    `Verification`, which has such figures as the coverage and the margin.

    >>> import hardmarket as hm, hardmarket.testing
    >>> ends = {"problem": "3-sat", "target": "sat"}
    >>> found = hm.testing.assert_reduction(lambda it: it, cases=9, **ends)  # doctest: +ELLIPSIS
    No counterexample in ... instances of up to ... variables (... yes, ... no).
    Seed 0, default profile, hardmarket ...
    """
    if isinstance(reduction, Reduction):
        whole = replace(reduction, **parts)
    else:
        whole = Reduction(getattr(reduction, "__name__", "forward"), reduction, **parts)
    settings = Settings(seed, reduction=whole, cases=cases, strict=strict, allow_few=allow_few)
    assert_verified(found := verify(instances, settings=settings))
    print(verdict(found), circumstances(found), sep="\n")
    for warning in (*found.warnings, *trait_faults(found)):
        warnings.warn(warning, stacklevel=2)
    return found


def _require(report: Report, fault: str) -> None:
    if not report:
        raise AssertionError("\n  ".join([f"{fault}:", *map(str, report.violations[:20])]))


def _require_share(reached: Fraction | int, ratio: Number, name: str, best: Fraction | int) -> None:
    if reached < amount(ratio) * best:
        share = "" if amount(ratio) == 1 else f"{text(amount(ratio))} of "
        raise AssertionError(f"{text(reached)} is less than {share}{name} = {text(best)}")


def _story(row: ClaimResult) -> str:
    lines = [f"{row.id}: {row.statement}", f"{row.verdict}: {row.note or 'but it should not'}"]
    found = row.tally.counterexample or {}
    lines += [
        f"{key}: {json.dumps(found[key])}"
        for key in ("instance", "outcome", "solution")
        if key in found
    ]
    return "\n  ".join(lines)
