"""Maximum flow from buyers' budgets to goods' prices, in integers of any size.

Price searches call this in their inner loop and need its minimum cut. SciPy's flow is limited to
32-bit capacities, and NetworkX's spends longer building its graph than this takes to finish.
"""

from collections.abc import Sequence
from dataclasses import dataclass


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
    left = list(budgets)
    paid: list[dict[int, int]] = [{} for _ in budgets]
    short = []
    for good, due in enumerate(prices):
        for buyer in payers[good]:
            if not due:
                break
            if funds := left[buyer]:
                step = paid[buyer][good] = funds if funds < due else due
                left[buyer] -= step
                due -= step
        if due:
            short.append((good, due))
    exhausted: set[int] = set()
    for good, due in short:
        while due and (step := augment(good, due, payers, left, paid, exhausted)):
            due -= step
    return Flow(sum(budgets) - sum(left), paid, frozenset(exhausted))


def augment(
    start: int,
    due: int,
    payers: Sequence[Sequence[int]],
    left: list[int],
    paid: list[dict[int, int]],
    exhausted: set[int],
) -> int:
    """Bring up to `due` more to the good `start` along one path, and return the amount.

    If there is no path, the buyers that were reached join `exhausted`, which later searches skip.
    """
    target: dict[int, int] = {}  # buyer → the good that it would pay more for
    source = {start: -1}  # good → the buyer who would pay less for it
    queue = [start]
    for good in queue:
        for buyer in payers[good]:
            if buyer in target or buyer in exhausted:
                continue
            target[buyer] = good
            if left[buyer]:
                return _push(buyer, min(due, left[buyer]), target, source, left, paid)
            for other in paid[buyer]:
                if other not in source:
                    source[other] = buyer
                    queue.append(other)
    exhausted.update(target)
    return 0


def _push(
    buyer: int,
    step: int,
    target: dict[int, int],
    source: dict[int, int],
    left: list[int],
    paid: list[dict[int, int]],
) -> int:
    path = []
    payer = buyer
    while payer >= 0:
        good = target[payer]
        path.append((payer, good, source[good]))
        payer = source[good]
        if payer >= 0:
            step = min(step, paid[payer][good])
    left[buyer] -= step
    for payer, good, relieved in path:
        paid[payer][good] = paid[payer].get(good, 0) + step
        if relieved >= 0:
            paid[relieved][good] -= step
            if not paid[relieved][good]:
                del paid[relieved][good]
    return step
