"""How low `hardmarket search` gets from random starts, as whole processes with default options.

python benchmarks/search.py [SEEDS]
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from fractions import Fraction

RATIOS = ("fppe/rmfup", "fppe/rmvup", "rmfup/rmvup", "online", "rounding/relaxation")


def run(ratio: str, seed: int) -> tuple[Fraction, float, float]:
    """The ratio found, and the seconds on the clock and of CPU."""
    command = [sys.executable, "-m", "hardmarket", "search", ratio, "--seed", str(seed), "--json"]
    began, used = time.monotonic(), _cpu()
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(command, cwd=folder, capture_output=True, check=True)
    return Fraction(json.loads(done.stdout)["ratio"]), time.monotonic() - began, _cpu() - used


def _cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    seeds = range(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
    print("| ratio | lowest find | highest find | longest run, CPU | longest run, clock |")
    print("|---|---|---|---|---|")
    for ratio in RATIOS:
        finds, clocks, cpus = zip(*(run(ratio, seed) for seed in seeds), strict=True)
        found = f"{float(min(finds)):.5f} | {float(max(finds)):.5f}"
        print(f"| `{ratio}` | {found} | {max(cpus):.0f} s | {max(clocks):.0f} s |", flush=True)


if __name__ == "__main__":
    main()
