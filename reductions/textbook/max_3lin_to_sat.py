"""Max-3-Lin to SAT: adders sum the weight that fails."""

from collections.abc import Mapping
from math import floor

from instances.boolean import XorSystem
from instances.clauses import completed, parity_clauses, sum_at_most
from instances.formula import Formula
from instances.numbers import Exact, common_denominator, rational
from reductions.problems import decision
from reductions.reduction import Reduction

Question = tuple[XorSystem, Exact]


def forward(question: Question) -> Formula:
    """An equation gets a variable that says it fails, unless it weighs more than may be lost."""
    system, k = question
    number = {name: at for at, name in enumerate(system.variables, 1)}
    spare, top = sum(system.weights) - k, len(number)
    if spare < 0:  # not every solver reads an empty clause
        return Formula(top + 1, [[top + 1], [-top - 1]])
    scale, clauses, losses = common_denominator(map(rational, system.weights)), [], {}
    for names, parity, weight in zip(
        system.equations, system.parities, system.weights, strict=True
    ):
        variables = [number[name] for name in names]
        if weight <= spare:
            variables.append(top := top + 1)
            losses[top] = int(weight * scale)
        clauses += [*parity_clauses(variables, parity)]
    adders, top = sum_at_most(losses, floor(spare * scale), top)
    return Formula(top, clauses + adders)


def lift(question: Question, values: Mapping[str, int]) -> dict[int, int]:
    """The other variables follow from the system's."""
    bits = {at: values[name] for at, name in enumerate(question[0].variables, 1)}
    return completed(forward(question), bits, soft_too=True)


def extract(question: Question, truth: Mapping[int, int]) -> dict[str, int]:
    """The first variables are the system's."""
    return {name: truth[at] for at, name in enumerate(question[0].variables, 1)}


reduction = Reduction(
    "Max-3-Lin to SAT", forward, lift, extract, problem=decision("max-3lin"), target="sat"
)
