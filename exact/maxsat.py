"""python-sat's solvers, kept to a deadline; and RC2, reporting its lower bound as it rises."""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

from pysat.card import CardEnc, EncType
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF, IDPool

from exact.deadlines import seconds_left
from exact.errors import SolverError
from exact.work import spend, steps_left
from instances.errors import sat_interrupts

_CONFLICTS = 1000
"""How many a SAT solver may meet before the clock is read again."""


def satisfiable(solver: Any, deadline: float | None, assumptions: Sequence[int] = ()) -> bool:
    """A SAT solver's answer. It works in short turns, between which Python also sees Ctrl-C."""
    while True:
        seconds_left(deadline, "the SAT solver's answer")
        solver.conf_budget(_CONFLICTS)
        found = solver.solve_limited(assumptions, expect_interrupt=True)
        _count_work(solver, assumptions)
        if found is not None:
            return bool(found)


def is_limited(deadline: float | None) -> bool:
    """Whether a SAT solver has to work in turns."""
    return deadline is not None or steps_left() is not None


def _count_work(solver: Any, assumptions: Sequence[int]) -> None:
    """Spend what the solver has done since the last count."""
    if steps_left() is not None:
        totals = solver.accum_stats()
        steps = totals["conflicts"] * 6 + totals["propagations"] // 8
        steps, solver.counted = steps - getattr(solver, "counted", 0), steps
        spend(steps + 25 + len(assumptions) // 3)


class _Rc2(RC2):  # type: ignore[misc]
    """RC2's own `interrupt` does not reach all its calls of the SAT solver, but this does."""

    on_cost: Callable[[int], object]
    deadline: float | None = None
    _has_own_budget = False

    def process_core(self) -> None:
        super().process_core()
        spend(60 + 3 * len(self.core))
        self.on_cost(self.cost)

    def minimize_core(self) -> None:
        self._has_own_budget = True
        super().minimize_core()
        self._has_own_budget = False

    def _call_oracle(self, assumptions: Sequence[int] = (), expect_interrupt: bool = False) -> Any:
        if not is_limited(self.deadline):
            return super()._call_oracle(assumptions, expect_interrupt)
        if not self._has_own_budget:
            return satisfiable(self.oracle, self.deadline, assumptions)
        seconds_left(self.deadline, "the SAT solver's answer")
        found = super()._call_oracle(assumptions, expect_interrupt)
        _count_work(self.oracle, assumptions)
        return found


class _StratifiedRc2(_Rc2, RC2Stratified):  # type: ignore[misc]
    """It takes the heavy clauses first, which keeps RC2 from splitting weights into crumbs."""


def new_rc2(
    formula: WCNF,
    on_cost: Callable[[int], object],
    deadline: float | None = None,
    *,
    oracle: str = "glucose3",
    first_only: bool = True,
    grows: bool = False,
) -> Any:
    """RC2, tuned for the `first_only` optimum or for listing. A formula that `grows` gets clauses.

    `on_cost` gets each new lower bound on the cost. At the deadline, `compute` raises Undecided.
    """
    stratified = first_only and not grows and len(set(formula.wght)) > 1
    kind = _StratifiedRc2 if stratified else _Rc2
    solver = kind(formula, oracle, adapt=True, exhaust=first_only, minz=first_only)
    solver.on_cost, solver.deadline = on_cost, deadline
    return solver


@sat_interrupts()
def minimise_cost(formula: WCNF, on_cost: Callable[[int], None]) -> tuple[set[int], int]:
    """The true literals of an optimal model, and the weight of the soft clauses that it breaks.

    The hard clauses must be satisfiable. `on_cost` gets each new lower bound on that weight.
    """
    if not formula.soft and not formula.hard:  # an empty formula has crashed a back end
        return set(), 0
    with new_rc2(formula, on_cost) as solver:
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
