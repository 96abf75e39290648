"""The linear systems of the interior-point method."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from exact.fppe.floats import Floats, Indices

Solver = Callable[[Floats, Floats], tuple[Floats, Floats]]

_CHEAP_PRODUCT = 200_000_000
_DIAGONAL = 1 + 1e-15  # keeps a system that rounding has made singular solvable


def bipartite_solver(
    left: Indices, right: Indices, weight: Floats, left_extra: Floats, right_extra: Floats
) -> Solver:
    """A solver for (Laplacian + diag(extras))·x = b on a weighted bipartite graph.

    The longer side is eliminated. What remains is again a Laplacian plus a positive diagonal, and
    is built as one: its diagonal as a difference would cancel when weights are huge.
    """
    rows, columns = len(left_extra), len(right_extra)
    if rows > columns:
        mirrored = bipartite_solver(right, left, weight, right_extra, left_extra)
        return lambda on_left, on_right: mirrored(on_right, on_left)[::-1]
    pivot = np.bincount(right, weight, columns) + right_extra
    part = weight / pivot[right]
    extra = left_extra + np.bincount(left, part * right_extra[right], rows)
    reduced = _reduced_solver(left, right, weight / np.sqrt(pivot)[right], extra, columns)

    def solve(on_left: Floats, on_right: Floats) -> tuple[Floats, Floats]:
        near = reduced(on_left + np.bincount(left, part * on_right[right], rows))
        return near, on_right / pivot + np.bincount(right, part * near[left], columns)

    return solve


def _reduced_solver(
    left: Indices, right: Indices, entries: Floats, extra: Floats, columns: int
) -> Callable[[Floats], Floats]:
    """Solves with diag(extra) + the Laplacian of the weights M·Mᵀ, where M holds the entries."""
    rows = len(extra)
    if rows * rows * columns <= _CHEAP_PRODUCT or rows * columns <= 8 * len(entries):
        matrix = np.zeros((rows, columns))
        matrix[left, right] = entries
        return _dense_solver(matrix @ matrix.T, extra)
    from scipy import sparse

    factor = sparse.csr_array((entries, (left, right)), shape=(rows, columns))
    coupling = factor @ factor.T
    if rows * rows <= 8 * coupling.nnz:
        return _dense_solver(coupling.toarray(), extra)
    return _sparse_solver(coupling, extra)


def _dense_solver(coupling: Floats, extra: Floats) -> Callable[[Floats], Floats]:
    np.fill_diagonal(coupling, 0)
    scale = 1 / np.sqrt(coupling.sum(axis=1) + extra)
    system = coupling * scale * -scale[:, None]
    np.fill_diagonal(system, _DIAGONAL)
    return lambda target: scale * np.linalg.solve(system, scale * target)


def _sparse_solver(coupling: Any, extra: Floats) -> Callable[[Floats], Floats]:
    """Early systems fill in when factored, and suit conjugate gradients. Late ones are forests."""
    from scipy import sparse
    from scipy.sparse.linalg import cg, splu

    rows = len(extra)
    coupling = coupling - sparse.diags_array(coupling.diagonal())
    scale = 1 / np.sqrt(coupling.sum(axis=1) + extra)
    scaling = sparse.diags_array(scale)
    system = sparse.diags_array(np.full(rows, _DIAGONAL)) - scaling @ coupling @ scaling

    @cache
    def factors() -> Any:
        try:
            return splu(system.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
        except RuntimeError as error:
            raise np.linalg.LinAlgError(str(error)) from None

    def solve(target: Floats) -> Floats:
        failed = 1
        if system.nnz > 5 * rows:
            solution, failed = cg(system, scale * target, rtol=1e-10, maxiter=500)
        if failed:
            solution = factors().solve(scale * target)
        return np.asarray(scale * solution, np.float64)

    return solve
