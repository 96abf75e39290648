"""A program while its file is read, and the numbers in such files.

They are read as rationals, from their text. A solver's own reader would round them to floats, and
drop the small ones.
"""

import re
from collections.abc import Mapping
from math import inf

from instances.errors import InputError, quoted
from instances.mip import Mip, Row, Variable
from instances.numbers import Exact, plain, rational
from instances.readers.remarks import Remarks
from instances.readers.request import LOST_DIGITS, Request

Limit = Exact | float
"""A bound or a right side. It is a float only if it is infinite."""

_INFINITY = re.compile(r"[+-]?inf(inity)?", re.IGNORECASE)
_ENDLESS, _MOST_IN_FLOATS = 10**20, 2**53
_SIX_DIGITS = re.compile(r".*e\+.*|[+-]?[0.]*(\.?[0-9]){6}(?<=[1-9])(e.*)?")


def unsupported(part: str) -> InputError:
    """The error for a part of a model that a `Mip` does not have."""
    return InputError(f"the program has {part}, and only linear programs with integers are read")


class Draft:
    """What has been read so far. A variable is continuous, from 0 up, until the file says else."""

    def __init__(self, request: Request) -> None:
        self.comments: list[str] = []
        self.variables: dict[str, Variable] = {}
        self.rows: list[Row] = []
        self.objective: dict[str, Exact] = {}
        self.constant: Exact = 0
        self.maximise = False
        self._request = request
        self._rounded: str | None = None

    def declare(self, name: str) -> Variable:
        """The variable of this name, which is new if the file has not named it before."""
        if (variable := self.variables.get(name)) is None:
            variable = self.variables[name] = Variable(name, 0, None, False)
        return variable

    def bound(self, name: str, sense: str, limit: Limit) -> None:
        """Set the variable's lower bound for ">=", its upper one for "<=", or both for "=="."""
        variable, end = self.declare(name), None if isinstance(limit, float) else limit
        if end is None and sense != ("<=" if limit > 0 else ">="):
            raise InputError(f"{quoted(name)} cannot be {sense} {limit}")
        low = variable.low if sense == "<=" else end
        high = variable.high if sense == ">=" else end
        self.variables[name] = variable._replace(low=low, high=high)

    def make_integer(self, name: str) -> None:
        """Let the variable take whole values only."""
        self.variables[name] = self.declare(name)._replace(integer=True)

    def add_row(self, terms: Mapping[str, Exact], sense: str, limit: Limit, name: str) -> None:
        """Add a row, unless its side is infinite, so that it always holds."""
        if not isinstance(limit, float):
            self.rows.append(Row(terms, sense, limit, name))
        elif sense != ("<=" if limit > 0 else ">="):
            raise InputError(f"a row cannot be {sense} {limit}")

    def limit(self, word: str) -> Limit:
        """A bound or a side. Solvers write infinity as `inf`, or as `1e20` or more."""
        if _INFINITY.fullmatch(word) or (
            "e" in word.lower() and not -_ENDLESS < rational(word) < _ENDLESS
        ):
            return -inf if word[0] == "-" else inf
        return self.number(word)

    def number(self, word: str) -> Exact:
        """A finite number. The first that its writer may have rounded is kept for a note."""
        if len(word) < 19 and word.isascii() and word.isdigit():
            return int(word)
        if "/" in word:
            raise InputError(f"{quoted(word)} is not a decimal number")
        number = plain(rational(word))
        if self._rounded is None and not word.lstrip("+-").isdigit():
            if self.comments and "MPModelProtoExporter" in self.comments[0]:
                if _SIX_DIGITS.fullmatch(word):
                    self._rounded = f"{word} {LOST_DIGITS}, since OR-Tools writes only six"
            elif not -_MOST_IN_FLOATS < number < _MOST_IN_FLOATS:
                self._rounded = f"{quoted(word)} {LOST_DIGITS}, since it is written as a float"
        return number

    def finished(self) -> Mip:
        """The program, with what our own comments say of it."""
        remarks = Remarks(self.comments)
        sign = -1 if remarks.negated else 1
        if self._rounded:
            self._request.doubts.append(self._rounded)

        def renamed(terms: Mapping[str, Exact]) -> dict[str, Exact]:
            return {remarks.name(name): it for name, it in terms.items()}

        return Mip(
            (it._replace(name=remarks.name(it.name)) for it in self.variables.values()),
            (row._replace(terms=renamed(row.terms)) for row in self.rows),
            {name: sign * it for name, it in renamed(self.objective).items()},
            self.maximise != remarks.negated,
            remarks.constant + sign * self.constant,
        )
