"""Our RMFUP and matching solvers beside their peers. Prints a Markdown table, and can plot it.

    python benchmarks/solvers.py --plot docs/images/solvers.svg      everything; about 20 minutes
    python benchmarks/solvers.py --seeds 1 reduction matching        some families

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
from pathlib import Path
from statistics import geometric_mean

from instances.generators.markets import dense_market, sparse_market
from instances.generators.random_matching import random_matching
from instances.market import Buyer, Market
from instances.matching import MatchingInstance
from reductions.gadget import PAPER_GADGET

COLUMNS = ("hardmarket", "certified", "HiGHS", "CP-SAT", "SCIP", "RC2", "RC2 tuned")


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


def _dense(size: str, seed: int) -> Market:
    buyers, goods = map(int, size.split(" × "))
    return dense_market(buyers, seed, goods=goods)


def _sparse(size: str, seed: int) -> Market:
    buyers, goods = map(int, size.split(" × "))
    return sparse_market(buyers, seed, goods=goods)


def _balanced(size: str, seed: int) -> Market:
    """Sparse, with budgets that add up to the goods' highest values: the hardest mix we know."""
    market = _sparse(size, seed)
    worth = sum(max(buyer.values.get(good, 0) for buyer in market.buyers) for good in market.goods)
    funds = sum(buyer.budget for buyer in market.buyers)
    return Market(
        market.goods, (Buyer(b.name, b.budget * worth // funds, b.values) for b in market.buyers)
    )


_SHAPES = ("10 × 20", "20 × 40", "30 × 100")
_MARKET_LIMITS = {"hardmarket": 30, "HiGHS": 30, "CP-SAT": 15, "SCIP": 5}
FAMILIES = {
    "reduction": Family(
        ("100", "150", "200"),
        lambda size, seed: PAPER_GADGET.market(random_matching(int(size), seed)),
        {"hardmarket": 60, "certified": 20, "HiGHS": 60, "CP-SAT": 20, "SCIP": 5},
    ),
    "dense": Family(_SHAPES, _dense, _MARKET_LIMITS),
    "sparse": Family(_SHAPES, _sparse, _MARKET_LIMITS),
    "balanced": Family(_SHAPES, _balanced, _MARKET_LIMITS),
    "matching": Family(
        ("100", "150", "200", "250"),
        lambda size, seed: random_matching(int(size), seed),
        {"certified": 10}
        | dict.fromkeys(("hardmarket", "HiGHS", "CP-SAT", "RC2 tuned"), 20)
        | {"RC2": 10},
    ),
}
Results = dict[str, dict[str, dict[str, Cell]]]  # family, size, solver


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


def speed_ups(rows: Mapping[str, Mapping[str, Cell]]) -> str:
    """Each peer's time over ours, on the sizes at which both ran."""
    ratios = []
    for solver in COLUMNS[2:]:
        pairs = [
            (row[solver], row["hardmarket"])
            for row in rows.values()
            if {solver, "hardmarket"} <= row.keys()
        ]
        if pairs:
            ratio = geometric_mean(peer.seconds / ours.seconds for peer, ours in pairs)
            mark = "≈ " if any(ours.unfinished for _, ours in pairs) else ""
            mark = mark or ("> " if any(peer.unfinished for peer, _ in pairs) else "")
            ratios.append(f"{mark}{ratio:,.1f} ×")
        else:
            ratios.append("")
    return " | ".join(ratios)


def plot(results: Results, path: str) -> None:
    """A panel for each family; a hollow marker is a lower bound."""
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(2.3 * len(results) + 0.6, 3.6), layout="constrained")
    panels = figure.subplots(1, len(results), sharey=True, squeeze=False)[0]
    lines = {}
    for panel, (name, rows) in zip(panels, results.items(), strict=True):
        for index, solver in enumerate(COLUMNS):
            cells = {size: row[solver] for size, row in rows.items() if solver in row}
            if cells:
                times, colour = [cell.seconds for cell in cells.values()], f"C{index}"
                (lines[solver],) = panel.semilogy(list(cells), times, color=colour)
                fill = ["white" if cell.unfinished else colour for cell in cells.values()]
                panel.scatter(list(cells), times, c=fill, edgecolors=colour, zorder=3)
        panel.set_title(name)
        panel.grid(axis="y", alpha=0.3)
    panels[0].set_ylabel("seconds (hollow: at least)")
    figure.legend(
        lines.values(), lines, loc="outside lower center", ncols=len(lines), frameon=False
    )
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
    print("| family | size |", " | ".join(COLUMNS), "|\n" + "|---" * (2 + len(COLUMNS)) + "|")
    results: Results = {}
    for name in options.families or FAMILIES:
        family, rows = FAMILIES[name], results.setdefault(name, {})
        solvers = [it for it in options.solver or COLUMNS if it in family.limits]
        for size in family.sizes:
            row = rows[size] = measure(family, size, solvers, options.seeds)
            cells = " | ".join(str(row.get(solver, "")) for solver in COLUMNS)
            print(f"| {name} | {size} | {cells} |", flush=True)
            solvers = [it for it in solvers if row[it].unfinished < options.seeds]
        print(f"| **{name}** | **peer ÷ ours** | | | {speed_ups(rows)} |", flush=True)
    if options.plot:
        plot(results, options.plot)


if __name__ == "__main__":
    main()
