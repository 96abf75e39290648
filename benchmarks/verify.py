"""How long `hardmarket verify` takes, on the paper and on sound reductions.

python benchmarks/verify.py [paper] [examples] [textbook] [memory]
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

ROOT = Path(__file__).resolve().parents[1]


def timed(*options: object) -> tuple[float, int, Any]:
    """The whole command in an empty folder: seconds, its largest process in MB, and its JSON."""
    command = [sys.executable, "-m", "hardmarket", "verify", "--json", *map(str, options)]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        began = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode, seconds = status, time.perf_counter() - began
        if status:
            sys.exit(f"{' '.join(command)} did not pass")
        output.seek(0)
        return seconds, usage.ru_maxrss // 1024, json.load(output)


def paper() -> bool:
    """The median of three runs."""
    print(f"the paper: {median(timed()[0] for _ in range(3)):.1f} s", flush=True)
    return True


def passes(path: Path, seconds_allowed: int, least: int = 0) -> bool:
    """Whether the default run decides enough instances in time."""
    seconds, _, found = timed("--reduction", path)
    count = found["coverage"]["instances"]
    print(f"{path.stem:40}{seconds:5.1f} s {count:6,} instances", flush=True)
    return bool(seconds <= seconds_allowed and count >= least)


def examples() -> bool:
    """The target is 2,000 instances in 30 s."""
    return passes(ROOT / "examples/three_sat.py", 30, 2000)


def textbook() -> bool:
    """The target is 45 s for each."""
    paths = sorted((ROOT / "reductions/textbook").glob("[!_]*.py"))
    return min([passes(path, 45) for path in paths])


def memory() -> bool:
    """The target is a tenth more at most, for ten times the cases."""
    path, sizes = ROOT / "reductions/textbook/sat_to_nae_sat.py", []
    for cases in (2000, 20_000):
        seconds, size, _ = timed("--reduction", path, "--cases", cases)
        print(f"{cases:6,} cases: {seconds:5.1f} s, {size} MB", flush=True)
        sizes.append(size)
    return sizes[1] <= 1.1 * sizes[0]


PARTS: dict[str, Callable[[], bool]] = {
    it.__name__: it for it in (paper, examples, textbook, memory)
}


def main() -> int:
    """Fail if a part misses its target."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # pip compiles what it installs
    timed("--problem", "sat", "--target", "3-sat", "--cases", 0)
    return int(not min([PARTS[name]() for name in sys.argv[1:] or PARTS]))


if __name__ == "__main__":
    sys.exit(main())
