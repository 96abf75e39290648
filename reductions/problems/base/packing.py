"""The model and the solver of the problems on items. In a decision the room must be filled."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from exact.deadlines import deadline_after
from exact.errors import insist
from exact.knapsack import best_packing
from exact.models.model import Model
from exact.scheduler import Proof
from instances.items import Items
from instances.numbers import Exact, plain
from reductions.problems.base.interface import Problem
from reductions.problems.base.solution import Solution
from reductions.problems.base.watching import Effort

Packing = Problem[Items, Mapping[int, int]]


def constrain(problem: Packing, instance: Items, model: Model, chosen: Mapping[int, int]) -> None:
    """The chosen weights fit in the room, or for a decision fill it exactly."""
    load = dict(zip(chosen.values(), instance.weights, strict=True))
    model.require(load, "==" if problem.is_decision else "<=", _room(instance))
    model.objective = dict(zip(chosen.values(), instance.values or (), strict=False))


def search(problem: Packing, instance: Items, effort: Effort) -> Solution[Any]:
    """Exact, in time for the number of items times the room. At the limit it is Undecided."""
    weights, room = problem.instance_kind.fitted(instance).weights, _room(instance)
    goal, deadline = room if problem.is_decision else 0, deadline_after(effort.time_limit)
    bits = best_packing(weights, instance.values or weights, room, goal, deadline)
    answer = None if bits is None else dict(enumerate(bits))
    if answer is not None:
        insist(problem.adopted(instance, answer)[1], "the packing")
    return problem.concluded(instance, answer, Proof.ENUMERATION)


def _room(items: Items) -> Exact:
    """The capacity; or for a partition, which has none, half of the weight."""
    return plain(Fraction(sum(items.weights), 2)) if items.capacity is None else items.capacity
