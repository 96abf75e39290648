"""An outcome whose prices move one at a time, and the test that this gives a solver's word.

Goods and buyers are the nodes of one graph, the goods first. A node's *spare* is the unpaid part of
its price, or the unspent part of its budget. An augmenting path joins two nodes that have some, and
is sought from the end that a move has changed.
"""

from collections.abc import Iterator

from exact.rmfup.integer_market import IntegerMarket, Pricing
from exact.rmfup.presolve import undominated_levels
from exact.scheduler import Proof, Tracker

_REACH = 8
"""A move gives up a search after this many times a good's usual number of bidders, so that its
cost does not grow with the market."""


def accept(method: str, problem: IntegerMarket, tracker: Tracker[Pricing]) -> None:
    """Take a solver's word that the best outcome is optimal, unless moving one price earns more."""
    claimed, prices = tracker.incumbent.value, tracker.incumbent.answer.prices
    walk = Walk(problem, Pricing(prices, problem.offer(prices, tracker).paid))
    if better := next(walk.better_prices(undominated_levels(problem)), None):
        problem.offer(better, tracker)
    if tracker.incumbent.value == claimed:
        tracker.prove(method, Proof.SOLVER)


class Walk:
    """A feasible outcome that can be changed, and changed back.

    `places` numbers each good's price among its levels. By node, `flow` has the payments and
    `accepts` the neighbours with which a payment is allowed.
    """

    def __init__(self, problem: IntegerMarket, start: Pricing) -> None:
        self.levels, self.goods = problem.levels, len(problem.bids)
        self.places = [row.index(it) for row, it in zip(self.levels, start.prices, strict=True)]
        self.spare = [*start.prices, *problem.budgets]
        self.flow: list[dict[int, int]] = [{} for _ in self.spare]
        self.accepts: list[dict[int, None]] = [{} for _ in self.spare]
        self.joining: list[list[list[int]]] = []  # by good and level: who has just that value
        for good, bids in enumerate(problem.bids):
            by_value: dict[int, list[int]] = {}
            for value, buyer in bids:
                by_value.setdefault(value, []).append(self.goods + buyer)
            self.joining.append(list(by_value.values()))
            self._admit(good, -1, self.places[good])
        self.revenue = 0
        self.reach = _REACH * sum(map(len, problem.bids)) // self.goods
        self._log: list[tuple[int, int, int]] = []
        self._last = (0, 0)
        for buyer, row in enumerate(start.paid, self.goods):
            for good, paid in row.items():
                self._pay(good, buyer, paid)

    def pricing(self) -> Pricing:
        prices = tuple(map(list.__getitem__, self.levels, self.places))
        return Pricing(prices, [dict(row) for row in self.flow[self.goods :]])

    def move(self, good: int, place: int) -> int:
        """Give a good the level at this place, and return the gain in revenue."""
        before, spare, paying = self.revenue, self.spare, self.flow[good]
        self._log, self._last = [], (good, self.places[good])
        self._reprice(good, place)
        accepting = self.accepts[good]
        freed = [buyer for buyer in paying if buyer not in accepting]
        for buyer in freed:
            self._pay(good, buyer, -paying[buyer])
        while spare[good] < 0:
            freed.append(buyer := next(iter(paying)))
            self._pay(good, buyer, max(spare[good], -paying[buyer]))
        for nodes in ([good], freed):
            dead: set[int] = set()
            for node in nodes:
                while spare[node] and self._augment(node, dead):
                    pass
        return self.revenue - before

    def undo(self) -> None:
        """Take back the last move."""
        self._rewind(0)
        self._reprice(*self._last)

    def better_prices(self, menus: list[list[int]]) -> Iterator[tuple[int, ...]]:
        """All prices that earn more by moving one good to a level on its menu. Exact.

        The payments must be the best at the present prices. A good is taken off the market, its
        payers spend elsewhere, and it comes back at each level: no other path can have opened.
        """
        self.reach, revenue = len(self.spare), self.revenue
        for good, menu in enumerate(menus):
            place, freed, self._log = self.places[good], dict(self.flow[good]), []
            if not (others := set(menu) - {self.levels[good][place]}):
                continue
            for buyer, paid in freed.items():
                self._pay(good, buyer, -paid)
            self._admit(good, place, -1)
            while any(self.spare[it] and self._augment(it, set()) for it in freed):
                pass
            self._admit(good, -1, place)
            mark, lost = len(self._log), revenue - self.revenue
            for at, level in enumerate(self.levels[good]):
                if level in others and level > lost:
                    self._reprice(good, at)
                    while self.spare[good] and self._augment(good, set()):
                        pass
                    if self.revenue > revenue:
                        yield self.pricing().prices
                    self._rewind(mark)
            self._reprice(good, place)
            self._rewind(0)

    def _rewind(self, mark: int) -> None:
        """Take back the payments after the first `mark` in the log."""
        for one, other, amount in reversed(self._log[mark:]):
            self._pay(one, other, -amount)
        del self._log[mark:]

    def _reprice(self, good: int, place: int) -> None:
        old, self.places[good] = self.places[good], place
        self.spare[good] += self.levels[good][place] - self.levels[good][old]
        self._admit(good, old, place)

    def _admit(self, good: int, old: int, new: int) -> None:
        accepts, mine = self.accepts, self.accepts[good]
        for buyers in self.joining[good][old + 1 : new + 1]:
            for buyer in buyers:
                mine[buyer] = accepts[buyer][good] = None
        for buyers in self.joining[good][new + 1 : old + 1]:
            for buyer in buyers:
                del mine[buyer], accepts[buyer][good]

    def _pay(self, one: int, other: int, amount: int) -> None:
        flow = self.flow
        if paid := flow[one].get(other, 0) + amount:
            flow[one][other] = flow[other][one] = paid
        else:
            del flow[one][other], flow[other][one]
        self.spare[one] -= amount
        self.spare[other] -= amount
        self.revenue += amount
        self._log.append((one, other, amount))

    def _augment(self, start: int, dead: set[int]) -> bool:
        """Skips the `dead` ends of earlier searches, and nodes that had no use for their spare."""
        spare, flow, accepts = self.spare, self.flow, self.accepts
        parent = {start: -1}
        queue = [start]
        for node in queue:
            for far in accepts[node]:
                if far not in parent and far not in dead:
                    parent[far] = node
                    if spare[far]:
                        self._push(far, parent, min(spare[far], spare[start]))
                        return True
                    for near in flow[far]:
                        if near not in parent and not spare[near]:
                            parent[near] = far
                            queue.append(near)
            if len(parent) > self.reach:
                break
        dead.update(parent)
        return False

    def _push(self, far: int, parent: dict[int, int], amount: int) -> None:
        path = [far]
        while (node := parent[path[-1]]) >= 0:
            path.append(node)
        for at in range(1, len(path) - 1, 2):
            amount = min(amount, self.flow[path[at]][path[at + 1]])
        for at in range(len(path) - 1):
            self._pay(path[at], path[at + 1], -amount if at % 2 else amount)
