"""How hard are the suites' images for a well-known solver of each target? Prints a table.

    python benchmarks/images.py                       the top grades, 60 s each: 10 minutes
    python benchmarks/images.py --limit 5 --target qubo grade-3 planted-xor,300,0

Each solver has one thread and a process of its own, and its limit is in CPU seconds from the start
of its search. A cell has the seconds that it took to reach the optimum, or else the best value
that it found. HiGHS has no gap. RC2 has adapt, exhaust and minz, and gives no answer before it
ends. CaDiCaL is python-sat's 1.9.5. Needs the `peers` extra, and a POSIX system.
"""

import argparse
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from limited import annealer_energies, highs_values, last_within

import hardmarket as hm

Start = Callable[[], None]


def by_highs(program: hm.Mip, start: Start) -> Iterator[float]:
    return (value for value, _ in highs_values(program, start))


def by_annealer(graph: hm.Graph, start: Start) -> Iterator[float]:
    """A cut is half of the weight, less half of the energy of the spins with these couplings."""
    couplings = zip(((u, v) for u, v in graph.edges), graph.weights, strict=True)
    total = float(sum(graph.weights))
    return ((total - it) / 2 for it in annealer_energies(hm.Qubo(couplings, spin=True), start))


def by_rc2(formula: hm.Formula, start: Start) -> Iterator[float]:
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    clauses = WCNF()
    for clause, weight in zip(formula.clauses, formula.weights, strict=True):
        clauses.append(list(clause), weight)
    start()
    with RC2(clauses, adapt=True, exhaust=True, minz=True) as solver:
        solver.compute()
        yield sum(clauses.wght) - solver.cost


def by_cadical(formula: hm.Formula, start: Start) -> Iterator[float]:
    from pysat.solvers import Cadical195

    with Cadical195(bootstrap_with=formula.clauses) as solver:
        start()
        yield int(solver.solve())


PEERS: dict[str, tuple[str, Callable[[Any, Start], Iterator[float]]]] = {
    "qubo": ("dwave-samplers", annealer_energies),
    "max-cut": ("dwave-samplers", by_annealer),
    "mip": ("HiGHS", by_highs),
    "max-sat": ("RC2", by_rc2),
    "sat": ("CaDiCaL", by_cadical),
}


def until_reached(optimum: float, values: Iterator[float]) -> Iterator[int]:
    for value in values:
        yield round(value)
        if round(value) == optimum:
            return


def cell(problem: str, planting: Any, target: str, limit: float) -> str:
    answer = planting.selected if problem == "matching" else planting.assignment
    instance, reduction = planting.instance, hm.shipped_reduction(problem, target)
    value, optimum = hm.source_problem(problem).value(instance, answer), 1
    if reduction.optimum is None:
        instance = instance, value
    else:
        optimum = int(reduction.optimum(instance, value))
    image = hm.source_problem(target).instance_kind.image(reduction.forward(instance)).instance
    peer = partial(PEERS[target][1], image)
    found, seconds = last_within(limit, lambda start: until_reached(optimum, peer(start)))
    if found == optimum:
        return f"{seconds:.2f} s"
    return "fails: no answer" if found is None else f"fails: {found:,} for {optimum:,}"


def planted(name: str) -> tuple[str, Any]:
    """A grade, or FAMILY,SIZE,SEED[,PARAMETER=N...]."""
    if "," not in name:
        problem = "max-3lin" if name.startswith("xor") else "matching"
        (grade,) = (it for it in hm.read_suite(problem=problem, extended=True) if it.name == name)
        return problem, grade.planting()
    family, size, seed, *rest = name.split(",")
    parameters = {key: int(number) for key, number in (it.split("=") for it in rest)}
    problem = "max-3lin" if family == "planted-xor" else "matching"
    return problem, hm.plant(family, int(size), int(seed), **parameters)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("instances", nargs="*", help="grades, or FAMILY,SIZE,SEED[,NAME=N...]")
    parser.add_argument("--limit", type=float, default=60, help="CPU seconds for each solver")
    parser.add_argument("--target", action="append", choices=PEERS, help="default: all")
    options = parser.parse_args()
    names = options.instances or [
        hm.read_suite(problem=it, extended=True)[-1].name for it in ("matching", "max-3lin")
    ]
    plantings = list(map(planted, names))
    print("| target | solver |", " | ".join(names), "|\n" + "|---" * (2 + len(names)) + "|")
    for target in options.target or PEERS:
        cells = (cell(*it, target, options.limit) for it in plantings)
        print(f"| `{target}` | {PEERS[target][0]} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
