"""Which claims a run has, the paper's or a reduction's; and `verify`, which runs them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from hardmarket.runs.campaign import Campaign
from hardmarket.runs.results import Verification
from hardmarket.runs.runner import run_claims
from hardmarket.settings import Settings
from instances.errors import InputError
from reductions.checks.approximation import Constants
from reductions.checks.claims import reduction_claims
from reductions.checks.gap import narrowest
from reductions.checks.margin import Margin
from reductions.claims.claim import Claim, pick
from reductions.problems.base.interface import Problem
from reductions.reduction import Reduction, proof_of


def verify(
    instances: Any = None,
    *,
    claims: Iterable[str] | None = None,
    settings: Settings | None = None,
    campaign: Campaign | None = None,
    reduction: Reduction | None = None,
    problem: str | None = None,
    target: str | None = None,
    cases: int | None = None,
    strict: bool = False,
    allow_few: bool = False,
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
        reduction: check this one. Its functions are called directly, with no time limit.
        problem: check the shipped reduction from this problem.
        target: and to this one, by default RMFUP.
        cases: how many instances to draw after the fixed ones. By default up to about 3,000, and
            fewer if the images are large.
        strict: let a fault refute even if it needs a trait, such as negative weights.
        allow_few: accept a run that decided few instances, or met only one of the two answers.

    >>> import hardmarket as hm
    >>> print(hm.verify([hm.k4()], claims=["lemma-3"])["lemma-3"].verdict)
    holds
    """
    given: dict[str, Any] = {"reduction": reduction, "problem": problem, "target": target}
    given |= {"strict": strict, "allow_few": allow_few}
    given = {key: it for key, it in given.items() if it} | (
        {} if cases is None else {"cases": cases}
    )
    settings = replace(settings or Settings(), **given) if given else settings or Settings()
    if settings.cases is not None and (instances is not None or not settings.checks_a_reduction):
        raise InputError("cases: they are drawn only for a reduction, when no instance is given")
    ids = [claims] if isinstance(claims, str) else list(claims or ())
    chosen, source = pick_claims(ids, settings), settings.tested.source
    named = _by_name(instances, source)
    groups = (group for claim in all_claims(settings) for group in claim.sources)
    if named is None and not any(group.count for group in groups if not group.searches):
        raise InputError(
            f"{source.name} has no cases: give it a kind such as hm.Graph, an instances method, "
            "or a Hypothesis strategy as strategy"
        )
    result, measured = run_claims(all_claims, ids, named, settings, campaign)
    if result.ok:
        margin = Margin.least(it["margin"] for it in measured if "margin" in it)
        result = replace(result, margin=margin, gap_ratio=narrowest(measured))
    if chosen:  # a threshold rests on all the claims
        return result
    seen = [] if named else [Constants.from_document(it) for it in measured if "alpha" in it]
    proof = proof_of(settings.tested.declared)
    return replace(result, constants=Constants.worst(seen, source), proof=proof)


def all_claims(settings: Settings | None = None) -> tuple[Claim[Any], ...]:
    """Every claim that `verify` knows. Another gadget or reduction has claims of its own."""
    if settings is not None and settings.checks_a_reduction:
        return reduction_claims(settings.tested, settings)
    from hardmarket.paper.catalogue import paper_claims

    return paper_claims(settings or Settings())


def pick_claims(ids: Iterable[str], settings: Settings | None = None) -> list[Claim[Any]]:
    """The claims with these ids."""
    own = settings is not None and (
        settings.checks_a_reduction or settings.gadget != Settings.gadget
    )
    return pick(all_claims(settings), ids, " for your gadget or reduction" * own)


def _by_name(instances: Any, problem: Problem[Any, Any]) -> Mapping[str, Any] | None:
    typed = problem.kind is not object and not isinstance({}, problem.kind)
    if instances is None or (
        isinstance(instances, Mapping) and not (typed and isinstance(instances, problem.kind))
    ):
        return instances
    alone = not isinstance(instances, list | Iterator)
    if problem.kind is not object:
        alone = isinstance(instances, problem.kind)
    listed = [instances] if alone or not isinstance(instances, Iterable) else instances
    return {f"instance {number}": it for number, it in enumerate(listed, 1)}
