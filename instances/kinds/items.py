"""Lists of items, as a kind of instance."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations_with_replacement
from typing import Any, Unpack

from instances.errors import InputError, within
from instances.files import FilePath, blaming, read_items
from instances.items import Items
from instances.kinds.composers.items import ItemComposer
from instances.kinds.floats import Floats
from instances.kinds.kind import AWKWARD, HUGE, Image, Kind, Stages, changed, fewer, nearer
from instances.kinds.recognition import refusal
from instances.numbers import Exact
from instances.readers.request import ReadOptions
from instances.rng import Rng

_Row = tuple[Sequence[Exact], Sequence[Exact], Exact]
"""Weights, values and a capacity, of which a problem may use only some."""


class ItemLists(Kind):
    """Items that have weights, and these other `fields`."""

    type, noun, unit, most = Items, "list of items", "items", 500

    def __init__(self, fields: Sequence[str] = ("values", "capacity")) -> None:
        self.fields = fields

    def stages(self, seed: int, thorough: bool) -> Stages:
        rng, rounds = Rng("items", seed), 24 if thorough else 6
        groups: dict[str, Iterable[_Row]] = {
            "smallest": _smallest(),
            "numbers": [([1, 1], [1, AWKWARD[-1]], 1)]
            + [row for number in AWKWARD for row in _around(number)],
            "extremal": [
                ([2] * n, [3] * n, room) for n in (4, 7, 12) for room in (n, n + 1, 2 * n)
            ],
            "random": (_drawn(n, 12, rng) for n in (3, 4, 5, 6, 8, 11) for _ in range(rounds)),
            "huge": [([1, 2, 2], [1, it, it + 1], 3) for it in HUGE]
            + [row for number in HUGE for row in _around(number)],
            "large": (_drawn(size, 100, rng) for size in (14, 20, 30)),
        }
        return {
            name: list(dict.fromkeys(self._items(*row) for row in rows))
            for name, rows in groups.items()
        }

    def composer(self) -> ItemComposer:
        return ItemComposer(self._items)

    def smaller(self, instance: Items) -> Iterator[Items]:
        """Fewer items, then smaller numbers."""
        weights, capacity = instance.weights, instance.capacity or 0
        values = instance.values or weights
        for kept in fewer(range(len(weights))):
            yield self._items([weights[at] for at in kept], [values[at] for at in kept], capacity)
        yield from (self._items(weights, values, it) for it in nearer(capacity, 0))
        for at, weight in enumerate(weights):
            for lighter in nearer(weight):
                for room in (capacity, max(0, min(capacity, capacity - weight + lighter))):
                    yield self._items(changed(weights, at, lighter), values, room)
            for less in nearer(values[at]) if instance.values else ():
                yield self._items(weights, changed(values, at, less), capacity)

    def parts(self, instance: Items) -> range:
        return range(len(self.fitted(instance).weights))

    def shape(self, instance: Items) -> object:
        pairs = zip(instance.weights, instance.values or instance.weights, strict=True)
        return sorted(pairs), instance.capacity

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> Any:
        items = read_items(path, self.fields, **options)
        with blaming(path):
            return self.fitted(items)

    def fitted(self, instance: Any) -> Any:
        for part in ("values", "capacity"):
            if (getattr(instance, part) is None) == (part in self.fields):
                needs = "needs" if part in self.fields else "has no use for"
                raise InputError(f"this problem {needs} the items' {part}")
        return instance

    def _image(self, returned: Any, exact: Floats) -> Image:
        """`Items`; or a list of numbers, for a problem that needs no more."""
        if not isinstance(returned, Items) and (
            self.fields or not isinstance(returned, list | tuple)
        ):
            raise refusal(returned, "Items")
        with within("items that cannot be used"):
            return Image(self.fitted(returned if isinstance(returned, Items) else Items(returned)))

    def _items(self, weights: Sequence[Exact], values: Sequence[Exact], capacity: Exact) -> Items:
        return Items(
            weights,
            values if "values" in self.fields else None,
            capacity if "capacity" in self.fields else None,
        )


def _smallest() -> Iterator[_Row]:
    for count in range(4):
        for weights in combinations_with_replacement((1, 2, 3), count):
            for capacity in range(sum(weights) + 2):
                yield weights, [1] * count if count < 3 else (2, 3, 4), capacity
                if 0 < count < 3:
                    yield weights, (3, 2)[:count], capacity


def _around(number: int) -> Iterator[_Row]:
    """Nothing fits; the best leaves nearly all of the room; it fills the room; equal halves."""
    yield [number + 1], [2], number
    yield [1, number], [3, 2], number
    yield [number - 1, 1, number], [2, 2, 3], number


def _drawn(size: int, most: int, rng: Rng) -> _Row:
    """Half have a capacity that some of the items fill exactly."""
    weights, values = ([rng.between(1, most) for _ in range(size)] for _ in range(2))
    filled = sum(it for it in weights if rng.below(2))
    return weights, values, filled if rng.below(2) else rng.between(1, sum(weights))
