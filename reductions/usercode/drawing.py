"""Cases from a problem's Hypothesis `strategy`.

Hypothesis shrinks the choices that made a case, and not the case itself. So a counterexample keeps
the `Round` that it came from, and is drawn again in order to be shrunk.
"""

import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from instances.errors import InputError
from instances.kinds.composers import Composer, Draw
from instances.kinds.recognition import is_from
from reductions.problems.base.interface import Problem

_COMPOSED = 48


class Round(NamedTuple):
    """So many draws, from this seed."""

    seed: int
    draws: int


class Drawn(Composer):
    """The instances of round after round."""

    def __init__(self, drawn: Callable[[Round], list[Any]]) -> None:
        self._drawn, self._waiting = drawn, list[Any]()

    def composed(self, draw: Draw) -> Any:
        if not self._waiting:
            self._waiting = draw.shuffled(self._drawn(Round(draw.below(2**31), _COMPOSED)))
        return self._waiting.pop() if self._waiting else None


def strategy_of(problem: Problem[Any, Any]) -> Any:
    """None unless the problem draws from one. Anything else of that name is the user's own."""
    if problem._defines("instances") or problem._defines("stages"):
        return None
    given = getattr(problem, "strategy", None)
    return given if is_from(given, "hypothesis", "SearchStrategy") else None


def drawn(strategy: Any, round: Round) -> list[Any]:
    """The round's instances."""
    found: list[Any] = []
    _find(strategy, round, lambda instance: bool(found.append(instance)))  # type: ignore[func-returns-value]
    if not found:
        raise InputError("it gives no instance")
    return found


def simplest(
    strategy: Any, round: Round, is_start: Callable[[Any], bool], fails: Callable[[Any], bool]
) -> Any:
    """The simplest instance that `fails`, from the one of the round that `is_start`; or None."""
    started = False

    def wanted(instance: Any) -> bool:
        nonlocal started
        if is_start(instance):
            started = True
            return True
        return started and fails(instance)

    return _find(strategy, round, wanted)


def _find(strategy: Any, round: Round, wanted: Callable[[Any], bool]) -> Any:
    import hypothesis
    from hypothesis.errors import NoSuchExample, Unsatisfiable

    settings = hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=round.draws,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        verbosity=hypothesis.Verbosity.quiet,
    )
    with suppress(NoSuchExample, Unsatisfiable), _without_local_constants():
        return hypothesis.find(
            strategy, wanted, settings=settings, random=random.Random(round.seed)
        )
    return None


@contextmanager
def _without_local_constants() -> Iterator[None]:
    """Hypothesis also draws the constants in whatever source files its process has imported.

    A seed would then give other cases in another process. No setting turns that off.
    """
    from hypothesis.internal.conjecture import providers

    names = vars(providers)
    if not {"_get_local_constants", "Constants", "CONSTANTS_CACHE"} <= names.keys():
        yield
        return
    before = names["_get_local_constants"]
    names["_get_local_constants"] = names["Constants"]
    names["CONSTANTS_CACHE"].cache.clear()
    try:
        yield
    finally:
        names["_get_local_constants"] = before
        names["CONSTANTS_CACHE"].cache.clear()
