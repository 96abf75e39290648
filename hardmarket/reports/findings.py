"""What a reduction's run found beside its verdicts, in sentences."""

import json
from collections.abc import Iterator

from hardmarket.reports import wording
from hardmarket.runs.results import Verification
from instances.display import counted
from instances.jsontext import Document
from instances.kinds.composers import TRAITS
from instances.mip import Mip
from instances.numbers import pretty
from instances.smt import Smt
from reductions.checks.checks import (
    NO_SOLUTION,
    NOT_EVERY_SOLUTION,
)
from reductions.checks.claims import LEFT_OUT

_ASIDE = ("format", "version", "provenance", "problem")
_LONGEST = 400


def findings(verification: Verification) -> Iterator[str]:
    """What fails with a trait, what was left out, where every solution was covered, the margin."""
    marks = [row.tally.marks() for row in verification.claims]
    if verification.replayed:
        yield f"Replayed first: {counted(counterexample=verification.replayed)} saved before."
    yield from trait_faults(verification)
    if verification.fails_with and not verification.settings.strict:
        yield "Many reductions are not meant for such instances. With --strict they refute."
    reasons = {LEFT_OUT: "by applies", NO_SOLUTION: "for having no solution"}
    if given := [reason for mark, reason in reasons.items() if any(it.get(mark) for it in marks)]:
        yield f"Some instances were left out {', and some '.join(given)}."
    if verification.coverage is not None and not verification.failed:
        yield from _every_solution(verification.coverage.every_solution, marks)
    if (ratio := verification.gap_ratio) is not None:
        side = "at least" if ratio >= 1 else "at most"
        yield f"Gap: on every no-instance, the gap was {side} {pretty(ratio)} times the bound."
    if (margin := verification.margin) is not None:
        where = f", on {written}" if (written := inline(margin.instance)) else ""
        above = f"lies {pretty(margin.energy)} above the ground state"
        yield f"Margin: the nearest wrong state {above}{where}."
        if margin.unsettled:
            many = counted(instance=margin.unsettled)
            yield f"It may be less on {many}, whose low states were too many to go through."


def trait_faults(verification: Verification) -> Iterator[str]:
    """A sentence for each trait that a counterexample needs."""
    for trait, story in verification.fails_with.items():
        instance = inline(story["instance"]) or wording.extent(story["instance"])
        yield f"With {TRAITS[trait]} ({trait}) it fails on {instance}: {story['message']}."


def _every_solution(covered: int, marks: list[Document]) -> Iterator[str]:
    reasons = dict.fromkeys(reason for it in marks for reason in it.get(NOT_EVERY_SOLUTION, ()))
    if covered or reasons:
        many = counted(instance=covered)
        yield f"extract was checked on every solution of the target for {many}."
    if reasons:
        yield f"On the others it was tried on some solutions only: {'; '.join(reasons)}."


def inline(instance: Document) -> str:
    """A small instance in one line; nothing for a large one."""
    fields = (
        f"{key} {json.dumps(it, default=str, ensure_ascii=False)}"
        for key, it in instance.items()
        if key not in _ASIDE
    )
    line = "; ".join(fields).replace('"', "")
    if instance.get("format") == "mip" and "k" not in instance:
        line = str(Mip.from_document(instance))
    if instance.get("format") == "smt" and "k" not in instance:
        line = str(Smt.from_document(instance))
    return line if len(line) <= _LONGEST else ""
