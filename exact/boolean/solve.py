"""Split a system of constraints, solve its parts in integers, and put the answers together."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from exact.boolean.methods import NAMES, plan
from exact.boolean.part import Part, Table, Values
from exact.deadlines import deadline_after
from exact.errors import SolverError
from exact.scheduler import Incumbent, Progress, Proof, require_method, solve_parts, weakest_proof
from instances.components import components
from instances.constraints import System
from instances.numbers import common_denominator


@dataclass(frozen=True)
class BooleanSolution:
    """A solution, its value, a bound on any solution's, and the grounds if they meet."""

    values: list[int]
    value: Fraction
    bound: Fraction
    proof: Proof | None


def solve_system(
    system: System,
    method: str = "auto",
    time_limit: float | None = None,
    progress: Progress | None = None,
    on_solution: Callable[[BooleanSolution], object] | None = None,
) -> BooleanSolution:
    """The largest weighted sum. Exact, and exponential in the worst case.

    `method` is auto, enumeration or maxsat. At `time_limit` seconds there is no `proof`.
    `on_solution` gets the improvements on the way.
    """
    began, deadline = time.monotonic(), deadline_after(time_limit)
    require_method(method, NAMES)
    tables, scale = _tables(system)
    around: list[list[int]] = [[] for _ in system.variables]
    for number, (scope, _, _) in enumerate(tables):
        for position in scope:
            around[position].append(number)
    parts = []
    for members in components(range(len(around)), around.__getitem__, lambda it: tables[it][0]):
        local = {position: index for index, position in enumerate(members)}
        numbers = sorted({number for position in members for number in around[position]})
        own = (Table(tuple(local[it] for it in tables[n][0]), *tables[n][1:]) for n in numbers)
        parts.append((members, Part(len(members), tuple(own))))
    problems, unit = [part for _, part in parts], Fraction(1, scale)

    def conclude(ends: dict[Part, Incumbent[Values]]) -> BooleanSolution:
        values = [0] * len(around)
        for members, part in parts:
            for position, bit in zip(members, ends[part].answer, strict=True):
                values[position] = bit
        values, solved = system.completed(values), [ends[it] for it in problems]
        counted = unit * sum(end.value for end in solved)
        bound = unit * sum(end.bound for end in solved)
        if not counted <= (value := system.value(values)) <= bound:
            raise SolverError("the assignment does not have the value that the solver counted")
        proof = weakest_proof(solved) if solved else Proof.ENUMERATION
        return BooleanSolution(values, value, bound, proof)

    scaled = [(it, unit) for it in problems]
    steps = plan(method, problems, watched=(deadline, progress, on_solution) != (None,) * 3)
    return solve_parts(scaled, steps, conclude, began, deadline, progress, on_solution)


def _tables(system: System) -> tuple[list[Table], int]:
    """Each constraint with its weight and negations worked in, times a common scale."""
    weights = common_denominator({it.weight for it in system.constraints})
    entries = common_denominator(entry for it in system.predicates for entry in it.table)

    @cache
    def scaled(kind: int, weight: Fraction, negated: tuple[int, ...]) -> tuple[int, ...]:
        table, flips = system.predicates[kind].table, int("0" + "".join(map(str, negated)), 2)
        return tuple(int(table[r ^ flips] * weight * weights * entries) for r in range(len(table)))

    tables = [
        Table(
            it.scope, scaled(it.kind, it.weight, it.negated), system.predicates[it.kind].exclusive
        )
        for it in system.constraints
    ]
    return tables, weights * entries
