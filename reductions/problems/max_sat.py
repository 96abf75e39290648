"""Max-SAT: meet the hard clauses, and as much weight of the others as can be."""

from collections.abc import Mapping

from checkers.formulas import check_hard_clauses, true_weight
from exact.models.model import Model
from instances.formula import Formula
from reductions.problems.base.modelled import Modelled, judged_by


class MaxSat(Modelled[Formula, Mapping[int, int]], _shipped=True):
    """A solution gives each variable a 0 or a 1. Its value is the weight that holds."""

    name, kind, weighted = "max-sat", Formula, True
    noun, measure = "assignment", "weight"
    check, value = judged_by(check_hard_clauses), judged_by(true_weight)

    def constrain(self, instance: Formula, model: Model, chosen: Mapping[int, int]) -> None:
        for clause, weight in zip(instance.clauses, instance.weights, strict=True):
            if weight is None:
                model.clauses.append(clause)
            elif len(clause) == 1:
                model.gain(abs(clause[0]), weight if clause[0] > 0 else -weight)
                model.constant += weight if clause[0] < 0 else 0
            else:
                model.gain(model.any_of(clause), weight)


PROBLEM = MaxSat()
