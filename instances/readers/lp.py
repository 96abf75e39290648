"""CPLEX's LP format, with the spellings of Gurobi, GLPK, HiGHS, Pyomo, PuLP and OR-Tools."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from instances.errors import InputError, quoted
from instances.mip import Mip
from instances.numbers import Exact
from instances.readers.draft import Draft, Limit, unsupported
from instances.readers.request import Request
from instances.readers.rows import numbered_lines

_GOAL = re.compile(r"(max|min)(?:imi[sz]e|imum)?(?![^\s:+-])", re.IGNORECASE)
_SECTION = re.compile(
    r"(?:(?P<rows>subject\s+to|such\s+that|st\.?|s\.t\.?|lazy\s+constraints)(?:\s*:$)?"
    r"|(?P<other>general\s+constraints?|gencons|user\s+cuts|semi-continuous|semi-integer|semis?"
    r"|sos[12]?|pwlobj|pwl|scenario)"
    r"|(?P<bounds>bounds?)|(?P<binary>binary|binaries|bin)|(?P<general>generals?|gen|integers?)"
    r"|(?P<end>end))(?!\S)(?!\s*[:<>=]|\s+free\b)",
    re.IGNORECASE,
)
_OTHER_PARTS = {
    "ge": "general constraints",
    "us": "user cuts",
    "se": "semi-continuous variables",
    "so": "special ordered sets",
    "pw": "a piecewise linear part",
    "sc": "several scenarios",
}
_NOT_IN_NAMES = r"\s+\-*^<>=:\[\]−–≤≥"
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<arrow><?->)|(?P<sign>[+-])|(?P<sense>[<>]=?|=[<>=]?)"
    rf"|(?P<name>[^{_NOT_IN_NAMES}.,;/](?:[^{_NOT_IN_NAMES}]|\[[^\s\[\]]*\]|[\[\]])*+)"
    r"(?P<label>\s*:)?|(?P<stray>\S)"
)
_REVERSED = {"<=": ">=", ">=": "<=", "==": "=="}


class _Token(NamedTuple):
    """`kind` is the name of a group of `_TOKEN`, or "section", whose text is one of `_SECTION`."""

    kind: str
    text: str
    line: int


def program_from_lp(text: str, request: Request) -> Mip:
    """The program. A constant may stand in the objective, and on the left of a row."""
    reader = _Reader(text, request)
    try:
        reader.read()
    except InputError as error:
        raise error.at(f"line {reader.ahead.line}") from None
    return reader.draft.finished()


class _Reader:
    """Goes through the tokens once. `ahead` is the next one, and `last` the one before."""

    def __init__(self, text: str, request: Request) -> None:
        self.draft, self._request = Draft(request), request
        self._section = "objective"
        self._tokens = self._split(text)
        self.last = self.ahead = _Token("section", "start", 1)
        self._folded: dict[str, str] | None = None

    def read(self) -> None:
        """Fill the draft."""
        self._take()
        self._label()
        self.draft.objective, self.draft.constant = self._sum()
        binaries = []
        while self._section != "end":
            if self.ahead.kind == "section":
                if self.ahead.text == "rows" and self._section not in ("objective", "rows"):
                    raise InputError("the rows must follow the objective")
                self._section = self.ahead.text
                self._take()
            elif self.ahead.kind == "eof":
                raise InputError("the file has no `End`, so it may be cut short")
            elif self._section == "objective":
                raise self._unexpected("+, - or `Subject To`")
            elif self._section == "rows":
                self._row()
            elif self._section == "bounds":
                self._bound()
            elif self._section in ("binary", "general"):
                self.draft.make_integer(name := self._listed())
                binaries += [name] if self._section == "binary" else []
            else:
                raise unsupported(self._section)
        if self.ahead.kind != "eof":
            raise self._unexpected("nothing after `End`")
        for name in binaries:
            _, low, high, _ = self.draft.variables[name]
            self.draft.bound(name, ">=", 0 if low is None else max(low, 0))
            self.draft.bound(name, "<=", 1 if high is None else min(high, 1))

    def _split(self, text: str) -> Iterator[_Token]:
        """A keyword counts at the start of a line, unless it is a variable that is used there."""
        number, begun = 1, False
        for number, whole in numbered_lines(text):
            line, slash, comment = whole.partition("\\")
            self.draft.comments += [comment] if slash else []
            line = line.rstrip()
            if line and not begun:
                self.ahead, begun = _Token("section", "start", number), True
                line = self._after_goal(line)
            elif (found := _SECTION.match(line)) and not self._is_variable(found):
                other = found["other"] and _OTHER_PARTS[found["other"][:2].lower()]
                yield _Token("section", other or str(found.lastgroup), number)
                line = line[found.end() :]
            for token in _TOKEN.finditer(line):
                yield _Token(str(token.lastgroup), token["name"] or token[0], number)
        while True:
            yield _Token("eof", "", number)

    def _after_goal(self, line: str) -> str:
        goal = _GOAL.match(line)
        rest = line[goal.end() :].strip() if goal else ""
        if line.startswith(("/*", "//")) or (rest.startswith(":") and rest != ":"):
            raise InputError("this is lp_solve's LP format, and we read CPLEX's; write MPS")
        if not goal:
            raise InputError(f"expected `Maximize` or `Minimize`, found {quoted(line)}")
        if rest.lower().startswith("multi-objectives"):
            raise unsupported("several objectives")
        self.draft.maximise = goal[1].lower() == "max"
        return rest.removeprefix(":")

    def _is_variable(self, keyword: re.Match[str]) -> bool:
        """Whether a word such as `gen` or `end` stands for a variable here."""
        word, rest = keyword[0], keyword.string[keyword.end() :].lstrip()
        if self.ahead.kind == "sign":
            return True
        if rest.startswith(("+", "-")):
            return keyword.lastgroup not in ("rows", "bounds")
        if word in self.draft.variables and self.ahead.kind != "label":
            raise InputError(f"{quoted(word)} is a variable's name and a keyword; rename it")
        return False

    def _take(self) -> str:
        """The next token's text."""
        self.last, self.ahead = self.ahead, next(self._tokens)
        return self.last.text

    def _unexpected(self, wanted: str) -> InputError:
        kind, found, _ = self.ahead
        if kind == "arrow":
            return unsupported("an indicator constraint")
        if found in ("[", "^") or (found == "*" and self.last.kind == "name"):
            return unsupported("a quadratic row" if self._section == "rows" else "a quadratic term")
        if found == "/" and self.last.kind == "number":
            return InputError("LP has no fractions; give the library that writes it floats")
        shown = {"section": "the next section", "eof": "the file's end"}.get(kind, quoted(found))
        return InputError(f"expected {wanted}, found {shown}")

    def _label(self) -> str:
        return self._take() if self.ahead.kind == "label" else ""

    def _sign(self) -> int:
        sign = 1
        while self.ahead.kind == "sign":
            sign *= -1 if self._take() == "-" else 1
        return sign

    def _sense(self) -> str:
        if self.ahead.kind != "sense":
            raise self._unexpected("<=, >= or =")
        word = self._take()
        return "<=" if "<" in word else ">=" if ">" in word else "=="

    def _is_limit(self) -> bool:
        return self.ahead.kind == "number" or self.ahead.text.lower() in ("inf", "infinity")

    def _limit(self) -> Limit:
        sign = self._sign()
        if not self._is_limit():
            raise self._unexpected("a number")
        return sign * self.draft.limit(self._take())

    def _sum(self, side_of_row: bool = False) -> tuple[dict[str, Exact], Exact]:
        """The terms and the constant of an expression, which may be empty.

        As the right `side_of_row`, a number that ends its line is all of it.
        """
        terms: dict[str, Exact] = {}
        constant: Exact = 0
        more = self.ahead.kind in ("sign", "number", "name")
        while more:
            factor: Exact = self._sign()
            if self.ahead.kind not in ("number", "name"):
                raise self._unexpected("a number or a variable")
            word = self._take() if self._is_limit() else None
            if word and side_of_row and not terms and self.ahead.line != self.last.line:
                return terms, constant + factor * self.draft.number(word)
            if word and self.ahead.text == "*":
                self._take()
                if self.ahead.kind != "name":
                    raise self._unexpected("a variable")
            if self.ahead.kind == "name":
                factor *= self.draft.number(word) if word else 1
                name = self.draft.declare(self.ahead.text).name
                terms[name] = terms.get(name, 0) + factor
                self._take()
            else:
                constant += factor * self.draft.number(str(word))
            more = self.ahead.kind == "sign"
        return terms, constant

    def _row(self) -> None:
        """`terms <= 3`, or `1 <= terms <= 3`. The next row has a label, or a line of its own."""
        name = self._label()
        terms, left = self._sum()
        sense = self._sense()
        if terms:
            self.draft.add_row(terms, sense, self._limit() - left, name)
        else:
            if self.ahead.kind not in ("sign", "number", "name"):
                raise self._unexpected("a number")
            terms, constant = self._sum(side_of_row=True)
            self.draft.add_row(terms, _REVERSED[sense], left - constant, name)
            if self.ahead.kind == "sense":
                self.draft.add_row(terms, self._sense(), self._limit() - constant, name)
        if self.ahead.line == self.last.line and self.ahead.kind not in ("label", "eof"):
            raise self._unexpected("one number on the right side, and then the line's end")

    def _bound(self) -> None:
        """`x free`, or a variable with a limit on either side or both."""
        before = None
        if self.ahead.kind == "sign" or self._is_limit():
            before = self._limit(), _REVERSED[self._sense()]
        name = self._listed()
        if before:
            self.draft.bound(name, before[1], before[0])
        if not before and self.ahead.text.lower() == "free":
            self._take()
            self.draft.bound(name, ">=", self.draft.limit("-inf"))
            self.draft.bound(name, "<=", self.draft.limit("inf"))
        elif not before or self.ahead.kind == "sense":
            self.draft.bound(name, self._sense(), self._limit())

    def _listed(self) -> str:
        """A variable in a list. One that is new here, and much like another, may be a slip."""
        if self.ahead.kind != "name":
            raise self._unexpected("a variable")
        name = self.ahead.text
        if name not in self.draft.variables:
            if self._folded is None:
                self._folded = {it.lower(): it for it in self.draft.variables}
            if name.endswith((",", ";")) or name.partition(",")[0] in self.draft.variables:
                raise InputError(f"{quoted(name)} is in no row; only spaces separate names")
            if other := self._folded.pop(name.lower(), None):
                self._request.notes.append(f"{quoted(name)} is in no row, unlike {quoted(other)}")
        return self._take()
