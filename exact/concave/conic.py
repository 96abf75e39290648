"""The two convex programs, in cvxpy, solved by Clarabel. Its answers are starting points only."""

import warnings
from typing import Any

import cvxpy
import numpy as np
from scipy.sparse import csr_array

from exact.concave.pieces import Pieces, Point

cp: Any = cvxpy  # its atoms have no types


def conic_point(pieces: Pieces, *, rmvup: bool) -> Point | None:
    """Clarabel's solution of RMVUP or of the Eisenberg–Gale program; None if it has none."""
    count = len(pieces.rate)
    columns, ones = np.arange(count), np.ones(count)
    shares, heights = cp.Variable(count, nonneg=True), cp.Variable(count)
    shapes, scale = _shapes(pieces, shares, heights)
    whole = pieces.values(np.minimum(pieces.cap, 1))
    budget = np.minimum(pieces.budget, 2 * whole)  # a budget above all values is idle
    # Each buyer's value is in units of its budget.
    weights = scale / budget[pieces.buyer]
    values = csr_array((weights, (pieces.buyer, columns))) @ heights
    supply = csr_array((ones, (pieces.good, columns))) @ shares <= 1
    utility = cp.Variable(len(budget))
    if rmvup:
        earned = utility <= values
        goal, rest = budget @ utility, [utility <= 1]
    else:
        unspent = cp.Variable(len(budget), nonneg=True)
        earned = utility <= values + unspent
        goal, rest = budget @ (cp.log(utility) - unspent), []
    problem = cp.Problem(cp.Maximize(goal), [earned, supply, *shapes, *rest])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the checker measures the inaccuracy that it warns of
        try:
            problem.solve(solver=cp.CLARABEL, canon_backend=cp.SCIPY_CANON_BACKEND)
        except (cp.SolverError, ValueError):
            return None
    if shares.value is None or supply.dual_value is None:
        return None
    return Point(shares.value, earned.dual_value / budget, supply.dual_value)


def _shapes(pieces: Pieces, shares: Any, heights: Any) -> tuple[list[Any], Any]:
    """Constraints under which a piece's value is at least `scale` × its height, and that scale."""
    a, shift = pieces.exponent, pieces.shift
    straight, capped = np.flatnonzero(a == 1), np.flatnonzero(np.isfinite(pieces.cap))
    logs, powers = np.flatnonzero(a == 0), np.flatnonzero((a > 0) & (a < 1))
    constraints = []
    if straight.size:
        constraints.append(heights[straight] == shares[straight])
    if capped.size:
        constraints.append(shares[capped] <= pieces.cap[capped])
    if logs.size:
        constraints.append(heights[logs] <= cp.log(1 + shares[logs] / shift[logs]))
    if powers.size:
        base, level = shares[powers] + shift[powers], heights[powers] + (shift**a)[powers]
        constraints.append(cp.PowCone3D(base, np.ones(powers.size), level, a[powers]))
    return constraints, pieces.rate / np.where(a > 0, a, 1)
