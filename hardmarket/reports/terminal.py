"""A verification as terminal text."""

from hardmarket.paper.catalogue import all_claims
from hardmarket.reports import wording
from hardmarket.reports.console import say, table
from hardmarket.verification.results import Verification
from hardmarket.verification.settings import Settings
from instances.documents import header
from instances.jsontext import Document


def listing(settings: Settings | None = None) -> Document:
    """What `verify --list --json` prints."""
    claims = all_claims(settings)
    rows = [{"id": c.id, "statement": c.statement, "expected": c.expected} for c in claims]
    return header("claims") | {"claims": rows}


def show_listing(claims: Document) -> None:
    """Print a `listing`."""
    rows = ((it["id"], it["expected"], it["statement"]) for it in claims["claims"])
    table(("claim", "expected", "statement"), rows, None)


def show(verification: Verification) -> None:
    """Print the instances' figures, the table, and what needs a word of explanation."""
    for summary in verification.instances:
        say(wording.figures(summary))
    table(wording.COLUMNS, map(wording.cells, verification.claims), None)
    say()
    for row in verification.claims:
        found = row.tally.counterexample or {}
        if row.note:
            where = f" on {wording.extent(found['instance'])}" if found else ""
            say(f"{row.id}: {row.statement}")
            say(f"  {row.verdict}{where}: {row.note}")
        if "replay" in found:
            say("  replay:", found["replay"])
    for line in wording.constants(verification):
        say(line)
    say(wording.conclusion(verification))
