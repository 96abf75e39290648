"""MaxSAT with python-sat's RC2, reporting its lower bound as it rises."""

from collections.abc import Callable
from itertools import combinations

from pysat.card import CardEnc, EncType
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF, IDPool

from exact.errors import SolverError
from instances.errors import sat_interrupts


class _ReportingRC2(RC2):  # type: ignore[misc]
    on_cost: Callable[[int], None]

    def process_core(self) -> None:
        super().process_core()
        self.on_cost(self.cost)


class _ReportingStratified(_ReportingRC2, RC2Stratified):  # type: ignore[misc]
    """It takes the heavy clauses first, which keeps RC2 from splitting weights into crumbs."""


@sat_interrupts()
def minimise_cost(formula: WCNF, on_cost: Callable[[int], None]) -> tuple[set[int], int]:
    """The true literals of an optimal model, and the weight of the soft clauses that it breaks.

    The hard clauses must be satisfiable. `on_cost` gets each new lower bound on that weight.
    """
    if not formula.soft and not formula.hard:  # an empty formula has crashed a back end
        return set(), 0
    kind = _ReportingStratified if len(set(formula.wght)) > 1 else _ReportingRC2
    with kind(formula, adapt=True, exhaust=True, minz=True) as solver:
        solver.on_cost = on_cost
        model = solver.compute()
        if model is None:
            raise SolverError("RC2 found no model of a satisfiable formula")
        on_cost(solver.cost)  # some of it was found without a core
        return set(model), int(solver.cost)


@sat_interrupts()
def at_most(literals: list[int], bound: int, pool: IDPool) -> list[list[int]]:
    """Clauses that let at most `bound` of the literals be true."""
    if bound == 1 and len(literals) <= 6:
        return [[-one, -other] for one, other in combinations(literals, 2)]
    counter = CardEnc.atmost(literals, bound, top_id=pool.top, encoding=EncType.seqcounter)
    pool.top = max(pool.top, counter.nv)
    return list(counter.clauses)
