"""The instances that a reduction is run on: its problem's small ones, and then planted ones."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

from hardmarket.problems.base.interface import Problem
from hardmarket.verification.claim import Source
from hardmarket.verification.settings import Settings
from hardmarket.verification.study import FULL_EFFORT, content

PLANTED_SIZES = (60, 250, 1000, 3000)


def small_sources(problem: Problem[Any, Any], settings: Settings) -> tuple[Source, ...]:
    """One for each stage. The very smallest instances are searched hardest."""
    stages = _stages(problem, settings.seed, settings.thorough)
    return tuple(
        Source(
            name,
            partial(_item, instances),
            len(instances),
            staged=True,
            effort=partial(_effort, 0 if turn else 12),
        )
        for turn, (name, instances) in enumerate(stages.items())
    )


def planted_source(problem: Problem[Any, Any], settings: Settings) -> Source:
    """Large instances, on which nothing needs to be solved."""
    instances = [instance for instance, _ in _planted(problem, settings.seed).values()]
    return Source("planted", partial(_item, instances), len(instances), staged=True)


def planted_answer(problem: Problem[Any, Any], instance: Any, seed: int) -> list[Any]:
    """The hidden optimum, if this is one of the planted instances: so a saved one replays."""
    found = _planted(problem, seed).get(content(problem.to_json(instance)))
    return [] if found is None else [found[1]]


@lru_cache(maxsize=8)
def _stages(problem: Problem[Any, Any], seed: int, thorough: bool) -> Mapping[str, Sequence[Any]]:
    return problem.stages(seed, thorough)


@lru_cache(maxsize=8)
def _planted(problem: Problem[Any, Any], seed: int) -> Mapping[str, tuple[Any, Any]]:
    pairs = filter(None, (problem.planted(size, seed) for size in PLANTED_SIZES))
    return {content(problem.to_json(pair[0])): pair for pair in pairs}


def _item(instances: Sequence[Any], index: int, settings: Settings) -> Any:
    return instances[index]


def _effort(favoured: int, index: int) -> int:
    return 2 * FULL_EFFORT // (2 + index) if index < favoured else 2
