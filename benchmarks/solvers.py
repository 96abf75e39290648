"""Our RMFUP and matching solvers beside their peers. Prints a Markdown table, and can plot it.

    python benchmarks/solvers.py --plot docs/images/solvers.svg      everything; about 10 minutes
    python benchmarks/solvers.py --seeds 1 max-cut matching          some families

Every answer is compared, and a disagreement ends the run. A cell is the geometric mean over the
seeds. A run that reaches its limit counts as the limit, so its cell is marked ">"; a solver that
reaches it on every seed is not run on the family's larger sizes. Times are by the clock on the
wall, so use a quiet machine. Needs the `peers` extra, and a POSIX system.
"""

import argparse
import json
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import cast

from hardmarket.families import generate
from instances.market import Market
from instances.matching import MatchingInstance
from reductions.problems import source_problem

COLUMNS = ("hardmarket", "certified", "HiGHS", "CP-SAT", "SCIP", "RC2", "RC2 tuned")
PEERS = COLUMNS[2:]


@dataclass(frozen=True)
class Family:
    """`build(size, seed)`, and each solver's limit in seconds."""

    sizes: Sequence[str]
    build: Callable[[str, int], Market | MatchingInstance]
    limits: Mapping[str, float]


@dataclass(frozen=True)
class Cell:
    seconds: float
    unfinished: int

    def __str__(self) -> str:
        return (
            f"> {self.seconds:.3g} ({self.unfinished})"
            if self.unfinished
            else f"{self.seconds:.3g}"
        )


def _market(family: str, size: str, seed: int) -> Market:
    buyers, goods = map(int, size.split(" × "))
    return cast(Market, generate(family, buyers, seed, goods=goods))


def reduced(problem: str, size: int, seed: int) -> Market:
    """The market of a random instance. A graph has half of all possible edges."""
    density = {"edges": size * (size - 1) // 4} if problem == "max-cut" else {}
    instance = generate("random" if problem == "matching" else problem, size, seed, **density)
    market: Market = source_problem(problem).reduction.forward(instance)
    return market


def _reduced(problem: str, size: str, seed: int) -> Market:
    return reduced(problem, int(size), seed)


_LIMITS = {"hardmarket": 30, "HiGHS": 15, "CP-SAT": 15}
FAMILIES = {
    "paper": Family(
        ("100", "200"),
        partial(_reduced, "matching"),
        _LIMITS | {"certified": 5, "SCIP": 5},
    ),
    "max-cut": Family(("10", "22", "34"), partial(_reduced, "max-cut"), _LIMITS),
    "max-3lin": Family(("32",), partial(_reduced, "max-3lin"), _LIMITS),
    "balanced": Family(
        ("30 × 70", "30 × 100"), partial(_market, "balanced"), _LIMITS | {"HiGHS": 30}
    ),
    "tall": Family(("40 × 4", "60 × 5"), partial(_market, "tall"), _LIMITS),
    "dense": Family(("20 × 40",), partial(_market, "dense"), _LIMITS | {"CP-SAT": 5}),
    "sparse": Family(("30 × 100",), partial(_market, "sparse"), _LIMITS),
    "matching": Family(
        ("100", "200"),
        lambda size, seed: generate("random", int(size), seed),
        _LIMITS | {"certified": 5, "RC2": 10, "RC2 tuned": 10},
    ),
}
Results = dict[str, dict[str, Cell]]  # by family with size, and by solver


def run(solver: str, problem: Market | MatchingInstance, limit: float) -> tuple[float, str | None]:
    """The seconds taken, and the optimum unless the limit struck."""
    child = subprocess.run(
        [sys.executable, Path(__file__).with_name("solver_peers.py")],
        input=pickle.dumps((solver, problem, limit)),
        stdout=subprocess.PIPE,
        check=False,
    )
    if child.returncode == -signal.SIGALRM:
        return limit, None
    if child.returncode:
        raise SystemExit(f"{solver} ended with status {child.returncode}")
    answer = json.loads(child.stdout.splitlines()[-1])
    return answer["seconds"], answer["optimum"]


def measure(family: Family, size: str, solvers: Sequence[str], seeds: int) -> dict[str, Cell]:
    """One row of the table."""
    runs = []
    for seed in range(1, seeds + 1):
        problem = family.build(size, seed)
        runs.append({solver: run(solver, problem, family.limits[solver]) for solver in solvers})
        if len({optimum for _, optimum in runs[-1].values()} - {None}) > 1:
            raise SystemExit(f"the solvers disagree at size {size}, seed {seed}: {runs[-1]}")
    return {
        solver: Cell(
            geometric_mean(it[solver][0] for it in runs), sum(it[solver][1] is None for it in runs)
        )
        for solver in solvers
    }


def speed_up(row: Mapping[str, Cell]) -> str:
    """The fastest peer's time over ours."""
    peers = [row[it] for it in PEERS if it in row]
    if not peers or "hardmarket" not in row:
        return ""
    ours, peer = row["hardmarket"], min(peers, key=lambda it: it.seconds)
    mark = "≈ " if ours.unfinished else "> " if peer.unfinished else ""
    return f"{mark}{peer.seconds / ours.seconds:.3g} ×"


def plot(results: Results, path: str) -> None:
    """A line for each row of the table; a hollow marker is a lower bound."""
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 0.3 * len(results) + 1.3), layout="constrained")
    axes = figure.subplots()
    for index, (solver, marker) in enumerate(zip(COLUMNS, "oDs^vPX", strict=True)):
        cells = {at: row[solver] for at, row in enumerate(results.values()) if solver in row}
        times, colour = [cell.seconds for cell in cells.values()], f"C{index}"
        fill = ["none" if cell.unfinished else colour for cell in cells.values()]
        axes.scatter(times, list(cells), marker=marker, facecolors=fill, edgecolors=colour)
        axes.scatter([], [], marker=marker, color=colour, label=solver)
    axes.set_yticks(range(len(results)), list(results))
    axes.set(xscale="log", xlabel="seconds (hollow: at least)", ylim=(len(results) - 0.5, -0.5))
    axes.grid(alpha=0.3)
    figure.legend(loc="outside lower center", ncols=len(COLUMNS), frameon=False, columnspacing=1)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "hardmarket"}):
        figure.savefig(path, metadata={"Date": None})


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("families", nargs="*", help=f"default: {' '.join(FAMILIES)}")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--solver", action="append", choices=COLUMNS, help="default: all")
    parser.add_argument("--plot", metavar="FILE")
    options = parser.parse_args()
    headings = ["instances", *COLUMNS, "fastest peer ÷ ours"]
    print("|", " | ".join(headings), "|\n" + "|---" * len(headings) + "|")
    results: Results = {}
    for name in options.families or FAMILIES:
        family = FAMILIES[name]
        solvers = [it for it in options.solver or COLUMNS if it in family.limits]
        for size in family.sizes:
            row = results[f"{name} {size}"] = measure(family, size, solvers, options.seeds)
            cells = " | ".join(str(row.get(solver, "")) for solver in COLUMNS)
            print(f"| {name} {size} | {cells} | {speed_up(row)} |", flush=True)
            solvers = [it for it in solvers if row[it].unfinished < options.seeds]
    if options.plot:
        plot(results, options.plot)


if __name__ == "__main__":
    main()
