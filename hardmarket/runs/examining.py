"""What a worker does with a shard: run its claims on one instance, or on a batch of a search."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from exact.errors import Undecided
from hardmarket.runs.coverage import Sighting, sighting
from hardmarket.runs.results import Tally
from hardmarket.runs.shards import Shard
from instances.errors import InputError
from instances.jsontext import Document
from instances.numbers import text
from reductions.checks.claims import summarised
from reductions.claims.claim import TOO_LARGE, CaseResult, Claim, Verdict, pick
from reductions.claims.settings import RunSettings
from reductions.claims.study import CameFrom, Study

Catalogue = Callable[[Any], Sequence[Claim[Any]]]
"""All the claims under some settings. It must pickle: workers look their claims up in it."""

GIVEN_TIME_LIMIT = 60.0
"""Seconds for each solve on the user's own instances, unless the settings say otherwise."""


@dataclass
class Findings:
    """What some instances showed. A journal stores its `document`.

    Attributes:
        measured: what the claims measured.
        doubts: each warning, and whether all the instances bore it out.
        fails_with: for a trait, a counterexample that has it. No tally counts such an instance.
        too_large: why the first instance that was too large was so.
        halts: whether the run cannot go on.
    """

    tallies: dict[str, Tally] = field(default_factory=dict)
    summaries: list[Document] = field(default_factory=list)
    measured: list[Document] = field(default_factory=list)
    doubts: dict[str, bool] = field(default_factory=dict)
    sightings: list[Sighting] = field(default_factory=list)
    fails_with: dict[str, Document] = field(default_factory=dict)
    too_large: str = ""
    halts: bool = False

    @property
    def refuted(self) -> bool:
        """Whether a case failed."""
        return any(tally.refuted for tally in self.tallies.values())

    def merge(self, other: "Findings") -> None:
        """Add those of later instances."""
        for claim_id, tally in other.tallies.items():
            self.tallies.setdefault(claim_id, Tally()).merge(tally)
        for warning, stands in other.doubts.items():
            self.doubts[warning] = stands and self.doubts.get(warning, True)
        self.summaries += other.summaries
        self.measured += other.measured
        self.sightings += other.sightings
        self.fails_with = other.fails_with | self.fails_with
        self.too_large, self.halts = self.too_large or other.too_large, self.halts or other.halts

    def document(self) -> Document:
        """All of it as JSON."""
        return {
            "tallies": {claim_id: tally.document() for claim_id, tally in self.tallies.items()},
            "summaries": self.summaries,
            "constants": self.measured,
            "doubts": self.doubts,
            "sightings": self.sightings,
            "fails_with": self.fails_with,
            "outgrown": self.too_large,
            "halts": self.halts,
        }

    @classmethod
    def from_document(cls, document: Document, shard: Shard) -> "Findings":
        """An earlier release's has fewer fields, and is about one instance."""
        tallies = {key: Tally.from_document(it) for key, it in document["tallies"].items()}
        return cls(
            tallies,
            document["summaries"],
            document["constants"],
            document.get("doubts", {}),
            document.get("sightings", [sighting((shard.name, shard.index), 0, tallies)]),
            document.get("fails_with", {}),
            document.get("outgrown", ""),
            document.get("halts", False),
        )


def examine(claim: Claim[Any], study: Study[Any]) -> Tally:
    """Run one claim on one study."""
    tally = Tally()
    study.on_solver_word = False
    try:
        with study.observed():
            for case in claim.check(study):
                tally.count(case, study)
    except Undecided as error:
        tally.count(CaseResult(Verdict.UNDECIDED, str(error)), study)
    return tally


def for_given(settings: RunSettings) -> RunSettings:
    """The settings under which a user's own instance is checked."""
    if settings.time_limit is None:
        return replace(settings, time_limit=GIVEN_TIME_LIMIT)
    return settings


def run_shard(catalogue: Catalogue, settings: RunSettings, shard: Shard) -> Document:
    """The shard's `Findings`, as JSON."""
    claims = pick(catalogue(settings), shard.claim_ids)
    kinds = dict.fromkeys(claim.study for claim in claims)
    if shard.document is not None:
        studies = {kind: kind(shard.instance, for_given(settings), shard.effort) for kind in kinds}
        found = _findings(claims, studies)
        found.summaries = [_summary(shard.name, studies.values())] if shard.summarise else []
        return found.document()
    group = next(it for it in claims[0].sources if it.name == shard.name)
    built = group.build(shard.index, settings)
    if group.searches:
        return _searched(claims, built, settings).document()
    studies = {kind: kind(built, settings, shard.effort) for kind in kinds}
    for study in studies.values():
        study.came_from, study.is_metered = CameFrom.LISTED, group.metered
        study.outgrown = group.outgrown(shard.index, settings)
    return _findings(claims, studies).document()


def _searched(claims: Sequence[Claim[Any]], batch: Any, settings: RunSettings) -> Findings:
    found = Findings()

    def examined(instance: Any, effort: int) -> Study[Any] | None:
        study = claims[0].study(instance, settings, effort)
        study.came_from, study.is_metered = CameFrom.COMPOSED, True
        try:
            found.merge(_findings(claims, {type(study): study}))
        except InputError:  # `applies`, or a user's own problem, may not be meant for a trait
            if not study.traits():
                raise
            study.leave_out()
        return None if found.refuted or found.halts or batch.trait in found.fails_with else study

    batch.run(examined)
    for tally in found.tallies.values():
        tally.points.clear()  # a chart has enough of them without these
    found.measured = summarised(found.measured)
    return found


def _findings(claims: Sequence[Claim[Any]], studies: dict[type, Study[Any]]) -> Findings:
    tallies = {claim.id: examine(claim, studies[claim.study]) for claim in claims}
    first = next(iter(studies.values()))
    found = Findings(tallies, halts=any(study.halts for study in studies.values()))
    if found.refuted and (traits := first.traits()):
        claim_id, story = next(
            (key, tally.counterexample) for key, tally in tallies.items() if tally.counterexample
        )
        story = {"claim": claim_id, **story}
        return Findings(fails_with=dict.fromkeys(sorted(traits), story), halts=found.halts)
    for claim in claims:
        with studies[claim.study].observed():
            measured = claim.measure and claim.measure(studies[claim.study])
        found.measured += [measured] if measured else []
    found.doubts = {key: it for study in studies.values() for key, it in study.doubts().items()}
    found.too_large = next((it.note for it in tallies.values() if TOO_LARGE in it.counted), "")
    if (size := first.size()) is not None:
        found.sightings = [sighting(int(first.fingerprint[:15], 16), size, tallies)]
    return found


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
