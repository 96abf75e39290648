"""Simulated annealing on prices: move one good's price, and mend the payments near it.

Goods and buyers are the nodes of one graph, the goods first. A node's *spare* is the unpaid part of
its price, or the unspent part of its budget. An augmenting path joins two nodes that have some, and
is sought from the end that a move has changed. Searches are cut short, so a move's cost does not
grow with the market; an exact flow at the end collects what they missed.
"""

from collections.abc import Iterator
from math import exp, log

from exact.rmfup.integer_market import IntegerMarket, Pricing
from exact.rmfup.relaxation import Relaxation
from exact.rmfup.sales import best_sale
from instances.rng import Rng

_HOT, _COLD = 0.3, 0.04
"""The first and last temperature, as shares of the usual loss of a losing move."""
_REACH = 8
"""A search for a path gives up after this many times a good's usual number of bidders."""
_LENIENCY = 4
"""A level is tried if it costs the bound at most this many times the good's share of the gap."""
_FEW_LEVELS = 20
"""With more, neighbouring levels hardly differ, and all are tried."""
_TURN = 64


def anneal(relaxation: Relaxation, sweeps: int) -> Iterator[None]:
    """Cool once from the best outcome, moving each price `sweeps` times; yield every few moves."""
    problem, tracker = relaxation.problem, relaxation.tracker
    random = Rng("annealing", sweeps).random
    walk = _Walk(problem, tracker.incumbent.answer)
    menus = list(_menus(relaxation, walk.places))
    usual, losses = 0.0, 0  # the mean logarithm of a loss over its good's price
    for sweep in range(sweeps):
        heat = _HOT * (_COLD / _HOT) ** (sweep / sweeps)
        for turn, (good, menu, size) in enumerate(menus, 1):
            at, jump = menu.index(walk.places[good]), int((len(menu) / 2) ** random() ** 3)
            sides = [it for it in (at - jump, at + jump) if 0 <= it < len(menu)]
            if (gain := walk.move(good, menu[sides[int(random() * len(sides))]])) < 0:
                loss, losses = log(-gain) - size, losses + 1
                usual += (loss - usual) / min(losses, 1000)
                if exp(min(loss - usual, 9)) > -heat * log(1 - random()):
                    walk.undo()
            if turn % _TURN == 0:
                yield
        if walk.revenue > tracker.incumbent.value:
            tracker.improve(walk.pricing(), walk.revenue)
        yield
    problem.offer(walk.pricing().prices, tracker)


def _menus(relaxation: Relaxation, places: list[int]) -> Iterator[tuple[int, list[int], float]]:
    """Each good that has a choice, the places of its likely levels, and the log of its price."""
    problem, now = relaxation.problem, relaxation.tracker.incumbent
    terms = problem.budgets, relaxation.weights, relaxation.scale
    allowance = _LENIENCY * relaxation.scale * (now.bound - now.value) // now.bound
    for good, levels in enumerate(problem.levels):
        menu, price = list(range(len(levels))), levels[places[good]]
        if relaxation.phases and len(levels) <= _FEW_LEVELS:
            offers = ([(level, it) for it in problem.payers(good, level)] for level in levels)
            worth = [best_sale(it, *terms)[0] for it in offers]
            least = min(max(worth) - allowance * price, worth[places[good]])
            menu = [place for place in menu if worth[place] >= least]
        if len(menu) > 1:
            yield good, menu, log(price)


class _Walk:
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
        changes, self._log = self._log, []
        for one, other, amount in reversed(changes):
            self._pay(one, other, -amount)
        self._reprice(*self._last)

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
