"""The solver of Boolean problems beside its peers. Prints Markdown tables.

    python benchmarks/boolean_problems.py           both tables; about 4 minutes
    python benchmarks/boolean_problems.py cuts      Max-Cut in 10 s, beside dwave-samplers
    python benchmarks/boolean_problems.py maxsat    weighted optima, beside RC2Stratified

The graphs are drawn here, in the shapes of Gset's. Our cut is what the whole command prints under
`--time-limit`; the peer samples for as long, without its start-up. The second table is in seconds,
as in solvers.py, with a limit of 5. Needs the `peers` extra, a POSIX system and a quiet machine.
"""

import argparse
import json
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np
from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF
from scipy.spatial import Delaunay
from solvers import Cell

import exact.boolean.annealing
import exact.maxsat  # noqa: F401  (imports are not timed)
from hardmarket import generate, source_problem
from instances.boolean import Graph
from instances.rng import Rng

Pairs = list[tuple[int, int]]

LIMIT = 5


def random_graph(size: int, count: int) -> Pairs:
    return [(int(a) - 1, int(b) - 1) for a, b in generate("max-cut", size, edges=count).edges]


def torus(rows: int, columns: int) -> Pairs:
    return [
        (row * columns + column, (row + down) % rows * columns + (column + 1 - down) % columns)
        for row, column, down in product(range(rows), range(columns), (0, 1))
    ]


def two_planar(size: int) -> Pairs:
    rng, edges = Rng("planar"), set()
    for _ in range(2):
        points = np.array([[rng.random(), rng.random()] for _ in range(size)])
        for a, b, c in map(sorted, Delaunay(points).simplices.tolist()):
            edges |= {(a, b), (a, c), (b, c)}
    return sorted(edges)


GRAPHS: dict[str, tuple[Callable[[], Pairs], bool]] = {
    "random, 800 vertices": (partial(random_graph, 800, 19_176), False),
    "the same, weights ±1": (partial(random_graph, 800, 19_176), True),
    "torus, 800 vertices, ±1": (partial(torus, 100, 8), True),
    "two planar graphs, 800 vertices": (partial(two_planar, 800), False),
    "the same, ±1": (partial(two_planar, 800), True),
    "random, 10,000 vertices": (partial(random_graph, 10_000, 20_000), False),
}
WEIGHTED = {
    "max-cut, 50 vertices, 100 edges": ("max-cut", 50, {"edges": 100}),
    "max-cut, 60 vertices, 120 edges": ("max-cut", 60, {"edges": 120}),
    "max-3lin, 30 variables, 50 equations": ("max-3lin", 30, {"equations": 50}),
    "max-3lin, 40 variables, 60 equations": ("max-3lin", 40, {"equations": 60}),
}


def our_cut(weights: dict[tuple[int, int], int], seconds: float) -> int:
    size = 1 + max(map(max, weights))
    rows = "".join(f"{a + 1} {b + 1} {weight}\n" for (a, b), weight in weights.items())
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "graph.rudy")).write_text(f"{size} {len(weights)}\n{rows}")
        words = ["solve", "max-cut", str(path), "--time-limit", str(seconds), "--json"]
        run = subprocess.run([sys.executable, "-m", "hardmarket", *words], capture_output=True)
    return int(json.loads(run.stdout)["value"])


def peer_cut(weights: dict[tuple[int, int], int], seconds: float) -> int:
    """The best of as many reads of 10,000 sweeps as start in the time."""
    from dwave.samplers import SimulatedAnnealingSampler

    end = time.monotonic() + seconds
    samples = SimulatedAnnealingSampler().sample_ising(
        {},
        weights,
        num_reads=500,
        num_sweeps=10_000,
        seed=1,
        interrupt_function=lambda: time.monotonic() > end,
    )
    side = samples.first.sample
    return sum(weight for (a, b), weight in weights.items() if side[a] != side[b])


def cuts(seconds: float) -> None:
    print(
        "| graph | edges | hardmarket | dwave-samplers | ours ÷ the peer's |"
        + "\n"
        + "|---" * 5
        + "|"
    )
    for name, (build, signed) in GRAPHS.items():
        rng = Rng("signs")
        weights = {edge: rng.choice((-1, 1)) if signed else 1 for edge in build()}
        ours, peer = our_cut(weights, seconds), peer_cut(weights, seconds)
        print(
            f"| {name} | {len(weights):,} | {ours:,} | {peer:,} | {ours / peer:.2%} |", flush=True
        )


def stratified(instance: Any, **options: bool) -> int:
    """The textbook encoding: a soft clause against each way to break an equation or an edge."""
    graph = isinstance(instance, Graph)
    scopes = instance.edges if graph else instance.equations
    parities = [1] * len(scopes) if graph else instance.parities
    formula = WCNF()
    for scope, parity, weight in zip(scopes, parities, instance.weights, strict=True):
        for bits in product((0, 1), repeat=len(scope)):
            if sum(bits) % 2 != parity:
                clause = [int(name) * (1 - 2 * bit) for name, bit in zip(scope, bits, strict=True)]
                formula.append(clause, weight=int(weight))
    with RC2Stratified(formula, **options) as solver:
        solver.compute()
        return int(sum(instance.weights) - solver.cost)


def our_optimum(instance: Any) -> object:
    problem = source_problem("max-cut" if isinstance(instance, Graph) else "max-3lin")
    return problem.solve(instance).value


def timed(solver: Callable[[Any], object], instance: Any) -> tuple[float, object]:
    """For a process of its own, which dies at the limit."""
    signal.alarm(LIMIT)
    began = time.perf_counter()
    optimum = solver(instance)
    return time.perf_counter() - began, optimum


def run(solver: Callable[[Any], object], instance: Any) -> tuple[float, object]:
    with ProcessPoolExecutor(1) as pool:
        try:
            return pool.submit(timed, solver, instance).result()
        except BrokenProcessPool:
            return LIMIT, None


def maxsat(seeds: int) -> None:
    print("| weights to 100 | hardmarket | RC2Stratified | tuned | faster peer ÷ ours |")
    print("|---" * 5 + "|")
    solvers = (our_optimum, stratified, partial(stratified, adapt=True, exhaust=True, minz=True))
    for name, (problem, size, parameters) in WEIGHTED.items():
        runs = []
        for seed in range(1, seeds + 1):
            instance = generate(problem, size, seed, max_weight=100, **parameters)
            runs.append([run(solver, instance) for solver in solvers])
            if len({optimum for _, optimum in runs[-1]} - {None}) > 1:
                raise SystemExit(f"the solvers disagree on {name}, seed {seed}")
        ours, *peers = (
            Cell(geometric_mean(it[0] for it in column), sum(it[1] is None for it in column))
            for column in zip(*runs, strict=True)
        )
        ratio = min(it.seconds for it in peers) / ours.seconds
        print(f"| {name} |", *(f"{it} |" for it in (ours, *peers)), f"{ratio:.3g} × |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("table", nargs="?", choices=("cuts", "maxsat"))
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    if options.table != "maxsat":
        cuts(options.seconds)
    if options.table != "cuts":
        maxsat(options.seeds)


if __name__ == "__main__":
    main()
