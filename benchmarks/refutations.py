"""How long `verify` takes to refute each known mistake, and to pass its mended twin.

python benchmarks/refutations.py [NAME ...]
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
TARGETS = {"refuted": 10, "passed": 30, "sound": 20}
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
    covered = max(it.get("every_solution", 0) for it in json.loads(run.stdout)["claims"])
    words = f"{seconds:5.1f} s" + ("" if code else f", every solution on {covered}")
    return words, seconds <= TARGETS[target]


def main() -> int:
    """Print a row for each, and fail if one misses its target."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # pip compiles what it installs
    timed(f"{MISTAKES}:small_big_m", 1, "refuted")
    fine = True
    for name in sys.argv[1:] or runpy.run_path(str(MISTAKES))["MISTAKES"]:
        wrong = timed(f"{MISTAKES}:{name}", 1, "refuted")
        mended = timed(f"{MISTAKES}:{name}_mended", 0, "passed")
        print(f"{name:20} refuted {wrong[0]}   twin {mended[0]}", flush=True)
        fine &= wrong[1] and mended[1]
    for name in () if sys.argv[1:] else ("max_cut", "sound_reduction"):
        sound = timed(str(ROOT / f"examples/{name}.py"), 0, "sound")
        print(f"{name:20} passed {sound[0]}", flush=True)
        fine &= sound[1]
    return int(not fine)


if __name__ == "__main__":
    sys.exit(main())
