"""Max-3-Lin: give each variable a 0 or a 1, so that the equations that hold weigh the most."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from checkers.assignment import satisfied_weight
from instances.boolean import XorSystem
from instances.constraints import EVEN, Constraint, System
from instances.files import expect
from instances.frozen import FrozenDict
from instances.gadget import SOURCES
from instances.jsontext import Document
from reductions.gadgets import shipped_gadget
from reductions.gadgets.compiled import Compiled
from reductions.problems.base.boolean import BooleanProblem, positions
from reductions.problems.base.modelled import judged_by
from reductions.reduction import Reduction


class Max3Lin(BooleanProblem[XorSystem], _shipped=True):
    """An equation whose right side is 1 is one whose right side is 0, with a variable negated."""

    name, kind, predicate, hardness = "max-3lin", XorSystem, EVEN, Fraction(1, 2)
    plural, cited = "equations", SOURCES["max-3lin"][1]
    value = judged_by(satisfied_weight)
    family = "Random XOR equations on three of SIZE variables, for Max-3-Lin."
    parameters = FrozenDict(
        equations="the number of equations (default 2 × SIZE)",
        max_weight="the largest weight (default 1)",
    )

    def system(self, instance: XorSystem) -> System:
        given = expect(instance, XorSystem)
        scopes, negated = positions(given.variables, given.equations), ((0, 0, 0), (1, 0, 0))
        rows = map(Constraint, scopes, given.weights, (negated[it] for it in given.parities))
        return System(given.variables, (EVEN,), tuple(rows))

    def build(
        self,
        names: Sequence[str],
        constraints: Sequence[Constraint],
        origin: Document | None = None,
    ) -> XorSystem:
        equations = ([names[position] for position in it.scope] for it in constraints)
        parities = (sum(it.negated) % 2 for it in constraints)
        return XorSystem(names, equations, parities, (it.weight for it in constraints), origin)

    @cached_property
    def reduction(self) -> Reduction:
        return Compiled.of(self, [shipped_gadget("max-3lin")], "the Max-3-Lin gadget")


PROBLEM = Max3Lin()
