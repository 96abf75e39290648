"""Improve an outcome by selling a few neighbouring goods anew, with all other payments kept."""

from exact.progress import Incumbent, Tracker
from exact.rmfup.branch import Search
from exact.rmfup.problem import Pricing, Problem
from instances.rng import Rng

_GOODS = 30
_NODES = 40
_BIDDERS = 12


def improve_locally(problem: Problem, tracker: Tracker[Pricing], patience: int = 20) -> None:
    """Sweep over the goods until `patience` sweeps in a row have gained nothing.

    A step's cost does not grow with the market, so this goes on helping where no exact method ends.
    """
    walk = _Walk(problem, tracker.incumbent.answer)
    size, idle = len(problem.bids), 0
    steps = 1 + size // _GOODS
    while idle < patience and tracker.incumbent.value < tracker.incumbent.bound:
        before = tracker.incumbent.value
        for step in range(steps):
            walk.resell(walk.neighbourhood(walk.rng.below(size)))
            if step % (1 + size // 1000) == 0 and walk.revenue > tracker.incumbent.value:
                tracker.improve(walk.pricing(), walk.revenue)
        flow = problem.offer(walk.prices, tracker)
        if flow.total > walk.revenue:
            walk.adopt(Pricing(tuple(walk.prices), flow.paid))
        idle = 0 if tracker.incumbent.value > before else idle + 1


class _Walk:
    """The outcome being changed."""

    def __init__(self, problem: Problem, start: Pricing) -> None:
        self.problem, self.rng = problem, Rng("local search")
        self.wants: list[list[int]] = [[] for _ in problem.budgets]
        for good, bids in enumerate(problem.bids):
            for _, buyer in bids[:_BIDDERS]:
                self.wants[buyer].append(good)
        self.adopt(start)

    def adopt(self, pricing: Pricing) -> None:
        self.prices = list(pricing.prices)
        self.paid = [dict(row) for row in pricing.paid]
        spent = [sum(row.values()) for row in self.paid]
        self.left = [budget - it for budget, it in zip(self.problem.budgets, spent, strict=True)]
        self.revenue = sum(spent)

    def pricing(self) -> Pricing:
        return Pricing(tuple(self.prices), [dict(row) for row in self.paid])

    def neighbourhood(self, start: int) -> list[int]:
        """Goods near `start`, through the buyers who bid most for them."""
        goods = [start]
        for good in goods:
            for _, buyer in self.rng.shuffled(self.problem.bids[good][:_BIDDERS])[:4]:
                wanted = self.wants[buyer]
                near = wanted if len(wanted) < 4 else [self.rng.choice(wanted) for _ in range(3)]
                for other in near:
                    if other not in goods and len(goods) < _GOODS:
                        goods.append(other)
        return goods

    def resell(self, goods: list[int]) -> None:
        """Solve these goods on what is left of the budgets; accept a result that is no worse."""
        freed: dict[int, int] = {}
        offers = []
        for good in goods:
            bids = self.problem.bids[good]
            near = [
                bid for at, bid in enumerate(bids) if at < _BIDDERS or good in self.paid[bid[1]]
            ]
            for _, buyer in near:
                freed[buyer] = freed.get(buyer, 0) + self.paid[buyer].get(good, 0)
            offers.append(near)
        buyers = list(freed)
        local = {buyer: at for at, buyer in enumerate(buyers)}
        part = Problem(
            tuple(self.left[buyer] + freed[buyer] for buyer in buyers),
            tuple(tuple((value, local[buyer]) for value, buyer in near) for near in offers),
        )
        earned = sum(freed.values())
        present = Pricing(tuple(self.prices[good] for good in goods), [])
        tracker = Tracker(Incumbent(present, earned - 1, sum(part.budgets)))
        Search(part, tracker).run(_NODES)
        if tracker.incumbent.value < earned:
            return
        self.revenue += tracker.incumbent.value - earned
        for good, price in zip(goods, tracker.incumbent.answer.prices, strict=True):
            self.prices[good] = price
        for buyer, funds, row in zip(
            buyers, part.budgets, tracker.incumbent.answer.paid, strict=True
        ):
            for good in goods:
                self.paid[buyer].pop(good, None)
            self.paid[buyer].update({goods[at]: paid for at, paid in row.items()})
            self.left[buyer] = funds - sum(row.values())
