"""Has each name one of its values, and what is that worth? Exact, in linear time."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from checkers.report import Report, rejected
from instances.boolean import Assignment, Graph, XorSystem
from instances.errors import quoted
from instances.numbers import total


def check_assignment(names: Sequence[str], assignment: object) -> Report:
    """Check that each name, and nothing else, has a 0 or a 1."""
    if not isinstance(assignment, Mapping):
        return rejected("assignment", f"expected 0 or 1 by name, found {quoted(assignment)}")
    for name in names:
        if name not in assignment:
            return rejected("assignment", f"{quoted(name)} has no value")
        if type(bit := assignment[name]) is not int or bit not in (0, 1):
            return rejected("assignment", f"{quoted(name)} is {quoted(bit)}, not 0 or 1")
    return check_no_stranger("assignment", names, assignment)


def check_ranges(ranges: Mapping[Any, Collection[Any]], solution: Any) -> Report:
    """Check that each variable, and nothing else, equals one of the values in its range."""
    if not isinstance(solution, Mapping):
        expected = "expected a value for each variable, or the set of those that are 1"
        return rejected("assignment", f"{expected}; found {quoted(solution)}")
    for name, allowed in ranges.items():
        if name not in solution:
            return rejected("assignment", f"{quoted(name)} has no value")
        value = solution[name]
        if getattr(value, "ndim", False) or value not in tuple(allowed):  # an array is no value
            options = quoted(" or ".join(map(str, allowed))).strip("'")
            return rejected("assignment", f"{quoted(name)} is {quoted(value)}, not {options}")
    return check_no_stranger("assignment", ranges, solution)


def check_bits(names: Iterable[Any], solution: Any) -> Report:
    """Check that each name, and nothing else, has a value that equals 0 or 1."""
    return check_ranges(dict.fromkeys(names, (0, 1)), solution)


def check_no_stranger(condition: str, names: Iterable[Any], solution: Mapping[Any, Any]) -> Report:
    """Check that the solution has only these names."""
    known = set(names)
    for name in solution:
        if name not in known:
            return rejected(condition, f"{quoted(name)} is not in the instance")
    return Report()


def chosen_count(instance: object, solution: Mapping[Any, int]) -> int:
    """How many names have a 1."""
    return sum(solution.values())


def check_independent(graph: Graph, assignment: Assignment) -> Report:
    """Check that it is an assignment of the vertices in which no edge has two chosen ends."""
    if not (report := check_assignment(graph.vertices, assignment)):
        return report
    for one, other in graph.edges:
        if assignment[one] and assignment[other]:
            return rejected("independent", f"the neighbours {one} and {other} are both chosen")
    return Report()


def cut_weight(graph: Graph, assignment: Assignment) -> Fraction:
    """The weight of the edges whose ends are on different sides."""
    edges = zip(graph.edges, graph.weights, strict=True)
    return total(weight for (one, other), weight in edges if assignment[one] != assignment[other])


def satisfied_weight(system: XorSystem, assignment: Assignment) -> Fraction:
    """The weight of the equations that hold."""
    rows = zip(system.equations, system.parities, system.weights, strict=True)
    return total(w for names, side, w in rows if sum(assignment[it] for it in names) % 2 == side)
