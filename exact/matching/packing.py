"""A matching instance as independent, nameless problems."""

import heapq
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from exact.scheduler import Incumbent
from instances.matching import MatchingInstance

Selection = tuple[int, ...]


@dataclass(frozen=True)
class Packing:
    """Triplets over elements numbered from 0 in order of first appearance."""

    triplets: tuple[tuple[int, ...], ...]

    @classmethod
    def of(cls, instance: MatchingInstance, positions: Iterable[int]) -> "Packing":
        """These triplets of the instance, in this order."""
        number: dict[tuple[int, str], int] = {}
        rows = (enumerate(instance.triplets[position]) for position in positions)
        return cls(tuple(tuple(number.setdefault(e, len(number)) for e in row) for row in rows))

    @cached_property
    def holders(self) -> list[list[int]]:
        """The triplets that hold each element."""
        found: dict[int, list[int]] = {}
        for index, triplet in enumerate(self.triplets):
            for element in triplet:
                found.setdefault(element, []).append(index)
        return list(found.values())


def greedy_incumbent(packing: Packing) -> Incumbent[Selection]:
    """Take a triplet with fewest conflicts, again and again; bound by the smallest of the sets."""
    load = [len(holders) for holders in packing.holders]

    def conflicts(index: int) -> int:
        a, b, c = packing.triplets[index]
        return load[a] + load[b] + load[c]

    alive = [True] * len(packing.triplets)
    heap = sorted((conflicts(index), index) for index in range(len(alive)))
    selected = []
    while heap:
        _, index = heapq.heappop(heap)
        if not alive[index]:
            continue
        selected.append(index)
        lost = {
            other for e in packing.triplets[index] for other in packing.holders[e] if alive[other]
        }
        touched = [element for other in lost for element in packing.triplets[other]]
        for other in lost:
            alive[other] = False
        for element in touched:
            load[element] -= 1
        for element in set(touched):
            if len(packing.holders[element]) <= 16:  # refreshing a hub's holders would be quadratic
                for other in packing.holders[element]:
                    if alive[other]:
                        heapq.heappush(heap, (conflicts(other), other))
    bound = min(len(set(column)) for column in zip(*packing.triplets, strict=True))
    return Incumbent(tuple(selected), len(selected), bound)
