"""Which good to split on: pseudo-costs, tried out on the linear program until they are known."""

from dataclasses import dataclass

import numpy as np

from exact.rmfup.lagrangian import Indices, Menu
from exact.rmfup.master import Floats, Master

_RELIABLE = 2
_TRIED = 6
_TINY = 1e-6


@dataclass(frozen=True)
class Support:
    """For each good, the places in the menu of the highest and lowest level in the LP's mix."""

    high: Indices
    low: Indices
    weights: Floats

    @classmethod
    def of(cls, menu: Menu, weights: Floats, fallback: Indices) -> "Support":
        """A good that the LP does not sell stands at its `fallback`."""
        used, places = weights > _TINY, np.arange(len(weights))
        high = np.minimum.reduceat(np.where(used, places, len(places)), menu.good_starts)
        low = np.maximum.reduceat(np.where(used, places, -1), menu.good_starts)
        unsold = low < 0
        high[unsold] = low[unsold] = fallback[unsold]
        return cls(high, low, weights)


@dataclass(frozen=True)
class Split:
    """Side 0 keeps the levels of the good from `option` up, and side 1 those below.

    `distance` is how far each side is from the LP's mix, and `loss` its expected drop in the bound.
    """

    option: int
    distance: tuple[float, float] = (0.0, 0.0)
    loss: tuple[float, float] = (0.0, 0.0)


def side(menu: Menu, allowed: Indices, option: int, which: int) -> Indices:
    """What remains of `allowed` on one side of a split."""
    goods = menu.options.good
    other = goods[allowed] != goods[option]
    remaining: Indices = allowed[other | ((allowed > option) == bool(which))]
    return remaining


class PseudoCosts:
    """The average drop of the bound for each unit of distance, by side and option."""

    def __init__(self, options: int) -> None:
        self._sum = np.zeros((2, options))
        self._count = np.zeros((2, options))

    def learn(self, split: Split, which: int, drop: float) -> None:
        """Record what one side of a split cost."""
        if split.distance[which] > 0:
            self._sum[which, split.option] += max(0.0, drop) / split.distance[which]
            self._count[which, split.option] += 1

    def choose(
        self, menu: Menu, allowed: Indices, support: Support, master: Master
    ) -> Split | None:
        """The split with the largest product of losses; None if no good is mixed.

        A good is split halfway between the levels that it mixes.
        """
        mixed = support.high != support.low
        if not mixed.any():
            return None
        high, low = support.high[mixed], support.low[mixed]
        share = support.weights[high].clip(1e-3, 1 - 1e-3)
        spread = master.floats(menu.level[high] - menu.level[low]) + _TINY
        distance = np.array([1 - share, share]) * spread
        options = menu.allowed[(high + low - 1) // 2]
        loss = self._losses(options, distance)
        leading = (-loss[0] * loss[1]).argsort(kind="stable")[:_TRIED]
        for k in leading[self._count[:, options[leading]].min(axis=0) < _RELIABLE]:
            trial = Split(int(options[k]), (distance[0, k], distance[1, k]))
            for which in (0, 1):
                drop = master.value - master.probe(side(menu, allowed, trial.option, which))
                self.learn(trial, which, drop)
            loss = self._losses(options, distance)
        k = (loss[0] * loss[1]).argmax()
        return Split(int(options[k]), (distance[0, k], distance[1, k]), (loss[0, k], loss[1, k]))

    def _losses(self, options: Indices, distance: Floats) -> Floats:
        usual = (self._sum.sum(axis=1) + 1e-3) / (self._count.sum(axis=1) + 1)
        rate = (self._sum[:, options] + 0.01 * usual[:, None]) / (self._count[:, options] + 0.01)
        losses: Floats = np.maximum(rate * distance, 1e-5)
        return losses
