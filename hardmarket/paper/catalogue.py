"""Which claims a run has: the paper's, in its order, or those of the user's own construction."""

import importlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from hardmarket.campaign import Campaign
from hardmarket.paper.hardness.variants import variant_claims
from hardmarket.problems.base.compiled import proof_of
from hardmarket.problems.base.interface import Problem
from hardmarket.reduction_checks.approximation import Constants
from hardmarket.reduction_checks.claims import reduction_claims
from hardmarket.reduction_checks.guarded import reduction_of
from hardmarket.verification.claim import Claim, pick
from hardmarket.verification.results import Verification
from hardmarket.verification.runner import run_claims
from hardmarket.verification.settings import Settings
from instances.errors import InputError
from reductions.paper_market import PAPER_GADGET
from reductions.reduction import Reduction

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


def verify(
    instances: Any = None,
    *,
    claims: Iterable[str] | None = None,
    settings: Settings | None = None,
    campaign: Campaign | None = None,
    reduction: Reduction | None = None,
    problem: str | None = None,
) -> Verification:
    """Run the paper's claims, or a reduction's, and say which hold.

    The paper's take some tens of seconds in one process. Counterexamples come back shrunk. A
    refuted claim is a verdict, not an exception; a choice that makes no sense is an InputError.

    Args:
        instances: one instance, a list of them, or a dictionary by name; so an instance that is
            itself a list or a dictionary must come in a list. The claims that speak of such
            instances run on these alone. By default each claim runs on cases of its own.
        claims: the ids to run, by default all. `lemma-1` stands for all of `lemma-1-…`.
        settings: the seed, the profile and the time limit.
        campaign: where to run; by default in this process.
        reduction: check this one. Its functions run in this process, with no time limit.
        problem: check the reduction that is shipped with this source problem.

    >>> import hardmarket as hm
    >>> print(hm.verify([hm.k4()], claims=["lemma-3"])["lemma-3"].verdict)
    holds
    """
    settings = settings or Settings()
    settings = replace(
        settings, reduction=reduction or settings.reduction, problem=problem or settings.problem
    )
    running, tested = settings, reduction_of(settings)
    if settings.reduction is not None:
        running = replace(settings, reduction=tested)
        campaign = campaign and _in_this_process(campaign)
    ids = [claims] if isinstance(claims, str) else list(claims or ())
    pick_claims(ids, running)
    named = _by_name(instances, tested.problem)
    result, measured = run_claims(all_claims, ids, named, running, campaign)
    if ids:  # a threshold rests on all the claims
        return replace(result, settings=settings)
    constants = Constants.worst(list(map(Constants.from_document, measured)), tested.problem)
    return replace(result, settings=settings, constants=constants, proof=proof_of(tested))


def all_claims(settings: Settings | None = None) -> tuple[Claim[Any], ...]:
    """Every claim that `verify` knows. Another gadget or reduction has claims of its own."""
    if settings is not None and settings.checks_a_reduction:
        return reduction_claims(settings)
    if settings is not None and settings.gadget != PAPER_GADGET:
        return variant_claims(_declared(), settings)
    return tuple(_declared())


def pick_claims(ids: Iterable[str], settings: Settings | None = None) -> list[Claim[Any]]:
    """The claims with these ids."""
    claims = all_claims(settings)
    return pick(
        claims, ids, "" if claims == tuple(_declared()) else " for your gadget or reduction"
    )


def part_of(claim_id: str) -> str | None:
    """The claim's key in `PARTS`; None for the claim of a user's reduction."""
    for it, module in _declared().items():
        if it.id == claim_id:
            ours = claim_id.startswith(("stronger-", "gadget-", "approximation-"))
            return "ours" if ours else module.partition(".")[0]
    return None


@cache
def _declared() -> dict[Claim[Any], str]:
    """Each claim, with the module that has it first."""
    found: dict[Claim[Any], str] = {}
    for name in _MODULES:
        members = vars(importlib.import_module(f"hardmarket.paper.{name}"))
        for it in (*members.values(), *members.get("CLAIMS", ())):
            if isinstance(it, Claim):
                found.setdefault(it, name)
    return found


def _by_name(instances: Any, problem: Problem[Any, Any]) -> Mapping[str, Any] | None:
    if instances is None or isinstance(instances, Mapping):
        return instances
    alone = not isinstance(instances, list | Iterator)
    if problem.kind is not object:
        alone = isinstance(instances, problem.kind)
    listed = [instances] if alone or not isinstance(instances, Iterable) else instances
    return {f"instance {number}": it for number, it in enumerate(listed, 1)}


def _in_this_process(campaign: Campaign) -> Campaign:
    """A worker could not import the user's code, and a journal could not tell that it changed."""
    if campaign.scheduler is not None or campaign.journal is not None:
        raise InputError("your own reduction runs on this machine, with no scheduler or journal")
    return Campaign(workers=1)
