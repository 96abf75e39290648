"""A program as text, in free MPS and in CPLEX LP format."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from instances.errors import InputError
from instances.export import notation
from instances.export.notation import commented, decimal
from instances.export.program import Program
from instances.mip import Mip, Row, Variable
from instances.numbers import Exact, plain, text

_TERMS_PER_LINE = 5  # some LP readers stop at 255 characters
_OBJECTIVE = "total"
# Readers take "inflow" for infinity, "e1" for an exponent, and these words for keywords.
_SAFE_NAME = re.compile(
    r"(?!inf|nan|e[0-9]|(?:(?:min|max)(?:imi[sz]e|imum)?|s\.?t\.?|subject|such|bounds?|free|end"
    r"|bin(?:ary|aries)?|gen(?:erals?)?|int(?:egers?)?|semis?|sos|name|objsense|rows|columns|rhs"
    r"|ranges|marker|endata|sos[12]|pwl|pwlobj|gencons|scenario)\Z)[a-z_][a-z0-9_.(),]{0,99}(?<!,)",
    re.IGNORECASE | re.ASCII,
)


class _Model(NamedTuple):
    """A `Mip` as it is written: its names are safe, and each number is a decimal or a float."""

    comments: Sequence[str]
    variables: Sequence[Variable]
    rows: Sequence[Row]
    objective: Mapping[str, Exact]
    maximise: bool
    constant: Exact = 0


def mip_text(program: Mip, suffix: str, comments: Iterable[str] = ()) -> str:
    """The program in LP or MPS, exactly.

    A row with a number such as 1/3 is multiplied until it is whole. The objective cannot be, so
    there such a number is refused.
    """
    names = written_names(program)
    variables, rows = [], list(program.rows)
    for variable in program.variables:
        bounded, bounds = _with_decimal_bounds(variable)
        variables.append(bounded._replace(name=names[variable.name]))
        rows += bounds
    labels = _safe([row.name for row in rows], "r", _OBJECTIVE)
    rows = [_decimal_row(row, label, names) for row, label in zip(rows, labels, strict=True)]
    objective = {names[name]: it for name, it in program.objective.items()}
    remarks = [*comments, *notation.name_remarks(names)]
    model = _Model(remarks, variables, rows, objective, program.maximise, program.constant)
    try:
        content = notation.joined(_lp_lines(model) if suffix == ".lp" else _mps_lines(model))
    except InputError as error:
        raise error.at("objective") from None
    notation.warn_of_floats(numbers_of(model))
    return content


def written_names(program: Mip) -> dict[str, str]:
    """Each variable's name in LP and MPS: its own, unless some reader would mistake that."""
    names = [variable.name for variable in program.variables]
    return dict(zip(names, _safe(names, "x"), strict=True))


def mps_lines(program: Program, minimise: bool = False) -> Iterator[str]:
    """Free MPS. It maximises through an OBJSENSE section, or else minimises the negative."""
    return _mps_lines(_exported(program, minimise))


def lp_lines(program: Program) -> Iterator[str]:
    """CPLEX LP format."""
    return _lp_lines(_exported(program, False))


def column_orders(program: Program) -> Iterator[list[str]]:
    """The variables as they first appear in the MPS file, and then in the LP file."""
    yield list(dict.fromkeys([*program.binaries, *program.meanings]))
    in_rows = (name for row in program.rows for _, name in row.terms)
    yield list(dict.fromkeys([*program.objective, *in_rows]))


def _exported(program: Program, minimise: bool) -> _Model:
    sense, divisor = ("Minimise", -program.scale) if minimise else ("Maximise", program.scale)
    caption = f"Written by hardmarket. {sense}, then divide the objective by {text(divisor)}."
    if program.warning:
        caption += " Numbers are rounded."
    variables = {name: Variable(name) for name in program.binaries}
    for name in program.meanings:
        variables.setdefault(name, Variable(name, 0, None, False))
    given: Sequence[Any] = program.rows  # their numbers may be floats
    rows = [Row({name: it for it, name in terms}, "<=", limit, row) for row, terms, limit in given]
    objective = dict.fromkeys(program.objective, -1 if minimise else 1)
    return _Model([caption], list(variables.values()), rows, objective, not minimise)


def _safe(names: Sequence[str], letter: str, *reserved: str) -> Iterator[str]:
    """The names, with a letter and a position for each that is unsafe or comes again."""
    taken, used = {*names, *reserved}, set(reserved)
    for position, name in enumerate(names, 1):
        if name in used or not _SAFE_NAME.fullmatch(name):
            name = f"{letter}{position}"
            while name in taken:
                name += "_"
        used.add(name)
        yield name


def _with_decimal_bounds(variable: Variable) -> tuple[Variable, list[Row]]:
    """An integer's bounds move inwards to whole numbers. Another bound such as 1/3 is a row."""
    name, low, high, integer = variable
    rows = []
    if low is not None and (integer or notation.places(low) is None):
        rows += [] if integer else [Row({name: 1}, ">=", low)]
        low = math.ceil(low) if integer else math.floor(low)
    if high is not None and (integer or notation.places(high) is None):
        rows += [] if integer else [Row({name: 1}, "<=", high)]
        high = math.floor(high) if integer else math.ceil(high)
    if low is not None and high is not None and low > high:  # some readers refuse such bounds
        rows.append(Row({name: 1}, "<=", high))
        high = low
    return Variable(name, low, high, integer), rows


def _decimal_row(row: Row, label: str, names: Mapping[str, str]) -> Row:
    factor = notation.whole_multiplier([row.right, *row.terms.values()])
    if 10 ** factor.bit_length() % factor == 0:  # it has no prime factor but 2 and 5
        factor = 1
    terms = {names[name]: plain(it * factor) for name, it in row.terms.items()}
    return Row(terms, row.sense, plain(row.right * factor), label)


def numbers_of(model: Mip | _Model) -> Iterator[Exact]:
    """Every coefficient, side and bound."""
    yield from (model.constant, *model.objective.values())
    yield from (it for row in model.rows for it in (row.right, *row.terms.values()))
    yield from (it or 0 for variable in model.variables for it in (variable.low, variable.high))


def _mps_lines(model: _Model) -> Iterator[str]:
    columns: dict[str, list[tuple[str, Exact]]] = {it.name: [] for it in model.variables}
    for name, coefficient in model.objective.items():
        columns[name].append((_OBJECTIVE, coefficient))
    for row in model.rows:
        for name, coefficient in row.terms.items():
            columns[name].append((row.name, coefficient))

    def entries(integer: bool) -> Iterator[str]:
        for name in (it.name for it in model.variables if it.integer == integer):
            for row_name, coefficient in columns.pop(name) or [(_OBJECTIVE, 0)]:
                yield f"    {name:<8}  {row_name:<8}  {decimal(coefficient)}"

    kinds = {"<=": "L", ">=": "G", "==": "E"}
    sides = [(_OBJECTIVE, -model.constant), *((row.name, row.right) for row in model.rows)]
    yield from commented("*", model.comments)
    yield "NAME hardmarket"
    yield from ("OBJSENSE", "    MAX") if model.maximise else ()
    yield from ("ROWS", f" N  {_OBJECTIVE}")
    yield from (f" {kinds[row.sense]}  {row.name}" for row in model.rows)
    yield from ("COLUMNS", "    MARKER    'MARKER'  'INTORG'")
    yield from entries(True)
    yield "    MARKER    'MARKER'  'INTEND'"
    yield from entries(False)
    yield "RHS"
    yield from (f"    RHS       {name:<8}  {decimal(right)}" for name, right in sides if right)
    yield "BOUNDS"
    for variable in model.variables:
        for kind, bound in _mps_bounds(variable):
            yield f" {kind} BOUND     {variable.name:<8}  {bound}".rstrip()
    yield "ENDATA"


def _mps_bounds(variable: Variable) -> Iterator[tuple[str, str]]:
    """Readers differ on an integer's upper bound if none is stated, so one always is."""
    _, low, high, integer = variable
    if low is None:
        yield "FR" if high is None else "MI", ""
    elif low:
        yield "LO", decimal(low)
    if high is not None:
        yield "UP", decimal(high)
    elif integer and low is not None:
        yield "PL", ""


def _lp_lines(model: _Model) -> Iterator[str]:
    """GLPK needs a term in the objective and in each row, and a row, so they are never empty."""
    variables = model.variables or [Variable("unused")]
    nothing = {variables[0].name: 0}
    rows = model.rows or [Row(nothing if model.variables else {"unused": 1}, "<=", 0, "idle")]
    constant = f" {_signed(model.constant)}" if model.constant else ""
    yield from commented("\\", model.comments)
    yield "Maximize" if model.maximise else "Minimize"
    yield f" {_OBJECTIVE}: {_sum(model.objective or nothing)}{constant}"
    yield "Subject To"
    for terms, sense, right, name in rows:
        yield f" {name}: {_sum(terms or nothing)} {sense.replace('==', '=')} {decimal(right)}"
    used = set(model.objective).union(*(row.terms for row in rows))
    sections: dict[str, list[str]] = {"Bounds": [], "Generals": [], "Binaries": []}
    for name, low, high, integer in variables:
        binary = (low, high, integer) == (0, 1, True)
        if integer:
            sections["Binaries" if binary else "Generals"].append(name)
        if not binary and ((low, high) != (0, None) or name not in used):
            sections["Bounds"].append(_lp_bounds(name, low, high))
    for title, lines in sections.items():
        yield from (title, *(f" {line}" for line in lines)) if lines else ()
    yield "End"


def _lp_bounds(name: str, low: Exact | None, high: Exact | None) -> str:
    if high is None:
        return f"{name} free" if low is None else f"{name} >= {decimal(low)}"
    return f"{'-inf' if low is None else decimal(low)} <= {name} <= {decimal(high)}"


def _signed(number: Exact) -> str:
    return f"- {decimal(-number)}" if number < 0 else f"+ {decimal(number)}"


def _sum(terms: Mapping[str, Exact]) -> str:
    words = [f"+ {name}" if it == 1 else f"{_signed(it)} {name}" for name, it in terms.items()]
    starts = range(0, len(words), _TERMS_PER_LINE)
    return "\n  ".join(" ".join(words[at : at + _TERMS_PER_LINE]) for at in starts).lstrip("+ ")
