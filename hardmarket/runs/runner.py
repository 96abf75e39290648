"""Run claims on their shards, add the tallies up to a table, and shrink the counterexamples."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from hardmarket.runs.campaign import Campaign, run_shards
from hardmarket.runs.coverage import Sightings
from hardmarket.runs.examining import Catalogue, Findings, run_shard
from hardmarket.runs.results import ClaimResult, Tally, Verification
from hardmarket.runs.shards import given_shards, identities, own_shards
from hardmarket.runs.shrinking import Shrinker
from instances.errors import quoted
from instances.jsontext import Document
from reductions.checks.checks import YES
from reductions.claims.claim import Claim, pick

_HEAD = 16
"""So many of a reduction's shards run before any worker starts. Most mistakes show in them."""

_NO_REPLAY = (
    "the counterexample of {} will not replay: read back from its JSON, it refutes nothing. Does "
    "from_json undo to_json, and do the functions give the same each time?"
)


def run_claims(
    catalogue: Catalogue,
    ids: Sequence[str],
    instances: Mapping[str, Any] | None,
    settings: Any,
    campaign: Campaign | None,
) -> tuple[Verification, list[Document]]:
    """The table of the claims with these ids, or else of all; and what the claims measured."""
    chosen = pick(catalogue(settings), ids) if ids else catalogue(settings)
    if instances is None:
        shards = own_shards(chosen, settings)
    else:
        shards = given_shards([it for it in chosen if it.general or ids], instances, settings)
    *earlier, (_, identity) = identities(shards, settings)
    if campaign is not None and campaign.journal is not None:
        identity |= settings._code_digest()
    found, sightings, idle = Findings(), Sightings(), dict.fromkeys(instances or ())
    head = _HEAD if settings.checks_a_reduction and instances is None else 0
    smallest = next((shard.name for shard in shards if shard.name != "table"), None)
    work = partial(run_shard, catalogue, settings)
    with closing(run_shards(work, shards, identity, campaign, earlier, head)) as results:
        for shard, result in zip(shards, results, strict=True):
            found.merge(new := Findings.from_document(result, shard))
            for seen in found.sightings:
                sightings.add(seen, is_smallest=shard.name == smallest)
            found.sightings.clear()
            if any(tally.non_vacuous for tally in new.tallies.values()):
                idle.pop(shard.name, None)
            if found.halts or (shard.ends_stage and found.refuted):
                break
    warnings = [warning for warning, stands in found.doubts.items() if stands]
    if 0 < len(idle) < len(instances or ()):
        warnings.append(f"no case was decided on {quoted(', '.join(idle), 200)}")
    shrinker, given, rows = Shrinker(settings), instances is not None, []
    for claim in chosen:
        tally = found.tallies.get(claim.id)
        if claim.general and tally is not None and tally.counterexample is not None:
            if (story := shrinker.shrunk(claim, tally.counterexample)[0]) is None:
                warnings.append(_NO_REPLAY.format(claim.id))
            tally.counterexample = story or tally.counterexample
    fails_with = _settled(found, chosen, shrinker, settings.strict)
    coverage, lack = sightings.coverage() if settings.checks_a_reduction else None, ""
    testing = any(claim.kind != "table" for claim in chosen)
    if coverage and testing and not (given or found.refuted or found.halts):
        lack = sightings.lack(any(YES in claim.counts for claim in chosen), found.too_large)
    if lack and settings.allow_few:
        lack, warnings = "", [*warnings, lack.partition(". ")[0]]
    for claim in chosen:
        tally = found.tallies.get(claim.id, Tally())
        if lack and tally.non_vacuous and claim.kind != "table":
            tally.merge(Tally(undecided=1, note=lack))
        tally.counted = dict.fromkeys(claim.counts, 0) | tally.counted
        if ids or (claim.id in found.tallies and (claim.sources or tally != Tally())):
            row = ClaimResult(claim.id, claim.statement, claim.expected, tally, given, claim.kind)
            rows.append(row)
    verification = Verification(
        tuple(rows),
        tuple(found.summaries),
        settings,
        warnings=tuple(warnings),
        coverage=coverage,
        fails_with=fails_with,
        too_little=lack,
    )
    return verification, found.measured


def _settled(
    found: Findings, claims: Sequence[Claim[Any]], shrinker: Shrinker, strict: bool
) -> dict[str, Document]:
    """The shrunk counterexample for each trait that one needs. One that needs none refutes."""
    needed: dict[str, Document] = {}
    for trait, story in sorted(found.fails_with.items()):
        claim = next(it for it in claims if it.id == story["claim"])
        shrunk, traits = shrinker.shrunk(claim, story)
        if shrunk is None:
            shrunk, traits = story, {trait}
        shrunk = {"claim": claim.id, **shrunk} | ({"traits": sorted(traits)} if traits else {})
        for left in sorted(traits):
            needed.setdefault(left, shrunk)
        if strict or not traits:
            refutation = Tally(cases=1, non_vacuous=1, refuted=1, counterexample=shrunk)
            found.tallies.setdefault(claim.id, Tally()).merge(refutation)
    return needed
