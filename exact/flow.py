"""Maximum flow from buyers' budgets to goods' prices, in integers of any size.

Price searches call this in their inner loop and need its minimum cut. SciPy's flow is limited to
32-bit capacities, and NetworkX's spends longer building its graph than this takes to finish.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Generic, TypeVar

Payer = TypeVar("Payer", bound=Hashable)


@dataclass(frozen=True)
class Flow:
    """A maximum flow. `paid[buyer][good]` is positive where present.

    `exhausted` is the buyers' side of a minimum cut: they spend everything, and every good that
    is not paid in full can be paid by them alone.
    """

    total: int
    paid: list[dict[int, int]]
    exhausted: frozenset[int]


def max_flow(
    budgets: Sequence[int], prices: Sequence[int], payers: Sequence[Sequence[int]]
) -> Flow:
    """Collect as much as possible, when only `payers[good]` may pay for a good.

    Goods are filled in order along shortest augmenting paths, so the result is deterministic and
    the time is polynomial whatever the numbers.

    >>> max_flow([2, 2], [2, 3], [[0, 1], [0]]).paid
    [{1: 2}, {0: 2}]
    """
    network = Network(dict(enumerate(budgets)), {at: {} for at in range(len(budgets))}, payers)
    short = [network.fill_directly(good, due) for good, due in enumerate(prices)]
    for good, due in enumerate(short):
        if due:
            network.reroute(good, due)
    total = sum(budgets) - sum(network.left.values())
    return Flow(total, list(network.paid.values()), frozenset(network.exhausted))


@dataclass
class Network(Generic[Payer]):
    """A flow that grows good by good. Filling one reroutes what others got, but never reduces it.

    `left` has each payer's funds, and `paid` its payments by good. No path from an `exhausted`
    payer reaches funds, now or later.
    """

    left: dict[Payer, int]
    paid: dict[Payer, dict[int, int]]
    payers: Sequence[Sequence[Payer]]
    exhausted: set[Payer] = field(default_factory=set)
    _drained: dict[int, int] = field(default_factory=dict)  # by good: payers passed over

    def fill(self, good: int, due: int) -> int:
        """Bring as much as possible of `due` to a good that has nothing; return the rest."""
        return self.reroute(good, self.fill_directly(good, due))

    def fill_directly(self, good: int, due: int) -> int:
        """The same, from the funds of the good's own payers alone."""
        left = self.left
        for payer in self.payers[good]:
            if due <= 0:
                break
            if funds := left[payer]:
                step = self.paid[payer][good] = funds if funds < due else due
                left[payer] -= step
                due -= step
        return due

    def reroute(self, good: int, due: int) -> int:
        """Bring up to `due` more to a good, whose own payers have no funds; return the rest."""
        while due > 0 and (step := self._augment(good, due)):
            due -= step
        return due

    def _augment(self, start: int, due: int) -> int:
        paid, exhausted = self.paid, self.exhausted
        target: dict[Payer, int] = {}  # payer → the good that it would pay more for
        source: dict[int, Payer | None] = {start: None}  # good → who would pay less for it
        queue = [start]
        for good in queue:
            for payer in self.payers[good]:
                if payer in target or payer in exhausted:
                    continue
                target[payer] = good
                for other in paid[payer]:
                    if other not in source:
                        source[other] = payer
                        queue.append(other)
                        if (funded := self._funded(other)) is not None:
                            path, target[funded] = [funded], other
                            while (relieved := source[target[path[-1]]]) is not None:
                                path.append(relieved)
                            return self._push(path, target, due)
        exhausted.update(target)
        return 0

    def _funded(self, good: int) -> Payer | None:
        """The good's first payer with funds. Funds only fall, so no payer is passed twice."""
        payers = self.payers[good]
        for at in range(self._drained.get(good, 0), len(payers)):
            if self.left[payers[at]]:
                self._drained[good] = at
                return payers[at]
        self._drained[good] = len(payers)
        return None

    def _push(self, path: list[Payer], target: dict[Payer, int], due: int) -> int:
        """Each payer on the path takes over from the next one, at its target."""
        paid = self.paid
        given_up = [(paid[relieved], target[payer]) for payer, relieved in pairwise(path)]
        step = min(due, self.left[path[0]], *[row[good] for row, good in given_up])
        self.left[path[0]] -= step
        for payer in path:
            paid[payer][target[payer]] = paid[payer].get(target[payer], 0) + step
        for row, good in given_up:
            row[good] -= step
            if not row[good]:
                del row[good]
        return step
