"""A model whose integers have few values, such as colours, as clauses.

Each value gets a Boolean, and each row forbids the combinations that break it.
"""

from collections.abc import Callable, Sequence
from itertools import product
from math import ceil, floor, prod

from exact.models.model import Model, Values
from exact.models.ranges import implied_ranges
from exact.work import spend

_MOST_VALUES, _MOST_COMBINATIONS = 12, 150


def as_clauses(model: Model) -> tuple[Model, Callable[[Values], Values]] | None:
    """The clauses, and what their values stand for; None if they would be too many."""
    if not model.ranges or not all(it.integer for it in model.ranges.values()):
        return None
    domains: dict[int, Sequence[int]] = {}
    for at, (low, high, _) in implied_ranges(model).items():
        if low is None or high is None or high - low >= _MOST_VALUES:
            return None
        domains[at] = range(ceil(low), floor(high) + 1)
    scopes = [sorted({at for it in row for at, _ in it.terms}) for row in model.rows]
    counts = [prod(len(domains.get(at, (0, 1))) for at in scope) for scope in scopes]
    if max(counts, default=0) > _MOST_COMBINATIONS:
        return None
    spend(2 * sum(counts))
    clauses = Model(model.maximise, model.count, clauses=list(model.clauses))
    clauses.objective = {at: it for at, it in model.objective.items() if at not in domains}
    bits = {(at, value): clauses.variable() for at, values in domains.items() for value in values}
    for at, values in domains.items():
        clauses.exactly_one(bits[at, value] for value in values)
        for value in values if at in model.objective else ():
            clauses.gain(bits[at, value], value * model.objective[at])
    for row, scope in zip(model.rows, scopes, strict=True):
        for chosen in product(*(domains.get(at, (0, 1)) for at in scope)):
            point = dict(zip(scope, chosen, strict=True))
            if not any(it.holds(point) for it in row):
                taken = (bits.get((at, it), at if it else -at) for at, it in point.items())
                clauses.clauses.append([-it for it in taken])

    def decoded(values: Values) -> Values:
        kept = {at: it for at, it in values.items() if at <= model.count and at not in domains}
        return kept | {at: value for (at, value), bit in bits.items() if bit in values}

    return clauses, decoded
