"""HiGHS proposes a solution of any linear model. It is made exact and checked here.

An either-or row becomes rows with a "big M", which is worked out from the variables' ranges.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple

from exact.deadlines import seconds_left
from exact.errors import NoOptimum
from exact.models import regions
from exact.models.model import BIT, Condition, Model, Range, Values
from exact.models.ranges import ends_of, implied_ranges
from exact.work import afford, spend, steps_left
from instances.numbers import magnitude, plain

_MOST = 10**5
"""With larger numbers, HiGHS's tolerances no longer tell whole units apart."""
_DENOMINATOR = 10**4
_START_STEPS, _ENTRY_STEPS, _ITERATIONS_PER_NODE = 5000, 40, 10


class Proposal(NamedTuple):
    """An exact solution, if one was found; and whether HiGHS says that there is no better one."""

    values: Values | None = None
    is_final: bool = False


class _Unfit(Exception):
    """The model cannot be given to HiGHS faithfully."""


def proposal(
    model: Model, deadline: float | None, on_values: Callable[[Values], object]
) -> Proposal:
    """What HiGHS finds, with about half of the steps that are left.

    Where there is no such limit, `on_values` gets exact solutions on the way.
    """
    import highspy

    def improved(event: Any) -> None:
        if model.allows(values := _simplest(model, list(event.data_out.mip_solution))):
            on_values(values)

    size = sum(len(it.terms) for row in model.rows for it in row) + sum(map(len, model.clauses))
    afford(_START_STEPS + _ENTRY_STEPS * size)
    try:
        highs = _loaded(model)
    except _Unfit:
        return Proposal()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("time_limit", seconds_left(deadline, "an answer from HiGHS"))
    per_iteration = 80 + highs.getNumNz() // 20
    if (left := steps_left()) is not None:
        iterations = min(left // 2 // per_iteration, 2**30)
        highs.setOptionValue("simplex_iteration_limit", iterations)  # which only an LP keeps
        highs.setOptionValue("mip_max_nodes", 1 + iterations // _ITERATIONS_PER_NODE)
    else:
        highs.cbMipImprovingSolution.subscribe(improved)
        highs.cbMipInterrupt.subscribe(lambda _: None)  # Python sees Ctrl-C only while it runs
    highs.run()
    status, solution, info = highs.getModelStatus(), highs.getSolution(), highs.getInfo()
    if left is not None:  # the first node has no limit, and its answer is not to be lost
        spend(min(per_iteration * max(info.simplex_iteration_count, 0), 3 * left // 4))
    if status == highspy.HighsModelStatus.kInfeasible:
        return Proposal(is_final=True)
    if not solution.value_valid or (values := _exact(model, solution.col_value, deadline)) is None:
        return Proposal()
    counted = sum(it * values.get(at, 0) for at, it in _gains(model).terms)
    agrees = abs(counted - info.objective_function_value) < 1e-5
    return Proposal(values, status == highspy.HighsModelStatus.kOptimal and agrees)


def _loaded(model: Model) -> Any:
    import highspy

    from exact.highs import new_highs

    ranges = implied_ranges(model)
    columns = [ranges.get(at, BIT) for at in range(1, model.count + 1)]
    rows = [_clause(it) for it in model.clauses]
    for row in model.rows:
        rows += _linear(row, model, ranges, columns)
    program, gains = highspy.HighsLp(), dict(_gains(model).terms)
    program.num_col_, program.num_row_ = len(columns), len(rows)
    program.col_cost_ = [_float(gains.get(at, 0)) for at in range(1, len(columns) + 1)]
    program.col_lower_ = [-inf if it.low is None else _float(it.low) for it in columns]
    program.col_upper_ = [inf if it.high is None else _float(it.high) for it in columns]
    kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
    program.integrality_ = [kinds[it.integer] for it in columns]
    program.row_upper_ = [-_float(it.constant) for it in rows]
    program.row_lower_ = [-_float(it.constant) if it.relation == "==" else -inf for it in rows]
    starts, places, factors = [0], list[int](), list[float]()
    for condition in rows:
        merged: dict[int, float] = {}
        for at, it in condition.terms:
            merged[at - 1] = merged.get(at - 1, 0) + _float(it)
        places += merged
        factors += merged.values()
        starts.append(len(places))
    matrix = program.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_, matrix.index_, matrix.value_ = starts, places, factors
    highs = new_highs()
    if highs.passModel(program) == highspy.HighsStatus.kError:
        raise _Unfit
    return highs


def _gains(model: Model) -> Condition:
    """The objective in whole numbers, as a sum to make small."""
    return model.reaches(model.constant).whole()


def _linear(
    row: Sequence[Condition], model: Model, ranges: dict[int, Range], columns: list[Range]
) -> Iterator[Condition]:
    """Rows with <= or == that allow what this one does, and on the reals its boundary too."""
    literals, conditions = list[int](), list[Condition]()
    for part in (part for it in row for part in it.whole().convex_parts()):
        if not part.terms or (len(part.terms) == 1 and part.terms[0][0] not in ranges):
            at = part.terms[0][0] if part.terms else 0
            met = [it for it in (at, -at) if part.holds({at: int(it > 0)})]
            if len(met) == 2:
                return
            literals += met
        elif part.relation == "<":
            conditions.append(Condition(part.terms, part.constant + model.is_whole(part), "<="))
        else:
            conditions.append(part)
    if len(conditions) == 1:
        yield from _unless(conditions[0], literals, ranges)
        return
    for condition in conditions:
        columns.append(BIT)
        literals.append(len(columns))
        yield from _unless(condition, [-len(columns)], ranges)
    yield _clause(literals)


def _unless(
    condition: Condition, literals: Sequence[int], ranges: dict[int, Range]
) -> Iterator[Condition]:
    """The condition holds, unless one of the literals is true."""
    if not literals:
        yield condition
        return
    clause = _clause(literals)  # its left side is 1 less the number of true literals
    for side in condition.upper_bounds():
        if (most := ends_of(side, ranges)[1]) is None:
            raise _Unfit
        if most > 0:
            relief = tuple((at, most * it) for at, it in clause.terms)
            constant = side.constant + most * (clause.constant - 1)
            yield Condition(side.terms + relief, constant, "<=")


def _clause(literals: Sequence[int]) -> Condition:
    terms = tuple((abs(it), -1 if it > 0 else 1) for it in literals)
    return Condition(terms, 1 - sum(it < 0 for it in literals), "<=")


def _float(number: Fraction | int) -> float:
    if magnitude(number) > _MOST:
        raise _Unfit
    return float(number)


def _simplest(model: Model, floats: Sequence[float]) -> Values:
    """The nearest whole numbers, and for the reals the nearest simple fractions."""
    values = {
        at: round(it)
        if model.ranges.get(at, BIT).integer
        else plain(Fraction(it).limit_denominator(_DENOMINATOR))
        for at, it in enumerate(floats[: model.count], 1)
    }
    return {at: it for at, it in values.items() if it}


def _exact(model: Model, floats: Sequence[float], deadline: float | None) -> Values | None:
    """Where the reals are no simple fractions, they are solved for."""
    from exact.models.arithmetic import Space

    values = _simplest(model, floats)
    is_near = all(abs(values.get(at, 0) - floats[at - 1]) < 1e-9 for at in model.objective)
    if is_near and model.allows(values):
        return values
    with suppress(NoOptimum):
        found = Space(regions.with_fixed_integers(model, values), deadline).best()
        return found if found is not None and model.allows(found) else None
    return None
