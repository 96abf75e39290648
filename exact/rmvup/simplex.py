"""The simplex method in rationals, for: maximise Σ v_ij·x_ij within budgets and supplies.

A row is a buyer or a good, and a column meets at most two rows. So a basis is a graph, and each of
its components is a tree with one slack or one extra pair. A component is solved by peeling leaves,
and a pivot touches only the components that the entering column meets.

A starting basis may be infeasible: the sum of the negative variables is then raised to zero first.
After a run of pivots that gain nothing, Bland's rule takes over until one does, so the method ends.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from checkers.fppe import highest_bids
from exact.deadlines import seconds_left
from instances.components import components
from instances.market import Market
from instances.numbers import ONE, ZERO

Row = int
"""Buyers in order, then goods in order."""
Column = tuple[Row, ...]
"""A buyer and a good, for a share; a row alone, for its slack."""

_PATIENCE = 30


class _Component(NamedTuple):
    """Each of `steps` fixes a column from a row. A cycle is cut at a column, and leaves a row."""

    steps: list[tuple[Row, Column]]
    cut: tuple[Row, Column] | None


class Simplex:
    """A basis with its `amount`s and `dual`s, for a market in which every row has a pair."""

    def __init__(self, market: Market, deadline: float | None) -> None:
        self.market, self.deadline = market, deadline
        self.row_of = {good: row for row, good in enumerate(market.goods, len(market.buyers))}
        self.limit = [buyer.budget for buyer in market.buyers] + [ONE] * len(market.goods)
        self.bids: dict[Row, dict[Row, Fraction]] = {row: {} for row in self.row_of.values()}
        for row, buyer in enumerate(market.buyers):
            for good, value in buyer.values.items():
                self.bids[self.row_of[good]][row] = value
        self.basic: list[dict[Column, None]]
        self.amount: dict[Column, Fraction]
        self.negative: set[Column]
        self._start_from_slacks()

    def restart(self, basis: Iterable[Column]) -> None:
        """Start from these columns, if they are a basis."""
        self.basic = [{} for _ in self.limit]
        self.amount = {}
        for column in basis:
            for row in column:
                self.basic[row][column] = None
        try:
            parts = self._components(range(len(self.limit)))
            for part in parts:
                self._set_amounts(part)
        except ZeroDivisionError:
            self._start_from_slacks()
            return
        self.repairing = bool(self.negative)
        for part in parts:
            self._set_duals(part)

    def optimise(self) -> None:
        """Pivot until no column improves."""
        while True:
            self._check_time()
            rows = self._suspects()
            if not rows:
                return
            for row in rows:
                if column := self._best_column(row):
                    self._pivot(column)
                while self.stalled > _PATIENCE and (column := self._first_column()):
                    self._pivot(column)

    def allocation(self) -> dict[str, dict[str, Fraction]]:
        """Each buyer's shares."""
        goods, first = self.market.goods, len(self.market.buyers)
        return {
            buyer.name: {goods[c[1] - first]: self.amount[c] for c in sorted(columns) if c[1:]}
            for buyer, columns in zip(self.market.buyers, self.basic, strict=False)
        }

    def weights(self) -> dict[str, Fraction]:
        """The duals of the budgets, capped at 1: a bid cannot usefully be negative."""
        return {b.name: min(ONE, self.dual[row]) for row, b in enumerate(self.market.buyers)}

    def _start_from_slacks(self) -> None:
        self.basic = [{(row,): None} for row in range(len(self.limit))]
        self.amount = {(row,): it for row, it in enumerate(self.limit)}
        self.dual = [ZERO] * len(self.limit)
        self.negative = set()
        self.repairing = False
        self.stalled = 0

    def _check_time(self) -> None:
        seconds_left(self.deadline, "the RMVUP optimum")

    def _entry(self, row: Row, column: Column) -> Fraction:
        return self.bids[column[1]][row] if column[1:] and row == column[0] else ONE

    def _profit(self, column: Column) -> Fraction:
        if self.repairing:
            return ONE if column in self.negative else ZERO
        return self.bids[column[1]][column[0]] if column[1:] else ZERO

    def _multiplier(self, buyer: Row) -> Fraction:
        """A share improves if this × its value is above its good's dual."""
        return (0 if self.repairing else 1) - self.dual[buyer]

    def _suspects(self) -> list[Row]:
        """The rows whose slack improves, and the goods of which a share does."""
        multipliers = {b.name: self._multiplier(row) for row, b in enumerate(self.market.buyers)}
        highest = zip(self.bids, highest_bids(self.market, multipliers).values(), strict=True)
        outbid = (row for row, bid in highest if bid != self.dual[row] and bid > self.dual[row])
        return sorted({*outbid, *(row for row, dual in enumerate(self.dual) if dual < 0)})

    def _best_column(self, row: Row) -> Column | None:
        if self.dual[row] < 0:
            return (row,)
        bids = ((self._multiplier(b) * value, b) for b, value in self.bids.get(row, {}).items())
        bid, buyer = max(bids, default=(ZERO, 0))
        return (buyer, row) if bid > self.dual[row] else None

    def _first_column(self) -> Column | None:
        slacks = ((row,) for row, dual in enumerate(self.dual) if dual < 0)
        shares = (
            (buyer, good)
            for good in self._suspects()
            for buyer, value in self.bids.get(good, {}).items()
            if self._multiplier(buyer) * value > self.dual[good]
        )
        return min(chain(slacks, shares), default=None)

    def _pivot(self, entering: Column) -> None:
        self._check_time()
        target = {row: self._entry(row, entering) for row in entering}
        step, leaving = min(
            (self.amount[column] / rate, column)
            for component in self._components(entering)
            for column, rate in self._solve(component, target).items()
            if rate and (rate < 0) == (column in self.negative)
        )
        self.stalled = 0 if step else self.stalled + 1
        for row in leaving:
            del self.basic[row][leaving]
        for row in entering:
            self.basic[row][entering] = None
        del self.amount[leaving]
        self.negative.discard(leaving)
        changed = self._components([*entering, *leaving])
        for component in changed:
            self._set_amounts(component)
        if self.repairing and not self.negative:
            self.repairing = False
            changed = self._components(range(len(self.limit)))
        for component in changed:
            self._set_duals(component)

    def _components(self, starts: Iterable[Row]) -> list[_Component]:
        return [self._peel(rows) for rows in components(starts, self.basic.__getitem__, tuple)]

    def _peel(self, rows: list[Row]) -> _Component:
        left = {row: dict(self.basic[row]) for row in rows}
        if len(set(chain.from_iterable(left.values()))) != len(rows):
            raise ZeroDivisionError("the basis is singular")
        leaves = [row for row in rows if len(left[row]) == 1]
        steps: list[tuple[Row, Column]] = []
        cut = None
        while left:
            if leaves:
                row = leaves.pop()
                if not (columns := left.pop(row)):
                    return _Component(steps, None if cut is None else (row, cut))
                (column,) = columns
                steps.append((row, column))
            else:
                column = cut = next(iter(next(iter(left.values()))))
            for row in column:
                if row in left:
                    del left[row][column]
                    if len(left[row]) == 1:
                        leaves.append(row)
        return _Component(steps, None)

    def _solve(self, part: _Component, target: Mapping[Row, Fraction]) -> dict[Column, Fraction]:
        """The amounts of the component's columns that add up to `target` on its rows."""
        amounts, rest = self._substitute(part, target)
        if part.cut is None:
            return amounts
        last, cut = part.cut
        per_unit, gain = self._substitute(part, {row: self._entry(row, cut) for row in cut})
        amounts[cut] = units = rest.get(last, ZERO) / gain[last]
        for column, rate in per_unit.items():
            amounts[column] = amounts.get(column, ZERO) - units * rate
        return amounts

    def _substitute(
        self, part: _Component, target: Mapping[Row, Fraction]
    ) -> tuple[dict[Column, Fraction], dict[Row, Fraction]]:
        amounts, rest = {}, dict(target)
        for row, column in part.steps:
            if row in rest:
                amounts[column] = amount = rest[row] / self._entry(row, column)
                for other in column:
                    if other != row:
                        rest[other] = rest.get(other, ZERO) - amount * self._entry(other, column)
        return amounts, rest

    def _set_amounts(self, part: _Component) -> None:
        rows = (row for row, _ in (part.steps if part.cut is None else [*part.steps, part.cut]))
        amounts = self._solve(part, {row: self.limit[row] for row in rows})
        self.amount.update(amounts)
        self.negative.difference_update(amounts)
        self.negative.update(column for column, it in amounts.items() if it.numerator < 0)

    def _set_duals(self, part: _Component) -> None:
        """Every basic column breaks even. Round a cycle, that is affine in the last row's dual."""

        def propagate() -> None:
            for row, column in reversed(part.steps):
                self.dual[row] = self._surplus(column, row) / self._entry(row, column)

        if part.cut is not None:
            (last, cut), surplus = part.cut, []
            for trial in (ZERO, ONE):
                self.dual[last] = trial
                propagate()
                surplus.append(self._surplus(cut, None))
            self.dual[last] = surplus[0] / (surplus[0] - surplus[1])
        propagate()

    def _surplus(self, column: Column, without: Row | None) -> Fraction:
        surplus = self._profit(column)
        for row in column:
            if row != without:
                surplus -= self.dual[row] * self._entry(row, column)
        return surplus
