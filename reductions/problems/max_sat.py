"""Max-SAT: meet the hard clauses, and as much weight of the others as can be."""

from collections.abc import Mapping

from exact.models.model import Model
from instances.formula import Formula
from instances.numbers import Exact, plain
from reductions.problems.base.modelled import Choosing
from reductions.problems.sat import true_literals


class MaxSat(Choosing[Formula]):
    """A solution gives each variable a 0 or a 1. Its value is the weight that holds."""

    name, kind, weighted = "max-sat", Formula, True
    noun, measure = "assignment", "weight"

    def things(self, instance: Formula) -> tuple[int, ...]:
        return instance.variables

    def fault(self, instance: Formula, chosen: Mapping[int, int]) -> str | None:
        rows = zip(instance.clauses, instance.weights, strict=True)
        false = (it for it, weight in rows if weight is None and not true_literals(it, chosen))
        return next((f"the hard clause {list(it)} is false" for it in false), None)

    def value(self, instance: Formula, solution: Mapping[int, int]) -> Exact:
        rows = zip(instance.clauses, instance.weights, strict=True)
        return plain(sum(weight for it, weight in rows if weight and true_literals(it, solution)))

    def constrain(self, instance: Formula, model: Model, chosen: Mapping[int, int]) -> None:
        for clause, weight in zip(instance.clauses, instance.weights, strict=True):
            if weight is None:
                model.clauses.append(clause)
            elif len(clause) == 1:
                model.gain(abs(clause[0]), weight if clause[0] > 0 else -weight)
                model.constant += weight * (clause[0] < 0)
            else:
                model.gain(model.any_of(clause), weight)


PROBLEM = MaxSat()
