"""The claim of `forward`: its calls on one instance differ at most in their names and order."""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from exact.errors import Undecided
from instances.errors import InputError
from instances.kinds.kind import Image
from reductions.checks import checks
from reductions.checks.reduction_study import ReductionStudy
from reductions.claims.claim import CaseResult, Verdict
from reductions.usercode.calling import UserFault

_SET_ORDER = (
    "it seems to depend on the order of a set, which differs between processes: sort the set"
)


def forward(study: ReductionStudy) -> Iterator[CaseResult]:
    """Call it again, here and in processes whose sets have other orders."""
    fault = _fault(study)
    yield CaseResult(Verdict.HOLDS) if fault is None else CaseResult(Verdict.REFUTED, fault)


def _fault(study: ReductionStudy) -> str | None:
    noun = study.target.instance_kind.noun
    if not study.effort:  # a search asks again for only some of its instances
        return None
    if study.is_metered:
        study.require_solvable_size()
    if (difference := _difference(study, study.reduction.forward(study.instance))) is not None:
        return f"forward gave two different {noun}s for one instance{difference}"
    brief = study.planted or study.effort < 2
    for other in (
        [] if brief else study.reduction.forward_elsewhere(study.instance, study.other_orders)
    ):
        if isinstance(other, UserFault):
            return f"in another process, {other}; {_SET_ORDER}"
        if (difference := _difference(study, other)) is not None:
            return f"forward gave another {noun} in another process{difference}; {_SET_ORDER}"
    return None


def _difference(study: ReductionStudy, other: Image) -> str | None:
    """How a message about another image goes on; None if that image is as good as the first.

    Equal shapes do not show that two images differ only in names, so the other is checked too.
    """
    first, target = study.image, study.target
    with suppress(ValueError):  # as an array's equality raises
        if first == other:
            return None
    try:
        documents = [target.to_json(image.instance) for image in (first, other)]
    except InputError:  # a user's own target may have no equality and no JSON
        return None
    if documents[0] == documents[1]:
        return None
    shapes = [target.instance_kind.shape(image.instance) for image in (first, other)]
    if shapes[0] is None:
        shapes = list(map(_nameless, documents))
    if shapes[0] != shapes[1]:
        return ""
    with suppress(Undecided):  # the other claims say so of the first image
        faults = [_first_refutation(study.with_image(image)) for image in (first, other)]
        if faults.count(None) == 1:  # if both fail, the fault is another claim's
            return f", and only one of the two will do ({faults[0] or faults[1]})"
    return None


def _first_refutation(study: ReductionStudy) -> str | None:
    """Of the claims on the optimum and the way back. `lift` cannot know another call's names."""
    reduction, decision = study.declared, study.problem.is_decision
    applying = {
        checks.answers: decision,
        checks.optima: reduction.optimum and not study.is_unsolved,
        checks.extracts: reduction.extract,
        checks.guarantees: reduction.extract and not decision,
    }
    cases = (case for check, applies in applying.items() if applies for case in check(study))
    try:
        return next((case.message for case in cases if case.verdict is Verdict.REFUTED), None)
    except UserFault as fault:
        return str(fault)


def _nameless(node: Any) -> str:
    """JSON as text that shows no order, and no text but for numbers."""
    if isinstance(node, dict):
        return f"{{{','.join(sorted(map(_nameless, node.values())))}}}"
    if isinstance(node, list | tuple):
        return f"[{','.join(sorted(map(_nameless, node)))}]"
    is_name = isinstance(node, str) and not node.lstrip("-").replace("/", "").isdigit()
    return "" if is_name else json.dumps(node, default=str)
