"""3-SAT: SAT in which no clause has more than three literals."""

from instances.formula import Formula
from instances.kinds import Formulas
from reductions.problems.sat import Sat


class ThreeSat(Sat, _shipped=True):
    """A solution gives each variable a 0 or a 1."""

    name, instance_kind = "3-sat", Formulas(width=3)

    def outside(self, instance: Formula) -> str | None:
        wide = any(len(clause) > 3 for clause in instance.clauses)
        return "a clause has more than three literals" if wide else None


PROBLEM = ThreeSat()
