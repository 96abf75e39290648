"""The checkers of problems on formulas. A solution gives each variable a 0 or a 1."""

from collections.abc import Mapping, Sequence

from checkers.assignment import check_bits
from checkers.report import Report, rejected
from instances.formula import Formula
from instances.numbers import Exact, plain

Truth = Mapping[int, int]


def check_satisfying(formula: Formula, truth: Truth, condition: str) -> Report:
    """Check that every clause has a true literal."""
    if not (report := check_bits(formula.variables, truth)):
        return report
    for clause in formula.clauses:
        if not _true_literals(clause, truth):
            return rejected(condition, f"the clause {list(clause)} is false")
    return report


def check_not_all_equal(formula: Formula, truth: Truth) -> Report:
    """Check that every clause has a true literal and a false one."""
    if not (report := check_bits(formula.variables, truth)):
        return report
    for clause in formula.clauses:
        if _true_literals(clause, truth) in (0, len(clause)):
            return rejected("nae-sat", f"the literals of the clause {list(clause)} are all equal")
    return report


def check_hard_clauses(formula: Formula, truth: Truth) -> Report:
    """Check that every clause without a weight has a true literal."""
    if not (report := check_bits(formula.variables, truth)):
        return report
    for clause, weight in zip(formula.clauses, formula.weights, strict=True):
        if weight is None and not _true_literals(clause, truth):
            return rejected("max-sat", f"the hard clause {list(clause)} is false")
    return report


def true_weight(formula: Formula, truth: Truth) -> Exact:
    """The weight of the clauses that have a true literal."""
    rows = zip(formula.clauses, formula.weights, strict=True)
    return plain(sum(weight for clause, weight in rows if weight and _true_literals(clause, truth)))


def _true_literals(clause: Sequence[int], truth: Truth) -> int:
    return sum(truth[abs(literal)] == (literal > 0) for literal in clause)
