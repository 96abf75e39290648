"""Max-SAT: meet the hard clauses, and as much weight of the others as can be."""

from collections.abc import Callable, Mapping

from checkers.formulas import check_hard_clauses, true_weight
from exact.models.model import Model
from instances.formula import Formula
from instances.jsontext import Document
from instances.numbers import text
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

    def solution_json(self, instance: Formula, solution: Mapping[int, int]) -> Document:
        """With the `cost` that MaxSAT solvers report: the weight of the soft clauses that fail."""
        cost = sum(filter(None, instance.weights)) - true_weight(instance, solution)
        return {"cost": text(cost)} | super().solution_json(instance, solution)

    def _propose(self, instance: Formula, offer: Callable[[Mapping[int, int]], object]) -> None:
        """Annealing stalls on long hard clauses. If over a tenth are long, HiGHS goes first."""
        from exact.proposals.annealed import WIDEST, heavy_assignments
        from exact.proposals.programs import propose

        rows = zip(instance.clauses, instance.weights, strict=True)
        hard = [clause for clause, weight in rows if weight is None]
        if 10 * sum(len(clause) > WIDEST for clause in hard) > len(hard):
            model = self.model(instance)
            propose(model, lambda values: offer(model.solution(values)))
        for assignment in heavy_assignments(instance):
            offer(assignment)


PROBLEM = MaxSat()
