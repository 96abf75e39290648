"""`solve --time-limit 10` beside the obvious tool for each problem. Takes up to 5 minutes.

python benchmarks/obvious_tools.py [--limit SECONDS] [WORD...]

Words choose the instances whose names have one of them. We run the whole command, with a limit by
the clock. Each peer has one thread and as many CPU seconds, from the start of its search. It fails
if we are more than 0.5% behind. Needs the `peers` extra, and a POSIX system.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any

from limited import annealer_energies, highs_values, last_within

import hardmarket as hm
from instances.rng import Rng

MOST_BEHIND = 0.005


def knapsack(size: int, spread: int) -> hm.Items:
    """An item's value is its weight plus 100, give or take the spread."""
    rng = Rng("knapsack", size, spread)
    weights = [rng.between(1, 1000) for _ in range(size)]
    values = [max(1, it + 100 + rng.between(-spread, spread)) for it in weights]
    return hm.Items(weights, values, sum(weights) // 2)


def many_knapsacks(size: int, rows: int) -> hm.Mip:
    rng, names = Rng("many knapsacks"), [f"x{at}" for at in range(size)]
    loads = [{it: rng.between(1, 1000) for it in names} for _ in range(rows)]
    gains = {it: sum(row[it] for row in loads) // rows + rng.between(1, 500) for it in names}
    return hm.Mip(names, [(it, "<=", sum(it.values()) // 4) for it in loads], gains, maximise=True)


def facilities(sites: int, customers: int) -> hm.Mip:
    """Capacitated facility location, in which a customer's demand may be split."""
    rng, demands = Rng("facilities"), [5 + at * 7 % 31 for at in range(customers)]
    shares = {(i, j): f"s{i}_{j}" for i in range(sites) for j in range(customers)}
    rows = [({shares[i, j]: 1 for i in range(sites)}, "==", 1) for j in range(customers)]
    for i in range(sites):
        room = rng.between(2, 4) * sum(demands) // sites
        rows.append(
            ({shares[i, j]: it for j, it in enumerate(demands)} | {f"y{i}": -room}, "<=", 0)
        )
    opened = {f"y{i}": rng.between(300, 900) for i in range(sites)}
    costs = opened | {name: rng.between(1, 9) * demands[j] for (_, j), name in shares.items()}
    return hm.Mip([*opened, *((it, 0, 1, False) for it in shares.values())], rows, costs)


def sets(elements: int, count: int) -> hm.SetSystem:
    rng = Rng("sets")
    drawn = [{at % elements, *(rng.below(elements) for _ in range(5))} for at in range(count)]
    return hm.SetSystem(range(elements), map(sorted, drawn))


def qubo(size: int, percent: int) -> hm.Qubo:
    rng, names = Rng("qubo", size), list(map(str, range(size)))
    pairs = [it for it in combinations(names, 2) if rng.below(100) < percent]
    return hm.Qubo({it: rng.between(-100, 100) for it in (*zip(names, names, strict=True), *pairs)})


def two_sat(size: int, count: int) -> hm.Formula:
    rng = Rng("max-2-sat")
    pairs = ((it := rng.below(size), (it + rng.between(1, size - 1)) % size) for _ in range(count))
    clauses = [[rng.choice((it + 1, -it - 1)) for it in pair] for pair in pairs]
    return hm.Formula(size, clauses, [rng.between(1, 100) for _ in clauses])


def cities(size: int) -> hm.Graph:
    rng = Rng("cities", size)
    points = [(rng.below(10_000), rng.below(10_000)) for _ in range(size)]
    edges = list(combinations(range(size), 2))
    return hm.Graph(range(size), edges, [round(math.dist(points[u], points[v])) for u, v in edges])


def by_highs(name: str, instance: Any, start: Callable[[], None]) -> Iterator[float]:
    """HiGHS gets the textbook program, with a row for each clause of a cover."""
    model = hm.source_problem(name).model(instance)  # type: ignore[attr-defined]
    if not isinstance(instance, hm.Mip):
        rows = [({f"x{it}": 1 for it in clause}, ">=", 1) for clause in model.clauses]
        rows += [({f"x{at}": w for at, w in it.terms}, "<=", -it.constant) for (it,) in model.rows]
        gains = {f"x{at}": it for at, it in model.objective.items()}
        instance = hm.Mip(gains, rows, gains, model.maximise)
    return (value for value, _ in highs_values(instance, start))


def by_annealer(name: str, instance: Any, start: Callable[[], None]) -> Iterator[float]:
    """A clause of two literals fails when a product of two factors, each x or 1 − x, is 1."""
    if name == "qubo":
        return annealer_energies(instance, start)
    terms, offset = [], -sum(instance.weights)
    for (one, other), weight in zip(instance.clauses, instance.weights, strict=True):
        (a, b), (c, d) = ((1, -1) if it > 0 else (0, 1) for it in (one, other))
        u, v, offset = abs(one), abs(other), offset + weight * a * c
        terms += [((u, u), weight * b * c), ((v, v), weight * a * d), ((u, v), weight * b * d)]
    return (-it for it in annealer_energies(hm.Qubo(terms, offset), start))


def by_networkx(name: str, instance: hm.Graph, start: Callable[[], None]) -> Iterator[float]:
    """The best so far of its four heuristics, with their defaults."""
    from networkx.algorithms import approximation as tools

    graph, least = instance.to_networkx(), math.inf
    start()
    searches = (tools.threshold_accepting_tsp, tools.simulated_annealing_tsp)
    from_greedy = [partial(it, init_cycle="greedy", seed=1) for it in searches]
    heuristics: list[Any] = [tools.greedy_tsp, tools.christofides, *from_greedy]
    for heuristic in heuristics:
        least = min(least, sum(graph[u][v]["weight"] for u, v in pairwise(heuristic(graph))))
        yield least


def graph(size: int, edges: int) -> Any:
    return hm.generate("independent-set", size, edges=edges)


PEERS = {by_highs: "HiGHS", by_annealer: "dwave-samplers", by_networkx: "networkx"}
CASES: list[tuple[str, str, Callable[[], Any], Any]] = [
    ("knapsack", "1,000 items", partial(knapsack, 1000, 500), by_highs),
    ("knapsack", "10,000 correlated items", partial(knapsack, 10_000, 5), by_highs),
    ("mip", "250 binaries, 10 rows", partial(many_knapsacks, 250, 10), by_highs),
    ("mip", "facility location, 30 × 60", partial(facilities, 30, 60), by_highs),
    ("set-cover", "3,000 sets", partial(sets, 1000, 3000), by_highs),
    ("dominating-set", "1,000 vertices", partial(graph, 1000, 2500), by_highs),
    ("vertex-cover", "2,000 vertices", partial(graph, 2000, 4000), by_highs),
    ("qubo", "300 variables, dense", partial(qubo, 300, 100), by_annealer),
    ("qubo", "2,000 variables, sparse", partial(qubo, 2000, 1), by_annealer),
    ("max-sat", "10,000 clauses of two", partial(two_sat, 1000, 10_000), by_annealer),
    ("tsp", "60 cities", partial(cities, 60), by_networkx),
    ("tsp", "250 cities", partial(cities, 250), by_networkx),
]


def our_value(name: str, instance: Any, limit: float) -> tuple[Fraction, float]:
    with tempfile.TemporaryDirectory() as folder:
        hm.write(instance, path := Path(folder, "instance.json"))
        words = ["solve", name, str(path), "--time-limit", str(limit), "--json"]
        began = time.monotonic()
        run = subprocess.run([sys.executable, "-m", "hardmarket", *words], stdout=subprocess.PIPE)
    return Fraction(json.loads(run.stdout)["value"]), time.monotonic() - began


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--limit", type=float, default=10)
    options, worst = parser.parse_args(), 0.0
    print(
        "| problem | instance | peer | its value | ours | we lead by | took |\n" + "|---" * 7 + "|"
    )
    for name, label, build, peer in CASES:
        if options.words and not any(it in f"{name} {label}" for it in options.words):
            continue
        instance = build()
        ours, seconds = our_value(name, instance, options.limit)
        theirs, _ = last_within(options.limit, partial(peer, name, instance))
        sign = 1 if hm.source_problem(name).oriented(instance).maximise else -1
        lead = round(sign * (float(ours) - theirs) / abs(theirs), 6) + 0.0
        figures = f"{theirs:,.0f} | {float(ours):,.0f} | {lead:.2%} | {seconds:.1f} s"
        print(f"| `{name}` | {label} | {PEERS[peer]} | {figures} |", flush=True)
        worst = min(worst, lead)
    return int(worst < -MOST_BEHIND)


if __name__ == "__main__":
    sys.exit(main())
