"""Max-3-SAT to Max-2-SAT, by the ten clauses of Garey, Johnson and Stockmeyer: an L-reduction."""

import hardmarket as hm

ALPHA = 13


def applies(formula: hm.Formula) -> bool:
    return not formula.is_weighted and all(1 <= len(clause) <= 3 for clause in formula.clauses)


def forward(formula: hm.Formula) -> hm.Formula:
    """Of each ten, seven can hold if the clause does, and otherwise six."""
    count, clauses = len(formula.variables), []
    for d, clause in enumerate(formula.clauses, count + 1):
        a, b, c = (list(clause) * 3)[:3]
        clauses += [[a], [b], [c], [d], [-a, -b], [-a, -c], [-b, -c], [a, -d], [b, -d], [c, -d]]
    return hm.Formula(count + len(formula.clauses), clauses)


reduction = hm.Reduction(
    "Max-3-SAT to Max-2-SAT",
    forward,
    extract=lambda formula, truth: {x: truth[x] for x in formula.variables},
    optimum=lambda formula, k: 6 * len(formula.clauses) + k,
    l_reduction=(ALPHA, 1),
    applies=applies,
    problem="max-sat",
    target="max-sat",
)
