"""Wall time and peak memory of the census, and of large instances. Prints Markdown tables.

    python benchmarks/census.py            the census to 14, and 100,000 triplets of each family
    python benchmarks/census.py 14 16      the census to each of these sizes, and the last result

Run it on a quiet POSIX machine. Memory is that of the largest single process.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FAMILIES = ("random", "planted", "stretched", "high-girth", "quarter", "perfect", "gap-low")


def measure(*arguments: object) -> str:
    """Run a hardmarket command, and return two cells: its seconds and its megabytes."""
    began = time.monotonic()
    command = [sys.executable, "-m", "hardmarket", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as run:
        _, status, usage = os.wait4(run.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return f"{time.monotonic() - began:.1f} s | {megabytes:.0f} MB"


def time_census(sizes: list[int], result: Path) -> None:
    print("| census to | instances | wall time | peak memory |\n|---|---|---|---|")
    for size in sizes:
        cells = measure("census", "--max-triplets", size, "-o", result)
        found = json.loads(result.read_text())
        print(f"| {size} | {sum(row['instances'] for row in found['sizes']):,} | {cells} |")
    print("\n| triplets | instances | sets kept apart | instances by M* |\n|---|---|---|---|")
    for row in found["sizes"]:
        optima = "; ".join(f"{count:,} with {size}" for size, count in row["optima"].items())
        print(f"| {row['triplets']} | {row['instances']:,} | {row['kept_apart']:,} | {optima} |")
    print("\n| claim | verdict | cases | not vacuous |\n|---|---|---|---|")
    for row in found["claims"]:
        print(f"| `{row['id']}` | {row['verdict']} | {row['cases']:,} | {row['non_vacuous']:,} |")


def time_families(instance: Path, proof: Path) -> None:
    print("\n| 100,000 triplets | wall time | peak memory |\n|---|---|---|")
    size = ("--size", 100_000, "-o", instance)
    for family in FAMILIES:
        print(f"| `generate {family}` | {measure('generate', family, *size)} |")
    for options in ((), ("--market",)):
        cells = measure("generate", "planted", *size, *options, "--certificate", proof)
        print(f"| `{' '.join(['generate planted', *options, '--certificate'])}` | {cells} |")
        print(f"| `check certificate` on it | {measure('check', 'certificate', instance, proof)} |")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        time_census([int(size) for size in sys.argv[1:]] or [14], Path(folder, "census.json"))
        if not sys.argv[1:]:
            time_families(Path(folder, "instance.json"), Path(folder, "proof.json"))


if __name__ == "__main__":
    main()
