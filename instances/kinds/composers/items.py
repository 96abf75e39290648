"""Items from a small pool of numbers, with a capacity from 0 to far above their total."""

from collections.abc import Callable, Sequence

from instances.items import Items
from instances.kinds.composers import Composer, Draw, number_traits
from instances.numbers import Exact

_Item = tuple[Exact, Exact]


class ItemComposer(Composer):
    """`build` makes the items of weights, values and a capacity, less what the problem lacks."""

    traits = ("fractional", "huge")

    def __init__(self, build: Callable[[Sequence[Exact], Sequence[Exact], Exact], Items]) -> None:
        self._build = build

    def composed(self, draw: Draw) -> Items:
        count = draw.between(1, draw.choice((3, 5, 5, 8, 12, 25)))
        pool, worths, extra = draw.palette(), draw.palette(), draw.below(3)
        weights = [draw.choice(pool) for _ in range(count)]
        if draw.one_in(4):  # the last makes an even split, or just misses one
            signed = sum(weight * draw.choice((1, -1)) for weight in weights[1:])
            weights[0] = max(signed, -signed) + draw.choice((0, 0, 1, 2))
        related = draw.one_in(3)
        values = [weight + extra if related else draw.choice(worths) for weight in weights]
        return self._build(weights, values, _capacity(weights, draw))

    def edited(self, instance: Items, draw: Draw) -> Items:
        weights, values = instance.weights, instance.values or instance.weights
        if instance.capacity is not None and draw.one_in(3):
            near = draw.changed_number(instance.capacity, weights)
            return self._build(weights, values, draw.choice((near, _capacity(weights, draw))))

        def changed(item: _Item) -> _Item:
            if instance.values is not None and draw.one_in(2):
                return item[0], draw.changed_number(item[1], values)
            return draw.changed_number(item[0], weights), item[1]

        rows = list(zip(weights, values, strict=True))
        rows = draw.edited(rows, lambda: changed(draw.choice(rows or [(1, 1)])), changed)
        return self._build([it[0] for it in rows], [it[1] for it in rows], instance.capacity or 0)

    def traits_of(self, instance: Items) -> set[str]:
        return number_traits([*instance.weights, *(instance.values or ()), instance.capacity])


def _capacity(weights: Sequence[Exact], draw: Draw) -> Exact:
    total, some = sum(weights), sum(weight for weight in weights if draw.one_in(2))
    one = draw.choice(weights or [1])
    near = (some, some, some, some, total // 2, total, one, 0, 2 * total + 1, 3 * total + 10)
    return max(0, draw.choice(near) + draw.choice((0, 0, 1, -1)))
