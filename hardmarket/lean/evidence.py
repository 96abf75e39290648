"""`verify --lean`: give each claim the theorem that Lean has just accepted for it."""

from dataclasses import replace

from hardmarket.lean.project import check_proofs, find_lake
from hardmarket.lean.theorems import THEOREMS
from hardmarket.runs.results import Verification
from hardmarket.settings import Settings
from instances.errors import InputError
from reductions.claims.claim import Verdict
from reductions.paper.market import PAPER_GADGET
from reductions.paper.rounding import PHASES


def require_lean(settings: Settings) -> None:
    """Refuse a run that Lean could add nothing to, before any of its cases.

    Another construction has claims with the same ids, and the theorems are not about those.
    """
    if settings.checks_a_reduction or (settings.gadget, settings.phases) != (PAPER_GADGET, PHASES):
        raise InputError(
            "--lean: the theorems are about the paper's own construction; for a gadget of yours, "
            "run `hardmarket prove GADGET --lean FILE`"
        )
    find_lake()


def with_theorems(verification: Verification) -> Verification:
    """Run Lean, and return the verification with a `theorem` on each row that has one.

    A refuted row gets none: the code and the theorem then disagree, and the row stays a failure.
    """
    require_lean(verification.settings)
    check_proofs()
    rows = (
        row if row.verdict is Verdict.REFUTED else replace(row, theorem=THEOREMS.get(row.id))
        for row in verification.claims
    )
    return replace(verification, claims=tuple(rows))
