"""What a reduction's run found beside its verdicts, in sentences."""

import json
from collections.abc import Iterator

from hardmarket.runs.results import Verification
from instances.display import counted
from instances.jsontext import Document
from instances.mip import Mip
from instances.numbers import pretty
from reductions.checks.checks import (
    EVERY_SOLUTION,
    NO,
    NO_SOLUTION,
    NOT_EVERY_SOLUTION,
    YES,
)
from reductions.checks.claims import LEFT_OUT
from reductions.claims.claim import TOO_LARGE

_ASIDE = ("format", "version", "provenance", "problem")
_LONGEST = 400


def findings(verification: Verification) -> Iterator[str]:
    """Which cases came up, on how many every solution was covered, and any margin."""
    marks = [row.tally.marks() for row in verification.claims]

    def most(name: str) -> int:
        return max((it.get(name, 0) for it in marks), default=0)

    if verification.replayed:
        yield f"Replayed first: {counted(counterexample=verification.replayed)} saved before."
    if most(YES) or most(NO):
        yield f"Yes-instances: {most(YES):,}. No-instances: {most(NO):,}."
    settings, own_cases = verification.settings, not any(it.given for it in verification.claims)
    unusual = settings.tested.source.instance_kind.unusual
    if unusual and own_cases and verification.ok and not settings.thorough:
        yield f"No case had {unusual}; those of --profile thorough do."
    if most(LEFT_OUT):
        yield f"Left out by applies: {counted(instance=most(LEFT_OUT))}."
    if most(NO_SOLUTION):
        yield f"Left out for having no solution: {counted(instance=most(NO_SOLUTION))}."
    if most(TOO_LARGE):
        yield f"Too large to solve, and so not checked: {counted(instance=most(TOO_LARGE))}."
    covering = [it for it in marks if it.get(EVERY_SOLUTION) or NOT_EVERY_SOLUTION in it]
    if covering and verification.settings.checks_a_reduction and not verification.failed:
        least = min(covering, key=lambda it: it[EVERY_SOLUTION])
        whole = counted(instance=least[EVERY_SOLUTION])
        yield f"extract was checked on every solution of the target for {whole}."
        for reason, count in least.get(NOT_EVERY_SOLUTION, {}).items():
            yield f"On samples only for {count:,}: {reason}."
    if (margin := verification.margin) is not None:
        where = f", on {written}" if (written := inline(margin.instance)) else ""
        above = f"lies {pretty(margin.energy)} above the ground state"
        yield f"Margin: the nearest wrong state {above}{where}."
        if margin.unsettled:
            many = counted(instance=margin.unsettled)
            yield f"It may be less on {many}, whose low states were too many to go through."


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
    return line if len(line) <= _LONGEST else ""
