"""What the page, Markdown, JUnit and LaTeX all say of a verification, in plain text."""

from checkers.gadget import GadgetProof
from hardmarket.paper.catalogue import PARTS, part_of
from hardmarket.reduction_checks.guarded import reduction_of
from hardmarket.reports import wording
from hardmarket.reports.proofs import theorem
from hardmarket.verification.claim import Verdict
from hardmarket.verification.results import ClaimResult, Verification
from hardmarket.verification.settings import Settings
from instances.gadget import SOURCES
from reductions.gadget import PAPER_GADGET
from reductions.gadgets import SHIPPED, shipped_gadget

PAPER = "“Revenue Guarantees in Autobidding Platforms” (Caragiannis, Ipsen and Skoulakis, 2026)"
EVIDENCE = (
    "Proved means for all instances, by a checked table; tested, on the cases run; "
    "assumed, cited and not checked."
)
STATES = (
    "Each row says which ports are dear, that is priced above their owners' budgets, and how the "
    "variables are then read back, with ? for a fair coin. The cover bounds what the gadget earns "
    "there, and may not exceed the claim."
)

_REFUTATIONS = {"misprint": "misprint", "necessity": "step is needed"}
_FROM_MATCHING = ("theorem-2", "stronger-theorem-2")
"""The thresholds that rest on the paper's Theorem 1."""


def is_the_papers(settings: Settings) -> bool:
    """Whether the run is about the paper's own construction."""
    return not settings.checks_a_reduction and settings.gadget == PAPER_GADGET


def totals(verification: Verification) -> str:
    """Such as "3 claims: 1 proved, 2 tested."."""
    rows = verification.claims
    return f"{wording.counted(len(rows), 'claims')}: {wording.counts(rows)}."


def parts(verification: Verification) -> dict[str, list[ClaimResult]]:
    """The rows under the titles of the paper's parts. A reduction's rows are one part."""
    found: dict[str, list[ClaimResult]] = {title: [] for title in (*PARTS.values(), "Claims")}
    for row in verification.claims:
        found[PARTS.get(part_of(row.id) or "", "Claims")].append(row)
    return {title: rows for title, rows in found.items() if rows}


def cells(row: ClaimResult) -> tuple[str, ...]:
    """The row under `wording.COLUMNS`. An expected refutation says what it shows."""
    name, verdict, *rest = wording.cells(row)
    if row.ok and row.verdict is Verdict.REFUTED and row.kind in _REFUTATIONS:
        verdict = f"refuted ({_REFUTATIONS[row.kind]})"
    return name, verdict, *rest


def statement(row: ClaimResult) -> str:
    """The row's statement, with the theorem that it assumes."""
    gap = SOURCES["matching"][1] if row.id in _FROM_MATCHING else None
    if (name := row.id.removeprefix("gadget-")) in SHIPPED:
        gap = shipped_gadget(name).gap
    return row.statement if gap is None else f"{row.statement} That assumes: {gap.assumes}."


def threshold(verification: Verification) -> list[str]:
    """`wording.constants`, with the source of the hardness that an observed threshold assumes."""
    lines = wording.constants(verification)
    if verification.proof is None and verification.threshold is not None:
        name = reduction_of(verification.settings).problem.name
        own = f"the hardness that {name} states, for which it names no source"
        lines.append(f"That assumes: {SOURCES[name][1].assumes if name in SOURCES else own}.")
    return lines


def cautions(verification: Verification) -> list[str]:
    """The warnings, and any shortfall that the conclusion leaves out."""
    lines = [f"Warning: {warning}" for warning in verification.warnings]
    hidden = verification.shortfall not in ("", wording.conclusion(verification))
    return lines + [verification.shortfall] * hidden


def proof_verdict(proof: GadgetProof) -> list[str]:
    """What a gadget's table proves, or the first states in which it fails."""
    if proof.ok:
        first, *rest = theorem(proof)
        return [f"Proved: {first}", *rest]
    failed = f"FAILED in {len(proof.violations)} of {len(proof.table)} states of the ports."
    return [failed, *(f"Not {violation}." for violation in proof.violations[:5])]
