"""A starting basis from HiGHS, in floats. It need be neither optimal nor feasible.

A variable is a payment over the most that its pair could pay, and each row's limit is 1. So no
coefficient is above 1, however many orders of magnitude the market spans. A basis has one column
for each row, so a large market's pairs are handed over only as they become worth entering.
"""

import highspy
import numpy as np

from exact.deadlines import seconds_left
from exact.fppe.floats import Floats, Indices, logarithms
from exact.highs import new_highs
from exact.rmvup.simplex import Column
from instances.market import Market

_TOLERANCE = 1e-9
_PAIRS_AT_ONCE = 2_000
_BEST_FOR_EACH_ROW = 3
_PRIMAL_SIMPLEX = 4


def highs_basis(market: Market, deadline: float | None) -> list[Column]:
    """The columns of HiGHS's last basis; none if it has none."""
    row_of = {good: row for row, good in enumerate(market.goods, len(market.buyers))}
    pairs = [(row, row_of[good]) for row, b in enumerate(market.buyers) for good in b.values]
    rows, ends = len(market.buyers) + len(market.goods), np.array(pairs, np.intp)
    value = logarithms(it for buyer in market.buyers for it in buyer.values.values())
    budget = logarithms(buyer.budget for buyer in market.buyers)[ends[:, 0]]
    most = np.minimum(value, budget)
    profit = np.exp(most - most.max())
    entries = np.exp(np.column_stack([most - budget, most - value]))

    highs = _highs_with_rows(rows)
    given: list[int] = []
    new = np.arange(len(pairs)) if len(pairs) <= _PAIRS_AT_ONCE else _best(ends, value)
    while count := len(new):
        columns = (-profit[new], np.zeros(count), np.full(count, np.inf))
        matrix = (np.arange(0, 2 * count, 2), ends[new].ravel(), entries[new].ravel())
        highs.addCols(count, *columns, 2 * count, *matrix)
        given += new.tolist()
        # HiGHS's limit counts the time of earlier runs too.
        seconds = highs.getRunTime() + seconds_left(deadline, "the RMVUP optimum")
        highs.setOptionValue("time_limit", seconds)
        highs.setOptionValue("solver", "ipm" if count > _PAIRS_AT_ONCE else "simplex")
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        gain = profit + (entries * np.array(highs.getSolution().row_dual)[ends]).sum(axis=1)
        gain[given] = 0
        useful = np.flatnonzero(gain > _TOLERANCE)
        new = useful[_best(ends[useful], gain[useful])]

    basis, basic = highs.getBasis(), highspy.HighsBasisStatus.kBasic
    if not basis.valid:
        return []
    known: list[Column] = [*(pairs[place] for place in given), *((row,) for row in range(rows))]
    statuses = [*basis.col_status, *basis.row_status]
    return [column for column, status in zip(known, statuses, strict=True) if status == basic]


def _highs_with_rows(rows: int) -> highspy.Highs:
    highs = new_highs()
    highs.setOptionValue("primal_feasibility_tolerance", _TOLERANCE)
    highs.setOptionValue("dual_feasibility_tolerance", _TOLERANCE)
    highs.setOptionValue("small_matrix_value", 1e-12)
    highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)  # new columns keep it feasible
    highs.setOptionValue("ipm_iteration_limit", 300)
    program = highspy.HighsLp()
    program.num_row_ = rows
    program.row_lower_, program.row_upper_ = np.full(rows, -np.inf), np.ones(rows)
    highs.passModel(program)
    return highs


def _best(ends: Indices, score: Floats) -> Indices:
    """The pairs that are among the best few of their buyer or of their good.

    Ties fall in a fixed scrambled order, or every row would choose the same few partners.
    """
    scrambled = np.random.default_rng(0).permutation(len(score))
    ranked = scrambled[np.argsort(-score[scrambled], kind="stable")]
    chosen = []
    for side in ends.T:
        order = ranked[np.argsort(side[ranked], kind="stable")]
        place = np.arange(len(order)) - np.searchsorted(side[order], side[order])
        chosen.append(order[place < _BEST_FOR_EACH_ROW])
    return np.union1d(*chosen)
