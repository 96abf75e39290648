"""The words that the terminal and the reports share."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction

from hardmarket.reports.proofs import theorem
from hardmarket.runs.results import ClaimResult, Verification
from instances.errors import InputError
from instances.jsontext import Document
from instances.numbers import decimal_text, pretty, rational, text
from reductions.checks.approximation import line_text
from reductions.claims.claim import Verdict
from reductions.paper.market import PAPER_GADGET

COLUMNS = ("claim", "verdict", "evidence", "cases", "not vacuous", "solver's word", "least slack")

STANDINGS = ("proved", "tested", "assumed", "misprinted", "not applicable", "undecided", "failed")

_REFUTATIONS = {"misprint": "misprint", "necessity": "step is needed"}
_UNITS, _APART = {"weights": "items"}, ("values", "data")
_OPEN = (Verdict.UNDECIDED, Verdict.NOT_APPLICABLE)


def subject(verification: Verification) -> str:
    """What was verified."""
    settings = verification.settings
    if settings.reduction is not None:
        return f"reduction “{settings.reduction.name}”"
    if settings.checks_a_reduction:
        end = f" to {settings.target}" if settings.target else ""
        return f"the reduction from {settings.problem}{end}"
    return "the paper's claims" if settings.gadget == PAPER_GADGET else f"gadget {settings.gadget}"


def cells(row: ClaimResult) -> tuple[str, ...]:
    """The row under COLUMNS. An unexpected verdict is in capitals."""
    tally = row.tally
    verdict = str(row.verdict) if row.ok else row.verdict.upper()
    if row.ok and row.verdict is Verdict.REFUTED:
        verdict += f" ({_REFUTATIONS.get(row.kind, 'expected')})"
    counts = map(str, (tally.cases, tally.non_vacuous, tally.on_solver_word))
    evidence = row.evidence if tally.non_vacuous or row.kind == "assumption" else "none"
    return row.id, verdict, evidence, *counts, _slack(tally.least_slack)


def standing(row: ClaimResult) -> str:
    """The one word under which a claim is counted."""
    if not row.ok:
        return "undecided" if row.verdict in _OPEN else "failed"
    if row.verdict is Verdict.REFUTED:
        return "misprinted" if row.kind == "misprint" else "tested"
    return "not applicable" if row.verdict in _OPEN and row.kind != "assumption" else row.evidence


def counts(rows: Iterable[ClaimResult]) -> str:
    """Such as "4 proved, 52 tested, 1 assumed, 14 misprinted"."""
    found = Counter(map(standing, rows))
    return ", ".join(f"{found[word]} {word}" for word in STANDINGS if found[word]) or "no claims"


def totals(verification: Verification) -> str:
    """Such as "3 claims: 1 proved, 2 tested."."""
    rows = verification.claims
    return f"{counted(len(rows), 'claims')}: {counts(rows)}."


def figures(summary: Document) -> str:
    """One given instance's headline figures."""
    listed = (f"{key} {_figure(it)}" for key, it in summary.items() if key != "name")
    return f"{summary['name']}: {', '.join(listed)}"


def extent(instance: Document) -> str:
    """How large a counterexample is."""
    counts = {key: len(it) for key, it in instance.items() if isinstance(it, list)}
    counts = {key: it for key, it in counts.items() if key != "weights" or "clauses" not in counts}
    counts |= {"rounds": instance["rounds"]} if "rounds" in instance else {}
    sizes = [
        counted(count, _UNITS.get(key, key)) for key, count in counts.items() if key not in _APART
    ]
    sizes += [f"k = {instance['k']}"] if "k" in instance else []
    return ", ".join(sizes) or "an instance"


def counted(count: int, plural: str) -> str:
    """Such as "1 edge" or "3 vertices"."""
    one = "vertex" if plural == "vertices" else plural.removesuffix("s")
    return f"{count:,} {one if count == 1 else plural}"


def constants(verification: Verification) -> list[str]:
    """The threshold, and what it rests on. That of a refuted construction would mean nothing."""
    seen, threshold = verification.constants, verification.threshold
    if not verification.ok:
        return []
    if verification.proof is not None:
        return theorem(verification.proof)[1:]
    if seen is None:
        return []
    problem = verification.settings.tested.source
    if seen.beta is None or seen.slope is None:
        return [f"An optimal outcome gave a {problem.noun} that is not, so no threshold follows."]
    observed = (
        f"Observed: RMFUP ≤ α × {problem.symbol} with α = {pretty(seen.alpha)}; "
        f"value lost ≤ β × revenue lost with β = {pretty(seen.beta)}."
    )
    if problem.hardness is None:
        return [observed, f"No hardness is cited for {problem.name}, so no threshold follows."]
    if threshold is None:
        return [observed, "The outcomes tried lost too little to suggest a threshold."]
    own = f"the hardness that {problem.name} states, for which it names no source"
    line = f"ratio ρ would give {problem.noun} ratio {line_text(seen.slope)}, and "
    return [
        observed,
        f"If these held in general, {f'revenue {line}' if problem.maximise else ''}"
        f"{text(problem.hardness)} would give the threshold {pretty(threshold)}. "
        "That the reduction takes polynomial time is not checked.",
        f"That assumes: {problem.cited.assumes if problem.cited else own}.",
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
