"""MPS, free or in fixed columns."""

import re
from collections.abc import Callable
from contextlib import suppress
from math import inf

from instances.errors import InputError, quoted
from instances.mip import Mip
from instances.numbers import Exact
from instances.readers.draft import Draft, Limit, unsupported
from instances.readers.request import Request

_SENSES = {"L": "<=", "G": ">=", "E": "==", "N": None}
_HEADS = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
_SECTIONS = ("ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_OTHER_PARTS = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX"), "a quadratic objective"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    "QSECTION": "a quadratic term",
    "QCMATRIX": "a quadratic row",
    "CSECTION": "a cone",
    "INDICATORS": "an indicator constraint",
    "GENCONS": "general constraints",
    "PWLOBJ": "a piecewise linear part",
    "USERCUTS": "user cuts",
}
_ALONE = {*_SECTIONS, *_OTHER_PARTS}
_WITH_VALUE = {"LO": ">=", "LI": ">=", "UP": "<=", "UI": "<=", "FX": "=="}
_WITHOUT_VALUE: dict[str, dict[str, Limit]] = {
    "FR": {">=": -inf, "<=": inf},
    "MI": {">=": -inf},
    "PL": {"<=": inf},
    "BV": {">=": 0, "<=": 1},
}
_FIXED = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12})")


def program_from_mps(text: str, request: Request) -> Mip:
    """The program. Names may have spaces if every line keeps to the fixed columns."""
    try:
        return _Reader(request).read(text, str.split)
    except InputError:
        with suppress(InputError):
            return _Reader(request).read(text, _fixed_fields)
        raise


def _fixed_fields(line: str) -> list[str]:
    if "'MARKER'" in line:
        return line.split()
    if not (found := _FIXED.fullmatch(line.ljust(61))):
        raise InputError("the line is not in fixed columns")
    return [field.strip() for field in found.groups() if not field.isspace()]


class _Reader:
    """Each section has a method, which takes the fields of one line."""

    def __init__(self, request: Request) -> None:
        self._draft, self._request = Draft(request), request
        self._senses: dict[str, str | None] = {}
        self._terms: dict[str, dict[str, Exact]] = {}
        self._numbers: dict[str, dict[str, Limit]] = {"RHS": {}, "RANGES": {}}
        self._vectors: dict[str, str] = {}
        self._bounded: dict[str, set[str]] = {}
        self._goal: str | None = None
        self._section = "NAME"
        self._integer = self._has_sense = False

    def read(self, text: str, split: Callable[[str], list[str]]) -> Mip:
        """The program, where `split` gives the fields of a line."""
        for number, line in enumerate(re.split(r"\r\n?|\n", text.rstrip("\x1a")), 1):
            line = line.rstrip()
            try:
                if line.lstrip().startswith("*"):
                    self._draft.comments.append(line.lstrip()[1:])
                elif line and not self._opens_section(line):
                    self._data(line.split() if self._section in _HEADS else split(line))
            except InputError as error:
                raise error.at(f"line {number}") from None
        if self._section != "ENDATA":
            raise InputError("the file has no ENDATA, so it may be cut short")
        self._finish_rows()
        self._finish_bounds()
        if not self._has_sense and "SENSE:Maximize" in self._draft.comments:
            self._draft.maximise = True
            self._request.doubts.append("maximised, by PuLP's comment, which solvers ignore")
        return self._draft.finished()

    def _opens_section(self, line: str) -> bool:
        first, *rest = line.split()
        word = first.upper()
        if word in _HEADS and (self._section in _HEADS or not line[0].isspace()):
            self._section = word
            if rest and word != "NAME":
                self._data(rest)
        elif word in (_OTHER_PARTS if rest else _ALONE) and not (rest and line[0].isspace()):
            self._section = word
        else:
            return False
        return True

    def _data(self, fields: list[str]) -> None:
        if self._section == "COLUMNS":
            self._column(fields)
        elif self._section in ("ROWS", "LAZYCONS"):
            self._row(fields)
        elif self._section in self._numbers:
            self._side(fields)
        elif self._section == "BOUNDS":
            self._bound(fields)
        elif self._section in _OTHER_PARTS:
            raise unsupported(_OTHER_PARTS[self._section])
        elif self._section == "OBJNAME":
            self._goal = fields[0]
        elif self._section.startswith("OBJSENS") and fields[0].upper()[:3] in ("MAX", "MIN"):
            self._draft.maximise, self._has_sense = fields[0].upper().startswith("MAX"), True
        else:
            raise _unexpected("nothing more" if self._section == "ENDATA" else "ROWS", fields)

    def _row(self, fields: list[str]) -> None:
        if len(fields) == 6 and fields[0] == "N":
            raise unsupported("several objectives")
        if len(fields) != 2 or fields[0].upper() not in _SENSES:
            raise _unexpected("N, L, G or E, and a row's name", fields)
        if (name := fields[1]) in self._senses:
            raise InputError(f"the row {quoted(name)} comes twice")
        self._senses[name], self._terms[name] = _SENSES[fields[0].upper()], {}
        if self._senses[name] is None and self._goal is None:
            self._goal = name

    def _column(self, fields: list[str]) -> None:
        marks = [field.strip("'").upper() for field in fields[1:]]
        if len(marks) == 2 and marks[0] == "MARKER" and fields[1] not in self._senses:
            if marks[1] not in ("INTORG", "INTEND"):
                raise unsupported(f"the marker {quoted(marks[1])}")
            self._integer = marks[1] == "INTORG"
            return
        name = self._draft.declare(fields[0]).name
        if self._integer:
            self._draft.make_integer(name)
        for row, word in self._pairs(fields[1:], fields):
            if name in self._terms[row]:
                raise InputError(f"{quoted(name)} comes twice in the row {quoted(row)}")
            self._terms[row][name] = self._draft.number(word)

    def _side(self, fields: list[str]) -> None:
        named = len(fields) % 2
        self._one_vector(fields[0] if named else "")
        for row, word in self._pairs(fields[named:], fields):
            if row in self._numbers[self._section]:
                raise InputError(f"the row {quoted(row)} comes twice in {self._section}")
            self._numbers[self._section][row] = self._draft.limit(word)

    def _pairs(self, cells: list[str], fields: list[str]) -> list[tuple[str, str]]:
        """Rows with their numbers. A `$` in a row's place opens a comment."""
        if len(cells) > 2 and cells[2].startswith("$") and cells[2] not in self._senses:
            cells = cells[:2]
        if len(cells) not in (2, 4):
            raise _unexpected("a name, and one or two rows with their numbers", fields)
        for row in cells[::2]:
            if row not in self._senses:
                raise InputError(f"unknown row {quoted(row)}")
        return list(zip(cells[::2], cells[1::2], strict=True))

    def _bound(self, fields: list[str]) -> None:
        kind, rest = fields[0].upper(), fields[1:]
        if kind in ("SC", "SI"):
            raise unsupported("semi-continuous variables")
        if kind in _WITH_VALUE and len(rest) in (2, 3):
            ends = {_WITH_VALUE[kind]: self._draft.limit(rest.pop())}
        elif kind in _WITHOUT_VALUE and len(rest) in (1, 2, 3):
            ends = _WITHOUT_VALUE[kind]
            if len(rest) == 3 or (len(rest) == 2 and rest[1] not in self._draft.variables):
                rest = rest[:-1] if rest[-2] in self._draft.variables else rest  # an idle value
        else:
            raise _unexpected("a bound such as `UP BOUND x 4`", fields)
        if (name := rest[-1]) not in self._draft.variables:
            raise InputError(f"unknown variable {quoted(name)}")
        self._one_vector(rest[0] if len(rest) > 1 else "")
        for sense, limit in ends.items():
            self._draft.bound(name, sense, limit)
        self._bounded.setdefault(name, set()).update(ends)
        if kind in ("BV", "LI", "UI"):
            self._draft.make_integer(name)

    def _one_vector(self, name: str) -> None:
        """Solvers differ on whether they use a second set of sides, ranges or bounds."""
        if (first := self._vectors.setdefault(self._section, name)) != name:
            two = f"{quoted(first)} and {quoted(name)}"
            raise InputError(f"{self._section} has the two sets {two}; keep one")

    def _finish_rows(self) -> None:
        sides, ranges = self._numbers["RHS"], self._numbers["RANGES"]
        if self._goal is not None:
            if self._senses.get(self._goal, "") is not None:
                raise InputError(f"OBJNAME: {quoted(self._goal)} is no row of type N")
            if isinstance(side := sides.get(self._goal, 0), float):
                raise InputError("the objective's constant is infinite")
            self._draft.objective, self._draft.constant = self._terms[self._goal], -side
        for name, sense in self._senses.items():
            side, width = sides.get(name, 0), ranges.get(name)
            if sense == "==" and width:
                sense = ">=" if width > 0 else "<="
            if sense is not None:
                self._draft.add_row(self._terms[name], sense, side, name)
            if sense == "<=" and width is not None:
                self._draft.add_row(self._terms[name], ">=", side - max(width, -width), name)
            elif sense == ">=" and width is not None:
                self._draft.add_row(self._terms[name], "<=", side + max(width, -width), name)

    def _finish_bounds(self) -> None:
        unbounded = []
        for name, _, high, integer in self._draft.variables.values():
            if self._bounded.get(name) == {"<="} and high is not None and high < 0:
                raise InputError(
                    f"{quoted(name)} has a negative upper bound, and solvers differ on whether "
                    "its lower one is then 0; state it with LO or MI"
                )
            unbounded += [name] if integer and name not in self._bounded else []
        for name in unbounded:
            self._draft.bound(name, "<=", 1)
        if unbounded:
            self._request.notes.append(
                f"integers with no bound, such as {quoted(unbounded[0])}, are read as binary, "
                "as HiGHS reads them; a bound of type PL lifts that"
            )


def _unexpected(wanted: str, fields: list[str]) -> InputError:
    return InputError(f"expected {wanted}, found {quoted(' '.join(fields))}")
