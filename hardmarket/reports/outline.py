"""What the page, Markdown, JUnit and LaTeX all say of a verification, in plain text."""

from hardmarket.paper.catalogue import PARTS, part_of
from hardmarket.runs.results import ClaimResult, Verification
from hardmarket.settings import Settings
from instances.gadget import SOURCES
from reductions.gadgets import SHIPPED, shipped_gadget
from reductions.paper.market import PAPER_GADGET

PAPER = "“Revenue Guarantees in Autobidding Platforms” (Caragiannis, Ipsen and Skoulakis, 2026)"
EVIDENCE = (
    "Proved means for all instances, by Lean or a checked table; tested, on the cases run; "
    "assumed, cited and not checked."
)
STATES = (
    "Each row says which ports are dear, that is priced above their owners' budgets, and how the "
    "variables are then read back, with ? for a fair coin. The cover bounds what the gadget earns "
    "there, and may not exceed the claim."
)

_FROM_MATCHING = ("theorem-2", "stronger-theorem-2")
"""The thresholds that rest on the paper's Theorem 1."""


def is_the_papers(settings: Settings) -> bool:
    """Whether the run is about the paper's own construction."""
    return not settings.checks_a_reduction and settings.gadget == PAPER_GADGET


def parts(verification: Verification) -> dict[str, list[ClaimResult]]:
    """The rows under the titles of the paper's parts. A reduction's rows are one part."""
    found: dict[str, list[ClaimResult]] = {title: [] for title in (*PARTS.values(), "Claims")}
    for row in verification.claims:
        found[PARTS.get(part_of(row.id) or "", "Claims")].append(row)
    return {title: rows for title, rows in found.items() if rows}


def statement(row: ClaimResult) -> str:
    """The row's statement, with its theorem in Lean and the one that it assumes."""
    gap = SOURCES["matching"][1] if row.id in _FROM_MATCHING else None
    if (name := row.id.removeprefix("gadget-")) in SHIPPED:
        gap = shipped_gadget(name).gap
    proved = "" if row.theorem is None else f" In Lean: {row.theorem}."
    return row.statement + proved + ("" if gap is None else f" That assumes: {gap.assumes}.")


def cautions(verification: Verification) -> list[str]:
    """The warnings, and any part of the input that was not checked."""
    lines = [f"Warning: {warning}" for warning in verification.warnings]
    return (
        [*lines, verification.shortfall] if verification.refused and verification.failed else lines
    )
