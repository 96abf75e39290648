"""Every connected 3D-2-Matching instance of a size, once each up to renaming.

Pick a triplet and an order of the three sets, and number the triplets breadth first from there.
That gives a table: entry 3v + c is the partner of triplet v in set c. An instance is represented
by the least of its 6m tables. The search fills the first empty entry in every possible way, and
backs up as soon as another start is sure to give a smaller table. This is orderly generation, as
in Sims's search for subgroups of low index: nothing is stored, and subtrees are independent.

>>> [sum(1 for _ in connected_instances(size)) for size in (4, 6, 8)]
[2, 5, 19]
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations
from math import comb, factorial, prod

from instances.generators import cubic
from instances.matching import MatchingInstance

Prefix = tuple[int, ...]
"""A node of the search: the partners chosen for the first empty entries, in turn."""

_Order = tuple[int, ...]
_Rival = tuple[int, int, _Order]
"""Another start that ties so far: the empty entry that it waits for, its triplet, its order."""

_SMALLER, _LARGER, _EQUAL = -1, -2, -3


@dataclass(frozen=True)
class Representative:
    """An instance that stands for all its renamings.

    Attributes:
        instance: the triplets, in breadth-first order.
        symmetries: how many renamings leave it as it is, if the three sets may change places.
        kept_apart: how many instances it stands for if they may not: 1, 2, 3 or 6.
    """

    instance: MatchingInstance
    symmetries: int
    kept_apart: int

    @property
    def labellings(self) -> int:
        """Its share of `labelled_count`."""
        return 6 * factorial(len(self.instance.triplets)) // self.symmetries


def connected_instances(size: int, prefix: Prefix = ()) -> Iterator[Representative]:
    """The connected instances of `size` triplets; with a prefix, those below that node alone."""
    cubic.require_size(size, 4)
    for _, table, ties in _search(size, prefix, 3 * size // 2):
        triplets = cubic.triplets_of([table[colour::3] for colour in cubic.COLOURS], range(size))
        orders = {order for _, _, order in ties}
        yield Representative(MatchingInstance(triplets), len(ties), 6 // len(orders))


def prefixes(size: int, depth: int) -> Iterator[Prefix]:
    """The nodes with `depth` of the 3m/2 elements placed. Each instance is below exactly one."""
    cubic.require_size(size, 4)
    return (choices for choices, _, _ in _search(size, (), min(depth, 3 * size // 2)))


def labelled_count(size: int) -> int:
    """How many connected instances there are on numbered triplets, by a formula and no search.

    Three pairings make an instance; take away those in which triplet 0's component is smaller.
    """

    def pairings(count: int) -> int:
        return prod(range(1, count, 2)) ** 3

    connected: dict[int, int] = {}
    for m in range(2, size + 1, 2):
        split = sum(comb(m - 1, k - 1) * ways * pairings(m - k) for k, ways in connected.items())
        connected[m] = pairings(m) - split
    return connected[size]


def _search(
    size: int, prefix: Prefix, depth: int
) -> Iterator[tuple[Prefix, list[int], list[_Rival]]]:
    table = [-1] * (3 * size)

    def descend(
        choices: Prefix, entry: int, reached: int, rivals: list[_Rival]
    ) -> Iterator[tuple[Prefix, list[int], list[_Rival]]]:
        if len(choices) == depth:
            yield choices, table, rivals
            return
        entry = table.index(-1, entry)
        vertex, colour = divmod(entry, 3)
        if vertex == reached:  # a component has closed early
            return
        forced = prefix[len(choices) : len(choices) + 1]
        for partner in forced or range(vertex + 1, min(reached + 1, size)):
            mirror = 3 * partner + colour
            if table[mirror] >= 0:
                continue
            table[entry], table[mirror] = partner, vertex
            remaining = []
            for rival in rivals:
                if rival[0] != entry and rival[0] != mirror:
                    remaining.append(rival)
                elif (state := _compare(table, rival[1], rival[2])) == _SMALLER:
                    break
                elif state != _LARGER:
                    remaining.append((state, rival[1], rival[2]))
            else:
                yield from descend((*choices, partner), entry, max(reached, partner + 1), remaining)
            table[entry] = table[mirror] = -1

    orders = list(permutations(cubic.COLOURS))
    starts = [(3 * root + order[0], root, order) for root in range(size) for order in orders]
    return descend((), 0, 1, starts)


def _compare(table: list[int], root: int, order: _Order) -> int:
    """How the table from this start compares with the table itself, or the entry that it needs."""
    numbers = {root: 0}
    queue = [root]
    position = 0
    for vertex in queue:
        for colour in order:
            partner, own = table[3 * vertex + colour], table[position]
            if partner < 0:
                return 3 * vertex + colour
            if own < 0:
                return position
            number = numbers.get(partner)
            if number is None:
                number = numbers[partner] = len(queue)
                queue.append(partner)
            if number != own:
                return _SMALLER if number < own else _LARGER
            position += 1
    return _EQUAL
