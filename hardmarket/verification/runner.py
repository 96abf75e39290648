"""Run claims: one shard for each instance, whose tallies add up to the table."""

import hashlib
import json
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from exact.errors import Undecided
from hardmarket.campaign import Campaign, run_shards
from hardmarket.paper.catalogue import all_claims, pick_claims
from hardmarket.reduction_checks.approximation import Constants, measure
from hardmarket.reduction_checks.sources import CENSUS, OWN_SOURCES
from hardmarket.verification.claim import CaseResult, Claim, Verdict
from hardmarket.verification.results import ClaimResult, Tally, Verification
from hardmarket.verification.settings import Settings
from hardmarket.verification.shrinking import shrink
from hardmarket.verification.study import Study
from instances.documents import Instance, instance_from, to_document
from instances.errors import InputError
from instances.jsontext import Document
from instances.numbers import text
from reductions.reduction import Reduction

GIVEN_TIME_LIMIT = 60.0
"""Seconds for each solve on the user's own instances, unless the settings say otherwise."""

SHRINK_SECONDS = 20.0
"""For all of a run's counterexamples together."""


@dataclass(frozen=True)
class _Shard:
    """Some claims on one instance: a given one, or number `index` of the source called `name`."""

    claim_ids: tuple[str, ...]
    name: str
    index: int = 0
    instance: Instance | None = None


def verify(
    instances: Instance | Iterable[Instance] | Mapping[str, Instance] | None = None,
    *,
    claims: Iterable[str] | None = None,
    settings: Settings | None = None,
    campaign: Campaign | None = None,
    reduction: Reduction | None = None,
) -> Verification:
    """Run every claim on its own cases or, given instances, the claims that speak of those.

    `claims` picks by id. Instances may come by name. With no `campaign` it all runs here.
    With a `reduction` the claims are that reduction's own. Counterexamples come back shrunk.

    >>> from instances.examples import k4
    >>> print(verify([k4()], claims=["lemma-3"])["lemma-3"].verdict)
    holds
    """
    settings = settings or Settings()
    if reduction is not None:
        settings = replace(settings, reduction=reduction)
    if settings.reduction is not None and campaign is not None:
        campaign = _in_this_process(campaign)
    ids = [claims] if isinstance(claims, str) else list(claims or ())
    chosen = pick_claims(ids, settings) if ids else list(all_claims(settings))
    if instances is None:
        shards = _own_shards(chosen, settings)
    else:
        if isinstance(instances, Instance):
            instances = [instances]
        if not isinstance(instances, Mapping):
            instances = {f"instance {n}": it for n, it in enumerate(instances, 1)}
        shards = _given_shards([it for it in chosen if it.general or ids], instances)
    identity = settings.document() | {"run": "verify", "shards": _digest(shards)}
    tallies: dict[str, Tally] = {}
    summaries, measured = [], list[Constants]()
    with closing(run_shards(partial(_run_shard, settings), shards, identity, campaign)) as results:
        for shard, result in zip(shards, results, strict=True):
            summaries += result["summaries"]
            measured += map(Constants.from_document, result["constants"])
            for claim_id, document in result["tallies"].items():
                tallies.setdefault(claim_id, Tally()).merge(Tally.from_document(document))
            if _has_seen_enough(shard, tallies.values(), settings):
                break
    _shrink_counterexamples([it for it in chosen if it.id in tallies], tallies, settings)
    rows = [
        ClaimResult(
            it.id, it.statement, it.expected, tallies.get(it.id, Tally()), instances is not None
        )
        for it in chosen
        if ids or (it.id in tallies and (it.sources or tallies[it.id] != Tally()))
    ]
    constants = None if ids else Constants.worst(measured)  # they rest on all the claims
    return Verification(tuple(rows), tuple(summaries), settings, constants)


def examine(claim: Claim[Any], study: Study[Any]) -> Tally:
    """Run one claim on one study."""
    tally = Tally()
    study.on_solver_word = False
    try:
        for case in claim.check(study):
            tally.count(case, study.instance, study.on_solver_word)
    except Undecided as error:
        tally.count(CaseResult(Verdict.UNDECIDED, str(error)), study.instance, False)
    return tally


def _in_this_process(campaign: Campaign) -> Campaign:
    """A worker could not import the user's code, and a journal could not tell that it changed."""
    if campaign.scheduler is not None or campaign.journal is not None:
        raise InputError("your own reduction runs in this process, with no scheduler or journal")
    return Campaign(workers=1)


def _has_seen_enough(shard: _Shard, tallies: Iterable[Tally], settings: Settings) -> bool:
    """Whoever tries a construction that fails on the census need not wait for larger instances."""
    ends_census = (shard.name, shard.index + 1) == (CENSUS.name, CENSUS.size(settings))
    return shard.instance is None and ends_census and any(it.refuted for it in tallies)


def _shrink_counterexamples(
    claims: Sequence[Claim[Any]], tallies: Mapping[str, Tally], settings: Settings
) -> None:
    """Candidates are judged just as `verify FILE` will judge the saved one, so that it replays."""
    deadline = time.monotonic() + SHRINK_SECONDS
    settings = _for_given(settings)

    def refutation(claim: Claim[Any], instance: Instance) -> Document | None:
        if not isinstance(instance, claim.study.kind):
            return None
        return examine(claim, claim.study(instance, settings)).counterexample

    for it in claims:
        if it.general and (found := tallies[it.id].counterexample) is not None:
            start = instance_from(found["instance"])
            tallies[it.id].counterexample = (
                shrink(start, partial(refutation, it), deadline) or found
            )


def _for_given(settings: Settings) -> Settings:
    if settings.time_limit is None:
        return replace(settings, time_limit=GIVEN_TIME_LIMIT)
    return settings


def _own_shards(claims: Sequence[Claim[Any]], settings: Settings) -> list[_Shard]:
    sources = {source.name: source for it in claims for source in it.sources}
    sources = dict(sorted(sources.items(), key=lambda item: item[1] in OWN_SOURCES))  # those last
    return [
        _Shard(tuple(it.id for it in claims if source in it.sources), name, index)
        for name, source in sources.items()
        for index in range(source.size(settings))
    ]


def _given_shards(claims: Sequence[Claim[Any]], instances: Mapping[str, Instance]) -> list[_Shard]:
    if not instances:
        raise InputError("there are no instances to verify")
    shards = []
    for name, instance in instances.items():
        ids = tuple(it.id for it in claims if isinstance(instance, it.study.kind))
        if not ids:
            raise InputError(f"{name}: none of the chosen claims is about this kind of instance")
        shards.append(_Shard(ids, name, instance=instance))
    return shards


def _digest(shards: Sequence[_Shard]) -> str:
    digest = hashlib.sha256()
    for shard in shards:
        content = None if shard.instance is None else to_document(shard.instance)
        described = [shard.claim_ids, shard.name, shard.index, content]
        digest.update(json.dumps(described, default=str).encode())
    return digest.hexdigest()


def _run_shard(settings: Settings, shard: _Shard) -> Document:
    claims = pick_claims(shard.claim_ids, settings)
    instance = shard.instance
    if instance is None:
        source = next(it for it in claims[0].sources if it.name == shard.name)
        instance = source.build(shard.index, settings)
    else:
        settings = _for_given(settings)
    studies = {kind: kind(instance, settings) for kind in dict.fromkeys(it.study for it in claims)}
    tallies = {it.id: examine(it, studies[it.study]).document() for it in claims}
    summaries = [] if shard.instance is None else [_summary(shard.name, studies.values())]
    measured = [measure(it.id, studies[it.study]) for it in claims if shard.instance is None]
    constants = [it.document() for it in measured if it is not None]
    return {"tallies": tallies, "summaries": summaries, "constants": constants}


def _summary(name: str, studies: Iterable[Study[Any]]) -> Document:
    summary: Document = {"name": name}
    for study in studies:
        try:
            figures = study.summary()
        except Undecided as error:
            figures = {"undecided": str(error)}
        summary |= {
            key: text(it) if isinstance(it, Fraction) else it for key, it in figures.items()
        }
    return summary
