"""What a claim is made of.

A `Source` builds instances. A `Study` wraps one instance and remembers what was solved for it, so
that claims share the work. A `Claim` turns a study into `CaseResult`s, one for each case.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Any, Generic, TypeVar

from checkers.report import Report
from hardmarket.verification.settings import Settings
from hardmarket.verification.study import Study
from instances.documents import Instance
from instances.numbers import text
from instances.outcome import Outcome, VariableOutcome

S = TypeVar("S", bound=Study[Any])
Witness = Outcome | VariableOutcome | None


class Verdict(StrEnum):
    """`holds` always means on the cases run."""

    HOLDS = "holds"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    NOT_APPLICABLE = "not-applicable"


@dataclass(frozen=True)
class CaseResult:
    """One case of a claim. A vacuous case could not have failed, and is no evidence.

    `point` is an (x, y) that reports can plot: for a bound, the bound and what was reached.
    """

    verdict: Verdict
    message: str = ""
    slack: Fraction | None = None
    vacuous: bool = False
    outcome: Witness = None
    point: tuple[Fraction, Fraction] | None = None


@dataclass(frozen=True)
class Source:
    """Numbered instances: `count` of them by default, `thorough` in that profile.

    `build(index, settings)` must be deterministic. Names are unique across all claims. `since` is
    as for a claim.
    """

    name: str
    build: Callable[[int, Settings], Instance]
    count: int = 1
    thorough: int | None = None
    since: int = 1

    def size(self, settings: Settings) -> int:
        """How many instances these settings ask for."""
        return (self.thorough or self.count) if settings.thorough else self.count


@dataclass(frozen=True)
class Claim(Generic[S]):
    """A statement, where its cases come from, and its check.

    A `general` claim speaks of every instance of its kind, so it runs on the user's files too.
    A misprint expects `refuted`. A check may raise `Undecided`. `since` numbers the release that
    added the claim: later additions run last, so that an earlier release's journal still fits.
    """

    id: str
    statement: str
    study: type[S]
    sources: tuple[Source, ...]
    check: Callable[[S], Iterable[CaseResult]]
    expected: Verdict = Verdict.HOLDS
    general: bool = True
    since: int = 1


def claim(
    id: str,
    statement: str,
    on: type[S],
    sources: Sequence[Source],
    expected: Verdict = Verdict.HOLDS,
    general: bool = True,
    since: int = 1,
) -> Callable[[Callable[[S], Iterable[CaseResult]]], Claim[S]]:
    """Declare a claim; only one that is expected to hold can be general."""
    general = general and expected is Verdict.HOLDS
    return lambda check: Claim(id, statement, on, tuple(sources), check, expected, general, since)


def at_least(
    left: Fraction | int,
    right: Fraction | int,
    wording: str,
    outcome: Witness = None,
    point: tuple[Fraction, Fraction] | None = None,
) -> CaseResult:
    """left ≥ right, for a left that cannot be negative: so it is vacuous unless right > 0.

    `wording` describes a failure, and may use {left} and {right}.
    """
    slack = Fraction(left) - right
    if slack >= 0:
        return CaseResult(Verdict.HOLDS, slack=slack, vacuous=right <= 0, point=point)
    message = wording.format(left=text(left), right=text(right))
    return CaseResult(Verdict.REFUTED, message, slack, outcome=outcome, point=point)


def equal(
    left: Fraction | int,
    right: Fraction | int,
    wording: str,
    outcome: Witness = None,
    vacuous: bool = False,
) -> CaseResult:
    """left = right. `wording` describes a failure, and may use {left} and {right}."""
    if left == right:
        return CaseResult(Verdict.HOLDS, slack=Fraction(0), vacuous=vacuous)
    message = wording.format(left=text(left), right=text(right))
    return CaseResult(Verdict.REFUTED, message, -abs(Fraction(left) - right), outcome=outcome)


def passes(report: Report, outcome: Witness = None, vacuous: bool = False) -> CaseResult:
    """A checker accepts."""
    if report:
        return CaseResult(Verdict.HOLDS, vacuous=vacuous)
    return CaseResult(Verdict.REFUTED, str(report), outcome=outcome)


def not_applicable(reason: str) -> CaseResult:
    """The claim says nothing of this instance."""
    return CaseResult(Verdict.NOT_APPLICABLE, reason)
