"""Mistakes that published reductions have made, each with its mended twin.

`MISTAKES` has the pairs. Each is also a name of this file, for `verify --reduction FILE:NAME`: such
as `isolated_vertices` and `isolated_vertices_mended`.
"""

import math
from collections import defaultdict
from itertools import permutations, product

import networkx as nx
import pulp

import hardmarket as hm


def cover_to_domination(keep_isolated):
    def forward(instance):
        graph, k = instance
        image = graph.to_networkx()
        if not keep_isolated:
            image.remove_nodes_from(list(nx.isolates(image)))
        image.add_edges_from((edge, end) for edge in graph.edges for end in edge)
        return image, k

    def extract(instance, chosen):
        return {it[0] if isinstance(it, tuple) else it for it in chosen if chosen[it]}

    ends = {"problem": hm.decision("vertex-cover"), "target": hm.decision("dominating-set")}
    return hm.Reduction("a triangle on each edge", forward, extract=extract, **ends)


def cycle_to_path(least):
    def forward(graph):
        if len(graph.vertices) < least:
            return nx.empty_graph(2)
        image, split = graph.to_networkx(), graph.vertices[0]
        image.add_edges_from([(0, it) for it in image[split]] + [(1, split), (0, 2)])
        return image

    return hm.Reduction(
        "split a vertex",
        forward,
        extract=lambda graph, path: [it for it in path if isinstance(it, str)],
        problem="hamiltonian-cycle",
        target="hamiltonian-path",
    )


def sat_to_nae(drop_empty):
    def forward(formula):
        false = len(formula.variables) + 1
        kept = (it for it in formula.clauses if it or not drop_empty)
        return hm.Formula(false, [[*it, false] for it in kept])

    return hm.Reduction("one new variable", forward, problem="sat", target="nae-sat")


class Circuit(hm.Problem):
    """Plain data: inputs by name, and nested gates."""

    def choices(self, circuit):
        return dict.fromkeys(circuit["inputs"], (0, 1))

    def check(self, circuit, inputs):
        def output(gate):
            if isinstance(gate, str):
                return bool(inputs[gate])
            name, *parts = gate
            return {"and": all, "or": any, "not": lambda it: not any(it)}[name](map(output, parts))

        return output(circuit["output"])


def sat_to_circuit(fill):
    def forward(formula):
        def wire(literal):
            return f"x{literal}" if literal > 0 else ("not", f"x{-literal}")

        used = sorted({abs(it) for clause in formula.clauses for it in clause})
        gates = [("or", *map(wire, clause)) for clause in formula.clauses]
        return {"inputs": [f"x{it}" for it in used], "output": ("and", *gates)}

    def extract(formula, inputs):
        found = {int(name[1:]): bit for name, bit in inputs.items()}
        return dict.fromkeys(formula.variables if fill else (), 0) | found

    return hm.Reduction("gates", forward, extract=extract, problem="sat", target=Circuit())


def colouring_to_exact_cover(shift):
    """A vertex takes a colour on all its edges; the colours that an edge has left are filled in."""

    def options(graph, k):
        return list(product(graph.vertices, range(k)))

    def forward(instance):
        graph, k = instance
        slots = list(product(graph.edges, range(k)))
        sets = [
            [v, *((edge, (c + shift * edge.index(v)) % k) for edge in graph.edges if v in edge)]
            for v, c in options(graph, k)
        ]
        return hm.SetSystem([*graph.vertices, *slots], sets + [[it] for it in slots])

    def extract(instance, chosen):
        return dict(it for at, it in enumerate(options(*instance)) if chosen[at])

    ends = {"problem": hm.decision("colouring"), "target": "exact-cover"}
    return hm.Reduction("sets of colours", forward, extract=extract, **ends)


def add_square(terms, weight, row, constant):
    """Add weight × (row + constant)², less its constant."""
    for (u, a), (v, b) in product(row.items(), repeat=2):
        terms[u, v] += weight * a * b
    for u, a in row.items():
        terms[u, u] += 2 * weight * a * constant


def program_to_qubo(fault):
    def forward(program):
        terms, sign = defaultdict(int), -1 if program.maximise else 1
        for it in program.variables:
            terms[it.name, it.name] += sign * program.objective.get(it.name, 0)
        weight = 1 + sum(map(abs, program.objective.values()))
        for number, (row, sense, right, _) in enumerate(program.rows):
            if sense == ">=":
                row, right = {name: -it for name, it in row.items()}, -right
            room = 0 if sense == "==" else max(0, right - sum(min(0, it) for it in row.values()))
            bits = range(room.bit_length() - (fault == "short"))
            owner = 0 if fault == "shared" else number
            slack = {("s", owner, at): (-1 if fault == "sign" else 1) << at for at in bits}
            add_square(terms, weight, {**row, **slack}, -right)
        return terms

    return hm.Reduction(
        "penalties with slack",
        forward,
        extract=lambda program, state: {it.name: state[it.name] for it in program.variables},
        applies=lambda program: all(it[1:] == (0, 1, True) for it in program.variables),
        problem="mip",
        target="qubo",
    )


def knapsack_to_qubo(log):
    def forward(items):
        terms = defaultdict(int, {(at, at): -it for at, it in enumerate(items.values)})
        bits = math.floor(log(items.capacity)) + 1 if items.capacity else 0
        slack = {f"s{at}": 2**at for at in range(bits)}
        load = dict(enumerate(items.weights)) | slack
        add_square(terms, 1 + sum(items.values), load, -items.capacity)
        return terms

    return hm.Reduction(
        "a slack in bits",
        forward,
        extract=lambda items, state: {at for at in range(len(items.weights)) if state[at]},
        problem="knapsack",
        target="qubo",
    )


def tsp_to_qubo(fault):
    def forward(graph):
        names, terms = graph.vertices, defaultdict(float)
        places = range(len(names))
        penalty = 2 if fault == "penalty" else 2 * max(graph.weights) + 1
        for row in [{(v, at): 1 for at in places} for v in names]:
            add_square(terms, penalty, row, -1)
        for row in [{(v, at): 1 for v in names} for at in places]:
            add_square(terms, penalty, row, -1)
        for edge, weight in zip(graph.edges, graph.weights, strict=True):
            for (u, v), at in product(
                [edge] if fault == "direction" else permutations(edge), places
            ):
                terms[(u, at), (v, (at + 1) % len(names))] += weight
        return terms

    def extract(graph, state):
        tour = [v for _, v in sorted((at, v) for (v, at), bit in state.items() if bit)]
        start = tour.index(graph.vertices[0])
        return tour[start:] + tour[: start - 1 if fault == "rotation" and start else start]

    def complete(graph):
        return len(graph.edges) == math.comb(len(graph.vertices), 2) >= 3

    ends = {"problem": "tsp", "target": "qubo"}
    return hm.Reduction("a place for each city", forward, extract=extract, applies=complete, **ends)


def qubo_to_ising(divisor):
    def forward(qubo):
        fields, couplings, offset = dict.fromkeys(qubo.variables, 0.0), {}, 0.0
        for (u, v), it in qubo.items():
            share = it / (2 if u == v else 4)
            offset += share
            for name in {u, v}:
                fields[name] += share
            couplings |= {(u, v): it / divisor} if u != v else {}
        return fields, couplings, offset

    return hm.Reduction(
        "x = (s + 1)/2",
        forward,
        extract=lambda qubo, spins: {name: (it + 1) // 2 for name, it in spins.items()},
        optimum=lambda qubo, energy: energy,
        problem="qubo",
        target="qubo",
    )


def cycle_to_sat(one_vertex_a_place):
    """Every vertex has a place, and no two that are not neighbours follow each other."""

    def forward(graph):
        size, edges = len(graph.vertices), set(map(frozenset, graph.edges))
        at = {v: range(i * size + 1, (i + 1) * size + 1) for i, v in enumerate(graph.vertices)}
        clauses = [list(row) for row in at.values()] + [[]] * (size < 3)
        for (u, v), place in product(permutations(at, 2), range(size)):
            if {u, v} not in edges:
                clauses.append([-at[u][place], -at[v][(place + 1) % size]])
            if one_vertex_a_place and u < v:
                clauses.append([-at[u][place], -at[v][place]])
        return clauses

    def extract(graph, true):
        size = len(graph.vertices)
        places = {
            v: next(p for p in range(size) if true[i * size + p + 1])
            for i, v in enumerate(graph.vertices)
        }
        return sorted(places, key=places.get)

    ends = {"problem": "hamiltonian-cycle", "target": "sat"}
    return hm.Reduction("places as clauses", forward, extract=extract, **ends)


def knapsack_to_mip(big_m):
    """An item earns its value, a continuous amount, only if its switch is on."""

    def forward(items):
        problem, count = pulp.LpProblem("knapsack", pulp.LpMaximize), range(len(items.weights))
        on = [problem.add_variable(f"on{at}", cat="Binary") for at in count]
        earned = [problem.add_variable(f"earned{at}", 0, items.values[at]) for at in count]
        problem += pulp.lpSum(earned)
        if on:
            problem += pulp.lpDot(items.weights, on) <= items.capacity
        for at in count:
            problem += earned[at] <= (big_m or items.values[at]) * on[at]
        return problem

    return hm.Reduction(
        "switches",
        forward,
        extract=lambda items, x: {at for at in range(len(items.weights)) if x.get(f"on{at}")},
        optimum=lambda items, value: value,
        problem="knapsack",
        target="mip",
    )


MISTAKES = {
    "isolated_vertices": (cover_to_domination, True, False),
    "short_cycle": (cycle_to_path, 1, 3),
    "empty_clause": (sat_to_nae, True, False),
    "unused_variable": (sat_to_circuit, False, True),
    "wrong_colours": (colouring_to_exact_cover, 1, 0),
    "short_slack": (program_to_qubo, "short", None),
    "slack_sign": (program_to_qubo, "sign", None),
    "shared_slack": (program_to_qubo, "shared", None),
    "natural_logarithm": (knapsack_to_qubo, math.log, math.log2),
    "one_direction": (tsp_to_qubo, "direction", None),
    "fixed_penalty": (tsp_to_qubo, "penalty", None),
    "wrong_rotation": (tsp_to_qubo, "rotation", None),
    "half_for_quarter": (qubo_to_ising, 2, 4),
    "no_at_most_one": (cycle_to_sat, False, True),
    "small_big_m": (knapsack_to_mip, 100, None),
}
for name, (make, wrong, right) in MISTAKES.items():
    globals()[name], globals()[f"{name}_mended"] = make(wrong), make(right)
