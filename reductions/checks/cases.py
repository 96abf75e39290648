"""The instances that a reduction is run on: its problem's small ones, and then planted ones.

For a reduction to RMFUP, matchings have all 107 connected instances of up to 10 triplets (687 of up
to 12 in the thorough run), unions, and random ones of up to 30. Matching, Max-Cut, Max-3-Lin and
independent set also have instances of up to 3,000 triplets or edges whose optimum is planted, so
that nothing needs to be solved. A `guarantee` for Max-Cut also meets the complete graphs on 15 and
41 vertices, whose optima are known.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

from exact.work import metered
from instances.kinds.kind import STAGES
from reductions.checks.bound import BoundReduction
from reductions.claims.claim import CaseGroup
from reductions.claims.settings import RunSettings
from reductions.claims.study import FULL_EFFORT, content
from reductions.problems.base.interface import Problem

PLANTED_SIZES = (60, 250, 1000, 3000)
_RISING = ("huge", "large")
"""In these stages each instance may have a far larger image than the one before."""
_MANY = 80
"""Past so many instances of one stage, the rest are searched least."""


def small_sources(
    problem: Problem[Any, Any],
    settings: RunSettings,
    target: Problem[Any, Any] | None = None,
    is_oversize: Callable[[Any], bool] = lambda instance: False,
) -> tuple[CaseGroup, ...]:
    """One for each stage. The very smallest instances are searched hardest.

    A kind's stages run after a problem's own, since journals rely on that order.
    """
    stages = _stages(problem, settings.seed, settings.thorough)
    if target is not None and _kind_alone(problem, target, settings):
        stages = {name: it for name, it in stages.items() if name in STAGES}
    most = None if target is None or settings.thorough else target.most_smallest
    return tuple(
        CaseGroup(
            name,
            partial(_item, instances),
            min(len(instances), most if most and name == "smallest" else len(instances)),
            since=3 if name in STAGES else 1,
            staged=True,
            metered=name in STAGES or (target is not None and not target._takes_gadget_cases),
            effort=partial(_effort, 0 if turn else 12),
            outgrown=partial(_outgrown, is_oversize, instances if name in _RISING else []),
        )
        for turn, (name, instances) in enumerate(stages.items())
    )


def listed_instances(reduction: BoundReduction, settings: RunSettings) -> Mapping[str, Any]:
    """The fixed cases that a search need not draw again, by their content."""
    if (key := (listed_instances, settings.seed, settings.profile)) not in reduction.memory:
        groups = small_sources(reduction.source, settings, reduction.target)
        some = [group for group in groups if group.name not in (*_RISING, "unusual")]
        with metered(charged=False):
            instances = [it.build(at, settings) for it in some for at in range(it.count)]
        reduction.memory[key] = {content(reduction.source.to_json(it)): it for it in instances}
    return reduction.memory[key]  # type: ignore[no-any-return]


def planted_sources(tested: BoundReduction, settings: RunSettings) -> Iterator[CaseGroup]:
    """Large instances, whose images need not be solved if there is a `lift` and an `optimum`."""
    instances = [instance for instance, _ in _planted(tested.source, settings.seed)]
    if _kind_alone(tested.source, tested.target, settings):
        instances = []
    dense = [instance for instance, _ in _densest(tested.source) if tested.declared.guarantee]
    solves = not (tested.declared.lift and tested.declared.optimum)
    since = 1 if tested.target._takes_gadget_cases else 4
    for name, some, release in (("planted", instances, since), ("densest", dense, 5)):
        yield CaseGroup(
            name, partial(_item, some), len(some), since=release, staged=True, metered=solves
        )


def planted_answer(problem: Problem[Any, Any], instance: Any, seed: int) -> list[Any]:
    """The hidden optimum, if this is one of the planted instances: so a saved one replays."""
    planted = _answers(problem, seed)
    found = planted.get(content(problem.to_json(instance))) if planted else None
    return [] if found is None else [found[1]]


def _kind_alone(
    problem: Problem[Any, Any], target: Problem[Any, Any], settings: RunSettings
) -> bool:
    """Whether to leave out the cases that a problem has beside its kind's.

    Max-Cut and independent set have such cases for gadgets. They have parallel edges.
    """
    names = _stages(problem, settings.seed, settings.thorough).keys()
    return (
        not target._takes_gadget_cases and bool(names & set(STAGES)) and bool(names - set(STAGES))
    )


@lru_cache(maxsize=8)
def _stages(problem: Problem[Any, Any], seed: int, thorough: bool) -> Mapping[str, Sequence[Any]]:
    return problem.stages(seed, thorough)


@lru_cache(maxsize=8)
def _planted(problem: Problem[Any, Any], seed: int) -> Sequence[tuple[Any, Any]]:
    pairs = filter(None, (problem.planted(size, seed) for size in PLANTED_SIZES))
    return list(_by_content(problem, pairs).values())


@lru_cache(maxsize=8)
def _densest(problem: Problem[Any, Any]) -> Sequence[tuple[Any, Any]]:
    return problem.densest()


@lru_cache(maxsize=8)
def _answers(problem: Problem[Any, Any], seed: int) -> Mapping[str, tuple[Any, Any]]:
    return _by_content(problem, [*_planted(problem, seed), *_densest(problem)])


def _by_content(
    problem: Problem[Any, Any], pairs: Iterable[tuple[Any, Any]]
) -> dict[str, tuple[Any, Any]]:
    return {content(problem.to_json(pair[0])): pair for pair in pairs}


def _outgrown(
    is_oversize: Callable[[Any], bool], instances: Sequence[Any], index: int, _: RunSettings
) -> str | None:
    """An image in unary would fill the memory, so none is built after one past the limit."""
    if any(is_oversize(instances[earlier]) for earlier in range(min(index, len(instances)))):
        return "the image of a smaller instance was too large already"
    return None


def _item(instances: Sequence[Any], index: int, settings: RunSettings) -> Any:
    return instances[index]


def _effort(favoured: int, index: int) -> int:
    return 2 * FULL_EFFORT // (2 + index) if index < favoured else 2 if index < _MANY else 1
