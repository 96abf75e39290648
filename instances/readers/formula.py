"""Formulas in DIMACS CNF, and in WCNF with a problem line or without one."""

import re
from collections.abc import Iterator

from instances import limits
from instances.errors import InputError, quoted
from instances.formula import Formula
from instances.readers.request import Request

_PROBLEM = re.compile(r"p\s+(w?cnf)((?:\s+[0-9]{1,40}){2,3})", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?[0-9]{1,40}")
_Lines = list[tuple[int, str]]


def formula_from_dimacs(text: str, request: Request, *, weighted: bool) -> Formula:
    """The formula, which must bear out its counts. A clause may run over several lines."""
    request.refuse_options("a formula")
    if request.format not in (None, "dimacs"):
        raise InputError(f"--format: a formula is JSON or dimacs, not {request.format}")
    lines = _lines(text)
    at, first = lines[0] if lines else (1, "")
    problem = _PROBLEM.fullmatch(first)
    counts = [int(it) for it in problem[2].split()] if problem else []
    has_weights = not problem or problem[1].lower() == "wcnf"
    # With no problem line, `1 2 0` is a clause of two literals, or one of weight 1.
    headless = weighted and any(line[0] == "h" for _, line in lines)
    if (
        not (problem or headless or (weighted and lines and request.format))
        or counts[2 + has_weights :]
    ):
        way_on = "; for WCNF without one, give --format dimacs" if weighted and lines else ""
        expected = "expected the problem line `p cnf VARIABLES CLAUSES`"
        raise InputError(f"line {at}: {expected}, found {quoted(first)}{way_on}")
    if has_weights and not weighted:
        raise InputError(f"line {at}: the clauses have weights; they are for --problem max-sat")
    clauses, weights, top = [], list[int | None](), counts[2] if counts[2:] else None
    for number, weight, clause in _clauses(lines[bool(problem) :], has_weights):
        if counts and max(map(abs, clause), default=0) > counts[0]:
            raise InputError(f"line {number}: the variables are numbered from 1 to {counts[0]}")
        clauses.append(clause)
        weights.append(None if weight is None or (top is not None and weight >= top) else weight)
        limits.enforce(len(clauses), limits.MAX_CLAUSES, "clauses in a formula")
    if counts and len(clauses) != counts[1]:
        raise InputError(f"line {at}: {counts[1]} clauses are stated, but {len(clauses)} follow")
    return Formula(counts[0] if counts else None, clauses, weights)


def _lines(text: str) -> _Lines:
    """Those that are no comments. SATLIB ends a file with `%` and a `0` that is no clause."""
    stripped = ((number, line.strip()) for number, line in enumerate(text.splitlines(), 1))
    lines = [(number, line) for number, line in stripped if line and line[0] not in "cC"]
    end = next((at for at, (_, line) in enumerate(lines) if line == "%"), len(lines))
    for number, line in lines[end + 1 :]:
        if line != "0":
            raise InputError(f"line {number}: {quoted(line)} comes after the closing %")
    return lines[:end]


def _clauses(lines: _Lines, has_weights: bool) -> Iterator[tuple[int, int | None, list[int]]]:
    """Each clause's last line, its weight or None if it is hard, and its literals."""
    weight: int | None = 1
    clause: list[int] = []
    begun = False
    for number, line in lines:
        for word in line.split():
            leads, begun = has_weights and not begun, True
            if leads and word == "h":
                weight = None
            elif not _NUMBER.fullmatch(word) or (leads and word[0] == "-"):
                hint = "; XOR lines are for --problem max-3lin" if word[0] == "x" else ""
                expected = "a weight" if leads else "a literal"
                raise InputError(f"line {number}: expected {expected}, found {quoted(word)}{hint}")
            elif leads:
                weight = int(word)
            elif literal := int(word):
                clause.append(literal)
            else:
                yield number, weight, clause
                clause, begun = [], False
    if begun:
        raise InputError(f"line {lines[-1][0]}: the last clause does not end in 0")
