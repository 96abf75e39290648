"""The solutions of a model of clauses, the best first, by python-sat."""

from collections.abc import Callable, Generator
from fractions import Fraction

from pysat.formula import WCNF
from pysat.solvers import Solver

from exact.maxsat import is_limited, new_rc2, satisfiable
from exact.models.model import Model, Values
from exact.work import afford
from instances.errors import sat_interrupts
from instances.numbers import Exact, common_denominator, magnitude, plain, rational


def ranked(
    model: Model,
    deadline: float | None,
    *,
    first_only: bool = False,
    any_order: bool = False,
    on_bound: Callable[[Exact], object] | None = None,
) -> Generator[Values, None, None]:
    """Values for each solution once. At the deadline it raises Undecided, and never just ends.

    With `first_only`, only the first is asked for, which allows a faster search. `on_bound` gets
    ever tighter bounds on the value of the next solution.
    """
    if not all(model.clauses):  # an empty clause, or an empty formula, has crashed a back end
        return
    afford(100 + 3 * len(model.clauses) + 6 * len(model.objective))
    in_turns = is_limited(deadline)
    scale = common_denominator(map(rational, model.objective.values()))
    formula, ideal = _formula(model, 0 if any_order else scale), on_bound and model.bound()

    def on_cost(cost: int) -> None:
        if on_bound is not None and ideal is not None:
            on_bound(plain(ideal + Fraction(-cost if model.maximise else cost, scale)))

    if formula.soft:
        grows = model.cuts is not None
        solver = new_rc2(
            formula, on_cost, deadline, oracle="glucose4", first_only=first_only, grows=grows
        )
    else:  # CaDiCaL is faster, but it keeps no limit
        name = "cadical195" if first_only and not in_turns else "glucose4"
        solver = Solver(name, bootstrap_with=formula.hard)

    def next_model() -> list[int] | None:
        if formula.soft:
            found, solver.adapt = solver.compute(), False
            return found  # type: ignore[no-any-return]
        solved = satisfiable(solver, deadline) if in_turns else solver.solve()
        return solver.get_model() if solved else None

    with solver:
        while True:
            with sat_interrupts():
                literals = next_model()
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


def _formula(model: Model, scale: int) -> WCNF:
    """The weights are the objective's coefficients times the scale. With 0 there are none."""
    formula, spare = WCNF(), model.count + 1
    formula.hard, formula.nv = [*map(list, model.clauses), [spare]], spare
    for variable, gain in model.objective.items() if scale else ():
        if gain:
            wanted = variable if (gain > 0) == model.maximise else -variable
            formula.append([wanted], weight=int(magnitude(gain) * scale))
    return formula
