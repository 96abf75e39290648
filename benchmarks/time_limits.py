"""What RMFUP reaches on markets too large to solve, and what `approximate` does. Takes 3 minutes.

python benchmarks/time_limits.py [SEED]

Each run is a whole process that reads the market's file. A run under a time limit is timed by the
clock on the wall, and `approximate` by its CPU time.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path

from solvers import reduced

from instances.files import write
from instances.generators.markets import balanced_market, tall_market
from instances.market import Market

MARKETS: dict[str, tuple[Callable[[int], Market], int]] = {
    "tall 3,000 × 50": (partial(tall_market, 3000), 20),
    "tall 600 × 50, budgets of 7": (partial(tall_market, 600, budget=7), 20),
    "balanced 1,000 × 2,000": (partial(balanced_market, 1000), 5),
    "max-cut 60": (partial(reduced, "max-cut", 60), 20),
    "paper 20,000": (partial(reduced, "matching", 20_000), 6),
}
"""How to build each market from a seed, and its time limit."""


def run(*arguments: object) -> tuple[float, float, float]:
    """The revenue, the bound and the seconds."""
    command = [sys.executable, "-m", "hardmarket", *map(str, arguments), "--json"]
    began = time.monotonic()
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    seconds, answer = time.monotonic() - began, json.loads(done.stdout)
    return float(Fraction(answer["revenue"])), float(Fraction(answer["bound"])), seconds


def main() -> None:
    seed = int(sys.argv[1]) if len(sys.argv) > 1 else 1
    print("| market | limit | took | greedy | revenue | bound | ratio | `approximate` |")
    print("|---" * 8 + "|")
    for name, (build, limit) in MARKETS.items():
        with tempfile.TemporaryDirectory() as folder:
            write(build(seed), path := Path(folder, "market.json"))
            greedy, _, _ = run("solve", "rmfup", path, "--time-limit", 0)
            revenue, bound, seconds = run("solve", "rmfup", path, "--time-limit", limit)
            used = os.times().children_user + os.times().children_system
            earned, most, _ = run("approximate", path)
            took = os.times().children_user + os.times().children_system - used
        amounts = " | ".join(f"{it:,.0f}" for it in (greedy, revenue, bound))
        ratios = f"{revenue / bound:.3f} | {earned / most:.3f} in {took:.1f} s"
        print(f"| {name} | {limit} s | {seconds:.1f} s | {amounts} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
