"""Run claims on their shards, add the tallies up to a table, and shrink the counterexamples."""

import json
import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from exact.errors import Undecided
from hardmarket.runs.campaign import Campaign, run_shards
from hardmarket.runs.results import ClaimResult, Tally, Verification
from hardmarket.runs.shards import Shard, given_shards, identities, own_shards
from hardmarket.runs.shrinking import shrink
from instances.errors import quoted
from instances.jsontext import Document
from instances.numbers import text
from reductions.claims.claim import TOO_LARGE, CaseResult, Claim, Verdict, pick
from reductions.claims.settings import RunSettings
from reductions.claims.study import FULL_EFFORT, Study

Catalogue = Callable[[Any], Sequence[Claim[Any]]]
"""All the claims under some settings. It must pickle: workers look their claims up in it."""

GIVEN_TIME_LIMIT = 60.0
"""Seconds for each solve on the user's own instances, unless the settings say otherwise."""

SHRINK_SECONDS = 20.0
"""For all of a run's counterexamples together."""

_ENOUGH = 8
"""A claim is undecided if fewer instances than this bear it out, and more were too large."""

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
    tallies: dict[str, Tally] = {}
    doubts: dict[str, bool] = {}
    summaries, measured, idle = [], [], dict.fromkeys(instances or ())
    outgrown: dict[str, int] = {}
    too_large = ""
    borne_out: Counter[str] = Counter()
    work = partial(_run_shard, catalogue, settings, outgrown)
    with closing(run_shards(work, shards, identity, campaign, earlier)) as results:
        for shard, result in zip(shards, results, strict=True):
            if shard.index > outgrown.get(shard.name, shard.index):
                result = _skipped(shard)  # as it would have been, had the worker known
            elif result.get("outgrown"):
                outgrown[shard.name], too_large = shard.index, too_large or result["outgrown"]
            summaries += result["summaries"]
            measured += result["constants"]
            for warning, stands in result.get("doubts", {}).items():
                doubts[warning] = stands and doubts.get(warning, True)
            for claim_id, document in result["tallies"].items():
                tallies.setdefault(claim_id, Tally()).merge(Tally.from_document(document))
                borne_out[claim_id] += bool(document["cases"])
            if any(it["non_vacuous"] for it in result["tallies"].values()):
                idle.pop(shard.name, None)
            if result.get("halts") or (
                shard.ends_stage and any(it.refuted for it in tallies.values())
            ):
                break
    deadline, given = time.monotonic() + SHRINK_SECONDS, instances is not None
    rows, warnings = [], [warning for warning, stands in doubts.items() if stands]
    if 0 < len(idle) < len(instances or ()):
        warnings.append(f"no case was decided on {quoted(', '.join(idle), 200)}")
    for it in chosen:
        tally = tallies.get(it.id, Tally())
        tally.counted = dict.fromkeys(it.counts, 0) | tally.counted
        if borne_out[it.id] < min(_ENOUGH, tally.counted.get(TOO_LARGE, 0)):
            tally.merge(Tally(undecided=1, note=too_large or "the instances are too large"))
        if it.general and tally.counterexample is not None:
            found = _shrunk(it, tally.counterexample, settings, deadline)
            tally.counterexample = found or tally.counterexample
            warnings += [] if found else [_NO_REPLAY.format(it.id)]
        if ids or (it.id in tallies and (it.sources or tally != Tally())):
            rows.append(ClaimResult(it.id, it.statement, it.expected, tally, given, it.kind))
    return Verification(tuple(rows), tuple(summaries), settings, warnings=tuple(warnings)), measured


def examine(claim: Claim[Any], study: Study[Any]) -> Tally:
    """Run one claim on one study."""
    tally = Tally()
    study.on_solver_word = False
    try:
        for case in claim.check(study):
            tally.count(case, study)
    except Undecided as error:
        tally.count(CaseResult(Verdict.UNDECIDED, str(error)), study)
    return tally


def _shrunk(
    claim: Claim[Any], found: Document, settings: RunSettings, deadline: float
) -> Document | None:
    """Candidates get a quick look. The last is judged as `verify FILE` will, so that it replays.

    None if the instance, as read back from its JSON, refutes nothing.
    """
    form, settings = claim.study.form(settings), _for_given(settings)
    hurried = replace(settings, time_limit=min(settings.time_limit or 0, SHRINK_SECONDS / 4))

    def attempt(instance: Any) -> Document | None:
        return examine(claim, claim.study(instance, hurried, FULL_EFFORT // 10)).counterexample

    try:
        start = form.from_json(found["instance"])
        for story in filter(
            None, (shrink(start, attempt, deadline, form.smaller, form.to_json), found)
        ):
            last = examine(
                claim, claim.study(form.from_json(story["instance"]), settings, FULL_EFFORT)
            )
            if last.counterexample is not None:
                return dict(json.loads(json.dumps(last.counterexample, default=str)))
            if last.undecided:
                return story
    except Undecided:
        return found
    return None


def _for_given(settings: RunSettings) -> RunSettings:
    if settings.time_limit is None:
        return replace(settings, time_limit=GIVEN_TIME_LIMIT)
    return settings


def _run_shard(
    catalogue: Catalogue, settings: RunSettings, outgrown: dict[str, int], shard: Shard
) -> Document:
    """`outgrown` has the sources whose growth has ended, as far as this process knows."""
    if shard.index > outgrown.get(shard.name, shard.index):
        return _skipped(shard)
    claims, instance, grows = pick(catalogue(settings), shard.claim_ids), shard.instance, False
    if shard.document is None:
        source = next(it for it in claims[0].sources if it.name == shard.name)
        instance, grows = source.build(shard.index, settings), source.grows
    else:
        settings = _for_given(settings)
    kinds = dict.fromkeys(it.study for it in claims)
    studies = {kind: kind(instance, settings, shard.effort) for kind in kinds}
    for study in studies.values():
        study.is_growing = grows
    tallies = {it.id: examine(it, studies[it.study]) for it in claims}
    measured = (it.measure(studies[it.study]) for it in claims if it.measure)
    too_large = next((it.note for it in tallies.values() if TOO_LARGE in it.counted), "")
    if too_large:
        outgrown[shard.name] = shard.index
    return {
        "tallies": {claim_id: it.document() for claim_id, it in tallies.items()},
        "summaries": [_summary(shard.name, studies.values())] if shard.summarise else [],
        "constants": [it for it in measured if it is not None],
        "doubts": {key: it for study in studies.values() for key, it in study.doubts().items()},
        "outgrown": too_large,
        "halts": any(it.halts for it in studies.values()),
    }


def _skipped(shard: Shard) -> Document:
    tallies = dict.fromkeys(shard.claim_ids, Tally(counted={TOO_LARGE: 1}).document())
    return {"tallies": tallies, "summaries": [], "constants": []}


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
