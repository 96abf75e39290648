"""Max-3-Lin to Max-SAT: four clauses for each equation."""

from collections.abc import Mapping

from instances.boolean import XorSystem
from instances.clauses import parity_clauses
from instances.formula import Formula
from reductions.reduction import Reduction


def numbers(system: XorSystem) -> dict[str, int]:
    """Each variable's number in the formula."""
    return {name: number for number, name in enumerate(system.variables, 1)}


def forward(system: XorSystem) -> Formula:
    """Each has its equation's weight. All four are true if that holds, and otherwise three."""
    number, clauses, weights = numbers(system), list[list[int]](), []
    for names, parity, weight in zip(
        system.equations, system.parities, system.weights, strict=True
    ):
        clauses += parity_clauses([number[name] for name in names], parity)
        weights += [weight] * 4
    return Formula(len(number), clauses, weights)


def extract(system: XorSystem, truth: Mapping[int, int]) -> dict[str, int]:
    """The same values, by name."""
    return {name: truth[number] for name, number in numbers(system).items()}


reduction = Reduction(
    "Max-3-Lin to Max-SAT",
    forward,
    lift=lambda system, values: {it: values[name] for name, it in numbers(system).items()},
    extract=extract,
    optimum=lambda system, weight: 3 * sum(system.weights) + weight,
    problem="max-3lin",
    target="max-sat",
    keeps_revenue=True,
)
