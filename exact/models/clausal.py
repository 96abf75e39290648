"""The solutions of a model of clauses, the best first, by python-sat."""

import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager

from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF
from pysat.solvers import Solver

from exact.deadlines import time_left
from exact.errors import Undecided
from exact.models.model import Model, Values
from instances.errors import sat_interrupts
from instances.numbers import common_denominator, magnitude, rational

_LATE = "time limit: the SAT solver did not finish"


def ranked(
    model: Model, deadline: float | None, *, first_only: bool = False, any_order: bool = False
) -> Generator[Values, None, None]:
    """Values for each solution once. At the deadline it raises Undecided, and never just ends.

    With `first_only`, only the first is asked for, which allows a faster search.
    """
    if not all(model.clauses):  # an empty clause, or an empty formula, has crashed a back end
        return
    formula = _formula(model, any_order)
    if not formula.soft:  # CaDiCaL is faster, but it cannot be interrupted
        name = "cadical195" if first_only and deadline is None else "glucose4"
        solver = Solver(name, bootstrap_with=formula.hard)
    elif first_only and len(set(formula.wght)) > 1 and model.cuts is None:
        solver = RC2Stratified(formula, "glucose4", adapt=True, exhaust=True, minz=True)
    else:
        solver = RC2(formula, "glucose4", adapt=True, exhaust=first_only, minz=first_only)

    def next_model() -> list[int] | None:
        if formula.soft:
            found, solver.adapt = solver.compute(expect_interrupt=deadline is not None), False
            return found  # type: ignore[no-any-return]
        timed = deadline is not None
        solved = solver.solve_limited(expect_interrupt=True) if timed else solver.solve()
        return solver.get_model() if solved else None

    with solver, _interrupting(solver.interrupt, deadline) as late:
        while True:
            try:
                with sat_interrupts():
                    literals = None if late.is_set() else next_model()
            finally:  # an interrupted RC2 may say that there is no model, or trip over its core
                if late.is_set():
                    raise Undecided(_LATE)
            if literals is None:
                return
            values = {it: 1 for it in literals if 0 < it <= model.count}
            if not (clauses := model.cuts(values) if model.cuts else []):
                yield values
                clauses = [[-it if it in values else it for it in model.named.values()]]
            if not all(clauses):
                return
            for clause in clauses:
                solver.add_clause(clause)


def _formula(model: Model, without_objective: bool) -> WCNF:
    formula, spare = WCNF(), model.count + 1
    formula.hard, formula.nv = [*map(list, model.clauses), [spare]], spare
    scale = common_denominator(map(rational, model.objective.values()))
    for variable, gain in () if without_objective else model.objective.items():
        if gain:
            wanted = variable if (gain > 0) == model.maximise else -variable
            formula.append([wanted], weight=int(magnitude(gain) * scale))
    return formula


@contextmanager
def _interrupting(
    interrupt: Callable[[], None], deadline: float | None
) -> Iterator[threading.Event]:
    """From the deadline on, set the event and interrupt; again and again, since RC2 resumes."""
    late, done = threading.Event(), threading.Event()
    if deadline is None:
        yield late
        return

    def watch() -> None:
        pause = min(time_left(deadline) or 0, threading.TIMEOUT_MAX)
        while not done.wait(pause):
            late.set()
            interrupt()
            pause = 0.01

    if not time_left(deadline):
        raise Undecided(_LATE)
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield late
    finally:
        done.set()
        watcher.join()
