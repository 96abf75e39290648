"""Commands that write several things must not write one over another."""

import os
from collections.abc import Mapping

from instances.errors import InputError


def require_apart(paths: Mapping[str, str | None]) -> None:
    """Refuse two of these, given by what they are for, that are the same file or both "-"."""
    taken: dict[str, str] = {}
    for purpose, path in paths.items():
        if path is not None:
            first = taken.setdefault(path if path == "-" else os.path.realpath(path), purpose)
            if first != purpose:
                place = "standard output" if path == "-" else path
                raise InputError(f"{place} cannot hold both {first} and {purpose}")


def require_solve_apart(instance: str, output: str | None, certificate: str | None) -> None:
    """Keep a solve's printed answer, its two files and its input from replacing one another."""
    files = {"--output": output, "--certificate": certificate}
    require_apart({"the answer": None if output == "-" else "-"} | files)
    require_apart({"the instance": None if instance == "-" else instance} | files)
