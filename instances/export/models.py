"""The models that SAT and MaxSAT solvers print."""

import re

from instances.errors import InputError, quoted

_LITERAL = re.compile(r"-?\d{1,18}", re.ASCII)
_UNSATISFIABLE = (["UNSAT"], ["s", "UNSATISFIABLE"])

Lines = list[list[str]]


def true_positions(content: str, size: int) -> list[int] | None:
    """Which of the first `size` variables are true, counted from 0; None if there is no model.

    A model is on `v` lines, or below MiniSat's `SAT`. It is literals, or a digit for each variable.
    A solver may print better and better models, and then the last one counts.

    >>> true_positions("v 1 -2\\nv 3 0", 3), true_positions("v 10\\nv 1", 3)
    ([0, 2], [0, 2])
    """
    lines = [words for words in map(str.split, content.splitlines()) if words]
    if any(words in _UNSATISFIABLE for words in lines):
        raise InputError("the solver found no solution: it says that the formula is unsatisfiable")
    model: Lines = lines[1:] if lines[:1] == [["SAT"]] else []
    ended = False
    for kind, *words in lines:
        if kind == "v" and words:
            if ended:
                model, ended = [], False
            model.append(words)
        ended |= kind in ("o", "s")
    if not model:
        return None
    return _from_digits(model, size) if _is_digits(model, size) else _from_literals(model, size)


def _is_digits(model: Lines, size: int) -> bool:
    """The literals 1, 10 and 11 look like digits, but are too few, and end in a 0 of their own."""
    words = [word for line in model for word in line]
    if any(word.strip("01") for word in words):
        return False
    literals = words[-1] == "0" and all(word[0] == "1" for word in words[:-1])
    return not literals or sum(map(len, words)) >= size or len(set(words)) < len(words)


def _from_digits(model: Lines, size: int) -> list[int]:
    digits = ""
    for line in map("".join, model):
        digits = line if len(digits) == size else digits + line
    if len(digits) < size or (len(digits) > size and len(model) > 1):
        raise InputError(f"the model has {len(digits)} digits for {size} variables")
    return [position for position in range(size) if digits[position] == "1"]


def _from_literals(model: Lines, size: int) -> list[int]:
    truth: dict[int, bool] = {}
    for line in model:
        for place, word in enumerate(line):
            if not _LITERAL.fullmatch(word):
                raise InputError(f"{quoted(word)} is not a literal")
            variable = abs(int(word))
            if place == 0 and variable and (0 in truth or variable in truth):
                truth = {}
            if variable and variable in truth:
                raise InputError(f"variable {variable} comes twice in one model")
            truth[variable] = int(word) > 0
    absent = set(range(1, size + 1)) - truth.keys()
    if absent and 0 not in truth and not all(truth.values()):
        raise InputError(f"the model is cut short: it has no variable {min(absent)}, and no last 0")
    return [position for position in range(size) if truth.get(position + 1)]
