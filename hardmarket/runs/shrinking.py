"""Make a counterexample smaller, for as long as it stays one.

Every candidate is strictly simpler than the instance that it comes from, so shrinking ends.
"""

import json
import time
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from instances.documents import to_document
from instances.jsontext import Document

T = TypeVar("T")


def shrink(
    start: Any,
    attempt: Callable[[Any], T | None],
    deadline: float,
    simpler: Callable[[Any], Iterable[Any]],
    encode: Callable[[Any], Document] = to_document,
) -> T | None:
    """What `attempt` gives for the simplest instance on which it gives anything.

    None if nothing simpler than `start` was found before `time.monotonic()` reached the deadline.
    """
    best, tried = None, set[str]()
    candidates = iter(simpler(start))
    while time.monotonic() < deadline and (candidate := next(candidates, None)) is not None:
        if (key := json.dumps(encode(candidate), default=str)) not in tried:
            tried.add(key)
            if (found := attempt(candidate)) is not None:
                best, candidates = found, iter(simpler(candidate))
    return best
