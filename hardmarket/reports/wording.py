"""The words that the terminal and the reports share."""

from fractions import Fraction

from hardmarket.paper.hardness.variants import line_text
from hardmarket.verification.claim import Verdict
from hardmarket.verification.results import ClaimResult, Verification
from instances.errors import InputError
from instances.jsontext import Document
from instances.numbers import decimal_text, pretty, rational
from reductions.gadget import PAPER_GADGET

COLUMNS = ("claim", "verdict", "cases", "not vacuous", "solver's word", "least slack")

_PARTS: tuple[str, ...] = ("triplets", "buyers", "goods")


def subject(verification: Verification) -> str:
    """What was verified."""
    settings = verification.settings
    if settings.reduction is not None:
        return f"reduction “{settings.reduction.name}”"
    return "the paper's claims" if settings.gadget == PAPER_GADGET else f"gadget {settings.gadget}"


def cells(row: ClaimResult) -> tuple[str, ...]:
    """The row under COLUMNS. An unexpected verdict is in capitals."""
    tally = row.tally
    verdict = str(row.verdict) if row.ok else row.verdict.upper()
    if row.ok and row.verdict is Verdict.REFUTED:
        verdict += " (expected)"
    counts = map(str, (tally.cases, tally.non_vacuous, tally.on_solver_word))
    return row.id, verdict, *counts, _slack(tally.least_slack)


def conclusion(verification: Verification) -> str:
    """The last word."""
    if unexpected := [row.id for row in verification.claims if not row.ok]:
        return f"Not as expected: {', '.join(unexpected)}"
    return 'Every verdict is as expected. "Holds" means on the cases run.'


def figures(summary: Document) -> str:
    """One given instance's headline figures."""
    listed = (f"{key} {_figure(it)}" for key, it in summary.items() if key != "name")
    return f"{summary['name']}: {', '.join(listed)}"


def extent(instance: Document) -> str:
    """How large a counterexample is."""
    counts = {key: len(instance[key]) for key in _PARTS if key in instance}
    counts |= {"rounds": instance["rounds"]} if "rounds" in instance else {}
    return ", ".join(f"{n} {key[:-1] if n == 1 else key}" for key, n in counts.items())


def constants(verification: Verification) -> list[str]:
    """The observed constants and their threshold. Those of a refuted construction mean nothing."""
    seen, threshold = verification.constants, verification.threshold
    if seen is None or not verification.ok:
        return []
    if seen.beta is None or seen.slope is None:
        return ["An optimal outcome gave a matching that is not maximum, so no threshold follows."]
    observed = (
        f"Observed: RMFUP ≤ α × M* with α = {pretty(seen.alpha)}; "
        f"matches lost ≤ β × revenue lost with β = {pretty(seen.beta)}."
    )
    if threshold is None:
        return [observed, "The outcomes tried lost too few matches to suggest a threshold."]
    return [
        observed,
        f"If these held in general, revenue ratio ρ would give matching ratio "
        f"{line_text(seen.slope)}, and 94/95 the threshold {pretty(threshold)}.",
    ]


def _slack(slack: Fraction | None) -> str:
    if slack is None:
        return ""
    return pretty(slack) if slack.denominator < 10**4 else decimal_text(slack)


def _figure(value: object) -> str:
    try:
        return pretty(rational(value))
    except InputError:
        return str(value)
