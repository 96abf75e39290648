"""QUBOs and weighted formulas as sums of tables, for the annealer. Its searches never end."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, count

from exact.boolean.part import Part, Table, Values
from exact.scheduler import Incumbent, Tracker
from instances.formula import Formula
from instances.numbers import common_denominator, rational
from instances.qubo import Qubo

WIDEST = 3
"""A table has 2ᵏ entries for k variables, so longer clauses than this are split."""


def low_states(qubo: Qubo) -> Iterator[dict[str, int]]:
    """Three sweeps of descent, which need no library to be loaded, and then annealing's states."""
    scale = common_denominator(map(rational, qubo.values()))
    place = {name: at for at, name in enumerate(qubo.variables)}
    levels = (-1, 1) if qubo.spin else (0, 1)
    products = [one * other for one in levels for other in levels]
    tables = []
    for (one, other), coefficient in qubo.items():
        gain = -int(coefficient * scale)
        scope, entries = ((one,), levels) if one == other else ((one, other), products)
        table = tuple(place[it] for it in scope), tuple(gain * it for it in entries)
        tables.append(Table(*table, exclusive=False))
    part = Part(len(place), tuple(tables))
    for values in chain(_descent(part, 3), _improvements(part)):
        yield {name: levels[values[at]] for name, at in place.items()}


def heavy_assignments(formula: Formula) -> Iterator[dict[int, int]]:
    """Assignments that meet the hard clauses, and ever more weight of the others.

    A hard clause weighs a little more than the soft ones of its lightest variable. A weight that is
    sure to be enough would freeze the search, so it is doubled only when an answer breaks one.
    """
    scale = common_denominator(rational(it) for it in formula.weights if it)
    rows = list(zip(formula.clauses, formula.weights, strict=True))
    soft = [(clause, int(weight * scale)) for clause, weight in rows if weight]
    hard = [clause for clause, weight in rows if weight is None]
    at_stake = Counter[int]()
    for clause, weight in soft:
        at_stake.update(dict.fromkeys(map(abs, clause), weight))
    usual = sum(weight for _, weight in soft) // max(1, len(soft))
    stakes = [min((at_stake[abs(it)] for it in clause), default=0) for clause in hard]
    for attempt in count() if all(hard) else ():
        penalties = ((max(it, usual, 1) * 5 << attempt) // 4 + 1 for it in stakes)
        part = _clause_tables(len(formula.variables), [*soft, *zip(hard, penalties, strict=True)])
        for values in _improvements(part, first=attempt):
            if not all(any(values[abs(it) - 1] == (it > 0) for it in row) for row in hard):
                break
            yield dict(zip(formula.variables, values, strict=False))
        else:
            return


def _clause_tables(variables: int, rows: Sequence[tuple[Sequence[int], int]]) -> Part:
    """A false clause loses its weight. A long one becomes a chain, linked by new variables."""
    tables = []
    for clause, weight in rows:
        literals = set(clause)
        if not literals or any(-it in literals for it in literals):
            continue
        rest, pieces = sorted(literals), []
        while len(rest) > WIDEST:
            variables += 1
            pieces.append([*(rest.pop() for _ in range(WIDEST - 1)), variables])
            rest.append(-variables)
        for piece in (*pieces, rest):
            false_row = int("".join("1" if it < 0 else "0" for it in piece), 2)
            entries = tuple(-weight if row == false_row else 0 for row in range(1 << len(piece)))
            tables.append(Table(tuple(abs(it) - 1 for it in piece), entries, exclusive=False))
    return Part(variables, tuple(tables))


def _descent(part: Part, sweeps: int) -> Iterator[Values]:
    values = (0,) * part.count
    for _ in range(sweeps):
        yield (values := part.climbed(values))


def _improvements(part: Part, first: int = 0) -> Iterator[Values]:
    """The answer of each cooling that beats those before it, from the `first` cooling on."""
    from exact.boolean.annealing import anneal

    if not part.tables:
        return
    below_all = sum(min(it.entries) for it in part.tables) - 1
    tracker = Tracker[Values](Incumbent((), below_all, part.ceiling))
    told = tracker.incumbent
    for _ in anneal(part, tracker, first=first):
        if tracker.incumbent is not told:
            told = tracker.incumbent
            yield told.answer
