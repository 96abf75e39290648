"""The optimum of any model: by a SAT solver, by z3, or as HiGHS proposes it.

Every solution is exact. Only "there is no better one" can rest on HiGHS, whose numbers are floats,
and only for a caller that passes a `Trust`.
"""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass

from exact.errors import TooLarge
from exact.models.counting import with_clauses
from exact.models.domains import as_clauses
from exact.models.model import Model, Values
from exact.models.proposals import proposal
from exact.work import at_most

_BRIEF = 40_000
"""So many steps of MaxSAT settle most small models of clauses, sooner than HiGHS would."""


@dataclass
class Trust:
    """Leave to take HiGHS's word, and whether it `was_used`.

    An exact solver first gets `confirming` steps to make that needless. The word that there is no
    solution at all is taken only with `even_none`.
    """

    confirming: int = 0
    even_none: bool = True
    was_used: bool = False


_trust = ContextVar[Trust | None]("trust", default=None)


@contextmanager
def trusting(trust: Trust | None) -> Iterator[None]:
    """The trust that `optimum` has within the block. Outside any, it has none."""
    token = _trust.set(trust)
    try:
        yield
    finally:
        _trust.reset(token)


def optimum(
    model: Model, deadline: float | None, on_values: Callable[[Values], object] = lambda _: None
) -> Values | None:
    """An optimal solution; None if there is none. Raises Unbounded or NoOptimum.

    `on_values` gets better and better solutions on the way.
    """
    exact = with_clauses(model)
    exact, decoded = as_clauses(exact) or (exact, lambda values: values)

    def solved(start: Values | None = None) -> Values | None:
        if exact.is_clausal:
            from exact.models.clausal import ranked

            with closing(ranked(exact, deadline, first_only=True)) as solutions:
                return next(map(decoded, solutions), None)
        from exact.models.arithmetic import Space

        return Space(exact, deadline).best(on_values, start)

    is_logical = exact.is_clausal or any(len(row) > 1 for row in model.rows)
    if is_logical and not any(model.objective.values()):
        return solved()
    if exact.is_clausal:
        with suppress(TooLarge), at_most(_BRIEF):
            return solved()
    found, trust = proposal(model, deadline, on_values), _trust.get()
    if found.values is not None:
        on_values(found.values)
        if not any(model.objective.values()):
            return found.values
    if trust is None or not found.is_final or (found.values is None and not trust.even_none):
        return solved(found.values)
    with suppress(TooLarge), at_most(trust.confirming):
        return solved(found.values)
    trust.was_used = True
    return found.values
