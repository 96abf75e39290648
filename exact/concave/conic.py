"""The two convex programs, solved by Clarabel. Its answers are starting points only.

Clarabel minimises a linear cost over the points at which some affine rows lie in given cones. The
rows are written out here, since loading a modelling library takes longer than most solves.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import clarabel
import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array, eye_array, vstack

from exact.concave.pieces import Floats, Pieces, Point

_USABLE = ("Solved", "AlmostSolved", "MaxIterations")


class _Rows(NamedTuple):
    """`matrix` × the variables + `constant`."""

    matrix: Any
    constant: Floats | float = 0.0


def conic_point(pieces: Pieces, *, rmvup: bool) -> Point | None:
    """Clarabel's solution of RMVUP or of the Eisenberg–Gale program; None if it has none."""
    count, buyers = len(pieces.rate), len(pieces.budget)
    sizes = [count, count, buyers, *[0 if rmvup else buyers] * 2]
    every = eye_array(sum(sizes), format="csr")
    shares, heights, utility, unspent, logs = (
        every[end - size : end] for size, end in zip(sizes, np.cumsum(sizes), strict=True)
    )
    whole = pieces.values(np.minimum(pieces.cap, 1))
    budget = np.minimum(pieces.budget, 2 * whole)  # a budget above all values is idle
    # A piece is worth its height times this, and each buyer's value is in units of its budget.
    weights = pieces.rate / np.where(pieces.exponent > 0, pieces.exponent, 1) / budget[pieces.buyer]
    spare = csr_array((weights, (pieces.buyer, np.arange(count)))) @ heights - utility
    sold = csr_array((np.ones(count), (pieces.good, np.arange(count)))) @ shares
    capped = np.flatnonzero(np.isfinite(pieces.cap))
    positive = [
        _Rows(spare if rmvup else spare + unspent),
        _Rows(-sold, 1),
        _Rows(shares),
        _Rows(-shares[capped], pieces.cap[capped]),
        _Rows(-utility, 1) if rmvup else _Rows(unspent),
    ]
    blocks = [(it, [clarabel.NonnegativeConeT(it.matrix.shape[0])]) for it in positive]
    blocks += _shapes(pieces, shares, heights)
    blocks += [] if rmvup else [_below_log(logs, _Rows(utility))]
    found = _solved(-budget @ (utility if rmvup else logs - unspent), blocks)
    if str(found.status) not in _USABLE:
        return None
    earned, supply, _ = np.split(np.array(found.z), [buyers, buyers + sold.shape[0]])
    return Point(np.maximum(found.x[:count], 0), earned / budget, supply)


def _shapes(pieces: Pieces, shares: Any, heights: Any) -> Iterator[tuple[_Rows, list[Any]]]:
    """What each piece's share allows of its height."""
    a, shift = pieces.exponent, pieces.shift
    if (straight := np.flatnonzero(a == 1)).size:
        yield _Rows((shares - heights)[straight]), [clarabel.ZeroConeT(straight.size)]
    if (logs := np.flatnonzero(a == 0)).size:
        yield _below_log(heights[logs], _Rows(diags_array(1 / shift[logs]) @ shares[logs], 1))
    if (powers := np.flatnonzero((a > 0) & (a < 1))).size:
        base = _Rows(shares[powers], shift[powers])
        level = _Rows(heights[powers], (shift**a)[powers])
        yield _around_ones(base, level), [clarabel.PowerConeT(float(it)) for it in a[powers]]


def _below_log(low: Any, argument: _Rows) -> tuple[_Rows, list[Any]]:
    return _around_ones(_Rows(low), argument), [clarabel.ExponentialConeT()] * low.shape[0]


def _around_ones(first: _Rows, last: _Rows) -> _Rows:
    """The triples (first, 1, last), one after another."""
    stacked = _stacked([first, _Rows(0 * first.matrix, 1), last])
    order = np.arange(stacked.matrix.shape[0]).reshape(3, -1).T.ravel()
    return _Rows(stacked.matrix[order], np.asarray(stacked.constant)[order])


def _stacked(parts: list[_Rows]) -> _Rows:
    constants = [it.constant + np.zeros(it.matrix.shape[0]) for it in parts]
    return _Rows(vstack([it.matrix for it in parts], format="csr"), np.concatenate(constants))


def _solved(cost: Floats, blocks: list[tuple[_Rows, list[Any]]]) -> Any:
    matrix, constant = _stacked([rows for rows, _ in blocks])
    matrix.eliminate_zeros()
    cones = [cone for rows, cones in blocks if rows.matrix.shape[0] for cone in cones]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    flat = csc_array((len(cost), len(cost)))
    return clarabel.DefaultSolver(flat, cost, csc_array(-matrix), constant, cones, settings).solve()
