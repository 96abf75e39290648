"""The solutions of an instance, in a form that knows no solver and no problem."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from math import lcm
from typing import Any, NamedTuple

from instances.numbers import Exact, plain

Values = Mapping[int, Exact]
"""A value for each variable, by its number. What is absent is 0."""


class Unbounded(Exception):
    """There are solutions, and none is best. The argument is the values of one."""


class Condition(NamedTuple):
    """The sum of coefficient × variable over `terms`, plus `constant`, is <, <=, == or != 0."""

    terms: tuple[tuple[int, Exact], ...]
    constant: Exact
    relation: str

    def holds(self, values: Values) -> bool:
        """Whether these values meet it."""
        above, _ = _summed(self.terms, self.constant, values)
        if not above:
            return self.relation in ("<=", "==")
        return self.relation == "!=" or (above < 0 and self.relation != "==")

    def whole(self) -> "Condition":
        """The same condition in whole numbers."""
        scale = lcm(self.constant.denominator, *[it.denominator for _, it in self.terms])
        terms = tuple([(variable, int(it * scale)) for variable, it in self.terms])
        return Condition(terms, int(self.constant * scale), self.relation)

    def negated(self) -> "Condition":
        """What holds just when this does not."""
        if self.relation in ("==", "!="):
            return self._replace(relation="!=" if self.relation == "==" else "==")
        terms = tuple((variable, -it) for variable, it in self.terms)
        return Condition(terms, -self.constant, "<" if self.relation == "<=" else "<=")

    def upper_bounds(self) -> list["Condition"]:
        """The conditions with < or <= that it implies: two for an equation, and none for !=."""
        if self.relation == "==":
            return [self._replace(relation="<="), self._replace(relation="<").negated()]
        return [] if self.relation == "!=" else [self]

    def convex_parts(self) -> list["Condition"]:
        """Conditions without !=, of which one holds just when this does."""
        if self.relation == "!=":
            return [self._replace(relation="<"), self._replace(relation="<=").negated()]
        return [self]


Path = Sequence[Condition]
"""Conditions that all hold."""


def compared(terms: Mapping[int, Exact], relation: str, right: Exact) -> Condition:
    """The condition that a sum is <, <=, ==, !=, >= or > the right side."""
    if relation[0] == ">":
        flipped = tuple((variable, -it) for variable, it in terms.items())
        return Condition(flipped, right, relation.replace(">", "<"))
    return Condition(tuple(terms.items()), -right, relation)


def literal_condition(literal: int) -> Condition:
    """The condition that a Boolean variable is 1, or for a negative literal that it is 0."""
    return Condition(((abs(literal), -1 if literal > 0 else 1),), int(literal > 0), "<=")


class Range(NamedTuple):
    """What a variable that is not Boolean may be. A bound of None is no bound."""

    low: Exact | None
    high: Exact | None
    integer: bool


BIT = Range(0, 1, integer=True)


@dataclass
class Model:
    """Variables numbered from 1, constraints on them, and a linear value.

    Attributes:
        count: the number of variables. They are 0 or 1, unless they have one of the `ranges`.
        named: the variables that make up a solution. The others only help.
        clauses: each has a true literal, as in DIMACS.
        groups: variables of which the clauses allow exactly one, for a solver that can use that.
        rows: each has a condition that holds.
        objective: each variable's coefficient in the value, to which `constant` is added.
        cuts: clauses that the values break, out of too many to list. Only for models without rows.
        decode: the solution that values stand for; by default, the named ones by name.
        optional: more variables and rows, which are left out for as long as nobody asks about them.
    """

    maximise: bool = True
    count: int = 0
    ranges: dict[int, Range] = field(default_factory=dict)
    named: dict[Any, int] = field(default_factory=dict)
    clauses: list[Sequence[int]] = field(default_factory=list)
    groups: list[Sequence[int]] = field(default_factory=list)
    rows: list[Sequence[Condition]] = field(default_factory=list)
    objective: dict[int, Exact] = field(default_factory=dict)
    constant: Exact = 0
    cuts: Callable[[Values], list[list[int]]] | None = None
    decode: Callable[[Values], Any] | None = None
    optional: "Callable[[], Model] | None" = None

    @property
    def is_clausal(self) -> bool:
        """Whether a SAT solver can take it."""
        return not self.ranges and not self.rows

    def variable(self, name: Hashable = None, within: Range | None = None) -> int:
        """A new variable: a helper, unless it has a name."""
        self.count += 1
        if name is not None:
            self.named[name] = self.count
        if within is not None:
            self.ranges[self.count] = within
        return self.count

    def require(self, terms: Mapping[int, Exact], relation: str, right: Exact) -> None:
        """Add a linear constraint."""
        self.rows.append([compared(terms, relation, right)])

    def gain(self, variable: int, amount: Exact) -> None:
        """Add `amount` × the variable to the value."""
        self.objective[variable] = self.objective.get(variable, 0) + amount

    def any_of(self, literals: Sequence[int]) -> int:
        """A helper that is 1 just when one of the literals is true."""
        helper = self.variable()
        self.clauses += [[-helper, *literals], *([helper, -it] for it in literals)]
        return helper

    def exactly_one(self, variables: Iterable[int]) -> None:
        """Require one of the variables, and no more, in a linear number of clauses."""
        rest = list(variables)
        self.groups.append(list(rest))
        self.clauses.append(list(rest))
        self.at_most_one(rest)

    def at_most_one(self, literals: Iterable[int]) -> None:
        """Allow no two of the literals, in a linear number of clauses."""
        rest = list(literals)
        while len(rest) > 6:
            group, rest = rest[:4], rest[4:]
            self.clauses += ([-one, -other] for one, other in combinations(group, 2))
            rest.append(self.any_of(group))
        self.clauses += ([-one, -other] for one, other in combinations(rest, 2))

    def is_whole(self, condition: Condition) -> bool:
        """Whether no variable of the condition is real."""
        return all(self.ranges.get(at, BIT).integer for at, _ in condition.terms)

    @property
    def is_closed(self) -> bool:
        """Whether no real is compared strictly. Then a bounded objective has an optimum."""
        conditions = (it for row in self.rows for it in row)
        return all(it.relation in ("<=", "==") or self.is_whole(it) for it in conditions)

    def allows(self, values: Values) -> bool:
        """Whether the values meet the ranges, the clauses and the rows."""
        for at in range(1, self.count + 1):
            (low, high, integer), value = self.ranges.get(at, BIT), values.get(at, 0)
            outside = (low is not None and value < low) or (high is not None and value > high)
            if outside or (integer and value.denominator != 1):
                return False
        return all(
            any(values.get(abs(it), 0) == (it > 0) for it in clause) for clause in self.clauses
        ) and all(any(it.holds(values) for it in row) for row in self.rows)

    def value(self, values: Values) -> Exact:
        """The objective at these values."""
        return plain(Fraction(*_summed(self.objective.items(), self.constant, values)))

    def bound(self) -> Exact | None:
        """The value if each variable were at its best end; None if one has no such end."""
        ends = {}
        for variable, gain in self.objective.items():
            low, high, _ = self.ranges.get(variable, (0, 1, True))
            if gain:
                if (end := high if (gain > 0) == self.maximise else low) is None:
                    return None
                ends[variable] = end
        return self.value(ends)

    def solution(self, values: Values) -> Any:
        """What the values stand for."""
        if self.decode is not None:
            return self.decode(values)
        return {name: values.get(variable, 0) for name, variable in self.named.items()}

    def reaches(self, value: Exact, strictly: bool = False) -> Condition:
        """The condition that the objective is at least as good as this."""
        relation = (">" if self.maximise else "<") + ("" if strictly else "=")
        return compared(self.objective, relation, value - self.constant)


def _summed(terms: Iterable[tuple[int, Exact]], start: Exact, values: Values) -> tuple[int, int]:
    """A numerator and a positive denominator. Adding Fractions would take far longer."""
    above, below = start.as_integer_ratio()
    for variable, coefficient in terms:
        if variable in values:
            (a, b), (c, d) = coefficient.as_integer_ratio(), values[variable].as_integer_ratio()
            if below % (bottom := b * d):
                common = lcm(below, bottom)
                above, below = above * (common // below), common
            above += a * c * (below // bottom)
    return above, below
