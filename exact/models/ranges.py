"""The bounds on a model's variables that follow from its rows."""

import math
from collections.abc import Mapping
from fractions import Fraction

from exact.models.model import BIT, Condition, Model, Range
from instances.numbers import Exact, plain

_ROUNDS = 4


def implied_ranges(model: Model) -> dict[int, Range]:
    """The model's ranges, and each missing end that one row and the other ranges give."""
    ranges = dict(model.ranges)
    certain = [side for row in model.rows if len(row) == 1 for side in row[0].upper_bounds()]
    certain.sort(key=lambda it: len(it.terms))
    for _ in range(_ROUNDS):
        open_ended = {at for at, it in ranges.items() if None in it[:2]}
        certain = [it for it in certain if any(at in open_ended for at, _ in it.terms)]
        before = dict(ranges)
        for condition in certain:
            _narrow(condition, ranges)
        if ranges == before:
            break
    return ranges


def ends_of(condition: Condition, ranges: Mapping[int, Range]) -> tuple[Exact | None, Exact | None]:
    """The least and the most that the condition's left side can be; None for no end."""
    least: Exact | None = condition.constant
    most: Exact | None = condition.constant
    for at, factor in condition.terms:
        low, high = ranges.get(at, BIT)[:2]
        low, high = (low, high) if factor > 0 else (high, low)
        least = None if least is None or low is None else least + factor * low
        most = None if most is None or high is None else most + factor * high
    return least, most


def _narrow(condition: Condition, ranges: dict[int, Range]) -> None:
    """In a sum that is at most 0, each term is at most what the least of the others leave."""
    factors = {at: it for at, it in condition.terms if it}
    ends = {at: ranges.get(at, BIT)[0 if it > 0 else 1] for at, it in factors.items()}
    least = {at: factors[at] * it for at, it in ends.items() if it is not None}
    if len(endless := factors.keys() - least.keys()) > 1:
        return
    total = condition.constant + sum(least.values())
    for at in endless or factors.keys() & ranges.keys():
        low, high, integer = ranges[at]
        end = plain(Fraction(least.get(at, 0) - total) / factors[at])
        if factors[at] > 0 and (high is None or end < high):
            ranges[at] = Range(low, math.floor(end) if integer else end, integer)
        elif factors[at] < 0 and (low is None or end > low):
            ranges[at] = Range(math.ceil(end) if integer else end, high, integer)
