"""OPB, the format of the pseudo-Boolean competitions, without products and soft constraints."""

import re
from collections.abc import Iterator

from instances import limits
from instances.errors import InputError, quoted
from instances.mip import Mip, Variable
from instances.numbers import Exact
from instances.readers.draft import Draft, unsupported
from instances.readers.request import Request
from instances.readers.rows import numbered_lines

_COUNTS = re.compile(r"\s*#variable=\s*([0-9]{1,18})\s+#constraint=\s*([0-9]{1,18})")
_GOAL = re.compile(r"(min|max)\s*:", re.IGNORECASE)
_LITERAL = r"~?[A-Za-z_][\w\[\](),.]*+"
_TERM = re.compile(rf"\s*+([+-]?)\s*+([0-9]++)\s*+\*?\s*+({_LITERAL})(\s*+\*?\s*+{_LITERAL})?")
_SIDE = re.compile(r"\s*+([<>]=?|=)\s*+([+-]?[0-9]+)")
_SENSES = {">=": (">=", 0), "<=": ("<=", 0), "=": ("==", 0), ">": (">=", 1), "<": ("<=", -1)}


def program_from_opb(text: str, request: Request) -> Mip:
    """The program, which must bear out any counts that it states. `~x` is 1 − x."""
    draft, has_goal = Draft(request), False
    for number, statement in _statements(text, draft.comments):
        try:
            if goal := _GOAL.match(statement):
                if has_goal:
                    raise unsupported("several objectives")
                draft.maximise, has_goal = goal[1].lower() == "max", True
                draft.objective, draft.constant, rest = _sum(statement[goal.end() :], draft)
                if rest:
                    raise InputError(f"expected a term such as `+2 x1`, found {quoted(rest)}")
            else:
                _add_row(statement, draft)
        except InputError as error:
            raise error.at(f"line {number}") from None
    if counts := next(filter(None, map(_COUNTS.match, draft.comments)), None):
        _hold_to_counts(draft, int(counts[1]), int(counts[2]))
    draft.variables = {name: Variable(name) for name in draft.variables}
    return draft.finished()


def _statements(text: str, comments: list[str]) -> Iterator[tuple[int, str]]:
    """What stands before each semicolon, with the line on which it starts."""
    start, pieces = 0, list[str]()
    for number, line in numbered_lines(text):
        if line[0] == "*":
            comments.append(line[1:])
            continue
        *ended, rest = line.split(";")
        for piece in ended:
            yield start or number, " ".join([*pieces, piece]).strip()
            start, pieces = 0, []
        if rest.strip():
            start = start or number
            pieces.append(rest)
    if pieces:
        raise InputError(f"line {start}: the statement does not end in a semicolon")


def _sum(statement: str, draft: Draft) -> tuple[dict[str, Exact], Exact, str]:
    """The terms at the start of a text, the constant that negations leave, and the rest."""
    terms: dict[str, Exact] = {}
    constant: Exact = 0
    position = 0
    while found := _TERM.match(statement, position):
        sign, digits, literal, second = found.groups()
        if second:
            raise unsupported("a product of variables")
        factor = -draft.number(digits) if sign == "-" else draft.number(digits)
        if literal[0] == "~":
            constant, factor = constant + factor, -factor
        name = draft.declare(literal.lstrip("~")).name
        terms[name], position = terms.get(name, 0) + factor, found.end()
    return terms, constant, statement[position:].strip()


def _add_row(statement: str, draft: Draft) -> None:
    if statement.startswith(("soft:", "[")):
        raise unsupported("soft constraints")
    terms, constant, rest = _sum(statement, draft)
    if not (side := _SIDE.fullmatch(rest)):
        wanted = "a term such as `+2 x1`, or >= and a whole number"
        raise InputError(f"expected {wanted}, found {quoted(rest)}")
    sense, step = _SENSES[side[1]]
    draft.add_row(terms, sense, draft.number(side[2]) + step - constant, "")


def _hold_to_counts(draft: Draft, variables: int, rows: int) -> None:
    """Variables are x1 to xn, used or not, unless the file has other names."""
    if len(draft.rows) != rows:
        raise InputError(f"{rows} constraints are stated, but {len(draft.rows)} follow")
    if len(draft.variables) > variables:
        raise InputError(f"{variables} variables are stated, but {len(draft.variables)} are used")
    limits.enforce(variables, limits.MAX_VERTICES, "variables in a program")
    numbered = {f"x{at}": Variable(f"x{at}") for at in range(1, variables + 1)}
    if draft.variables.keys() <= numbered.keys():
        draft.variables = numbered
