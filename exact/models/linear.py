"""A model of clauses as an integer program, by HiGHS: for problems whose LP bound is close."""

from collections.abc import Callable

from exact.deadlines import seconds_left
from exact.errors import Undecided
from exact.models.model import Model, Values
from instances.numbers import common_denominator, magnitude, rational

_MOST = 10**7
"""Whole values up to this total are told apart, within HiGHS's tolerances."""


def fits(model: Model) -> bool:
    """Whether floats can tell the model's values apart."""
    return model.is_clausal and 0 < sum(map(magnitude, _gains(model).values())) <= _MOST


def best(
    model: Model, deadline: float | None, on_values: Callable[[Values], object] = lambda _: None
) -> tuple[Values, bool]:
    """The best solution found, and whether HiGHS calls it optimal. With none, it is Undecided.

    So that there is no solution is never said on the word of floats. `on_values` gets each
    improvement on the way, unchecked.
    """
    import pulp

    from exact.pulp_adapter import maximise

    program, gains = pulp.LpProblem("model", pulp.LpMaximize), _gains(model)
    used = sorted({abs(it) for clause in model.clauses for it in clause} | gains.keys())
    bit = {at: program.add_variable(f"v{at}", cat="Binary") for at in used}
    program += pulp.lpSum(it * bit[at] for at, it in gains.items())
    for group in model.groups:
        program += pulp.lpSum(bit[it] for it in group) == 1

    def rounded(floats: list[float]) -> Values:
        return {at: 1 for at, it in zip(bit, floats, strict=True) if it > 0.5}

    def improved(floats: list[float]) -> None:
        on_values(rounded(floats))

    clauses = model.clauses
    while True:
        for clause in clauses:
            program += pulp.lpSum(bit[it] if it > 0 else 1 - bit[-it] for it in clause) >= 1
        limit = None if deadline is None else seconds_left(deadline, "an optimum")
        run = maximise(program, list(bit.values()), time_limit=limit, on_solution=improved, gap=0.5)
        if run.values is None:
            raise Undecided("time limit: HiGHS found no solution")
        values = rounded(run.values)
        if not (clauses := [*model.cuts(values)] if model.cuts else []):
            return values, run.finished and run.bound < sum(gains.get(at, 0) for at in values) + 0.9


def _gains(model: Model) -> dict[int, int]:
    scale = common_denominator(map(rational, model.objective.values())) * (2 * model.maximise - 1)
    return {at: int(it * scale) for at, it in model.objective.items() if it}
