"""A verification as terminal text."""

from fractions import Fraction

from hardmarket.claims.model import Verdict
from hardmarket.claims.registry import all_claims
from hardmarket.cli.output import say, table
from hardmarket.results import ClaimResult, Verification
from instances.documents import header
from instances.errors import InputError
from instances.jsontext import Document
from instances.numbers import decimal_text, pretty, rational


def listing() -> Document:
    """What `verify --list --json` prints."""
    rows = [{"id": c.id, "statement": c.statement, "expected": c.expected} for c in all_claims()]
    return header("claims") | {"claims": rows}


def show_listing() -> None:
    """Print every claim."""
    table(
        ("claim", "expected", "statement"),
        ((c.id, c.expected, c.statement) for c in all_claims()),
        None,
    )


def show(verification: Verification) -> None:
    """Print the instances' figures, the table, and what needs a word of explanation."""
    for summary in verification.instances:
        figures = (f"{key} {_figure(it)}" for key, it in summary.items() if key != "name")
        say(f"{summary['name']}:", ", ".join(figures))
    columns = ("claim", "verdict", "cases", "not vacuous", "solver's word", "least slack")
    table(columns, map(_row, verification.claims), None)
    say()
    for row in verification.claims:
        if row.note:
            say(f"{row.id}: {row.statement}")
            say(f"  {row.verdict}: {row.note}")
        if replay := (row.tally.counterexample or {}).get("replay"):
            say("  replay:", replay)
    unexpected = [row.id for row in verification.claims if not row.ok]
    if unexpected:
        say("Not as expected:", ", ".join(unexpected))
    else:
        say('Every verdict is as expected. "Holds" means on the cases run.')


def _row(row: ClaimResult) -> tuple[object, ...]:
    tally = row.tally
    verdict = str(row.verdict) if row.ok else row.verdict.upper()
    if row.ok and row.verdict is Verdict.REFUTED:
        verdict += " (expected)"
    return (
        row.id,
        verdict,
        tally.cases,
        tally.non_vacuous,
        tally.on_solver_word,
        _slack(tally.least_slack),
    )


def _slack(slack: Fraction | None) -> str:
    if slack is None:
        return ""
    return pretty(slack) if slack.denominator < 10**4 else decimal_text(slack)


def _figure(value: object) -> str:
    try:
        return pretty(rational(value))
    except InputError:
        return str(value)
