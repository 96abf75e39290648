"""HiGHS's solutions of a model of linear rows, and the way from its floats to exact values."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import isfinite

from exact.errors import Undecided
from exact.models.model import BIT, Condition, Model, Range, Values
from instances.numbers import Exact, magnitude, plain

_NEAR = Fraction(1, 10**6)
"""A bound or a row that a solver's floats miss by this share of its size is met with equality."""
_INFINITE = 10**20
"""HiGHS reads a number of this size as infinite."""
_STEPS = 20_000_000
"""The work that z3 may spend on making one solution exact, in its own units."""


def propose(model: Model, on_values: Callable[[Values], object]) -> None:
    """Run HiGHS to its end, and pass on each better solution that can be made exact.

    Each of the model's rows has one condition.
    """
    from exact.highs import new_highs

    model = replace(model, rows=[*model.rows, *([_row_of(it)] for it in model.clauses)], clauses=[])

    def pass_on(given: Iterable[float]) -> None:
        if not all(map(isfinite, columns := list(given))):
            return
        floats = {at: Fraction(it) for at, it in enumerate(columns, 1)}
        if (values := exact_values(model, floats)) is not None:
            on_values(values)

    highs, sense = new_highs(), -1 if model.maximise else 1
    highs.setOptionValue("mip_rel_gap", 0.0)
    unit = _unit(model.objective.values())
    for at in range(1, model.count + 1):
        low, high, integer = model.ranges.get(at, BIT)
        ends = (
            _float(-_INFINITE if low is None else low),
            _float(_INFINITE if high is None else high),
        )
        highs.addCol(_float(sense * model.objective.get(at, 0) / unit), *ends, 0, [], [])
        if integer:
            highs.setInteger(at - 1)
    for ((terms, constant, relation),) in model.rows:
        unit = _unit(it for _, it in terms)
        right = _float(-constant / unit)
        columns, factors = [at - 1 for at, _ in terms], [_float(it / unit) for _, it in terms]
        left = right if relation == "==" else _float(-_INFINITE)
        highs.addRow(left, right, len(terms), columns, factors)
    highs.cbMipImprovingSolution.subscribe(lambda event: pass_on(event.data_out.mip_solution))
    highs.run()
    if (solution := highs.getSolution()).value_valid:
        pass_on(solution.col_value)


def exact_values(model: Model, floats: Mapping[int, Fraction]) -> Values | None:
    """A solution that has the floats' integers and is near their other values, or None.

    The model has no clauses. Simple fractions are tried first. Then z3 finds a point on all the
    bounds and rows that the floats lie on, which for a vertex of the feasible set is that vertex.
    """
    values: dict[int, Exact] = {}
    ranges: dict[int, Range] = {}
    for at in range(1, model.count + 1):
        (low, high, integer), given = model.ranges.get(at, BIT), floats.get(at, Fraction(0))
        ends = [it for it in (low, high) if it is not None]
        if integer:
            values[at] = round(given)
            if (low is not None and values[at] < low) or (high is not None and values[at] > high):
                return None
        elif met := [it for it in ends if _is_near(given - it, it)]:
            values[at] = min(met, key=lambda end: magnitude(given - end))
        elif (low is not None and given < low) or (high is not None and given > high):
            return None
        else:
            values[at] = plain(given.limit_denominator(10**4))
            ranges[at] = Range(low, high, False)
        ranges.setdefault(at, Range(values[at], values[at], False))
    rows = [_tightened(row, floats) for (row,) in model.rows]
    moved = any(not _is_near(values[at] - it, it) for at, it in floats.items() if _free(ranges[at]))
    if not moved and all(row.holds(values) for row in rows):
        return values
    if any(map(_free, ranges.values())):
        from exact.models.arithmetic import Space

        face = replace(model, ranges=ranges, rows=[[it] for it in rows])
        with suppress(Undecided):
            if (found := Space(face, steps=_STEPS).find()) is not None:
                return found
    return values if all(row.holds(values) for (row,) in model.rows) else None


def _row_of(clause: Sequence[int]) -> Condition:
    """1 less the number of true literals is at most 0."""
    literals, factors = set(clause), Counter[int]()
    for literal in literals:
        factors[abs(literal)] += -1 if literal > 0 else 1
    return Condition(tuple(factors.items()), 1 - sum(it < 0 for it in literals), "<=")


def _free(within: Range) -> bool:
    return within.low is None or within.low != within.high


def _tightened(row: Condition, floats: Mapping[int, Fraction]) -> Condition:
    """The row as an equation, if the floats lie on it."""
    parts = [factor * floats[at] for at, factor in row.terms if floats.get(at)]
    size = max(map(magnitude, parts), default=0)
    return row._replace(relation="==") if _is_near(sum(parts) + row.constant, size) else row


def _is_near(miss: Exact, size: Exact) -> bool:
    return magnitude(miss) <= _NEAR * max(1, magnitude(size))


def _unit(numbers: Iterable[Exact]) -> Fraction:
    """What to divide the numbers by, to bring the largest into the range where HiGHS is at home."""
    largest = Fraction(max(map(magnitude, numbers), default=0))
    if largest > 10**7:
        return largest / 10**7
    return largest if 0 < largest < 1 else Fraction(1)


def _float(number: Exact) -> float:
    return float(max(-_INFINITE, min(number, _INFINITE)))
