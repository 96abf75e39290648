"""A finite method for the equilibrium, from any starting guess.

The equilibrium payments b minimise Σ_j (p_j·ln p_j − p_j) − Σ_ij b_ij·ln v_ij, where p_j = Σ_i b_ij
and each buyer pays out its whole budget, to goods or to MONEY (Shmyrev's program). The method keeps
positive payments on a forest of buyer–good pairs, and never takes a logarithm:

- *Settle.* On a tree, bid = price along every pair fixes all ratios, and MONEY or "prices add up
  to budgets" fixes the scale. That is the tree's minimiser. Move towards it; if a payment reaches
  zero first, drop that pair and settle the pieces.
- *Enter.* Add a pair whose bid is above the price. If it closes a cycle, move money round the
  cycle until another pair empties.

Each entry lowers the objective strictly, and a settled forest determines its payments. So no forest
comes twice and the method ends, with no bid above a price. Ties need no special care.

The same code runs on Decimals, which is far quicker, to find a start for the run on Fractions.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from itertools import chain, pairwise
from typing import Generic, TypeVar

from exact.fppe.active_market import MONEY, ActiveMarket, Pair
from instances.numbers import ONE

N = TypeVar("N", Fraction, Decimal)
Node = int | str
"""A buyer's position, a good, or MONEY."""

_ENTRIES_PER_NODE = 200


def exact_multipliers(problem: ActiveMarket, guess: Iterable[Pair]) -> list[Fraction]:
    """The equilibrium multipliers. `guess` has pairs that may carry money, likeliest first."""
    forest = _Forest(problem.budgets, problem.values, ONE, problem.check_time)
    forest.plant(guess)
    forest.improve(ONE, float("inf"))
    return [forest.level[buyer] for buyer in range(len(problem.budgets))]


def refined_guess(problem: ActiveMarket, guess: Iterable[Pair], digits: int) -> list[Pair]:
    """The forest at which the method ends when it rounds to `digits` digits."""
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)

    def rounded(number: Fraction) -> Decimal:
        return context.divide(*number.as_integer_ratio())

    budgets = [rounded(budget) for budget in problem.budgets]
    values = [{good: rounded(value) for good, value in row.items()} for row in problem.values]
    forest = _Forest(budgets, values, Decimal(1), problem.check_time)
    # Cancellation can strand a buyer without a pair. The forest so far is still a guess.
    with localcontext(context), suppress(ArithmeticError):
        forest.plant(guess)
        margin = 1 + Decimal(10) ** (8 - digits)
        forest.improve(margin, _ENTRIES_PER_NODE * len(forest.paid))
    return [(buyer, str(good)) for buyer in range(len(budgets)) for good in forest.paid[buyer]]


class _Forest(Generic[N]):
    """`paid[u][v]` is the payment on a pair, seen from either end; `level` is α or a price.

    Trees that meet only at MONEY are settled separately, since its price never moves.
    """

    def __init__(
        self,
        budgets: Sequence[N],
        values: Sequence[Mapping[str, N]],
        one: N,
        check_time: Callable[[], None],
    ) -> None:
        self.budgets: Sequence[N] = budgets
        self.values: list[dict[str, N]] = [{**row, MONEY: one} for row in values]
        self.one: N = one
        self.zero: N = one - one
        self.check_time = check_time
        nodes: Iterable[Node] = chain(range(len(budgets)), *self.values)
        self.paid: dict[Node, dict[Node, N]] = {node: {} for node in dict.fromkeys(nodes)}
        self.level: dict[Node, N] = {MONEY: one}
        self.parent: dict[Node, Node | None] = {MONEY: None}

    def plant(self, guess: Iterable[Pair]) -> None:
        """Start from the guess, less its cycles and the pairs that would not be paid."""
        leader = {node: node for node in self.paid}

        def find(node: Node) -> Node:
            while leader[node] != node:
                leader[node] = leader[leader[node]]
                node = leader[node]
            return node

        for buyer, good in guess:
            if find(buyer) != find(good):
                leader[find(buyer)] = find(good)
                self._pay(buyer, good, self.zero)
        for good, buyer in self._keenest_for_unpaid_goods().items():
            self._pay(buyer, good, self.zero)
        for buyer in range(len(self.budgets)):
            if not self.paid[buyer]:
                self._pay(buyer, MONEY, self.zero)
        self._settle(self.paid)

    def improve(self, margin: N, entries: float) -> None:
        """Enter pairs until no bid is above `margin` × its price, or `entries` are used up."""
        level, count = self.level, len(self.budgets)
        buyer = content = 0
        while content < count and entries > 0:
            self.check_time()
            cost, good = min(
                (level[good] / value, good) for good, value in self.values[buyer].items()
            )
            if cost * margin < level[buyer] and good not in self.paid[buyer]:
                self._enter(buyer, good)
                content, entries = 0, entries - 1
            else:
                content += 1
            buyer = (buyer + 1) % count

    def _keenest_for_unpaid_goods(self) -> dict[str, int]:
        keenest: dict[str, int] = {}
        for buyer, row in enumerate(self.values):
            for good, value in row.items():
                if good == MONEY or self.paid[good]:
                    continue
                if good not in keenest or value > self.values[keenest[good]][good]:
                    keenest[good] = buyer
        return keenest

    def _pay(self, one: Node, other: Node, payment: N) -> None:
        self.paid[one][other] = self.paid[other][one] = payment

    def _drop(self, one: Node, other: Node) -> None:
        del self.paid[one][other], self.paid[other][one]

    def _enter(self, buyer: int, good: str) -> None:
        mine: list[Node] = self._way_to_root(buyer)
        theirs: list[Node] = self._way_to_root(good)
        if mine[-1] != theirs[-1]:
            self._pay(buyer, good, self.zero)
            self._settle([buyer])
            return
        while mine and theirs and mine[-1] == theirs[-1]:
            meeting = mine.pop()
            theirs.pop()
        cycle = [*mine, meeting, *reversed(theirs)]
        links = list(pairwise(cycle))
        moved = min(self.paid[one][other] for one, other in links[::2])
        for place, (one, other) in enumerate(links):
            payment = self.paid[one][other] + (moved if place % 2 else -moved)
            if payment > 0:
                self._pay(one, other, payment)
            else:
                self._drop(one, other)
        self._pay(buyer, good, moved)
        self._settle(cycle)

    def _way_to_root(self, node: Node) -> list[Node]:
        way = [node]
        while (above := self.parent[way[-1]]) is not None:
            way.append(above)
        return way

    def _settle(self, nodes: Iterable[Node]) -> None:
        """Settle the trees of these nodes. From zero payments, all unpaid pairs drop at once."""
        waiting, settled = list(nodes), set[Node]([MONEY])
        while waiting:
            if (start := waiting.pop()) in settled:
                continue
            self.check_time()
            order = self._hang(start)
            links = self._targets(order)
            steps = [
                (now / (now - target) if (now := self.paid[one][other]) else now, one, other)
                for one, other, target in links
                if target <= 0
            ]
            if not steps:
                for one, other, target in links:
                    self._pay(one, other, target)
                settled.update(order)
                continue
            step = min(reach for reach, _, _ in steps)
            if step:
                for one, other, target in links:
                    now = self.paid[one][other]
                    self._pay(one, other, now + step * (target - now))
            for reach, one, other in steps:
                if reach == step:
                    self._drop(one, other)
                    waiting += one, other

    def _hang(self, start: Node) -> list[Node]:
        """The tree of `start`, parents first, hung from its buyer with money left if it has one."""
        order = self._walk(start, None)
        saver = next((node for node in order if node in self.paid[MONEY]), None)
        if saver is None:
            return order
        if saver == start:
            self.parent[start] = MONEY
            return order
        return self._walk(saver, MONEY)

    def _walk(self, root: Node, above: Node | None) -> list[Node]:
        order, parent = [root], self.parent
        parent[root] = above
        for node in order:
            for other in self.paid[node]:
                if other != parent[node] and other != MONEY:
                    parent[other] = node
                    order.append(other)
        return order

    def _targets(self, order: list[Node]) -> list[tuple[Node, Node, N]]:
        """Set the levels at the tree's minimiser, and return its payments."""
        level, root = self.level, order[0]
        level[root] = self.one
        for node in order[1:]:
            above = self.parent[node]
            if isinstance(node, str) and isinstance(above, int):
                level[node] = level[above] * self.values[above][node]
            elif isinstance(node, int) and isinstance(above, str):
                level[node] = level[above] / self.values[node][above]
        if self.parent[root] is None:
            funds = sum((self.budgets[node] for node in order if isinstance(node, int)), self.zero)
            scale = funds / sum((level[node] for node in order if isinstance(node, str)), self.zero)
            for node in order:
                level[node] *= scale
        rest = {
            node: self.budgets[node] if isinstance(node, int) else level[node] for node in order
        }
        links = []
        for node in reversed(order):
            if (above := self.parent[node]) is not None:
                links.append((node, above, rest[node]))
                if above != MONEY:
                    rest[above] -= rest[node]
        return links
