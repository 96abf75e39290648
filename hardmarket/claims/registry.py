"""All the claims, in the order of the paper; or those of the user's own construction."""

import difflib
from collections.abc import Iterable
from functools import cache
from typing import Any

from hardmarket.claims.model import Claim
from hardmarket.claims.own_gadget import gadget_claims
from hardmarket.claims.own_reduction import reduction_claims
from hardmarket.claims.settings import Settings
from hardmarket.discovery import modules_of
from instances.errors import InputError, quoted
from reductions.gadget import PAPER_GADGET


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
    members = (it for module in modules_of("hardmarket.claims") for it in vars(module).values())
    return tuple(dict.fromkeys(it for it in members if isinstance(it, Claim)))
