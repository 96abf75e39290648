"""Formulas in DIMACS CNF, and in WCNF, with a problem line or without one."""

import re
from collections.abc import Iterator

from instances import limits
from instances.errors import InputError, quoted
from instances.formula import Formula
from instances.readers.request import Request
from instances.readers.signatures import refuse_known

_PROBLEM = re.compile(r"p\s+(w?cnf)((?:\s+[0-9]{1,40}){2,3})", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?[0-9]{1,40}")
_Lines = list[tuple[int, str]]


def formula_from_dimacs(text: str, request: Request, *, weighted: bool) -> Formula:
    """The formula, which must bear out its counts. A clause may run over several lines."""
    if request.format not in (None, "dimacs"):
        raise InputError(f"--format: a formula is JSON or dimacs, not {request.format}")
    lines = _lines(text)
    at, first = lines[0] if lines else (1, "")
    problem = _PROBLEM.fullmatch(first)
    counts = [int(it) for it in problem[2].split()] if problem else []
    if not problem:
        refuse_known(text, "dimacs")
    # With no problem line, `1 2 0` is a clause of two literals, or for Max-SAT one of weight 1.
    has_hard = not problem and any(line.split(maxsplit=1)[0] == "h" for _, line in lines)
    has_weights = problem[1].lower() == "wcnf" if problem else weighted or has_hard
    stated = bool(lines and request.format)
    bare = not problem and not weighted and _is_clause_list(lines)
    if not (problem or has_hard or stated or bare) or counts[2 + has_weights :]:
        way_on = f"; for {'WCNF' if weighted else 'CNF'} without one, give --format dimacs"
        way_on = way_on if lines and not problem else ""
        expected = "expected the problem line `p cnf VARIABLES CLAUSES`"
        raise InputError(f"line {at}: {expected}, found {quoted(first)}{way_on}")
    if has_weights and not weighted:
        raise InputError(f"line {at}: the clauses have weights; they are for --problem max-sat")
    body = lines[bool(problem) :]
    closed = _has_closing_zero(body, has_weights)
    if closed and has_weights:  # where a 0 alone cannot be a clause
        body, closed = body[:-1], False
    if closed and not problem:
        raise InputError(
            f"line {body[-1][0]}: this 0 may close the file, or be an empty clause; "
            "remove it, or state the counts as `p cnf VARIABLES CLAUSES`"
        )
    if not problem and not has_weights:
        request.layout = "CNF with no problem line"
    clauses, weights, top = [], list[int | None](), counts[2] if counts[2:] else None
    for number, weight, clause in _clauses(body, has_weights):
        if counts and max(map(abs, clause), default=0) > counts[0]:
            raise InputError(f"line {number}: the variables are numbered from 1 to {counts[0]}")
        clauses.append(clause)
        weights.append(None if weight is None or (top is not None and weight >= top) else weight)
        limits.enforce(len(clauses), limits.MAX_CLAUSES, "clauses in a formula")
    if closed and len(clauses) == counts[1] + 1:
        del clauses[-1], weights[-1]
    elif closed and len(clauses) == counts[1]:
        request.doubts.append(f"line {body[-1][0]}: the count takes this 0 for an empty clause")
    if counts and len(clauses) != counts[1]:
        raise InputError(f"line {at}: {counts[1]} clauses are stated, but {len(clauses)} follow")
    return Formula(counts[0] if counts else None, clauses, weights)


def _is_clause_list(lines: _Lines) -> bool:
    """Whether each line is one clause, so that the text is no other list of numbers."""
    rows = (line.split() for _, line in lines)
    return bool(lines) and all(words[-1] == "0" and words.count("0") == 1 for words in rows)


def _has_closing_zero(body: _Lines, has_weights: bool) -> bool:
    """Whether the last line is a 0 that ends no clause begun above it."""
    if not body or body[-1][1] != "0":
        return False
    return body[-2][1].split()[-1] == "0" if len(body) > 1 else has_weights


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
