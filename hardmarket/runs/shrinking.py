"""Make a counterexample smaller, for as long as it stays one.

Every candidate is strictly simpler than the instance that it comes from, so shrinking ends.
"""

import json
import math
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from exact.errors import Undecided
from exact.work import metered
from hardmarket.runs.examining import examine, for_given
from instances.documents import to_document
from instances.errors import InputError
from instances.jsontext import Document
from reductions.claims.claim import Claim
from reductions.claims.study import FULL_EFFORT, CameFrom, Study

T = TypeVar("T")

SHRINK_STEPS, SHRINK_SECONDS = 20_000_000, 20.0
"""For all of a run's counterexamples: the work for a reduction's, or the time for the paper's."""
_ATTEMPT_STEPS = 2000


def shrink(
    start: Any,
    attempt: Callable[[Any], T | None],
    goes_on: Callable[[], bool],
    simpler: Callable[[Any], Iterable[Any]],
    encode: Callable[[Any], Document] = to_document,
) -> T | None:
    """What `attempt` gives for the simplest instance on which it gives anything.

    None if nothing simpler than `start` was found for as long as the search `goes_on`.
    """
    best, tried = None, set[str]()
    candidates = iter(simpler(start))
    while goes_on() and (candidate := next(candidates, None)) is not None:
        if (key := json.dumps(encode(candidate), default=str)) not in tried:
            tried.add(key)
            if (found := attempt(candidate)) is not None:
                best, candidates = found, iter(simpler(candidate))
    return best


class Shrinker:
    """Shrinks the counterexamples of one run, which share its budget."""

    def __init__(self, settings: Any) -> None:
        self._settings, self._spent = for_given(settings), 0
        self._by_work = settings.checks_a_reduction
        self._deadline = time.monotonic() + (math.inf if self._by_work else SHRINK_SECONDS)

    def shrunk(self, claim: Claim[Any], story: Document) -> tuple[Document | None, set[str]]:
        """The simplest counterexample found, and the traits that it still has.

        Candidates get a quick look. The last is judged as `verify FILE` will, so that it replays.
        It is None if the instance, as read back from its JSON, refutes nothing.
        """
        form, settings = claim.study.form(self._settings), self._settings
        limit = min(settings.time_limit or 0, SHRINK_SECONDS / 4)
        hurried = settings if self._by_work else replace(settings, time_limit=limit)

        def glance(instance: Any) -> Study[Any]:
            study: Study[Any] = claim.study(instance, hurried, FULL_EFFORT // 10)
            study.came_from, study.is_metered = CameFrom.SHRUNK, self._by_work
            return study

        def attempt(instance: Any) -> tuple[Document, set[str]] | None:
            with metered() as meter:
                try:
                    found = examine(claim, study := glance(instance)).counterexample
                except InputError:  # as for the instance with this trait that was drawn
                    if not traits:
                        raise
                    found = None
            self._spent += _ATTEMPT_STEPS + meter.spent
            return (found, study.traits()) if found and study.traits() <= traits else None

        def fails(instance: Any) -> bool:
            return self._goes_on() and attempt(instance) is not None

        traits: set[str] = set()
        try:
            start = form.from_json(story["instance"])
            traits = glance(start).traits()
            simpler = None
            if "drawn" in story:
                simpler = form.redrawn(story["drawn"], start, fails)
            start = start if simpler is None else simpler
            least = shrink(start, attempt, self._goes_on, form.smaller, form.to_json)
            least = least or (None if simpler is None else attempt(simpler))
            for found, left in filter(None, (least, (story, traits))):
                instance = form.from_json(found["instance"])
                last = examine(claim, claim.study(instance, settings, FULL_EFFORT))
                if last.counterexample is not None:
                    return dict(json.loads(json.dumps(last.counterexample, default=str))), left
                if last.undecided:
                    return found, left
        except Undecided:
            return story, traits
        return None, traits

    def _goes_on(self) -> bool:
        return self._spent < SHRINK_STEPS and time.monotonic() < self._deadline
