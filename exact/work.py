"""Work, counted in steps, so that what gets solved does not depend on the machine or its load.

Solvers say what they have done: conflicts, nodes, z3's `rlimit`, lines of a user's code. The rates
are chosen so that a step takes about a microsecond. Outside `metered`, nothing is counted.
"""

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from exact.errors import TooLarge


@dataclass
class Meter:
    """The steps that have been `spent`, and the most that may be."""

    limit: float
    spent: int = 0


_meter = ContextVar[Meter | None]("meter", default=None)


@contextmanager
def metered(limit: float = math.inf, *, charged: bool = True) -> Iterator[Meter]:
    """Count the block's work, and raise TooLarge in it once that passes the limit.

    The work is `charged` to the meter around it too. Work whose result is cached must not be, since
    another process would do it at another time.
    """
    outer, meter = _meter.get(), Meter(limit)
    token = _meter.set(meter)
    try:
        yield meter
    finally:
        _meter.reset(token)
        if outer is not None and charged:
            outer.spent += meter.spent


def at_most(steps: int) -> AbstractContextManager[Meter]:
    """`metered`, with a limit that is also within the steps that are left."""
    left = steps_left()
    return metered(steps if left is None else min(steps, left))


def is_metered() -> bool:
    """Whether work is being counted."""
    return _meter.get() is not None


def steps_left() -> int | None:
    """None if there is no limit."""
    meter = _meter.get()
    return None if meter is None or meter.limit == math.inf else int(meter.limit - meter.spent)


def spend(steps: int) -> None:
    """Count work that has been done."""
    if (meter := _meter.get()) is not None:
        meter.spent += steps
        if meter.spent > meter.limit:
            raise exhausted()


def afford(steps: int) -> None:
    """Count work that is about to be done, unless it would pass the limit."""
    if (left := steps_left()) is not None and steps > left:
        raise exhausted()
    spend(steps)


def exhausted() -> TooLarge:
    """The error for work that does not fit the limit."""
    meter = _meter.get()
    return TooLarge(f"it takes more than {0 if meter is None else meter.limit:,.0f} steps")
