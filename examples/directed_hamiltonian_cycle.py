"""3-SAT to directed Hamiltonian cycle: a row for each variable, with a detour for each clause."""

from itertools import pairwise, product
from typing import Any

import networkx as nx
import z3

import hardmarket as hm

STEP = 3  # two vertices for each detour, and one that separates it from the next


class DirectedCycle(hm.Problem[Any, Any]):
    def constraints(self, successors: dict[str, Any]) -> Any:
        graph: Any = nx.from_dict_of_lists(successors, nx.DiGraph)
        place = {v: z3.Real(v) for v in graph}  # it rises along the cycle, which starts at s
        taken = {(u, v): z3.Bool(f"{u} to {v}") for u, v in graph.edges}
        ends = [*map(graph.in_edges, graph), *map(graph.out_edges, graph)]
        once = [bool(arcs) and z3.PbEq([(taken[arc], 1) for arc in arcs], 1) for arcs in ends]
        return once + [z3.Implies(taken[u, v], place[u] < place[v]) for u, v in taken if v != "s"]


def forward(formula: hm.Formula) -> object:
    graph, ends = nx.DiGraph([("t", "s")]), ["s"]
    graph.add_nodes_from(f"c{at}" for at in range(len(formula.clauses)))
    for x in formula.variables:
        uses = [(at, it) for at, c in enumerate(formula.clauses) for it in (x, -x) if it in c]
        row = [f"{x}.{at}" for at in range(STEP * (len(uses) + 1))]
        graph.add_edges_from([*pairwise(row), *pairwise(row[::-1])])
        graph.add_edges_from(product(ends, ends := [row[0], row[-1]]))
        for turn, (at, literal) in enumerate(uses, 1):
            one, other = row[STEP * turn - 1 : STEP * turn + 1][:: 1 if literal > 0 else -1]
            nx.add_path(graph, [one, f"c{at}", other])
    graph.add_edges_from(product(ends, "t"))
    return nx.to_dict_of_lists(graph)


reduction = hm.Reduction("3-SAT to directed Hamiltonian cycle", forward, problem="3-sat",
                         target=DirectedCycle())  # fmt: skip
