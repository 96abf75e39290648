"""How many false mutants of our own reductions the default run refutes.

python benchmarks/mutants.py [--jobs N] [--fixed] [--all] [NAME ...]

A mutant has one constant or operator changed. sound_mutants.toml lists those that are still sound,
with the reasons, and they run only with --all. With --fixed, the search is left out.
"""

import argparse
import ast
import copy
import multiprocessing
import runpy
import sys
import tempfile
import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from unittest.mock import patch

import hardmarket as hm
import hardmarket.testing

ROOT = Path(__file__).resolve().parents[1]
SOUND = Path(__file__).with_name("sound_mutants.toml")

_SWAPS: dict[type, type] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Add,
    ast.FloorDiv: ast.Mult,
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.And: ast.Or,
    ast.Or: ast.And,
}


def files() -> list[Path]:
    """The textbook's reductions, and the examples that are sound reductions."""
    examples = ("max_cut", "own_problem", "sound_reduction", "three_sat", "test_*_encoding")
    found = [path for name in examples for path in (ROOT / "examples").glob(f"{name}.py")]
    return sorted([*found, *(ROOT / "reductions/textbook").glob("[!_]*.py")])


def changes(node: ast.AST) -> Iterator[ast.expr]:
    """What the node may be replaced by."""
    if isinstance(node, ast.Constant) and type(node.value) is int:
        yield from (ast.Constant(node.value + step) for step in (1, -1))
    elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub | ast.Not):
        yield node.operand
    elif isinstance(node, ast.BinOp | ast.BoolOp) and type(node.op) in _SWAPS:
        changed = copy.copy(node)
        changed.op = _SWAPS[type(node.op)]()
        yield changed
    elif isinstance(node, ast.Compare) and type(node.ops[0]) in _SWAPS:
        yield ast.Compare(node.left, [_SWAPS[type(node.ops[0])](), *node.ops[1:]], node.comparators)


def mutants(path: Path) -> Iterator[tuple[str, str]]:
    """Each mutant's name, which is its changed line, and its source."""
    source = path.read_text("utf-8")
    lines = source.encode().splitlines(keepends=True)
    for node in ast.walk(ast.parse(source)):
        if not isinstance(node, ast.expr) or node.end_lineno != node.lineno:
            continue
        for change in changes(node):
            line, new = lines[node.lineno - 1], ast.unparse(change).encode()
            new = new if isinstance(change, ast.Constant | ast.Name) else b"(" + new + b")"
            line = line[: node.col_offset] + new + line[node.end_col_offset :]
            changed = b"".join([*lines[: node.lineno - 1], line, *lines[node.lineno :]])
            yield f"{path.stem}: {line.decode().strip()}", changed.decode()


def judged(cases: int | None, mutant: tuple[str, str]) -> tuple[str, str]:
    """The mutant's name, and what became of it. Counterexamples are not shrunk."""
    name, source = mutant
    with (
        tempfile.TemporaryDirectory() as folder,
        patch("hardmarket.runs.shrinking.SHRINK_STEPS", 0),
    ):
        path = Path(folder, "mutant.py")
        path.write_text(source, "utf-8")
        try:
            found = hm.verify(reduction=_reduction(path), cases=cases)
        except hm.InputError:
            return name, "refused"
    return name, "passed" if found.ok else "refuted" if found.failed else "undecided"


def _reduction(path: Path) -> hm.Reduction:
    """The file's reduction, or the one that its test would check."""
    if "assert_reduction" not in path.read_text("utf-8"):
        return hm.load_reduction(str(path))
    with patch.object(hardmarket.testing, "assert_reduction") as asserted:
        test = runpy.run_path(str(path))["test_the_encoding"]
        with redirect_stdout(None):
            test()
    return hm.Reduction("mutant", *asserted.call_args.args, **asserted.call_args.kwargs)


def main() -> int:
    """Print each mutant that is not refuted. Fail if one passes and is not known to be sound."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="parts of the mutants' names")
    parser.add_argument("--jobs", type=int, default=None)
    parser.add_argument("--fixed", action="store_true")
    parser.add_argument("--all", action="store_true")
    options, counts = parser.parse_args(), Counter[str]()
    entries = tomllib.loads(SOUND.read_text("utf-8"))["sound"]
    sound = {name for entry in entries for name in entry["mutants"] if entry["reason"]}
    chosen = [
        mutant
        for path in files()
        for mutant in mutants(path)
        if not options.names or any(part in mutant[0] for part in options.names)
    ]
    if not options.all:
        counts["sound"] = sum(name in sound for name, _ in chosen)
        chosen = [mutant for mutant in chosen if mutant[0] not in sound]
    with multiprocessing.Pool(options.jobs, maxtasksperchild=20) as pool:
        for name, fate in pool.imap(partial(judged, 0 if options.fixed else None), chosen):
            fate = "sound" if fate == "passed" and name in sound else fate
            counts[fate] += 1
            if fate not in ("refuted", "sound") or (fate == "refuted" and name in sound):
                print(f"{fate:10}{name}", flush=True)
    print(f"{counts.total()} mutants:", ", ".join(f"{n} {it}" for it, n in counts.most_common()))
    return int(counts["passed"] > 0)


if __name__ == "__main__":
    sys.exit(main())
