"""The checker of constraints over Booleans and linear arithmetic: exact, in linear time."""

from collections.abc import Mapping
from math import floor

from checkers.assignment import check_no_stranger
from checkers.report import Report, rejected
from instances.errors import quoted
from instances.numbers import Exact, plain, text
from instances.smt import BOOL, INT, Smt

Assignment = Mapping[str, Exact]


def check_model(smt: Smt, assignment: Assignment) -> Report:
    """Check that each variable has a value of its sort, and that every assertion is true."""
    if not isinstance(assignment, Mapping):
        return rejected("assignment", f"expected a number by name, found {quoted(assignment)}")
    for name, sort in smt.variables.items():
        if not isinstance(value := assignment.get(name), Exact):
            return rejected("assignment", f"{quoted(name)} has no exact value")
        if sort == BOOL and value not in (0, 1):
            return rejected("sort", f"{name} is {text(value)}, not 0 or 1")
        if sort == INT and value.denominator != 1:
            return rejected("sort", f"{name} is {text(value)}, which is not whole")
    if not (report := check_no_stranger("assignment", smt.variables, assignment)):
        return report
    values = _evaluated(smt, assignment)
    for number, at in enumerate(smt.assertions, 1):
        if not values[at]:
            return rejected("assertion", f"assertion {number} is false")
    return report


def objective_at(smt: Smt, assignment: Assignment) -> Exact:
    """The objective's value; 0 if there is none."""
    return 0 if smt.objective is None else plain(_evaluated(smt, assignment)[smt.objective])


def _evaluated(smt: Smt, assignment: Assignment) -> list[Exact]:
    """The value of each term. True is 1, and false is 0."""
    values: list[Exact] = []
    for operator, *parts in smt.terms:
        match operator:
            case "variable":
                value = assignment[parts[0]]
            case "number":
                value = parts[0]
            case "not":
                value = not values[parts[0]]
            case "and":
                value = all(values[at] for at in parts)
            case "or":
                value = any(values[at] for at in parts)
            case "=":
                value = values[parts[0]] == values[parts[1]]
            case "<=":
                value = values[parts[0]] <= values[parts[1]]
            case "<":
                value = values[parts[0]] < values[parts[1]]
            case "ite":
                value = values[parts[1] if values[parts[0]] else parts[2]]
            case "+":
                value = sum(values[at] for at in parts)
            case "*":
                value = parts[0] * values[parts[1]]
            case _:  # to_int, since an Smt has no other operator
                value = floor(values[parts[0]])
        values.append(value)
    return values
