"""A starting basis from HiGHS, in floats. It need be neither optimal nor feasible."""

import highspy
import numpy as np

from exact.clock import seconds_left
from exact.fppe.floats import logarithms
from exact.highs import new_highs
from exact.rmvup.simplex import Column
from instances.market import Market

_PAIRS_FOR_INTERIOR = 5_000


def highs_basis(market: Market, deadline: float | None) -> list[Column]:
    """The columns of HiGHS's last basis; none if it has none.

    A variable is a payment over the most that its pair could pay, and each row's limit is 1. So
    no coefficient is above 1, however many orders of magnitude the market spans.
    """
    row_of = {good: row for row, good in enumerate(market.goods, len(market.buyers))}
    pairs = [(row, row_of[good]) for row, b in enumerate(market.buyers) for good in b.values]
    rows, ends = len(market.buyers) + len(market.goods), np.array(pairs, np.int32)
    value = logarithms(it for buyer in market.buyers for it in buyer.values.values())
    budget = logarithms(buyer.budget for buyer in market.buyers)[ends[:, 0]]
    most = np.minimum(value, budget)

    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = len(pairs), rows
    program.col_cost_ = -np.exp(most - most.max())
    program.col_lower_, program.col_upper_ = np.zeros(len(pairs)), np.full(len(pairs), np.inf)
    program.row_lower_, program.row_upper_ = np.full(rows, -np.inf), np.ones(rows)
    program.a_matrix_.start_ = np.arange(0, 2 * len(pairs) + 1, 2)
    program.a_matrix_.index_ = ends.ravel()
    program.a_matrix_.value_ = np.exp(np.column_stack([most - budget, most - value])).ravel()

    highs = new_highs()
    highs.setOptionValue("time_limit", seconds_left(deadline, "the RMVUP optimum"))
    highs.setOptionValue("primal_feasibility_tolerance", 1e-9)
    highs.setOptionValue("dual_feasibility_tolerance", 1e-9)
    highs.setOptionValue("small_matrix_value", 1e-12)
    if len(pairs) >= _PAIRS_FOR_INTERIOR:  # the simplex method stalls on large tied markets
        highs.setOptionValue("solver", "ipm")
        highs.setOptionValue("ipm_iteration_limit", 300)
    highs.passModel(program)
    highs.run()
    basis, basic = highs.getBasis(), highspy.HighsBasisStatus.kBasic
    if not basis.valid:
        return []
    columns: list[Column] = [*pairs, *((row,) for row in range(rows))]
    statuses = [*basis.col_status, *basis.row_status]
    return [column for column, status in zip(columns, statuses, strict=True) if status == basic]
