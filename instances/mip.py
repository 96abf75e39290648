"""Mixed integer linear programs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from instances.display import Brief
from instances.documents import Documented, flag, header, member, opened, require_fields, written
from instances.errors import InputError, quoted, within
from instances.frozen import FrozenDict, assign, checked_name, distinct, number_map
from instances.jsontext import Document
from instances.numbers import Exact, Number, plain, rational, text

SENSES = ("<=", ">=", "==")


class Variable(NamedTuple):
    """A variable of a `Mip`. A bound of None is no bound."""

    name: str
    low: Exact | None = 0
    high: Exact | None = 1
    integer: bool = True


class Row(NamedTuple):
    """A constraint of a `Mip`: the sum of the `terms` is <=, >= or == the `right` side."""

    terms: Mapping[str, Exact]
    sense: str
    right: Exact
    name: str = ""


@dataclass(frozen=True, init=False)
class Mip(Brief, Documented):
    """`variables`, linear `rows`, and an `objective` plus a `constant` to minimise or `maximise`.

    A variable is (name, low, high, integer), by default binary. A row is (terms, sense, right,
    name), whose terms give a coefficient by name, as the objective does. Both have those names as
    attributes. `rounded` is as for a `Qubo`. An unknown variable or sense is an InputError.

    >>> import hardmarket as hm
    >>> program = hm.Mip([("x", 0, 5)], [({"x": 2}, "<=", 7)], {"x": 1}, maximise=True)
    >>> hm.source_problem("mip").solve(program).answer
    {'x': 3}
    """

    variables: tuple[Variable, ...]
    rows: tuple[Row, ...]
    objective: Mapping[str, Exact]
    maximise: bool
    constant: Exact
    rounded: bool

    def __init__(
        self,
        variables: Iterable[str | Sequence[Any]],
        rows: Iterable[Sequence[Any]] = (),
        objective: Mapping[str, Number] = FrozenDict(),
        maximise: bool = False,
        constant: Number = 0,
        rounded: bool = False,
    ) -> None:
        columns = tuple(_variable(*([it] if isinstance(it, str) else it)) for it in variables)
        known = distinct((it.name for it in columns), "variable")
        assign(self, rows=tuple(_row(known, at, Row(*it)) for at, it in enumerate(rows)))
        with within("objective"):
            assign(self, objective=_terms(objective, known), constant=plain(rational(constant)))
        assign(self, variables=columns, maximise=_truth(maximise, "maximise"), rounded=rounded)

    def __str__(self) -> str:
        goal = _written(self.objective) + (f" + {text(self.constant)}" if self.constant else "")
        parts = [f"{'maximise' if self.maximise else 'minimise'} {goal}"]
        parts += (f"{_written(it.terms)} {it.sense} {text(it.right)}" for it in self.rows)
        for name, low, high, integer in self.variables:
            ends = ("-inf" if low is None else text(low), "inf" if high is None else text(high))
            parts.append(f"{name} {'integer' if integer else 'real'} from {ends[0]} to {ends[1]}")
        return "; ".join(parts).replace("+ -", "- ")

    def to_pulp(self) -> Any:
        """The same program as a `pulp.LpProblem`. Numbers that are not whole become floats."""
        import pulp

        def number(it: Exact | None) -> float | None:
            return it if it is None or isinstance(it, int) else float(it)

        def total(terms: Mapping[str, Exact]) -> Any:
            return pulp.lpSum(number(terms.get(name, 0)) * it for name, it in made.items())

        problem = pulp.LpProblem("mip", pulp.LpMaximize if self.maximise else pulp.LpMinimize)
        made = {
            it.name: problem.add_variable(
                it.name, number(it.low), number(it.high), "Integer" if it.integer else "Continuous"
            )
            for it in self.variables
        }
        objective = [(it, number(self.objective.get(name, 0))) for name, it in made.items()]
        problem += (  # PuLP 3 forgets a variable that is in no expression, so zeros are kept
            pulp.LpAffineExpression(objective, number(self.constant))
            if pulp.__version__.startswith("3.")
            else total(self.objective) + number(self.constant)
        )
        for row in self.rows:
            left, right = total(row.terms), number(row.right)
            problem += {"<=": left <= right, ">=": left >= right, "==": left == right}[row.sense]
        return problem

    def document(self) -> Document:
        """The program as JSON."""
        return header("mip") | {
            "variables": [written(it._asdict()) for it in self.variables],
            "rows": [written(it._asdict()) for it in self.rows],
            "objective": written(self.objective),
            "maximise": self.maximise,
            "constant": written(self.constant),
            **({"rounded": True} if self.rounded else {}),
        }

    @classmethod
    def from_document(cls, document: Document) -> "Mip":
        """The program that the document describes."""
        names = ("variables", "rows", "objective", "maximise", "constant", "rounded")
        opened(document, "mip", names)
        variables, rows = [], []
        for position, given in enumerate(member(document, "variables", list)):
            with within(f"variables[{position}]"):
                member(given, "name", str)
                require_fields(given, Variable._fields)
                bounds = member(given, "low", object), member(given, "high", object)
                variables.append((given["name"], *bounds, member(given, "integer", bool)))
        for position, given in enumerate(member(document, "rows", list)):
            with within(f"rows[{position}]"):
                rows.append([member(given, key, object) for key in Row._fields[:3]])
                require_fields(given, Row._fields)
                rows[-1].append(given.get("name", ""))
        return cls(
            variables,
            rows,
            member(document, "objective", dict),
            member(document, "maximise", bool),
            document.get("constant", 0),
            flag(document, "rounded"),
        )


def _written(terms: Mapping[str, Exact]) -> str:
    factors = ("" if it == 1 else "-" if it == -1 else f"{text(it)} " for it in terms.values())
    return " + ".join(map(str.__add__, factors, terms)) or "0"


def _variable(*parts: Any) -> Variable:
    given = Variable(*parts)
    with within(f"variable {quoted(checked_name(given.name, 'variable'))}"):
        low, high = (None if it is None else plain(rational(it)) for it in given[1:3])
    return Variable(given.name, low, high, _truth(given.integer, f"variable {given.name}: integer"))


def _truth(given: Any, what: str) -> bool:
    """Text such as "Continuous" or "min" would count as true."""
    if isinstance(given, str):
        raise InputError(f"{what}: expected True or False, found {quoted(given)}")
    return bool(given)


def _row(known: frozenset[str], position: int, given: Row) -> Row:
    with within(f"rows[{position}]"):
        if given.sense not in SENSES:
            raise InputError(f"sense: expected {', '.join(SENSES)}; found {quoted(given.sense)}")
        right = plain(rational(given.right))
        return Row(_terms(given.terms, known), given.sense, right, str(given.name))


def _terms(given: Mapping[str, Any], known: frozenset[str]) -> Mapping[str, Exact]:
    terms = number_map(given, rational, "coefficient", sparse=True)
    for name in given:
        if name not in known:
            raise InputError(f"unknown variable {quoted(name)}")
    return FrozenDict((name, plain(it)) for name, it in terms.items())
