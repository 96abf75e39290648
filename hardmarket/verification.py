"""Run claims: one shard for each instance, whose tallies add up to the table."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from exact.errors import Undecided
from hardmarket.campaign import Campaign, run_shards
from hardmarket.claims.model import Claim, Finding, Verdict
from hardmarket.claims.registry import all_claims, pick_claims
from hardmarket.claims.settings import Settings
from hardmarket.claims.study import Study
from hardmarket.results import ClaimResult, Tally, Verification
from instances.documents import Instance, to_document
from instances.errors import InputError
from instances.jsontext import Document
from instances.numbers import text

GIVEN_TIME_LIMIT = 60.0
"""Seconds for each solve on the user's own instances, unless the settings say otherwise."""


@dataclass(frozen=True)
class _Shard:
    """Some claims on one instance: a given one, or number `index` of the source called `name`."""

    claim_ids: tuple[str, ...]
    name: str
    index: int = 0
    instance: Instance | None = None


def verify(
    instances: Mapping[str, Instance] | Iterable[Instance] | None = None,
    *,
    claims: Iterable[str] | None = None,
    settings: Settings | None = None,
    campaign: Campaign | None = None,
) -> Verification:
    """Run every claim on its own cases or, given instances, the claims that speak of those.

    `claims` picks by id. Instances may come by name. With no `campaign` it all runs here.

    >>> from instances.examples import k4
    >>> print(verify([k4()], claims=["lemma-3"])["lemma-3"].verdict)
    holds
    """
    settings = settings or Settings()
    ids = [claims] if isinstance(claims, str) else list(claims or ())
    chosen = pick_claims(ids) if ids else list(all_claims())
    if instances is None:
        shards = _own_shards(chosen, settings)
    else:
        if not isinstance(instances, Mapping):
            instances = {f"instance {n}": it for n, it in enumerate(instances, 1)}
        shards = _given_shards([it for it in chosen if it.general or ids], instances)
    identity = settings.document() | {"run": "verify", "shards": _digest(shards)}
    tallies: dict[str, Tally] = {}
    summaries = []
    for result in run_shards(partial(_run_shard, settings), shards, identity, campaign):
        summaries += result["summaries"]
        for claim_id, document in result["tallies"].items():
            tallies.setdefault(claim_id, Tally()).merge(Tally.from_document(document))
    rows = [
        ClaimResult(
            it.id, it.statement, it.expected, tallies.get(it.id, Tally()), instances is not None
        )
        for it in chosen
        if ids or (it.id in tallies and (it.sources or tallies[it.id] != Tally()))
    ]
    return Verification(tuple(rows), tuple(summaries), settings)


def examine(claim: Claim[Any], study: Study[Any]) -> Tally:
    """Run one claim on one study."""
    tally = Tally()
    study.on_solver_word = False
    try:
        for finding in claim.check(study):
            tally.count(finding, study.instance, study.on_solver_word)
    except Undecided as error:
        tally.count(Finding(Verdict.UNDECIDED, str(error)), study.instance, False)
    return tally


def _own_shards(claims: Sequence[Claim[Any]], settings: Settings) -> list[_Shard]:
    sources = {source.name: source for it in claims for source in it.sources}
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
    claims = pick_claims(shard.claim_ids)
    instance = shard.instance
    if instance is None:
        source = next(it for it in claims[0].sources if it.name == shard.name)
        instance = source.build(shard.index, settings)
    elif settings.time_limit is None:
        settings = replace(settings, time_limit=GIVEN_TIME_LIMIT)
    studies = {kind: kind(instance, settings) for kind in dict.fromkeys(it.study for it in claims)}
    tallies = {it.id: examine(it, studies[it.study]).document() for it in claims}
    summaries = [] if shard.instance is None else [_summary(shard.name, studies.values())]
    return {"tallies": tallies, "summaries": summaries}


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
