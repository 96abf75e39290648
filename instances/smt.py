"""Constraints over Booleans and linear integer and real arithmetic, as plain data."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from instances.display import Brief
from instances.documents import Documented, flag, header, member, opened, written
from instances.errors import InputError, quoted, within
from instances.frozen import FrozenDict, assign, checked_name
from instances.jsontext import Document
from instances.numbers import Exact, plain, rational, text

BOOL, INT, REAL = SORTS = ("Bool", "Int", "Real")
OPERATORS = ("variable", "number", "not", "and", "or", "=", "<=", "<", "ite", "+", "*", "to_int")

Term = tuple[Any, ...]
"""An operator and its arguments, which are the positions of earlier terms.

The exceptions are ("variable", name), ("number", value) and ("*", factor, position).
"""

_RESERVED = frozenset({*OPERATORS[2:], "true", "false", "-", "/", "to_real"})
_LONGEST = 200
"""In SMT-LIB text, a longer term is defined apart, so that nothing nests deeply."""


class Unsupported(InputError):
    """A model that may well be right, but that lies outside what an `Smt` can state."""


@dataclass(frozen=True, init=False)
class Smt(Brief, Documented):
    """Assertions over Booleans and linear arithmetic, and perhaps an objective.

    `smt_from_z3` makes one. `variables` gives each name its sort: "Bool", "Int" or "Real". Each of
    the `terms` is an operator with the positions of earlier terms, so that a shared term stands
    once. The `assertions` and the `objective` are positions too.

    >>> import hardmarket as hm
    >>> print(hm.Smt({"x": "Int"}, [("variable", "x"), ("number", 3), ("<", 0, 1)], [2]))
    (declare-const x Int) (assert (< x 3))
    """

    variables: Mapping[str, str]
    terms: tuple[Term, ...]
    assertions: tuple[int, ...]
    objective: int | None
    maximise: bool

    def __init__(
        self,
        variables: Mapping[str, str],
        terms: Iterable[Sequence[Any]] = (),
        assertions: Iterable[int] = (),
        objective: int | None = None,
        maximise: bool = False,
    ) -> None:
        for name, sort in variables.items():
            if sort not in SORTS:
                wrong = f"expected {', '.join(SORTS)}; found {quoted(sort)}"
                raise InputError(f"variable {quoted(checked_name(name, 'variable'))}: {wrong}")
        kept: list[Term] = []
        sorts: list[str] = []
        try:
            for given in terms:
                term = _with_exact_number(given)
                sorts.append(_sort(term, variables, sorts))
                kept.append(term)
        except InputError as error:
            raise error.at(f"terms[{len(kept)}]") from None
        assign(self, variables=FrozenDict(variables), terms=tuple(kept), _sorts=tuple(sorts))
        assign(self, assertions=tuple(assertions), objective=objective, maximise=maximise)
        with within("assertions"):
            if set(_sorts_at(self.assertions, sorts)) - {BOOL}:
                raise InputError("a number is neither true nor false")
        with within("objective"):
            if objective is not None and _sorts_at([objective], sorts) == [BOOL]:
                raise InputError("it is a Boolean, not a number")

    @property
    def sorts(self) -> Sequence[str]:
        """The sort of each term."""
        return vars(self)["_sorts"]  # type: ignore[no-any-return]

    def __str__(self) -> str:
        return " ".join(self._commands(strict=False))

    def to_smtlib(self) -> str:
        """The same as SMT-LIB text. A name that this cannot hold is an InputError."""
        return "\n".join([*self._commands(strict=True), "(check-sat)", ""])

    def document(self) -> Document:
        """The constraints as JSON."""
        body = {"variables": dict(self.variables), "terms": written(self.terms)}
        goal = {"objective": self.objective, "maximise": self.maximise}
        rest = {"assertions": list(self.assertions)} | ({} if self.objective is None else goal)
        return header("smt") | body | rest

    @classmethod
    def from_document(cls, document: Document) -> "Smt":
        """The constraints that the document describes."""
        opened(document, "smt", ("variables", "terms", "assertions", "objective", "maximise"))
        objective = document.get("objective")
        return cls(
            member(document, "variables", dict),
            member(document, "terms", list),
            member(document, "assertions", list),
            objective,
            flag(document, "maximise") if objective is None else member(document, "maximise", bool),
        )

    def _commands(self, *, strict: bool) -> list[str]:
        symbols = {name: _symbol(name, strict) for name in self.variables}
        lines = [f"(declare-const {symbols[name]} {it})" for name, it in self.variables.items()]
        uses = Counter(at for term in self.terms for at in arguments(term))
        prefix, shown = "t!", list[str]()
        while any(name.startswith(prefix) for name in symbols):
            prefix += "!"
        for at, term in enumerate(self.terms):
            words = symbols[term[1]] if term[0] == "variable" else self._written(at, shown)
            if len(words) > (_LONGEST if uses[at] < 2 else _LONGEST // 4) and arguments(term):
                lines.append(f"(define-fun {prefix}{at} () {self.sorts[at]} {words})")
                words = f"{prefix}{at}"
            shown.append(words)
        lines += (f"(assert {shown[at]})" for at in self.assertions)
        if self.objective is not None:
            lines.append(f"({'maximize' if self.maximise else 'minimize'} {shown[self.objective]})")
        return lines

    def _written(self, at: int, shown: Sequence[str]) -> str:
        """SMT-LIB does not mix whole and real numbers, so the whole ones are converted."""
        term, sorts = self.terms[at], self.sorts
        if term[0] == "number":
            return _numeral(term[1], real=sorts[at] == REAL)
        real = term[0] == "to_int" or REAL in (sorts[it] for it in (at, *arguments(term)))
        parts = [_numeral(term[1], real=real)] if term[0] == "*" else []
        for it in arguments(term):
            if not real or sorts[it] != INT:
                parts.append(shown[it])
            elif self.terms[it][0] == "number":
                parts.append(_numeral(self.terms[it][1], real=True))
            else:
                parts.append(f"(to_real {shown[it]})")
        if term[0] in ("and", "or", "+") and len(parts) < 2:
            return parts[0] if parts else {"and": "true", "or": "false", "+": "0"}[term[0]]
        return f"({term[0]} {' '.join(parts)})"


def arguments(term: Term) -> Sequence[int]:
    """The positions of the terms that this one is made of."""
    return () if term[0] in ("variable", "number") else term[2:] if term[0] == "*" else term[1:]


def _with_exact_number(given: Any) -> Term:
    if not isinstance(given, list | tuple) or not given or given[0] not in OPERATORS:
        raise InputError(f"expected one of {', '.join(OPERATORS)} first, found {quoted(given)}")
    if given[0] in ("number", "*") and len(given) > 1 and type(given[1]) is not int:
        return (given[0], plain(rational(given[1])), *given[2:])
    return tuple(given)


def _sorts_at(positions: Iterable[Any], sorts: Sequence[str]) -> list[str]:
    found = []
    for at in positions:
        if type(at) is not int or not 0 <= at < len(sorts):
            raise InputError(f"{quoted(at)} is not the position of an earlier term")
        found.append(sorts[at])
    return found


def _sort(term: Term, variables: Mapping[str, str], sorts: Sequence[str]) -> str:
    given = _sorts_at(arguments(term), sorts)
    truths = [it == BOOL for it in given]
    numeric = REAL if REAL in given else INT
    match term[0], truths:
        case "variable", _ if len(term) == 2 and isinstance(term[1], str) and term[1] in variables:
            return variables[term[1]]
        case "variable", _:
            raise InputError(f"unknown variable {quoted(term[1] if len(term) == 2 else term[1:])}")
        case "number", _ if len(term) == 2:
            return INT if term[1].denominator == 1 else REAL
        case "and" | "or", _ if all(truths):
            return BOOL
        case "+", _ if not any(truths):
            return numeric
        case ("not", [True]) | ("=", [True, True]) | ("ite", [True, True, True]):
            return BOOL
        case "=" | "<=" | "<", [False, False]:
            return BOOL
        case "ite", [True, False, False]:
            return numeric
        case "*", [False]:
            return numeric if term[1].denominator == 1 else REAL
        case "to_int", [False]:
            return INT
    raise InputError(f"{term[0]} does not take the arguments ({', '.join(given)})")


def _numeral(number: Exact, *, real: bool) -> str:
    point = ".0" if real else ""
    size = text(abs(number.numerator)) + point
    if number.denominator > 1:
        size = f"(/ {size} {text(number.denominator)}{point})"
    return f"(- {size})" if number < 0 else size


def _symbol(name: str, strict: bool) -> str:
    if strict and ("|" in name or "\\" in name or "\0" in name or name in _RESERVED):
        raise InputError(f"SMT-LIB cannot hold the name {quoted(name)}; write JSON")
    return name if not strict and name.isidentifier() else f"|{name}|"
