"""How long `hardmarket verify` takes, beside an earlier commit. The two take turns.

python benchmarks/verify.py COMMIT [--rounds N] [--bytecode]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parents[1]


def timed(source: Path, variables: dict[str, str]) -> float:
    """Seconds for the whole command, run from this source in an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "hardmarket", "verify"],
            env={**os.environ, **variables, "PYTHONPATH": str(source)},
            cwd=folder,
            stdout=subprocess.DEVNULL,
            check=True,
        )
        return time.perf_counter() - began


def main() -> int:
    """Print each round, and fail if ours is the slower in the median round."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--bytecode", action="store_true", help="let Python keep what it compiles")
    options, ratios = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as earlier, tempfile.TemporaryDirectory() as cache:
        packed = subprocess.check_output(["git", "archive", options.commit], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", earlier], input=packed, check=True)
        sources, variables = [Path(earlier), ROOT], {"PYTHONDONTWRITEBYTECODE": "1"}
        if options.bytecode:
            variables = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
        for turn in range(-1, options.rounds):  # the first only warms the caches
            seconds = {it: timed(it, variables) for it in sources[:: 1 if turn % 2 else -1]}
            if turn >= 0:
                ratios.append(seconds[ROOT] / seconds[sources[0]])
                print(f"{options.commit} {seconds[sources[0]]:5.1f} s   now {seconds[ROOT]:5.1f} s")
    print(f"now / then: median {median(ratios):.2f}, from {min(ratios):.2f} to {max(ratios):.2f}")
    return int(median(ratios) > 1)


if __name__ == "__main__":
    sys.exit(main())
