"""How long `verify` takes to refute each known mistake, and to pass its mended twin.

python benchmarks/refutations.py [--twins] [NAME ...]
"""

import json
import os
import runpy
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MISTAKES = ROOT / "tests/mistakes.py"
TARGETS = {"refuted": 10, "passed": 60}
"""Seconds."""


def timed(spec: str, code: int, target: str) -> tuple[str, bool]:
    """The whole command in an empty folder: its time, and whether all was as it should be."""
    command = [sys.executable, "-m", "hardmarket", "verify", "--reduction", spec, "--json"]
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        run = subprocess.run(command, capture_output=True, text=True, cwd=folder)
        seconds = time.perf_counter() - began
    if run.returncode != code:
        return f"exit {run.returncode}, not {code}", False
    covered = json.loads(run.stdout)["coverage"]["instances"]
    words = f"{seconds:5.1f} s" + ("" if code else f", {covered:,} instances")
    return words, seconds <= TARGETS[target]


def main() -> int:
    """Print a row for each, and fail if one misses its target."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # pip compiles what it installs
    timed(f"{MISTAKES}:small_big_m", 1, "refuted")
    fine = True
    names = [word for word in sys.argv[1:] if word != "--twins"]
    for name in names or runpy.run_path(str(MISTAKES))["MISTAKES"]:
        runs = {"refuted": timed(f"{MISTAKES}:{name}", 1, "refuted")}
        if "--twins" in sys.argv:
            runs["twin"] = timed(f"{MISTAKES}:{name}_mended", 0, "passed")
        print(f"{name:20}", *(f"{what} {words}  " for what, (words, _) in runs.items()), flush=True)
        fine &= all(in_time for _, in_time in runs.values())
    return int(not fine)


if __name__ == "__main__":
    sys.exit(main())
