"""The paper's claims, in its order."""

import importlib
from functools import cache
from typing import Any

from hardmarket.paper.hardness.variants import variant_claims
from hardmarket.settings import Settings
from reductions.claims.claim import Claim
from reductions.paper.market import PAPER_GADGET

PARTS = {
    "hardness": "Hardness of one price for each good",
    "revenue": "Revenue of the pacing equilibrium",
    "online": "Online markets",
    "concave": "Concave values",
    "ours": "Beyond the paper (not refereed)",
}

_MODULES = (
    "hardness.rounding",
    "hardness.claims",
    "hardness.every_outcome",
    "hardness.misprints",
    "revenue.claims",
    "online.claims",
    "revenue.misprints",
    "online.misprints",
    "concave.claims",
    "concave.misprints",
    "hardness.gadgets",
    "revenue.approximation",
)
"""Where the claims are declared, one by one or as `CLAIMS`, in the order of the table."""


def paper_claims(settings: Settings) -> tuple[Claim[Any], ...]:
    """All of them; or for another gadget, those that it bears on."""
    if settings.gadget != PAPER_GADGET:
        return variant_claims(_declared(), settings)
    return tuple(_declared())


def part_of(claim_id: str) -> str | None:
    """The claim's key in `PARTS`; None for the claim of a user's reduction."""
    for claim, module in _declared().items():
        if claim.id == claim_id:
            ours = claim_id.startswith(("stronger-", "gadget-", "approximation-"))
            return "ours" if ours else module.partition(".")[0]
    return None


@cache
def _declared() -> dict[Claim[Any], str]:
    """Each claim, with the module that has it first."""
    found: dict[Claim[Any], str] = {}
    for name in _MODULES:
        members = vars(importlib.import_module(f"hardmarket.paper.{name}"))
        for member in (*members.values(), *members.get("CLAIMS", ())):
            if isinstance(member, Claim):
                found.setdefault(member, name)
    return found
