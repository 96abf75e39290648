"""The linear program that suggests β, by column generation on one warm HiGHS model.

A column is one way to sell a good: an option with payments. Each good takes a mix of its columns,
and what a buyer pays above its budget is refunded; the duals of the budgets are β. Everything here
is advice in floats: a poor β only makes the search longer.
"""

import highspy
import numpy as np
from numpy.typing import NDArray

from exact.highs import new_highs
from exact.rmfup.integer_market import IntegerMarket
from exact.rmfup.lagrangian import Bound, Indices, Integers, Menu, Options

Floats = NDArray[np.float64]


class Master:
    """Rows are the goods, then the buyers whose budgets can bind."""

    def __init__(self, problem: IntegerMarket, options: Options) -> None:
        self.options = options
        self.unit = int(options.level.max())
        self._goods = len(problem.bids)
        self._shared = np.flatnonzero(problem.shared)
        self._row = np.full(len(problem.budgets), -1)
        self._row[self._shared] = self._goods + np.arange(len(self._shared))
        self._option_of = np.empty(0, np.intp)
        self._open = np.empty(0, bool)
        self._known: set[tuple[int, tuple[tuple[int, int], ...]]] = set()
        self._highs = highs = new_highs()
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_scale_strategy", 0)
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        caps = np.concatenate([np.ones(self._goods), self.floats(options.budgets[self._shared])])
        none = np.empty(0, np.int32)
        highs.addRows(len(caps), np.full(len(caps), -np.inf), caps, 0, none, none, np.empty(0))
        refunds = np.full(len(self._shared), -1.0)
        self._add(refunds, np.arange(len(refunds)), self._row[self._shared], refunds)
        self._refunds = len(refunds)
        self.value = 0.0
        self._good_duals = np.zeros(self._goods)
        self._solution = highs.getSolution()

    def probe(self, allowed: Indices) -> float:
        """The program's value on these options, with the columns that it has."""
        self.restrict(allowed)
        self._highs.run()
        return self._highs.getObjectiveValue()

    def restrict(self, allowed: Indices) -> None:
        """Allow the columns of these options only."""
        mask = np.zeros(len(self.options.good), bool)
        mask[allowed] = True
        wanted = mask[self._option_of]
        changed = (wanted != self._open).nonzero()[0]
        self._open = wanted
        columns = (changed + self._refunds).astype(np.int32)
        self._highs.changeColsBounds(
            len(columns), columns, np.zeros(len(columns)), np.where(wanted[changed], np.inf, 0.0)
        )

    def solve(self) -> Integers:
        """Reoptimise, and return β times the scale."""
        self._highs.run()
        self._solution = self._highs.getSolution()
        self.value = self._highs.getObjectiveValue()
        duals = np.fmax(self._solution.row_dual, 0.0)  # and NaN becomes 0
        self._good_duals = duals[: self._goods]
        beta = np.zeros(len(self._row), np.int64)
        beta[self._shared] = np.rint(np.minimum(duals[self._goods :], 1) * self.options.scale)
        return beta.astype(self.options.dtype, copy=False)

    def extend(self, menu: Menu, bound: Bound) -> bool:
        """Add each good's best knapsack if it would improve the program; say whether any did."""
        gaining = self.floats(bound.best, self.options.scale) - self._good_duals > 1e-6
        if not gaining.any():
            return False
        places = menu.top(bound)[gaining]
        rows: list[int] = []
        costs, starts, entries, added = [], [], [], []
        for place in places.tolist():
            run = slice(menu.starts[place], menu.starts[place] + menu.counts[place])
            paying = bound.paid[run] > 0
            column = sorted(
                zip(
                    self._row[bound.payers[run][paying]].tolist(),
                    bound.paid[run][paying].tolist(),
                    strict=True,
                )
            )
            key = (int(menu.allowed[place]), tuple(column))
            if key in self._known:
                continue
            self._known.add(key)
            added.append(key[0])
            costs.append(sum(paid for _, paid in column) / self.unit)
            starts.append(len(rows))
            rows += [int(menu.good[place]), *(row for row, _ in column if row >= 0)]
            entries += [1.0, *(paid / self.unit for row, paid in column if row >= 0)]
        if added:
            self._add(np.array(costs), np.array(starts), np.array(rows), np.array(entries))
            self._option_of = np.concatenate([self._option_of, added])
            self._open = np.concatenate([self._open, np.ones(len(added), bool)])
        return bool(added)

    def weights(self, menu: Menu) -> Floats:
        """How much of its good each of the menu's options got in the last solution."""
        mix = np.array(self._solution.col_value)[self._refunds :]
        by_option = np.bincount(self._option_of[: len(mix)], mix, len(self.options.good))
        return by_option[menu.allowed].astype(np.float64)

    def floats(self, amounts: Integers, scale: int = 1) -> Floats:
        """Amounts of money in the program's unit."""
        return np.asarray(amounts / (self.unit * scale), dtype=np.float64)

    def _add(self, costs: Floats, starts: Indices, rows: Indices, entries: Floats) -> None:
        count = len(costs)
        self._highs.addCols(
            count,
            costs,
            np.zeros(count),
            np.full(count, np.inf),
            len(rows),
            starts.astype(np.int32),
            rows.astype(np.int32),
            entries,
        )
