"""SAT to not-all-equal SAT: every clause gains one new variable, which stands for false."""

from collections.abc import Mapping

from instances.formula import Formula
from reductions.reduction import Reduction


def forward(formula: Formula) -> Formula:
    """An empty clause becomes the new variable alone, which cannot be unequal to itself."""
    false = len(formula.variables) + 1
    return Formula(false, ([*clause, false] for clause in formula.clauses))


def extract(formula: Formula, assignment: Mapping[int, int]) -> set[int]:
    """A variable is true if it differs from the new one."""
    false = assignment[len(formula.variables) + 1]
    return {variable for variable in formula.variables if assignment[variable] != false}


reduction = Reduction(
    "SAT to NAE-SAT",
    forward,
    lift=lambda formula, assignment: {**assignment, len(formula.variables) + 1: 0},
    extract=extract,
    problem="sat",
    target="nae-sat",
)
