"""What a claim is made of.

A `CaseGroup` builds instances. A `Study` wraps one instance and remembers what was solved for it,
so that claims share the work. A `Claim` turns a study into `CaseResult`s, one for each case.
"""

import difflib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Any, Generic, Literal, TypeVar

from checkers.report import Report
from instances.errors import InputError, quoted
from instances.jsontext import Document
from instances.numbers import text
from reductions.claims.settings import RunSettings
from reductions.claims.study import Study

S = TypeVar("S", bound=Study[Any])
Witness = Any
"""The solution that shows a fault, which the study writes down; or None."""

ClaimRole = Literal["statement", "table", "assumption", "misprint", "necessity"]
"""A statement is tested on cases. A table covers all instances, so it proves. An assumption is only
cited. A misprint is false as printed, and a necessity shows that a step cannot be left out."""


class Verdict(StrEnum):
    """What a claim's cases say. `holds` means on those cases, unless its `evidence` is proved.

    >>> import hardmarket as hm
    >>> hm.verify([hm.k4()], claims=["lemma-3"])["lemma-3"].verdict == hm.Verdict.HOLDS
    True
    """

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


class Mark(CaseResult):
    """No case, but one more instance to count under a name; and under a reason, if there is one."""

    def __init__(self, name: str, reason: str = "") -> None:
        super().__init__(Verdict.NOT_APPLICABLE, f"{name}: {reason}" if reason else name)


TOO_LARGE = "too_large"
"""The mark of an instance that could not be solved."""


@dataclass(frozen=True)
class CaseGroup:
    """Numbered instances: `count` of them by default, `thorough` in that profile.

    `build(index, settings)` must be deterministic. Names are unique across all claims. `since` is
    as for a claim. `staged` groups run last, and a refuted run stops at the end of each. `effort`
    says how hard to search the instance at an index.

    In a `metered` group the work on each instance is limited, and one that is too large is no
    failure. `outgrown(index, settings)` says why an instance is not even to be tried, if it is
    not. If the group `searches`, then `build` gives a batch of draws in place of an instance.
    """

    name: str
    build: Callable[[int, RunSettings], Any]
    count: int = 1
    thorough: int | None = None
    since: int = 1
    staged: bool = False
    effort: Callable[[int], int] = lambda index: 2
    metered: bool = False
    outgrown: Callable[[int, RunSettings], str | None] = lambda index, settings: None
    searches: bool = False

    def size(self, settings: RunSettings) -> int:
        """How many instances these settings ask for."""
        return (self.thorough or self.count) if settings.thorough else self.count


@dataclass(frozen=True)
class Claim(Generic[S]):
    """A statement, where its cases come from, and its check.

    A `general` claim speaks of every instance of its kind, so it runs on the user's files too.
    A misprint expects `refuted`. A check may raise `Undecided`. `since` numbers the release that
    added the claim: later additions run last, so that an earlier release's journal still fits.
    `measure` gives figures of each instance, for its caller to add up. `counts` names the marks
    that its row always shows.
    """

    id: str
    statement: str
    study: type[S]
    sources: tuple[CaseGroup, ...]
    check: Callable[[S], Iterable[CaseResult]]
    expected: Verdict = Verdict.HOLDS
    general: bool = True
    since: int = 1
    kind: ClaimRole = "statement"
    measure: Callable[[S], Document | None] | None = None
    counts: tuple[str, ...] = ()


def claim(
    id: str,
    statement: str,
    on: type[S],
    sources: Sequence[CaseGroup],
    expected: Verdict = Verdict.HOLDS,
    general: bool = True,
    since: int = 1,
    kind: ClaimRole | None = None,
    measure: Callable[[S], Document | None] | None = None,
) -> Callable[[Callable[[S], Iterable[CaseResult]]], Claim[S]]:
    """Declare a claim; only one that is expected to hold can be general."""
    general = general and expected is Verdict.HOLDS
    role = kind or ("misprint" if expected is Verdict.REFUTED else "statement")
    return lambda check: Claim(
        id, statement, on, tuple(sources), check, expected, general, since, role, measure
    )


def pick(claims: Sequence[Claim[Any]], ids: Iterable[str], scope: str = "") -> list[Claim[Any]]:
    """The claims with these ids. Where no claim has the id, `lemma-1` means all of `lemma-1-…`."""
    picked, known = set(), [it.id for it in claims]
    for wanted in ids:
        found = [wanted] if wanted in known else [it for it in known if it.startswith(f"{wanted}-")]
        if not found:
            near = difflib.get_close_matches(wanted, known, n=1)
            hint = f"did you mean {near[0]}?" if near else "verify --list shows them"
            raise InputError(f"claim: there is no {quoted(wanted)}{scope}; {hint}")
        picked.update(found)
    return [it for it in claims if it.id in picked]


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
