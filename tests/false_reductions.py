"""False reductions that pass the fixed cases, so that only a search refutes them.

Each function takes `sound`, and gives the mended twin if that is true.
"""

from collections import defaultdict
from itertools import permutations

import hardmarket as hm
from tests.mistakes import add_square


def big_m(sound):
    """A chosen vertex has no chosen stranger. M is 6, where it should be the number of vertices."""

    def forward(graph):
        big, edges = len(graph.vertices) if sound else 6, set(map(frozenset, graph.edges))
        rows = [
            ({u: 1 for u in graph.vertices if {u, v} not in edges} | {v: big}, "<=", big)
            for v in graph.vertices
        ]
        return hm.Mip(graph.vertices, rows, dict.fromkeys(graph.vertices, 1), maximise=True)

    return hm.Reduction("big M", forward, optimum=lambda g, k: k, problem="clique", target="mip")


def base_ten(sound):
    """A digit for each element. In base 10 they carry."""

    def forward(system):
        base = len(system.sets) + 2 if sound else 10
        digit = {element: base**at for at, element in enumerate(system.elements)}
        weights = [sum(map(digit.get, members)) for members in system.sets]
        return hm.Items(weights, capacity=sum(digit.values()))

    ends = {"problem": "exact-cover", "target": "subset-sum"}
    return hm.Reduction("digits", forward, extract=lambda system, chosen: chosen, **ends)


def fresh_from_100(sound):
    """Long clauses are cut up by new variables, which are numbered from 101."""

    def forward(formula):
        link, clauses = len(formula.variables) if sound else 100, []
        for clause in map(list, formula.clauses):
            while len(clause) > 3:
                link += 1
                clauses.append([*clause[:2], link])
                clause = [-link, *clause[2:]]
            clauses.append(clause)
        return clauses

    return hm.Reduction("links", forward, problem="sat", target="3-sat")


def zero_is_no_edge(sound):
    def forward(graph):
        kept = [row for row in zip(graph.edges, graph.weights, strict=True) if sound or row[1]]
        return hm.Graph(graph.vertices, [ends for ends, _ in kept], [weight for _, weight in kept])

    return hm.Reduction("matrix", forward, optimum=lambda g, k: k, problem="tsp", target="tsp")


def tour_penalty(sound):
    """A penalty above the heaviest edge is too small once an edge is missing."""

    def forward(graph):
        names, terms = graph.vertices, defaultdict(int)
        penalty = 1 + (sum(graph.weights) if sound else max(graph.weights, default=0))
        rows = zip(graph.edges, graph.weights, strict=True)
        length = {ends: weight for edge, weight in rows for ends in permutations(edge)}
        for at, name in enumerate(names):
            add_square(terms, penalty, {(name, place): 1 for place in range(len(names))}, -1)
            add_square(terms, penalty, {(other, at): 1 for other in names}, -1)
            for u, v in permutations(names, 2):
                terms[(u, at), (v, (at + 1) % len(names))] += length.get((u, v), penalty)
        return terms

    def extract(graph, state):
        return [name for _, name in sorted((at, v) for (v, at), bit in state.items() if bit)]

    return hm.Reduction("places", forward, extract=extract, problem="tsp", target="qubo")


def constant_twelve(sound):
    """Ten clauses of two literals for each of three. The constant is 13."""

    def forward(formula):
        count, clauses = len(formula.variables), []
        for d, clause in enumerate(formula.clauses, count + 1):
            a, b, c = (clause * 3)[:3]
            clauses += [[a], [b], [c], [d], [-a, -b], [-a, -c], [-b, -c], [a, -d], [b, -d], [c, -d]]
        return hm.Formula(count + len(formula.clauses), clauses)

    return hm.Reduction(
        "ten clauses",
        forward,
        extract=lambda formula, truth: {name: truth[name] for name in formula.variables},
        optimum=lambda formula, k: 6 * len(formula.clauses) + k,
        guarantee=lambda ratio: 1 - (13 if sound else 12) * (1 - ratio),
        applies=lambda f: all(1 <= len(it) <= 3 for it in f.clauses) and not f.is_weighted,
        problem="max-sat",
        target="max-sat",
    )


def fixed_variable(sound):
    """Each variable is scaled to run from 0 to 1, which divides by 0 for one that is fixed."""

    def forward(program):
        for variable in program.variables:
            1 / (variable.high - variable.low or sound)
        return program

    return hm.Reduction("scaled", forward, optimum=lambda p, k: k, problem="mip", target="mip")


FALSE = (
    big_m,
    base_ten,
    fresh_from_100,
    zero_is_no_edge,
    tour_penalty,
    constant_twelve,
    fixed_variable,
)
