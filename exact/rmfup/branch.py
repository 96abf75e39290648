"""Branch and bound on the goods' levels, exact on any rational market.

A linear program suggests a β for each node, and the bound at that β is worked out in integers. It
closes the node, or removes the levels that cannot beat the best outcome. With every price fixed, a
minimum cut gives a β that always closes, so the search ends however wrong the floats are. The
tree is the certificate that `checkers.price_tree` reads.
"""

import heapq
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from exact.flow import Flow
from exact.rmfup.branching import PseudoCosts, Split, Support, side
from exact.rmfup.integer_market import IntegerMarket, Pricing
from exact.rmfup.lagrangian import Bound, Indices, Integers, Menu, Options
from exact.rmfup.master import Master
from exact.rmfup.steps import BetaStep, SplitStep, Step
from exact.scheduler import Proof, Tracker
from exact.work import spend

_POLISH_NODES = 100
_SHORT_PROOF = 1000
"""Nodes. A proof this short is kept and checked even if nobody asked for it."""


@dataclass
class _Record:
    """What happened at a node; after a split, its two sides follow."""

    steps: list[Step] = field(default_factory=list)
    sides: tuple["_Record", ...] = ()


@dataclass(frozen=True)
class _Node:
    """An open case, with the bound that it inherits and the β that gave it."""

    allowed: Indices
    record: _Record
    total: int
    beta: Integers
    split: Split | None = None
    which: int = 0


class Search:
    """Best estimate first, diving from each node to a leaf. It can be run in instalments."""

    def __init__(
        self,
        problem: IntegerMarket,
        tracker: Tracker[Pricing],
        certify: bool = False,
        within: "tuple[Search, Indices] | None" = None,
    ) -> None:
        """With `within`, this is a heuristic: another search's, on some of its options."""
        self.problem, self.tracker, self.certify = problem, tracker, certify
        self.exhaustive = within is None
        self.options: Options = Options(problem) if within is None else within[0].options
        self.master: Master = Master(problem, self.options) if within is None else within[0].master
        allowed = np.arange(len(self.options.good)) if within is None else within[1]
        self.nodes = 0
        self.mixed = 0  # goods that have no single level in the root's linear program
        self._costs: PseudoCosts = PseudoCosts(len(allowed)) if within is None else within[0]._costs
        self._tickets = count()
        self._root: _Record | None = _Record()
        self._root_bound: tuple[Menu, Bound] | None = None
        scale = self.options.scale
        funds = sum(problem.budgets) * scale
        ones = np.full(len(problem.budgets), scale, self.options.dtype)
        self._open = [(0.0, next(self._tickets), _Node(allowed, self._root, funds, ones))]
        self._next_polish = 50

    def run(self, nodes: float = float("inf")) -> bool:
        """Search about this many more nodes, and say whether the search is over."""
        stop, next_report = self.nodes + nodes, 0
        while self._open and self.nodes < stop:
            node: _Node | None = heapq.heappop(self._open)[2]
            while node is not None:
                node = self._expand(node)
            if not self.certify and self.nodes > _SHORT_PROOF:
                self._root = None
            if self.exhaustive and self._open and self.nodes >= next_report:
                next_report = self.nodes + len(self._open) // 8
                ceiling = max(entry[2].total for entry in self._open) // self.options.scale
                self.tracker.limit(max(ceiling, self.tracker.incumbent.value))
        if self.exhaustive and not self._open:
            steps = self._steps()
            self.tracker.prove("branch", Proof.CERTIFICATE if steps else Proof.ENUMERATION, steps)
        return not self._open

    def surviving_levels(self) -> list[list[int]]:
        """Each good's levels that the root's bound allows in an outcome as good as the best."""
        if self._root_bound is None:
            return self.problem.levels
        menu, bound = self._root_bound
        spare = bound.total - self.tracker.incumbent.value * self.options.scale
        kept = bound.best[menu.good] - bound.worth <= spare
        levels: list[list[int]] = [[] for _ in self.problem.bids]
        for good, level in zip(menu.good[kept].tolist(), menu.level[kept].tolist(), strict=True):
            levels[good].append(level)
        return levels

    def _spare(self, total: int) -> int:
        """How far a bound is above what a better outcome would earn; negative closes a node."""
        return total - (self.tracker.incumbent.value + 1) * self.options.scale

    def _closes(self, node: _Node, total: int, beta: Integers) -> bool:
        if closes := self._spare(total) < 0:
            node.record.steps.append(BetaStep("close", beta, self.options.scale))
        return closes

    def _expand(self, node: _Node) -> _Node | None:
        """Close the node, or split it and return the side to dive into."""
        if self._closes(node, node.total, node.beta):
            return None
        self.nodes += 1
        spend(1500 + 10 * len(node.allowed))
        menu = Menu(self.options, node.allowed)
        bound = self._relax(menu)
        if node.split is not None:
            self._costs.learn(node.split, node.which, self._floated(node.total - bound.total))
        if self._closes(node, bound.total, bound.beta):
            return None
        support = Support.of(menu, self.master.weights(menu), menu.top(bound))
        if self._root_bound is None and self.exhaustive:
            self._root_bound = menu, bound
            self.mixed = int((support.high != support.low).sum())
            self.tracker.limit(bound.total // self.options.scale)
        settled = (support.high == support.low).all()
        if settled or self.nodes % 16 == 1:
            flow = self.problem.offer(menu.level[support.low].tolist(), self.tracker)
            if settled and self._spare(bound.total) >= 0:  # the floats have nothing more to say
                bound = min(bound, menu.bound(self._cut(flow)), key=lambda it: it.total)
            if self._closes(node, bound.total, bound.beta):
                return None
        allowed = menu.allowed[bound.best[menu.good] - bound.worth <= self._spare(bound.total)]
        if len(allowed) < len(menu.allowed):
            node.record.steps.append(BetaStep("prune", bound.beta, self.options.scale))
        split = self._costs.choose(menu, allowed, support, self.master)
        if self.exhaustive and self.nodes >= self._next_polish:
            self._polish(menu, support)
        return self._branch(node, menu, bound, allowed, split)

    def _relax(self, menu: Menu) -> Bound:
        self.master.restrict(menu.allowed)
        while True:
            bound = menu.bound(self.master.solve())
            if self._spare(bound.total) < 0 or not self.master.extend(menu, bound):
                return bound

    def _cut(self, flow: Flow) -> Integers:
        beta = np.zeros(len(self.problem.budgets), self.options.dtype)
        beta[list(flow.exhausted)] = self.options.scale
        return beta

    def _floated(self, scaled: int) -> float:
        return min(scaled, self.options.scale * self.master.unit << 40) / (
            self.options.scale * self.master.unit
        )

    def _branch(
        self, node: _Node, menu: Menu, bound: Bound, allowed: Indices, split: Split | None
    ) -> _Node | None:
        sides = [] if split is None else [side(menu, allowed, split.option, k) for k in (0, 1)]
        if split is None or max(map(len, sides)) == len(allowed):
            if len(allowed) < len(menu.allowed):  # look again, at what pruning has left
                return _Node(allowed, node.record, bound.total, bound.beta)
            split = self._any_split(menu)
            sides = [side(menu, allowed, split.option, k) for k in (0, 1)]
        good, level = self.options.good[split.option], self.options.level[split.option]
        node.record.steps.append(SplitStep(int(good), int(level)))
        node.record.sides = (_Record(), _Record())
        near, far = (
            _Node(sides[k], node.record.sides[k], bound.total, bound.beta, split, k)
            for k in ((0, 1) if split.loss[0] <= split.loss[1] else (1, 0))
        )
        estimate = self._floated(bound.total) - split.loss[far.which]
        heapq.heappush(self._open, (-estimate, next(self._tickets), far))
        return near

    def _any_split(self, menu: Menu) -> Split:
        """Halve the levels of the dearest good that still has a choice."""
        counts = np.diff(menu.good_starts, append=len(menu.allowed))
        good = max(np.flatnonzero(counts > 1), key=lambda it: menu.level[menu.good_starts[it]])
        return Split(int(menu.allowed[menu.good_starts[good] + counts[good] // 2 - 1]))

    def _polish(self, menu: Menu, support: Support) -> None:
        """Search briefly among the levels of the best outcome and of this node's mix."""
        prices = np.array(self.tracker.incumbent.answer.prices, self.options.dtype)
        chosen = self.options.level == prices[self.options.good]
        chosen[menu.allowed[support.high]] = chosen[menu.allowed[support.low]] = True
        before = self.tracker.incumbent.value
        helper = Search(self.problem, self.tracker, within=(self, np.flatnonzero(chosen)))
        helper.run(_POLISH_NODES)
        paid_off = self.tracker.incumbent.value > before
        self._next_polish = self.nodes + (
            20 if paid_off else max(helper.nodes * 2, self.nodes // 6)
        )

    def _steps(self) -> list[Step] | None:
        if self._root is None:
            return None
        steps, waiting = [], [self._root]
        while waiting:
            record = waiting.pop()
            steps += record.steps
            waiting += reversed(record.sides)
        return steps
