"""Rows on Boolean variables that say "at least one" or "at most one", as clauses.

Users of MIP libraries can write these only as sums, and a SAT solver is far faster on the clauses.
"""

from dataclasses import replace

from exact.models.model import Condition, Model
from instances.numbers import magnitude


def with_clauses(model: Model) -> Model:
    """A model with the same solutions, in which those rows are clauses."""
    result = replace(model, clauses=list(model.clauses), rows=[])
    for row in model.rows:
        on_bits = len(row) == 1 and not any(at in model.ranges for at, _ in row[0].terms)
        if not on_bits or row[0].relation == "!=":
            result.rows.append(row)
            continue
        sides = row[0].whole().upper_bounds()
        left = [side for side in sides if not _add_as_clauses(side, result)]
        result.rows += [row] if len(left) == len(sides) else [[it] for it in left]
    return result


def _add_as_clauses(condition: Condition, model: Model) -> bool:
    """Read it as literals with positive weights, of which the true ones must fit into the room."""
    weights = {at if it > 0 else -at: magnitude(it) for at, it in condition.terms if it}
    room = -condition.constant - sum(it for _, it in condition.terms if it < 0)
    room -= condition.relation == "<"
    if room < 0:
        model.clauses.append([])
        return True
    fitting = {literal: it for literal, it in weights.items() if it <= room}
    sizes = sorted(fitting.values())
    if sum(sizes) > room:
        if sum(sizes[1:]) <= room:
            model.clauses.append([-it for it in fitting])
        elif sizes[0] + sizes[1] > room:
            model.at_most_one(fitting)
        else:
            return False
    model.clauses += ([-it] for it in weights if it not in fitting)
    return True
