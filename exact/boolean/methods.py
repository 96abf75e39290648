"""Ways to maximise a sum of small integer tables over Boolean variables."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any, NamedTuple

from exact.errors import SolverError
from exact.scheduler import Incumbent, Plan, Proof, Tracker
from instances import limits
from instances.rng import Rng

NAMES = ("auto", "enumeration", "maxsat")

MAX_ENUMERATED = 32
_AT_ONCE, _INSTANT = 20, 14
"""Variables in one array of sums, and in a part that is settled in a millisecond or two."""

Values = tuple[int, ...]


class Table(NamedTuple):
    """Entries by row, the first variable being the high bit. An `exclusive` last row is no use."""

    scope: tuple[int, ...]
    entries: tuple[int, ...]
    exclusive: bool

    def at(self, values: Sequence[int]) -> int:
        """The entry that these values of all the variables select."""
        row = 0
        for position in self.scope:
            row = 2 * row + values[position]
        return self.entries[row]


@dataclass(frozen=True)
class Part:
    """Connected tables over the variables 0 to `count` − 1."""

    count: int
    tables: tuple[Table, ...]

    def value(self, values: Sequence[int]) -> int:
        """The sum of the tables."""
        return sum(table.at(values) for table in self.tables)


def plan(method: str, parts: Sequence[Part]) -> Plan[Part, Values]:
    """The stages of one of `NAMES`."""
    if method == "enumeration":
        most = max((it.count for it in parts), default=0)
        limits.enforce(most, MAX_ENUMERATED, "variables in an enumeration")
    stages = {"auto": [_auto], "enumeration": [_enumerate], "maxsat": [_maxsat]}[method]
    return Plan(_start, stages, lambda part: method != "maxsat" and part.count <= _INSTANT)


def _start(part: Part) -> Incumbent[Values]:
    """One sweep of flips. If that gives every table its largest entry, nothing can do better."""
    values = _climb(part, [0] * part.count, sweeps=1)
    value, bound = part.value(values), sum(max(table.entries) for table in part.tables)
    return Incumbent(values, value, bound, Proof.ENUMERATION if value == bound else None)


def _auto(part: Part, tracker: Tracker[Values]) -> None:
    """MaxSAT is quick where few tables fall short of their best, and hopeless on dense cuts."""
    dense = len(part.tables) > 2 * part.count and not any(it.exclusive for it in part.tables)
    if part.count <= (MAX_ENUMERATED if dense else _AT_ONCE):
        _enumerate(part, tracker)
        return
    rng = Rng("restarts")
    for _ in range(1 + 20_000 // len(part.tables)):  # what a time limit will leave us with
        values = _climb(part, [rng.below(2) for _ in range(part.count)], sweeps=20)
        tracker.improve(values, part.value(values))
    _maxsat(part, tracker)


def _climb(part: Part, values: list[int], sweeps: int) -> Values:
    around: list[list[Table]] = [[] for _ in values]
    for table in part.tables:
        for position in table.scope:
            around[position].append(table)
    for _ in range(sweeps):
        start = values.copy()
        for position, near in enumerate(around):
            before = sum(table.at(values) for table in near)
            values[position] ^= 1
            values[position] ^= sum(table.at(values) for table in near) <= before
        if values == start:
            break
    return tuple(values)


def _enumerate(part: Part, tracker: Tracker[Values]) -> None:
    """All sums over the last variables at once, for each setting of the first ones."""
    import numpy as np

    fixed = max(0, part.count - _AT_ONCE)
    kind = np.min_scalar_type(-sum(max(map(abs, it.entries)) for it in part.tables) - 1)
    layers: list[list[tuple[list[int], Any]]] = [[] for _ in range(part.count)]
    for scope, entries, _ in part.tables:
        array = np.array(entries, kind).reshape([2] * len(scope)).transpose(np.argsort(scope))
        layers[max(scope)].append((sorted(scope), array))
    for first in product((0, 1), repeat=fixed):
        sums = np.zeros(1, kind)
        for last, layer in enumerate(layers):
            free = max(0, last - fixed)  # the gain widens as it meets later variables
            gain = np.zeros([1] * free + [1 if last < fixed else 2], kind)
            for order, table in sorted(layer, key=lambda it: it[0][::-1]):
                piece = table[tuple(first[it] for it in order if it < fixed)]
                shape = [2 if it in order else 1 for it in range(fixed, last + 1)]
                gain = gain + np.reshape(piece, shape or [1])
            sums = (sums.reshape([2] * free + [1]) + gain).reshape(-1)
        best = int(sums.argmax())
        rest = tuple(best >> shift & 1 for shift in reversed(range(part.count - fixed)))
        tracker.improve(first + rest, int(sums[best]))
    tracker.prove("enumeration", Proof.ENUMERATION)


def _maxsat(part: Part, tracker: Tracker[Values]) -> None:
    """A soft clause for each step by which a table can fall short; RC2's word is taken."""
    from pysat.formula import WCNF

    from exact.maxsat import minimise_cost

    formula, top, most = WCNF(), part.count, 0
    for scope, entries, exclusive in part.tables:
        rows = product(*((it + 1, -it - 1) for it in scope))  # the clause that rules each row out
        clauses = dict(zip(rows, entries, strict=True))
        if exclusive:
            formula.append(list(clauses.popitem()[0]))
        levels = sorted(set(clauses.values()))
        most += levels[-1]
        for low, high in pairwise(levels):
            short = [list(clause) for clause, entry in clauses.items() if entry <= low]
            if len(short) > 1:
                top += 1
                formula.extend([*clause, -top] for clause in short)
                short = [[top]]
            formula.append(short[0], weight=high - low)
    true, cost = minimise_cost(formula, lambda cost: tracker.limit(most - cost))
    values = tuple(int(position + 1 in true) for position in range(part.count))
    if part.value(values) != most - cost:
        raise SolverError("RC2's assignment does not have the value that it counted")
    tracker.improve(values, most - cost)
    tracker.prove("maxsat", Proof.SOLVER)
