"""A run as shards: each is one instance with its claims.

What a later release adds comes after all that an earlier one had, so the earlier release's shards
are a prefix, and its journal can be resumed.
"""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from instances.errors import InputError
from instances.jsontext import Document
from reductions.claims.claim import Claim
from reductions.claims.settings import RunSettings
from reductions.claims.study import FULL_EFFORT

_STAGE = 8
"""In a metered group, a refuted run stops within so many instances."""


@dataclass(frozen=True)
class Shard:
    """Some claims on one instance: a given one, or number `index` of the source called `name`.

    A run that is refuted stops after a shard that `ends_stage`.
    """

    claim_ids: tuple[str, ...]
    name: str
    since: int
    effort: int
    index: int = 0
    ends_stage: bool = False
    instance: Any = None
    document: Document | None = None
    summarise: bool = False


def own_shards(claims: Sequence[Claim[Any]], settings: RunSettings) -> list[Shard]:
    """Each claim on the instances of its sources."""
    groups: dict[tuple[int, str], list[str]] = {}
    sources = {source.name: source for it in claims for source in it.sources}
    for it in claims:
        for source in it.sources:
            groups.setdefault((max(it.since, source.since), source.name), []).append(it.id)
    shards: list[Shard] = []
    for since, name in sorted(groups, key=lambda key: (key[0], sources[key[1]].staged)):
        source, ids = sources[name], tuple(groups[since, name])
        last = source.size(settings) - 1
        for index in range(last + 1):
            ends = source.staged and (
                index == last
                or source.searches
                or (source.metered and index % _STAGE == _STAGE - 1)
            )
            shards.append(Shard(ids, name, since, source.effort(index), index, ends))
    return shards


def given_shards(
    claims: Sequence[Claim[Any]], instances: Mapping[str, Any], settings: RunSettings
) -> list[Shard]:
    """Each instance with the claims about its kind. Many instances share the effort of a few."""
    if not instances:
        raise InputError("there are no instances to verify")
    shards, effort = [], max(2, min(FULL_EFFORT, 2 * FULL_EFFORT // len(instances)))
    for name, instance in instances.items():
        fitting = [it for it in claims if isinstance(instance, it.study.form(settings).kind)]
        if not fitting:
            raise InputError(f"{name}: none of the chosen claims is about this kind of instance")
        document = fitting[0].study.form(settings).to_json(instance)
        for turn, since in enumerate(sorted({it.since for it in fitting})):
            ids = tuple(it.id for it in fitting if it.since == since)
            given = {"instance": instance, "document": document, "summarise": not turn}
            shards.append(Shard(ids, name, since, effort, **given))
    return sorted(shards, key=lambda shard: shard.since)


def identities(shards: Sequence[Shard], settings: RunSettings) -> Iterator[tuple[int, Document]]:
    """The number of shards and what a journal knows them by, for each release up to this one."""
    digest, known = hashlib.sha256(), settings.document() | {"run": "verify"}
    for name in ("strict", "allow_few"):  # they judge the results, and do not change them
        known.pop(name, None)
    for count, shard in enumerate(shards, 1):
        described = [shard.claim_ids, shard.name, shard.index, shard.document]
        digest.update(json.dumps(described, default=str).encode())
        if count < len(shards) and shards[count].since != shard.since:
            yield count, known | {"shards": digest.hexdigest()}
    yield len(shards), known | {"shards": digest.hexdigest()}
