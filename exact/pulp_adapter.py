"""One way to solve a PuLP model on HiGHS, for PuLP 3 and PuLP 4.

The two report a status differently, and PuLP 3 says "Optimal" after a time limit. Both leave the
HiGHS object on the problem, so the status is read from there.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import highspy
import pulp

from exact.highs import reset_threads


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
) -> MipRun:
    """Solve to a gap of zero on one thread, and give the values of the `watched` variables.

    `on_solution` gets their values at each improvement. The problem must be a maximisation with an
    integer variable and no constant in its objective.
    """

    def pick(columns: Sequence[float]) -> list[float]:
        return [float(columns[_column(variable)]) for variable in watched]

    options: dict[str, Any] = {}
    if on_solution is not None:
        options["callbackTuple"] = (lambda *event: on_solution(pick(event[2].mip_solution)), None)
        improving = highspy.cb.HighsCallbackType.kCallbackMipImprovingSolution
        options["callbacksToActivate"] = [improving]
    reset_threads()
    problem.solve(
        pulp.HiGHS(msg=False, threads=1, gapRel=0, gapAbs=0, timeLimit=time_limit, **options)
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
