"""The problem of a gadget that brings its own truth table."""

from collections.abc import Sequence
from fractions import Fraction

from instances.boolean import Assignment, scopes
from instances.constraints import Constraint, Predicate, System
from instances.documents import format_of, header, member, note_other_fields, require_fields
from instances.errors import InputError, quoted, within
from instances.frozen import checked_name
from instances.jsontext import Document
from instances.numbers import amount, text
from reductions.problems.base.boolean import BooleanProblem, positions


class TableProblem(BooleanProblem[System], _shipped=True):
    """Weighted copies of one table, on tuples of different variables."""

    kind, plural = System, "constraints"

    def __init__(self, name: str, predicate: Predicate) -> None:
        self.name, self.predicate = name, predicate

    def system(self, instance: System) -> System:
        return instance

    def build(
        self,
        names: Sequence[str],
        constraints: Sequence[Constraint],
        origin: Document | None = None,
    ) -> System:
        return System(tuple(names), (self.predicate,), tuple(constraints))

    def value(self, instance: System, solution: Assignment) -> Fraction:
        return instance.value(self.values_of(instance, solution))

    def to_json(self, instance: System) -> Document:
        names = instance.variables
        rows = [
            {"variables": [names[position] for position in row.scope], "weight": text(row.weight)}
            | ({"negated": list(row.negated)} if any(row.negated) else {})
            for row in instance.constraints
        ]
        return header("constraints") | {"variables": list(names), "constraints": rows}

    def from_json(self, document: Document) -> System:
        if (name := format_of({"format": "constraints"} | document)) != "constraints":
            raise InputError(f"expected constraints, found format {quoted(name)}")
        note_other_fields(document, ("variables", "constraints"))
        names = [checked_name(it, "variable") for it in member(document, "variables", list)]
        width, rows = len(self.predicate.variables), member(document, "constraints", list)
        named, rest = [], []
        for number, row in enumerate(rows):
            with within(f"constraints[{number}]"):
                named.append(member(row, "variables", list))
                require_fields(row, ("variables", "weight", "negated"))
                negated = member(row, "negated", list) if "negated" in row else [0] * width
                if len(negated) != width or any(it not in (0, 1) for it in negated):
                    raise InputError(f"negated: expected {width} of 0 or 1")
                if any(negated) and not self.predicate.negations:
                    raise InputError("negated: the gadget's constraint has no negations")
                rest.append((amount(row.get("weight", 1)), tuple(map(int, negated))))
        found = positions(names, scopes(names, named, width, "variable", "constraints"))
        return self.build(
            names, [Constraint(it, *more) for it, more in zip(found, rest, strict=True)]
        )
