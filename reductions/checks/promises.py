"""At which ratios a reduction's `guarantee` promises more than a given share.

It is traced as `extract` is, once, with the ratio as unknown 1 and the share as unknown 2. If it
cannot be, it is taken to rise, and the first such ratio is found by bisection.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

from exact.models.model import Condition, Model, Path, Range, Values, compared
from exact.work import metered
from instances.numbers import ONE, ZERO
from reductions.checks.bound import BoundReduction
from reductions.tracing.paths import Visit, explore

T = TypeVar("T")
_PIECES, _BISECTIONS = 80, 40
_UNIT = Range(0, 1, integer=False)


class Ratios(NamedTuple):
    """Ratios from 0 to 1, as paths; and why there may be others, if there may."""

    paths: Sequence[Path]
    gap: str | None


def _once(work: Callable[..., T]) -> Callable[..., T]:
    """Remember the result, and charge no instance for the work."""

    @lru_cache(maxsize=2048)
    def remembering(*arguments: Any) -> T:
        with metered(charged=False):
            return work(*arguments)

    return remembering


@_once
def exceeding(tested: BoundReduction, share: Fraction) -> Ratios:
    """The ratios at which `guarantee` is above this share."""
    paths, gap = _traced(tested)
    if gap is not None:
        first = _bisected(tested, share)
        found = [] if first is None else [[compared({1: 1}, ">=", first)]]
        return Ratios(found, f"guarantee was not traced: {gap}")
    lines = ([_at_share(it, share) for it in path] for path in paths)
    possible = (path for path in lines if all(it.terms or it.holds({}) for it in path))
    return Ratios([[it for it in path if it.terms] for path in possible], None)


@_once
def ratio_above_one(tested: BoundReduction) -> Fraction | None:
    """A ratio at which `guarantee` promises more than the optimum, if one is found."""
    from exact.models.arithmetic import Space

    if _traced(tested).gap is not None:
        tries = [ZERO, _bisected(tested, ONE)]
    else:
        values = Space(Model(count=1, ranges={1: _UNIT})).find(exceeding(tested, ONE).paths)
        tries = [None if values is None else Fraction(values.get(1, 0))]
    return next((it for it in tries if it is not None and tested.guarantee(it) > 1), None)


@_once
def _traced(tested: BoundReduction) -> Ratios:
    from exact.models.arithmetic import Space

    paths = list[Path]()

    def visit(values: Values) -> Visit:
        above, run = tested.exceeds(values)
        paths.extend([list(run.path)] * above)
        return Visit(run)

    plane = Model(count=2, ranges={1: _UNIT, 2: Range(None, None, integer=False)})
    return Ratios(paths, explore(Space(plane), visit, _PIECES))


def _at_share(condition: Condition, share: Fraction) -> Condition:
    terms = dict(condition.terms)
    constant = condition.constant + terms.pop(2, 0) * share
    return Condition(tuple(terms.items()), constant, condition.relation)


def _bisected(tested: BoundReduction, share: Fraction) -> Fraction | None:
    low, high = ZERO, ONE
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (low, middle) if tested.guarantee(middle) > share else (middle, high)
    return high if tested.guarantee(high) > share else None
