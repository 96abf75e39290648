"""Weighted sums of small functions of Boolean variables: the form that gadgets and solvers share.

>>> path = System(("a", "b", "c"), (CUT,), (Constraint((0, 1)), Constraint((1, 2))))
>>> path.completed([1, None, None])
[1, 0, 1]
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import product
from typing import NamedTuple

from instances.numbers import ONE, ZERO, total

Bits = Sequence[int | None]
"""A 0 or a 1 for each variable, or None for a fair coin that is still to be tossed."""


@dataclass(frozen=True)
class Predicate:
    """A function f of a few variables. `table` lists it with the first variable as the high bit.

    With `negations`, a constraint may negate its variables. With `exclusive`, no solution sets all
    of a constraint's variables to 1, and setting one of them back to 0 never lowers the sum.
    """

    variables: tuple[str, ...]
    table: tuple[Fraction, ...]
    negations: bool = False
    exclusive: bool = False

    @cached_property
    def rows(self) -> tuple[tuple[int, ...], ...]:
        """Every assignment of the variables, in the table's order."""
        return tuple(product((0, 1), repeat=len(self.variables)))

    def mean(self, bits: Bits) -> Fraction:
        """f at these bits, averaged over any coins."""
        rows = [0]
        for bit in bits:
            rows = [2 * row + it for row in rows for it in ((0, 1) if bit is None else (bit,))]
        return total(self.table[row] for row in rows) / len(rows)

    def allows(self, bits: Bits) -> bool:
        """Whether a solution may give a constraint these bits."""
        return not (self.exclusive and all(bits))


_THIRD = Fraction(1, 3)

CUT = Predicate(("x", "y"), (ZERO, ONE, ONE, ZERO))
"""An edge: x ⊕ y."""
EVEN = Predicate(("x", "y", "z"), tuple(map(Fraction, (1, 0, 0, 1, 0, 1, 1, 0))), negations=True)
"""The equation x ⊕ y ⊕ z = 0. Negating a variable makes its right side 1."""
ELEMENT = Predicate(("x", "y"), (ZERO, _THIRD, _THIRD, -_THIRD), exclusive=True)
"""An element of two triplets: (x + y)/3 − xy. The sum is the chosen triplets less their clashes."""


class Constraint(NamedTuple):
    """The positions of different variables; a 1 for each that is negated; which predicate."""

    scope: tuple[int, ...]
    weight: Fraction = ONE
    negated: tuple[int, ...] = ()
    kind: int = 0

    def bits(self, values: Bits) -> tuple[int | None, ...]:
        """What the predicate sees of these values of all the variables."""
        seen = tuple(values[position] for position in self.scope)
        if not self.negated:
            return seen
        pairs = zip(seen, self.negated, strict=True)
        return tuple(None if bit is None else bit ^ flip for bit, flip in pairs)


@dataclass(frozen=True)
class System:
    """Named variables, and constraints whose weighted sum is to be made large."""

    variables: tuple[str, ...]
    predicates: tuple[Predicate, ...]
    constraints: tuple[Constraint, ...]

    def weight(self, kind: int = 0) -> Fraction:
        """W, the total weight of one predicate's constraints."""
        return total(it.weight for it in self.constraints if it.kind == kind)

    def value(self, values: Bits) -> Fraction:
        """The weighted sum, averaged over any coins."""
        means = [cache(it.mean) for it in self.predicates]
        return total(it.weight * means[it.kind](it.bits(values)) for it in self.constraints)

    def completed(self, partial: Bits) -> list[int]:
        """A solution worth at least `value(partial)`, in linear time.

        Each coin in turn takes the side with the higher conditional expectation.
        """
        values, means = list(partial), [cache(it.mean) for it in self.predicates]
        around: dict[int, list[Constraint]] = {at: [] for at, it in enumerate(values) if it is None}
        for constraint in self.constraints:
            for position in filter(around.__contains__, constraint.scope):
                around[position].append(constraint)
        for position, near in around.items():
            worth = []
            for values[position] in (0, 1):
                worth.append(total(it.weight * means[it.kind](it.bits(values)) for it in near))
            values[position] = int(worth[1] > worth[0])
        for constraint in self.constraints:
            predicate = self.predicates[constraint.kind]
            if predicate.exclusive and not predicate.allows(constraint.bits(values)):
                values[constraint.scope[-1]] = 0
        return [int(it == 1) for it in values]
