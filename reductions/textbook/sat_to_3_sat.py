"""SAT to 3-SAT: a long clause becomes a chain of short ones, linked by new variables."""

from collections.abc import Mapping

from instances.formula import Formula
from reductions.reduction import Reduction


def forward(formula: Formula) -> Formula:
    """(a ∨ b ∨ rest) becomes (a ∨ b ∨ link) and (¬link ∨ rest), until the rest is short."""
    link, clauses = len(formula.variables), []
    for clause in formula.clauses:
        head, at = list(clause[:2]), 2
        while len(clause) - at > 1:
            link += 1
            clauses.append([*head, link])
            head, at = [-link, clause[at]], at + 1
        clauses.append([*head, *clause[at:]])
    return Formula(link, clauses)


def extract(formula: Formula, assignment: Mapping[int, int]) -> dict[int, int]:
    """Forget the links."""
    return {variable: assignment[variable] for variable in formula.variables}


reduction = Reduction("SAT to 3-SAT", forward, extract=extract, problem="sat", target="3-sat")
