"""Build the Lake project, and audit its theorems. This needs the standard library alone."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from exact.errors import SolverError
from hardmarket.lean.theorems import REQUIRED
from instances.errors import InputError

PROJECT = Path(__file__).parents[2] / "proofs"
"""It lies beside the packages, in a clone and in an installed wheel alike."""

_SHOWN_LINES = 20


class ProofError(SolverError):
    """Lean did not accept the proofs, or a theorem is missing from them."""


def lean_version() -> str:
    """The version of Lean that the proofs are written for."""
    return (PROJECT / "lean-toolchain").read_text(encoding="utf-8").strip().rpartition(":v")[2]


def find_lake() -> str:
    """The `lake` on the PATH. Without one, an InputError says how to get it."""
    if (lake := shutil.which("lake")) is None:
        raise InputError(
            f"the proofs need Lean {lean_version()}, and there is no `lake` on the PATH. Install "
            f"it with elan, or run `micromamba create -p DIR -c conda-forge lean4={lean_version()}`"
            " and put DIR/bin at the end of the PATH"
        )
    return str(Path(lake).absolute())


def check_proofs(required: Iterable[str] = REQUIRED, project: Path = PROJECT) -> frozenset[str]:
    """Run Lean now, and return the names of the theorems that it accepts.

    It raises ProofError if the build fails, if anything rests on a hole or on an axiom beyond
    Lean's standard three, or if one of `required` is not a theorem.
    """
    lake = find_lake()
    with _workplace(project) as folder:
        _run([lake, "build", "--quiet"], folder)
        lines = _run([lake, "env", "lean", "Audit.lean"], folder)
    accepted = frozenset(it.removeprefix("theorem ") for it in lines if it.startswith("theorem "))
    if missing := [name for name in required if name not in accepted]:
        raise ProofError(f"the proofs have no theorem {', '.join(missing)}")
    return accepted


@contextmanager
def _workplace(project: Path) -> Iterator[Path]:
    """A clone keeps its build for the next run. An installed package is never written to."""
    if not (project.parent / "Makefile").is_file():
        with tempfile.TemporaryDirectory(prefix="hardmarket-") as scratch:
            for source in filter(Path.is_file, project.rglob("*")):
                copy = Path(scratch, source.relative_to(project))
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(source.read_bytes())
            yield Path(scratch)
    else:
        yield project


def _run(command: list[str], folder: Path) -> list[str]:
    done = subprocess.run(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    lines = done.stdout.splitlines()
    if done.returncode:
        said = [it for it in lines if not it.startswith(("theorem ", "trace: "))][:_SHOWN_LINES]
        raise ProofError(
            f"Lean did not accept the proofs, which are written for version {lean_version()}:\n"
            + ("\n".join(said) or f"lake stopped with code {done.returncode}")
        )
    return lines
