"""Do reading, reducing, rounding and checking stay linear? Prints Markdown tables.

    python benchmarks/scaling.py                 10,000 and 100,000 triplets, edges or equations
    python benchmarks/scaling.py 1000 10000      other sizes

Each step is a whole `hardmarket` command in a process of its own, start-up and files included, on
a random instance and a random feasible outcome of its market. Times are CPU seconds, and memory is
the peak resident set. A second table times the reading of dense markets. Needs a POSIX system.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from hardmarket import generate, source_problem
from instances.files import read_market, write
from instances.generators.outcomes import random_outcome
from instances.generators.random_matching import random_matching
from instances.rng import Rng
from reductions.paper.market import PAPER_GADGET

# Checking the empty matching costs nothing, so such a command measures reading.
STEPS = {
    "read JSON": "check feasible matching.json none.json",
    "read a triplet list": "check feasible matching.txt none.json",
    "read and colour a graph": "check feasible graph.txt none.json",
    "reduce": "reduce matching.json -o market.json",
    "round": "round matching.json outcome.json -o rounded.json",
    "check": "check feasible market.json outcome.json",
}
PROBLEMS = {"max-cut": "g.rudy", "independent-set": "g.rudy", "max-3lin": "s.cnf"}
for problem, file in PROBLEMS.items():
    STEPS[f"reduce {problem}"] = f"reduce {file} --problem {problem} -o market.json"
    STEPS[f"round {problem}"] = f"round {file} {problem}.json --problem {problem} -o rounded.json"
VALUES: dict[str, Callable[[Rng], object]] = {
    "whole numbers up to 100": lambda rng: str(rng.between(1, 100)),
    "prices with cents, up to 100": lambda rng: rng.between(1, 10_000) / 100,
    "whole numbers up to 1,000,000": lambda rng: str(rng.between(1, 10**6)),
    "floats of 17 digits": lambda rng: rng.random(),
}


def prepare(size: int, folder: Path) -> None:
    """Write the inputs of every step."""
    instance = random_matching(size, seed=1)
    write(instance, folder / "matching.json")
    write({"selected": []}, folder / "none.json")
    write(random_outcome(PAPER_GADGET.market(instance), Rng(size)), folder / "outcome.json")
    (folder / "matching.txt").write_text("".join(" ".join(it) + "\n" for it in instance.triplets))
    (folder / "graph.txt").write_text("".join(f"{a} {b}\n" for a, b in instance.holders.values()))
    graph, system = generate("max-cut", size // 2), generate("max-3lin", size // 2)
    edges = "".join(f"{a} {b} 1\n" for a, b in graph.edges)
    (folder / "g.rudy").write_text(f"{size // 2} {size}\n{edges}")
    rows = zip(system.equations, system.parities, strict=True)
    equations = "".join(f"x{'-' * (1 - odd)}{' '.join(names)} 0\n" for names, odd in rows)
    (folder / "s.cnf").write_text(f"p cnf {size // 2} {size}\n{equations}")
    for name in PROBLEMS:
        market = source_problem(name).reduction.forward(system if name == "max-3lin" else graph)
        write(random_outcome(market, Rng(size)), folder / f"{name}.json")


def measure(command: str, folder: Path) -> tuple[float, float]:
    """The CPU seconds and the peak megabytes of one command."""
    arguments = [sys.executable, "-m", "hardmarket", *command.split()]
    with subprocess.Popen(arguments, cwd=folder, stdout=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"hardmarket {command} failed")
    unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e6


def reading_time(value: Callable[[Rng], object], path: Path) -> float:
    """The least of three times to read a dense market of 400 buyers and 800 goods."""
    rng, goods = Rng("dense"), [f"g{number}" for number in range(800)]
    buyers = [
        {"name": f"b{number}", "budget": "50", "values": {good: value(rng) for good in goods}}
        for number in range(400)
    ]
    path.write_text(json.dumps({"goods": goods, "buyers": buyers}))
    times = []
    for _ in range(3):
        started = time.process_time()
        market = read_market(path)
        times.append(time.process_time() - started)
        del market
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sizes", nargs="*", type=int, default=[10_000, 100_000])
    sizes = parser.parse_args().sizes
    with tempfile.TemporaryDirectory() as name:
        folder, figures = Path(name), []
        start = measure("--version", folder)
        for size in sizes:
            with ProcessPoolExecutor(1) as pool:  # a child's peak starts from its parent's size
                pool.submit(prepare, size, folder).result()
            figures.append({step: measure(command, folder) for step, command in STEPS.items()})
        print("| step |", " | ".join(f"{size:,}" for size in sizes), "| growth |")
        print("|---" * (len(sizes) + 2) + "|")
        for step in STEPS:
            cells = " | ".join("{:.2f} s, {:.0f} MB".format(*it[step]) for it in figures)
            first, last = figures[0][step], figures[-1][step]
            growth = [
                (b - s) / max(a - s, 0.01) for a, b, s in zip(first, last, start, strict=True)
            ]
            print(f"| {step} | {cells} | × {growth[0]:.1f} time, × {growth[1]:.1f} memory |")
        print("\nGrowth is net of start-up, which takes {:.2f} s and {:.0f} MB.\n".format(*start))
        print("| values of a dense 400 × 800 JSON market | reading |\n|---|---|")
        for kind, value in VALUES.items():
            print(f"| {kind} | {reading_time(value, folder / 'dense.json'):.2f} s |")


if __name__ == "__main__":
    main()
