"""Formulas in conjunctive normal form."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from instances import limits
from instances.display import Brief
from instances.documents import Documented, header, listed, member, opened, written
from instances.errors import InputError, quoted, within
from instances.frozen import assign
from instances.jsontext import Document
from instances.numbers import Exact, Number, amount, is_integer, plain


@dataclass(frozen=True, init=False)
class Formula(Brief, Documented):
    """The `variables` 1 to n, and `clauses` of signed integers: -2 stands for "not 2".

    `variables` may be given as the number n; by default n is the largest in any clause. A clause
    may be empty, and may repeat a variable. `weights` are for Max-SAT: they are 1 unless given, and
    None marks a clause that must hold. A literal of an unknown variable is an InputError.

    >>> import hardmarket as hm
    >>> formula = hm.Formula(3, [[1, -2], [2]])
    >>> formula.variables, formula.clauses
    ((1, 2, 3), ((1, -2), (2,)))
    """

    variables: tuple[int, ...]
    clauses: tuple[tuple[int, ...], ...]
    weights: tuple[Exact | None, ...]

    def __init__(
        self,
        variables: int | Iterable[int] | None = None,
        clauses: Iterable[Iterable[int]] = (),
        weights: Iterable[Number | None] | None = None,
    ) -> None:
        rows = tuple(_clause(it, at) for at, it in enumerate(listed(clauses, "clauses")))
        largest = max((abs(literal) for row in rows for literal in row), default=0)
        count = largest if variables is None else _count(variables)
        limits.enforce(count, limits.MAX_VERTICES, "variables in a formula")
        if largest > count:
            raise InputError(f"clauses: there are {count} variables, and no variable {largest}")
        with within("weights"):
            given = [1] * len(rows) if weights is None else listed(weights, "weights")
            exact = tuple(None if it is None else plain(amount(it)) for it in given)
        if len(exact) != len(rows):
            raise InputError(f"{len(rows):,} clauses have {len(exact):,} weights")
        assign(self, variables=tuple(range(1, count + 1)), clauses=rows, weights=exact)

    @property
    def is_weighted(self) -> bool:
        """Whether any weight is other than 1."""
        return any(it != 1 for it in self.weights)

    def document(self) -> Document:
        """The formula as JSON."""
        body: Document = {"variables": list(self.variables), "clauses": written(self.clauses)}
        return (
            header("formula")
            | body
            | ({"weights": written(self.weights)} if self.is_weighted else {})
        )

    @classmethod
    def from_document(cls, document: Document) -> "Formula":
        """The formula that the document describes."""
        opened(document, "formula", ("variables", "clauses", "weights"))
        clauses = member(document, "clauses", list)
        return cls(document.get("variables"), clauses, document.get("weights"))


def _count(variables: Any) -> int:
    if is_integer(variables) and variables >= 0:
        return int(variables)
    if isinstance(variables, Iterable):
        given = list(variables)
        if all(map(is_integer, given)) and sorted(given) == list(range(1, len(given) + 1)):
            return len(given)
    raise InputError(f"variables: expected their number, or 1 to n; found {quoted(variables)}")


def _clause(row: object, position: int) -> tuple[int, ...]:
    literals = listed(row, f"clauses[{position}]")
    for literal in literals:
        if not is_integer(literal) or not literal:
            cause = f"a literal is a whole number other than 0, and {quoted(literal)} is not"
            raise InputError(f"clauses[{position}]: {cause}")
    return tuple(map(int, sorted(literals) if isinstance(row, set | frozenset) else literals))
