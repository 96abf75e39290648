"""3-SAT to independent set: choose one literal in each clause, and never two that contradict."""

from collections.abc import Mapping
from itertools import combinations, product

from instances.boolean import Graph
from instances.formula import Formula
from reductions.reduction import Reduction


def vertices(formula: Formula) -> dict[str, tuple[int, int]]:
    """A vertex for each literal of each clause, with the clause's number and the literal."""
    places = ((at, it) for at, clause in enumerate(formula.clauses, 1) for it in clause)
    return {f"c{at}:{literal}": (at, literal) for at, literal in places}


def forward(formula: Formula) -> Graph:
    """An edge joins two literals of one clause, and a literal to each of its negations."""
    by_clause: dict[int, list[str]] = {}
    by_literal: dict[int, list[str]] = {}
    for name, (clause, literal) in (named := vertices(formula)).items():
        by_clause.setdefault(clause, []).append(name)
        by_literal.setdefault(literal, []).append(name)
    edges = [pair for names in by_clause.values() for pair in combinations(names, 2)]
    for variable in formula.variables:
        opposed = product(by_literal.get(variable, ()), by_literal.get(-variable, ()))
        edges += ((u, v) for u, v in opposed if named[u][0] != named[v][0])
    return Graph(named, edges)


def extract(formula: Formula, chosen: Mapping[str, int]) -> set[int]:
    """The variables whose plain literal is chosen somewhere are the true ones."""
    return {it for name, (_, it) in vertices(formula).items() if it > 0 and chosen[name]}


reduction = Reduction(
    "3-SAT to independent set",
    forward,
    extract=extract,
    bound=lambda formula: len(formula.clauses),
    problem="3-sat",
    target="independent-set",
)
