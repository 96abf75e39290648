"""The first lines of every report: the verdict in a user's words, and what the run depended on."""

import re

from hardmarket.reports import wording
from hardmarket.runs.results import ClaimResult, Verification
from instances.display import counted
from instances.kinds.composers import TRAITS
from instances.version import VERSION
from reductions.claims.claim import Verdict


def verdict(verification: Verification) -> str:
    """One sentence or two. It starts with Refuted, Undecided or No counterexample."""
    unexpected = [row for row in verification.claims if not row.ok]
    if refuted := [row for row in unexpected if row.verdict is Verdict.REFUTED]:
        return _refutation(verification, refuted)
    if verification.failed:
        names = (row.id for row in unexpected if row.verdict is Verdict.HOLDS)
        return f"Not refuted, though it should be: {', '.join(names)}."
    if verification.ok:
        return _pass(verification)
    left_open = [
        it
        for it in unexpected
        if it.verdict is Verdict.UNDECIDED and it.note != verification.too_little
    ]
    if verification.too_little and verification.decided and not left_open:
        return f"Undecided: {verification.too_little}. To accept such a run, give --allow-few."
    if verification.shortfall and not (left_open and verification.decided):
        return f"Undecided. {verification.shortfall}."
    first = (left_open or unexpected)[0]
    return f"Undecided: {first.note or 'it has no case'} ({_names(left_open or unexpected)})."


def circumstances(verification: Verification) -> str:
    """The seed and the version; and the coverage, where the verdict does not give it."""
    settings = verification.settings
    run = f"Seed {settings.seed}, {settings.profile} profile, hardmarket {VERSION}."
    if verification.coverage is None or verification.ok:
        return run
    return f"Decided {_coverage(verification)}. {run}"


def _refutation(verification: Verification, rows: list[ClaimResult]) -> str:
    first = min(rows, key=lambda row: len(str((row.tally.counterexample or {}).get("instance"))))
    story = first.tally.counterexample or {}
    if first.kind == "table" or not story:
        return f"Refuted: {first.note} ({_names(rows)})."
    where = wording.extent(story["instance"])
    if not verification.settings.checks_a_reduction:
        return f"Refuted: {first.id}, on {where}: {first.note}{_others(rows)}."
    noun = verification.settings.tested.source.instance_kind.noun
    subject = (
        where if where == "an instance" else f"the {noun.partition(' of ')[0]} with {_and(where)}"
    )
    return f"Refuted: for {subject}, {first.note.replace(f'the {noun} has', 'there is', 1)}."


def _pass(verification: Verification) -> str:
    if verification.coverage is None:
        return f"No counterexample to what should hold. {wording.totals(verification)}"
    sentence = f"No counterexample in {_coverage(verification)}"
    if traits := [TRAITS[trait] for trait in verification.fails_with]:
        return f"{sentence}, but it fails with {' and with '.join(traits)}."
    return f"{sentence}."


def _coverage(verification: Verification) -> str:
    """Such as "2,412 instances of up to 130 variables (1,630 yes, 782 no; 12 too large)"."""
    if (found := verification.coverage) is None:
        return ""
    unit = verification.settings.tested.source.instance_kind.unit
    words = counted(instance=found.instances)
    if found.largest:
        words += f" of {'up to ' if found.instances > 1 else ''}"
        words += wording.counted(found.largest, unit)
    sides = [f"{found.yes:,} yes, {found.no:,} no"] if found.yes or found.no else []
    rest = {"too large": found.too_large, "left out": found.left_out}
    asides = [*sides, ", ".join(f"{count:,} {what}" for what, count in rest.items() if count)]
    return f"{words} ({'; '.join(filter(None, asides))})" if any(asides) else words


def _and(sizes: str) -> str:
    """The sizes in a sentence: 1 vertex and no edges."""
    return " and ".join(re.sub(r"\b0 ", "no ", sizes).rsplit(", ", 1))


def _names(rows: list[ClaimResult]) -> str:
    return ", ".join(row.id for row in rows)


def _others(rows: list[ClaimResult]) -> str:
    return f". In all, {len(rows)} claims are refuted" if len(rows) > 1 else ""
