"""The solution files of MIP solvers, as a value for each variable.

Most name each variable and then give its value: HiGHS, CBC and SCIP. GLPK's report has a mark in
between, and HiGHS's pretty style has the name last. GLPK's raw style and HiGHS's old one have no
names, only the order of the file that was read.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from instances.errors import InputError, quoted
from instances.export.mip import column_orders
from instances.export.program import Program
from instances.numbers import rational, total

_NAME = r"(x\d{1,9}|z\d+_\d+|b\d+_\d+_\d+)"
_FLAGS = re.ASCII | re.MULTILINE
_NAME_FIRST = r"(?<!\S)NAME\s+(?:(?:\*|B|N[LUFS]) +)?(\S+)"
_PRETTY = re.compile(r"^ *Index +Status +Lower +Upper +Primal", _FLAGS)
_NAME_LAST = r"^ *\d+ +(?:[A-Z]{2} +)?\S+ +\S+ +(\S+) (?:.* )?NAME *$"
_GLPK_RAW = re.compile(r"^s (mip|bas|ipt) \d+ \d+ ", _FLAGS)
_OLD_RAW = re.compile(r"^Columns\n((?:[-\d].*\n)*)Rows\n((?:[-\d].*\n)*)", _FLAGS)
_COUNT = re.compile(r"^(?:# Columns -?|Columns: +)(\d{1,9})", _FLAGS)
_NO_SOLUTION = re.compile(
    r"^(?:c )?Status: +(?:INTEGER )?(?:UNDEFINED|EMPTY).*|^(?:Integer i|I)nfeasible - .*"
    r"|^Model status: (?:Not Set|Infeasible)",
    _FLAGS,
)


def listed_values(
    content: str, programs: Iterable[Program], names: str = _NAME
) -> dict[str, Fraction]:
    """The variables that the file lists. `programs` are those that it may be a solution of.

    `names` is a regular expression for the variables' names, with one group around it.
    """
    if status := _NO_SOLUTION.search(content):
        raise InputError(f"the solver found no solution: {quoted(status[0])}")
    if raw := _GLPK_RAW.search(content):
        mark = r"\w " if raw[1] == "bas" else ""
        columns, rows = (re.findall(rf"^{it} \d+ {mark}(\S+)", content, _FLAGS) for it in "ji")
        return _by_position(columns, rows, programs)
    if raw := _OLD_RAW.search(content):
        columns, rows = ([line.split()[0] for line in it.splitlines()] for it in raw.groups())
        return _by_position(columns, rows, programs)
    content = content.partition("# Dual solution values")[0]
    values: dict[str, Fraction] = {}
    for offset, name, word in _entries(content, names):
        try:
            if name in values:
                raise InputError(f"{name} comes twice; keep one solution in a file")
            values[name] = rational(word)
        except InputError as error:
            line = content.count("\n", 0, offset) + 1
            raise error.at(f"line {line}") from None
    stated = _COUNT.search(content)
    if stated and int(stated[1]) != len(values):
        raise InputError(f"it states {stated[1]} variables, and gives values to {len(values)}")
    if not values and not stated:
        raise InputError("found no variable with a value, and no `v` line")
    return values


def _entries(content: str, names: str) -> Iterator[tuple[int, str, str]]:
    if _PRETTY.search(content):
        if "\nRows\n" not in content:
            raise InputError("the table of columns is cut short")
        found = re.finditer(_NAME_LAST.replace("NAME", names), content, _FLAGS)
        return ((it.start(), it[2], it[1]) for it in found)
    found = re.finditer(_NAME_FIRST.replace("NAME", names), content, _FLAGS)
    return ((it.start(), it[1], it[2]) for it in found)


def _by_position(
    columns: Sequence[str], rows: Sequence[str], programs: Iterable[Program]
) -> dict[str, Fraction]:
    """An MPS and an LP file order their columns differently. The rows' values tell which it was."""
    if not (programs := list(programs)):
        raise InputError(
            "its values have no names; have the solver print them, as `glpsol -o` does"
        )
    numbers, activities = list(map(rational, columns)), list(map(rational, rows))
    readings: list[dict[str, Fraction]] = []
    for program in programs:
        for order in column_orders(program) if len(program.meanings) == len(numbers) else ():
            values = dict(zip(order, numbers, strict=True))
            if values not in readings and _explains(program, values, activities):
                readings.append(values)
    if len(readings) != 1:
        raise InputError(
            f"its {len(numbers)} values have no names, and do not fit one export of this instance"
        )
    return readings[0]


def _explains(program: Program, values: Mapping[str, Fraction], stated: list[Fraction]) -> bool:
    """Whether the rows have the stated values. The objective may be a row too, first or last."""
    found = [
        total(Fraction(factor) * values[name] for factor, name in row.terms) for row in program.rows
    ]
    return len(stated) - len(found) in (0, 1) and any(
        all(abs(one - other) < 1e-4 for one, other in zip(found, rows, strict=False))
        for rows in (stated, stated[len(stated) - len(found) :])
    )
