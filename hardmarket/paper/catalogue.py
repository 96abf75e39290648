"""All the claims, in the order of the paper; or those of the user's own construction."""

import difflib
import importlib
from collections.abc import Iterable
from functools import cache
from typing import Any

from hardmarket.paper.hardness.variants import gadget_claims
from hardmarket.reduction_checks.claims import reduction_claims
from hardmarket.verification.claim import Claim
from hardmarket.verification.settings import Settings
from instances.errors import InputError, quoted
from reductions.gadget import PAPER_GADGET

_MODULES = (
    "hardness.rounding",
    "hardness.claims",
    "hardness.misprints",
    "revenue.claims",
    "online.claims",
    "revenue.misprints",
    "online.misprints",
    "concave.claims",
    "concave.misprints",
)
"""Where the claims are declared, in the order of the table."""


def all_claims(settings: Settings | None = None) -> tuple[Claim[Any], ...]:
    """Every claim that `verify` knows. Another gadget or reduction has claims of its own."""
    if settings is not None and settings.reduction is not None:
        return reduction_claims(settings.reduction)
    if settings is not None and settings.gadget != PAPER_GADGET:
        return gadget_claims(_declared(), settings.gadget)
    return _declared()


def pick_claims(ids: Iterable[str], settings: Settings | None = None) -> list[Claim[Any]]:
    """The claims with these ids. Where no claim has the id, `lemma-1` means all of `lemma-1-…`."""
    picked = set()
    claims = all_claims(settings)
    known = [it.id for it in claims]
    for wanted in ids:
        found = [wanted] if wanted in known else [it for it in known if it.startswith(f"{wanted}-")]
        if not found:
            near = difflib.get_close_matches(wanted, known, n=1)
            hint = f"did you mean {near[0]}?" if near else "verify --list shows them"
            scope = "" if claims is _declared() else " for your gadget or reduction"
            raise InputError(f"claim: there is no {quoted(wanted)}{scope}; {hint}")
        picked.update(found)
    return [it for it in claims if it.id in picked]


@cache
def _declared() -> tuple[Claim[Any], ...]:
    modules = (importlib.import_module(f"hardmarket.paper.{name}") for name in _MODULES)
    members = (it for module in modules for it in vars(module).values())
    return tuple(dict.fromkeys(it for it in members if isinstance(it, Claim)))
