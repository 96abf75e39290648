"""3-SAT to independent set: `hardmarket verify --reduction three_sat.py`."""

import networkx as nx

import hardmarket as hm


def forward(formula: hm.Formula) -> object:
    picks = [(at, literal) for at, clause in enumerate(formula.clauses) for literal in clause]
    clash = {u: [v for v in picks if v != u and (u[0] == v[0] or u[1] == -v[1])] for u in picks}
    return nx.Graph(clash)


def extract(formula: hm.Formula, chosen: dict[tuple[int, int], int]) -> set[int]:
    return {literal for (_, literal), bit in chosen.items() if bit}


reduction = hm.Reduction("3-SAT to independent set", forward, None, extract, problem="3-sat",
                         target="independent-set", bound=lambda it: len(it.clauses))  # fmt: skip
