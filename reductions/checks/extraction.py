"""What `extract` made of a solution, and how solutions are told apart."""

import pickle
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from reductions.problems.base.solution import Value


@dataclass(frozen=True)
class Extraction:
    """A solution of the source and its value, or else a `fault`."""

    solution: Any = None
    value: Value | None = None
    fault: str = ""

    @cached_property
    def key(self) -> Hashable:
        """Two with the same key are alike."""
        return bool(self.fault), key_of(self.solution)

    def is_like(self, other: "Extraction") -> bool:
        """Whether both are the same solution, or both are faults."""
        with suppress(ValueError):  # as an array's equality raises
            return self.key == other.key or self == other
        return False


def key_of(solution: Any) -> Hashable:
    """Different solutions have different keys, which a user's own `repr` need not give."""
    with suppress(TypeError):
        flat = tuple(solution.items()) if type(solution) is dict else solution
        hash(key := tuple(flat) if type(flat) is list else flat)
        return key
    with suppress(pickle.PicklingError, TypeError, AttributeError):
        return pickle.dumps(solution)
    return object()
