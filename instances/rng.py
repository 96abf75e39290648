"""Seeded randomness that is the same on every Python.

Python promises a stable sequence for `random.random()` alone; `shuffle`, `randrange` and the rest
may change between versions. So everything here is built on that one call.
"""

import hashlib
import random
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


class Rng:
    """A random stream named by its key, such as `Rng("planted", size, seed)`."""

    def __init__(self, *key: int | str) -> None:
        digest = hashlib.sha256("\0".join(map(str, key)).encode()).digest()
        self.random = random.Random(int.from_bytes(digest)).random

    def below(self, count: int) -> int:
        """An integer from 0 to count − 1; count is at most 2⁵³."""
        return int(self.random() * 2**53) * count >> 53

    def between(self, low: int, high: int) -> int:
        """An integer from low to high, inclusive."""
        return low + self.below(high - low + 1)

    def choice(self, items: Sequence[T]) -> T:
        """One of the items."""
        return items[self.below(len(items))]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        """The items in random order."""
        order = list(items)
        for last in range(len(order) - 1, 0, -1):
            other = self.below(last + 1)
            order[last], order[other] = order[other], order[last]
        return order
