"""Max-3-Lin: give each variable a 0 or a 1, so that the equations that hold weigh the most."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Unpack

from checkers.assignment import satisfied_weight
from instances.boolean import Assignment, XorSystem
from instances.constraints import EVEN, Constraint, System
from instances.documents import to_document, xor_system_from
from instances.files import FilePath, expect, read_xor_system
from instances.frozen import FrozenDict
from instances.gadget import SOURCES
from instances.jsontext import Document
from instances.readers.request import ReadOptions
from reductions.gadgets import shipped_gadget
from reductions.gadgets.compiled import Compiled
from reductions.problems.base.boolean import BooleanProblem, positions
from reductions.reduction import Reduction


class Max3Lin(BooleanProblem[XorSystem]):
    """An equation whose right side is 1 is one whose right side is 0, with a variable negated."""

    name, kind, predicate, hardness = "max-3lin", XorSystem, EVEN, Fraction(1, 2)
    plural, cited = "equations", SOURCES["max-3lin"][1]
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

    def value(self, instance: XorSystem, solution: Assignment) -> Fraction:
        return satisfied_weight(instance, solution)

    def to_json(self, instance: XorSystem) -> Document:
        return to_document(instance)

    def from_json(self, document: Document) -> XorSystem:
        return xor_system_from(document)

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> XorSystem:
        return read_xor_system(path, **options)

    @cached_property
    def reduction(self) -> Reduction:
        return Compiled.of(self, [shipped_gadget("max-3lin")], "the Max-3-Lin gadget")


PROBLEM = Max3Lin()
