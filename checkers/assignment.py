"""Is this a 0 or a 1 for each name, and what is it worth? Exact, in linear time."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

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
    for name in assignment.keys() - set(names):
        return rejected("assignment", f"{quoted(name)} is not in the instance")
    return Report()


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
