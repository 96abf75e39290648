"""The exact FPPE against cvxpy with Clarabel, and on large markets. Prints Markdown tables.

    python benchmarks/fppe.py                  everything; about 7 minutes
    python benchmarks/fppe.py --seeds 1 dense  some of: dense, process, large, year

The peer solves the Eisenberg–Gale program in floats, under each of three rescalings. It is credited
with its quickest answer, or with its quickest failure if it has no answer. Every run is a process
of its own, and times are by the clock on the wall, so use a quiet machine. Needs a POSIX system.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

SCALINGS = ("value", "budget", "buyer")
MAX_VALUES = (100, 10**6)
Row = tuple[object, ...]


def make(family: str, parameters: str, path: str) -> None:
    from instances.files import write
    from instances.generators import markets

    write(getattr(markets, f"{family}_market")(**json.loads(parameters)), path)


def ours(path: str) -> None:
    """Time the solve and its exact check, with the file read and the libraries loaded."""
    import exact.fppe.interior  # noqa: F401
    from exact.fppe import solve_fppe
    from instances.files import read_market

    market = read_market(path)
    started = time.perf_counter()
    prices = solve_fppe(market).prices
    seconds = time.perf_counter() - started
    print(json.dumps({"seconds": seconds, "prices": {g: float(p) for g, p in prices.items()}}))


def peer(path: str, scaling: str) -> None:
    """Money is counted in largest values or in mean budgets; `buyer` also rescales each utility."""
    import cvxpy
    import numpy as np

    cp: Any = cvxpy  # its atoms have no types
    document = json.loads(Path(path).read_bytes())
    goods, buyers = document["goods"], document["buyers"]
    values = np.array([[float(buyer["values"][good]) for good in goods] for buyer in buyers])
    budgets = np.array([float(buyer["budget"]) for buyer in buyers])
    started = time.perf_counter()
    unit = budgets.mean() if scaling == "budget" else values.max()
    values, budgets = values / unit, budgets / unit
    shares, kept = cp.Variable(values.shape, nonneg=True), cp.Variable(len(buyers), nonneg=True)
    utilities = cp.sum(cp.multiply(values, shares), axis=1) + kept
    if scaling == "buyer":
        utilities = cp.multiply(1 / budgets, utilities)
    supply = cp.sum(shares, axis=0) <= 1
    program = cp.Problem(cp.Maximize(budgets @ cp.log(utilities) - cp.sum(kept)), [supply])
    answer: dict[str, Any] = {}
    try:
        with warnings.catch_warnings(action="ignore"):
            program.solve(solver=cp.CLARABEL)
        answer["status"] = program.status
        if program.status in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE):
            answer["prices"] = dict(zip(goods, (supply.dual_value * unit).tolist(), strict=True))
    except cp.SolverError:
        answer["status"] = "gave up"
    print(json.dumps(answer | {"seconds": time.perf_counter() - started}))


@dataclass(frozen=True)
class Run:
    """A finished process: what it printed, its time and its peak memory."""

    printed: Path
    seconds: float
    megabytes: float

    def answer(self) -> Any:
        return json.loads(self.printed.read_bytes())


class Bench:
    """Runs each step in a process of its own, so that this one stays small."""

    def __init__(self, folder: Path, seeds: int) -> None:
        self.folder, self.seeds = folder, range(1, seeds + 1)
        self.market = str(folder / "market.json")

    def run(self, *arguments: str) -> Run:
        with tempfile.NamedTemporaryFile(dir=self.folder, delete=False) as printed:
            started = time.perf_counter()
            child = subprocess.Popen([sys.executable, *arguments], stdout=printed)
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise SystemExit(f"failed: {' '.join(arguments)}")
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(Path(printed.name), time.perf_counter() - started, megabytes)

    def step(self, *arguments: str) -> Run:
        return self.run(__file__, "--step", *arguments)

    def make(self, family: str, **parameters: object) -> None:
        self.step("make", family, json.dumps(parameters), self.market)

    def solve(self, problem: str) -> Run:
        return self.run("-m", "hardmarket", "solve", problem, self.market, "--json")

    def race(self, size: int, *, whole: bool) -> Iterator[Row]:
        def seconds(run: Run) -> float:
            return run.seconds if whole else float(run.answer()["seconds"])

        for max_value in MAX_VALUES:
            for seed in self.seeds:
                self.make("dense", size=size, seed=seed, max_value=max_value)
                mine = self.solve("fppe") if whole else self.step("ours", self.market)
                tries = [self.step("peer", self.market, scaling) for scaling in SCALINGS]
                answered = [run for run in tries if "prices" in run.answer()]
                best = min(answered or tries, key=seconds)
                yield (
                    f"1 to {max_value:,}",
                    seed,
                    f"{seconds(mine):.2f} s",
                    f"{seconds(best):.2f} s",
                    f"{seconds(best) / seconds(mine):.1f}",
                    f"{len(tries) - len(answered)} of {len(tries)}",
                    _price_error(mine, best) if answered else "no answer",
                )

    def large(self) -> Iterator[Row]:
        cases: list[tuple[str, str, dict[str, object]]] = [
            (f"tied, 3,000 × 50, budgets {budget}", "tied", {"size": 3000, "budget": budget})
            for budget in ("0.001", "1", "2", "5", "1000")
        ]
        wide: dict[str, object] = {"size": 1000, "goods": 100_000}
        cases += [
            (f"sparse, 1,000 × 100,000, values to {top:,}", "sparse", wide | {"max_value": top})
            for top in MAX_VALUES
        ]
        cases.append(("advertising, 1,000 × 100,000", "advertising", wide))
        for name, family, parameters in cases:
            self.make(family, seed=1, **parameters)
            run = self.solve("fppe")
            yield name, f"{run.seconds:.1f} s", f"{run.megabytes:.0f} MB"

    def year(self) -> Iterator[Row]:
        for size, goods, top in ((30, 10, 100), (100, 20, 100), (100, 20, 10**6), (365, 20, 10**6)):
            self.make("online", size=size, seed=1, goods=goods, rounds=365, max_value=top)
            run = self.solve("online")
            digits = [
                max(len(price.partition("/")[2]) or 1 for price in outcome["prices"].values())
                for outcome in run.answer()["rounds"]
            ]
            longest = (max(digits[:day]) for day in (91, 182, 273, 365))
            yield f"{size} × {goods}", f"1 to {top:,}", *longest, f"{run.seconds:.1f} s"


def _price_error(exact: Run, floating: Run) -> str:
    theirs = floating.answer()["prices"]
    errors = (abs(theirs[good] / Fraction(p) - 1) for good, p in exact.answer()["prices"].items())
    return f"{max(errors):.0e}"


def _table(title: str, columns: Row, rows: Iterable[Row]) -> None:
    print(f"\n{title}\n")
    for part in ([columns, ("---",) * len(columns)], rows):
        for row in part:
            print("| " + " | ".join(map(str, row)) + " |", flush=True)


def main() -> None:
    if sys.argv[1:2] == ["--step"]:
        steps: dict[str, Callable[..., None]] = {"make": make, "ours": ours, "peer": peer}
        steps[sys.argv[2]](*sys.argv[3:])
        return
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--seeds", type=int, default=2)
    options = parser.parse_args()
    race = ("values", "seed", "exact", "peer", "ratio", "peer's failures", "peer's price error")
    days = (f"to round {day}" for day in (91, 182, 273, 365))
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), options.seeds)
        parts = {
            "dense": ("Dense 200 × 400, the solve alone", race, bench.race(200, whole=False)),
            "process": ("Dense 400 × 800, whole processes", race, bench.race(400, whole=True)),
            "large": (
                "Large markets, whole processes",
                ("market", "time", "memory"),
                bench.large(),
            ),
            "year": (
                "A year of rounds: digits in the longest denominator of a price",
                ("market", "values", *days, "solve online"),
                bench.year(),
            ),
        }
        if unknown := set(options.parts) - parts.keys():
            parser.error(f"{min(unknown)} is not one of {', '.join(parts)}")
        for name in options.parts or parts:
            _table(*parts[name])


if __name__ == "__main__":
    main()
