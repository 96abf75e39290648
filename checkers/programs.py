"""The checkers of mixed integer programs and of QUBOs, in rationals and with no tolerance."""

from collections.abc import Mapping

from checkers.assignment import check_no_stranger, check_ranges
from checkers.report import Report, rejected
from instances.errors import quoted
from instances.mip import Mip
from instances.numbers import Exact, plain, text
from instances.qubo import Qubo

Point = Mapping[str, Exact]


def check_point(program: Mip, point: Point) -> Report:
    """Check that each variable is within its bounds, and whole if it must be; and every row."""
    if not isinstance(point, Mapping):
        return rejected("assignment", f"expected a number by name, found {quoted(point)}")
    for name, low, high, integer in program.variables:
        if not isinstance(value := point.get(name), Exact):
            return rejected("assignment", f"{quoted(name)} has no exact value")
        if (low is not None and value < low) or (high is not None and value > high):
            return rejected("bound", f"{name} is {text(value)}, outside its bounds")
        if integer and value.denominator != 1:
            return rejected("integer", f"{name} is {text(value)}, which is not whole")
    names = [variable.name for variable in program.variables]
    if not (report := check_no_stranger("assignment", names, point)):
        return report
    for number, (terms, sense, right, name) in enumerate(program.rows, 1):
        left = _linear(terms, point)
        if not {"<=": left <= right, ">=": left >= right, "==": left == right}[sense]:
            broken = f"needs {sense} {text(right)}, and its left side is {text(left)}"
            return rejected("row", f"row {name or number} {broken}")
    return report


def objective_value(program: Mip, point: Point) -> Exact:
    """The objective, with its constant."""
    return plain(program.constant + _linear(program.objective, point))


def check_state(qubo: Qubo, state: Mapping[str, int]) -> Report:
    """Check that each variable is 0 or 1, or each spin −1 or 1."""
    return check_ranges(dict.fromkeys(qubo.variables, (-1, 1) if qubo.spin else (0, 1)), state)


def energy(qubo: Qubo, state: Mapping[str, int]) -> Exact:
    """The offset and the terms. A term that names one variable twice is linear."""
    terms = (
        coefficient * state[one] * (1 if one == other else state[other])
        for (one, other), coefficient in qubo.terms.items()
    )
    return plain(qubo.offset + sum(terms))


def _linear(terms: Mapping[str, Exact], point: Point) -> Exact:
    return sum(coefficient * point[name] for name, coefficient in terms.items())
