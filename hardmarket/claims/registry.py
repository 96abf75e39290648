"""All the claims, in the order of the paper."""

import difflib
from collections.abc import Iterable
from functools import cache
from typing import Any

from hardmarket.claims.model import Claim
from hardmarket.discovery import modules_of
from instances.errors import InputError, quoted


@cache
def all_claims() -> tuple[Claim[Any], ...]:
    """Every claim that `verify` knows."""
    members = (it for module in modules_of("hardmarket.claims") for it in vars(module).values())
    return tuple(dict.fromkeys(it for it in members if isinstance(it, Claim)))


def pick_claims(ids: Iterable[str]) -> list[Claim[Any]]:
    """The claims with these ids. Where no claim has the id, `lemma-1` means all of `lemma-1-…`."""
    picked = set()
    known = [it.id for it in all_claims()]
    for wanted in ids:
        found = [wanted] if wanted in known else [it for it in known if it.startswith(f"{wanted}-")]
        if not found:
            near = difflib.get_close_matches(wanted, known, n=1)
            hint = f"did you mean {near[0]}?" if near else "verify --list shows them"
            raise InputError(f"claim: there is no {quoted(wanted)}; {hint}")
        picked.update(found)
    return [it for it in all_claims() if it.id in picked]
