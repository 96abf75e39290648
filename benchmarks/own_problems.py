"""How long `verify` takes on the published reductions in examples/, and on their false twins.

python benchmarks/own_problems.py [NAME ...]
"""

import json
import re
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
TWINS = {
    "envy_free_pricing": ("HIGH", "5/2"),
    "makespan": ("LONG", "11/10"),
    "directed_hamiltonian_cycle": ("STEP", "2"),
    "max_2_sat": ("ALPHA", "12"),
}
"""The constant that makes each example false."""
SECONDS, INSTANCES = 60, 100


def timed(code: str) -> tuple[int, dict[str, Any], float, float]:
    """The whole command in an empty folder: its exit code, its JSON, and wall and CPU seconds."""
    command = [sys.executable, "-m", "hardmarket", "verify", "--reduction", "mine.py", "--json"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "mine.py").write_text(code, encoding="utf-8")
        began, used = time.perf_counter(), _cpu_seconds()
        run = subprocess.run(command, capture_output=True, text=True, cwd=folder)
        wall, cpu = time.perf_counter() - began, _cpu_seconds() - used
    if not run.stdout:
        sys.exit(run.stderr)
    return run.returncode, json.loads(run.stdout), wall, cpu


def twin(code: str, constant: str, value: str) -> str:
    """The example with another value for the constant."""
    number = f'__import__("fractions").Fraction("{value}")' if "/" in value else value
    return re.sub(f"^{constant} = .*$", f"{constant} = {number}", code, flags=re.MULTILINE)


def _cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> int:
    """Print a row for each, and fail if one misses its target."""
    fine = True
    for name in sys.argv[1:] or TWINS:
        code = (EXAMPLES / f"{name}.py").read_text(encoding="utf-8")
        status, result, wall, cpu = timed(code)
        count, yes, no, large = map(result["coverage"].get, ("instances", "yes", "no", "too_large"))
        balanced = not yes + no or 5 * min(yes, no) >= count
        fine &= status == 0 and wall <= SECONDS and count >= INSTANCES and balanced
        print(f"{name}: exit {status} in {wall:.1f} s ({cpu:.1f} s of CPU)", end="; ")
        print(f"{count} instances ({yes} yes, {no} no, {large} too large)", flush=True)
        status, _, wall, cpu = timed(twin(code, *TWINS[name]))
        fine &= status == 1
        print(f"  its twin: exit {status} in {wall:.1f} s ({cpu:.1f} s of CPU)", flush=True)
    return int(not fine)


if __name__ == "__main__":
    sys.exit(main())
