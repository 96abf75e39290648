"""Models that tell whether another one has an optimum.

Choosing one condition of each row gives a convex *region*, and the solutions are the union of
finitely many regions. So the objective is unbounded just when it is so in one of them.
"""

from dataclasses import replace

from exact.models.model import BIT, Condition, Model, Range, Values, literal_condition
from exact.models.ranges import implied_ranges


def is_bounded(model: Model) -> bool:
    """Whether the ranges and single rows show, without a solver, that the objective is bounded."""
    if model.bound() is not None:
        return True
    return replace(model, ranges=implied_ranges(model)).bound() is not None


def directions(model: Model) -> Model:
    """The directions that improve the objective, and keep the rows that leave no choice.

    If there is none, the objective is bounded. That is far quicker to see than by `rays`.
    """
    cone = Model(model.maximise, model.count)
    cone.ranges = {at: _moves(model.ranges.get(at, BIT)) for at in range(1, model.count + 1)}
    certain = (row[0] for row in model.rows if len(row) == 1 and row[0].relation != "!=")
    cone.rows = [[_kept(it, 0)] for it in certain]
    cone.rows.append([model.reaches(model.constant, strictly=True)])
    return cone


def rays(model: Model) -> Model:
    """Each solution, with each direction in which it improves for ever within its region.

    The direction of variable v is the variable v + `model.count`.
    """
    shift = model.count
    both = Model(model.maximise, shift, dict(model.ranges), clauses=list(model.clauses))
    for at in range(1, shift + 1):
        both.variable(within=_moves(model.ranges.get(at, BIT)))
    for row in model.rows:
        chosen = {both.variable(): part for it in row for part in it.convex_parts()}
        both.clauses.append(list(chosen))
        for helper, part in chosen.items():
            both.rows += ([literal_condition(-helper), it] for it in (part, _kept(part, shift)))
    better = model.reaches(model.constant, strictly=True)
    both.rows.append([_kept(better, shift)._replace(relation="<")])
    return both


def closure(model: Model, values: Values) -> Model:
    """The region of a solution with its boundary, in which only the reals are left to move."""
    parts = ((part for it in row for part in it.convex_parts()) for row in model.rows)
    met = (next(it for it in options if it.holds(values)) for options in parts)
    rows = [[it._replace(relation="<=") if it.relation == "<" else it] for it in met]
    return replace(with_fixed_integers(model, values), rows=rows, clauses=[])  # type: ignore[arg-type]


def with_fixed_integers(model: Model, values: Values) -> Model:
    """The model in which each variable that is not real must keep its value."""
    whole = [at for at in range(1, model.count + 1) if model.ranges.get(at, BIT).integer]
    fixed = {at: Range(values.get(at, 0), values.get(at, 0), False) for at in whole}
    broken = (it for it in model.clauses if not any(values.get(abs(v), 0) == (v > 0) for v in it))
    return replace(model, ranges=model.ranges | fixed, clauses=[[] for _ in broken])


def _moves(within: Range) -> Range:
    return Range(None if within.low is None else 0, None if within.high is None else 0, False)


def _kept(condition: Condition, shift: int) -> Condition:
    """That the condition stays true along a direction."""
    terms = tuple((at + shift, it) for at, it in condition.terms)
    return Condition(terms, 0, "==" if condition.relation == "==" else "<=")
