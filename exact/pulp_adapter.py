"""One way to solve a PuLP model on HiGHS, for PuLP 3 and PuLP 4.

The two report a status differently, and PuLP 3 says "Optimal" after a time limit. Both leave the
HiGHS object on the problem, so the status is read from there.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pulp

from exact.highs import reset_threads

_IMPROVED = highspy.cb.HighsCallbackType.kCallbackMipImprovingSolution
_ASKING = highspy.cb.HighsCallbackType.kCallbackMipUserSolution
_FEWER_HEURISTICS = {
    f"mip_heuristic_run_{name}": False for name in ("rens", "root_reduced_cost", "feasibility_jump")
}
_LIGHT_NODES = {"mip_allow_restart": False, "mip_pscost_minreliable": 2, "mip_pool_soft_limit": 30}
"""From a good start the work is the proof. These halve its time on balanced markets."""


@dataclass(frozen=True)
class MipRun:
    """HiGHS's account of a maximisation, in floats. `values` is None if it found no solution."""

    finished: bool
    bound: float
    values: list[float] | None


def maximise(
    problem: Any,
    watched: Sequence[Any],
    *,
    time_limit: float | None = None,
    on_solution: Callable[[list[float]], None] | None = None,
    gap: float = 0,
    start: Sequence[tuple[Any, float]] = (),
) -> MipRun:
    """Solve to an absolute `gap` on one thread, and give the values of the `watched` variables.

    `on_solution` gets their values at each improvement. The problem must be a maximisation with an
    integer variable and no constant in its objective. `start` is a solution, as a value for every
    variable; it should be a good one, since HiGHS then looks only near its best solution.
    """

    def pick(columns: Sequence[float]) -> list[float]:
        return [float(columns[_column(variable)]) for variable in watched]

    def call_back(kind: int, _: str, news: Any, reply: Any, __: None) -> None:
        if kind == _IMPROVED and on_solution is not None:
            on_solution(pick(news.mip_solution))
        elif kind == _ASKING and offers:
            by_column = sorted((_column(variable), value) for variable, value in offers.pop())
            reply.setSolution(np.array([value for _, value in by_column], float))

    offers = [start] if start else []
    options: dict[str, Any] = dict(_FEWER_HEURISTICS | _LIGHT_NODES if start else {})
    options |= {"callbackTuple": (call_back, None), "callbacksToActivate": [_IMPROVED, _ASKING]}
    reset_threads()
    problem.solve(
        pulp.HiGHS(msg=False, threads=1, gapRel=0, gapAbs=gap, timeLimit=time_limit, **options)
    )
    highs = problem.solverModel
    solution = highs.getSolution()
    negated = highs.getObjectiveSense()[1] == highspy.ObjSense.kMinimize  # PuLP 3 minimises −f
    return MipRun(
        finished=highs.getModelStatus() == highspy.HighsModelStatus.kOptimal,
        bound=highs.getInfo().mip_dual_bound * (-1 if negated else 1),
        values=pick(solution.col_value) if solution.value_valid else None,
    )


def _column(variable: Any) -> int:
    return int(variable.index if pulp.__version__.startswith("3.") else variable.id)
