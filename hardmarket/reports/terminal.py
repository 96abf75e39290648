"""A verification as terminal text."""

from collections.abc import Sequence

from hardmarket.catalogue import all_claims
from hardmarket.paper.catalogue import PARTS, part_of
from hardmarket.reports import wording
from hardmarket.reports.console import coloured, paragraph, plain, say, screen_width, table
from hardmarket.reports.findings import findings, inline
from hardmarket.reports.verdict import circumstances, verdict
from hardmarket.runs.results import ClaimResult, Verification
from hardmarket.settings import Settings
from instances.documents import header
from instances.jsontext import Document
from reductions.claims.claim import Verdict
from reductions.paper.market import PAPER_GADGET

_FEW = 12
"""Up to this many claims, each that does not hold is explained."""

_ADDITIONS = {
    "gadget-max-3lin": "hardness of 13/14 (paper: 854/855), given Håstad's theorem",
    "approximation-guarantee": "an algorithm that earns 0.655 of the best revenue (paper: 1/2)",
    "stronger-theorem-6": "online, the equilibrium earns 1/2 of the optimum (paper: 1/4)",
    "stronger-theorem-7": "with concave values it earns 1/(ρ + 1) (paper: 1/(ρ(ρ + 1)))",
}


def listing(settings: Settings | None = None) -> Document:
    """What `verify --list --json` prints."""
    claims = all_claims(settings)
    rows = [
        {"id": c.id, "statement": c.statement, "expected": c.expected, "kind": c.kind}
        for c in claims
    ]
    return header("claims") | {"claims": rows}


def show_listing(claims: Document) -> None:
    """Print a `listing`."""
    rows = ((it["id"], it["expected"], it["statement"]) for it in claims["claims"])
    table(("claim", "expected", "statement"), rows, None)


def show(verification: Verification, verbose: bool = False) -> None:
    """Print the outcome of a run, with its verdict first.

    The paper's claims get a line for each of its parts, so that they fit one screen. Whatever is
    not as expected is shown in full. With `verbose` everything is, and each claim has its counts.
    """
    tone = "green" if verification.ok else "red" if verification.failed else "yellow"
    paragraph(verdict(verification), tone)
    say()
    for summary in verification.instances:
        paragraph(wording.figures(summary))
    rows = verification.claims
    brief = not verbose and len(rows) > _FEW
    if brief:
        _show_parts(verification)
    if verbose:
        _show_rows(rows)
    for row in rows:
        saved = "replay" in (row.tally.counterexample or {})
        if row.verdict is Verdict.HOLDS and not row.ok:
            paragraph(f"{row.id}: it holds, but should be refuted.", "red", indent=4)
        elif row.note not in ("", verification.too_little) and (saved or not (brief and row.ok)):
            _explain(row)
    if brief and verification.ok and verification.settings.gadget == PAPER_GADGET:
        _show_additions(verification)
    else:
        for line in wording.constants(verification):
            paragraph(line)
    for line in findings(verification):
        paragraph(line)
    if verification.coverage is not None or not verification.ok:
        paragraph(wording.totals(verification))
    more = "" if verbose else " More: --verbose."
    paragraph(f"Proved means for all instances; tested, on the cases run.{more}")
    paragraph(circumstances(verification))


def _show_parts(verification: Verification) -> None:
    for key, title in PARTS.items():
        if rows := [row for row in verification.claims if part_of(row.id) == key]:
            tone = None if all(row.ok for row in rows) else "red"
            paragraph(f"{title:<37}{wording.counts(rows)}", tone, indent=37)
    say()


def _show_rows(rows: Sequence[ClaimResult]) -> None:
    """No cell is split. On a narrow screen the last columns give way."""
    lines = [wording.COLUMNS, *map(wording.cells, rows)]
    widths = [max(map(len, column)) + 2 for column in zip(*lines, strict=True)]
    while len(widths) > 3 and sum(widths) - 2 > screen_width():
        widths.pop()
    for cells, row in zip(lines, [None, *rows], strict=True):
        line = "".join(map(str.ljust, cells, widths)).rstrip()
        print(coloured(plain(line), "bold" if row is None else None if row.ok else "red"))
    say()


def _explain(row: ClaimResult) -> None:
    found = row.tally.counterexample or {}
    where = f" on {wording.extent(found['instance'])}" if found and row.kind != "table" else ""
    paragraph(f"{row.id}: {row.statement}", indent=4)
    paragraph(f"  {row.verdict}{where}: {row.note}", None if row.ok else "red", indent=4)
    if where and row.id.startswith("reduction-") and (line := inline(found["instance"])):
        paragraph(f"  instance: {line}", indent=4)
    if "replay" in found:
        say("  replay:", found["replay"])


def _show_additions(verification: Verification) -> None:
    held = {row.id: row for row in verification.claims if row.verdict is Verdict.HOLDS}
    if added := [(held[key].evidence, it) for key, it in _ADDITIONS.items() if key in held]:
        say("What we add to the paper:")
        for evidence, words in added:
            paragraph(f"  {evidence:<8}{words}", indent=10)
        say()
