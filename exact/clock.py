"""Time limits for solvers that look at the clock themselves, between short steps."""

import time

from exact.errors import Undecided


def seconds_left(deadline: float | None, what: str) -> float:
    """The time until a `deadline_after(...)`. Once it has passed, raises Undecided about `what`."""
    if deadline is None:
        return float("inf")
    left = deadline - time.monotonic()
    if left <= 0:
        raise Undecided(f"{what} was not found within the time limit")
    return left
