"""Instances with a hidden maximum matching, and the hidden reason why it is maximum.

A matching holds at most (L − 1)/2 triplets of an odd cycle of length L. So cover the triplets with
disjoint odd cycles, plant that many in each, and add the remaining edges at random but never
between two planted triplets. With k cycles the optimum is (m − k)/2.

>>> planting = planted_matching(36, seed=1, cycle_length=9)
>>> planting.instance.optimum, len(planting.selected), [len(part) for part in planting.parts]
(16, 16, [9, 9, 9, 9])
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from instances.display import Brief
from instances.errors import InputError
from instances.generators import cubic
from instances.generators.provenance import provenance
from instances.matching import MatchingInstance
from instances.rng import Rng

CYCLE_LENGTH = 11


@dataclass(frozen=True)
class Planting(Brief):
    """An instance with its answer.

    Attributes:
        instance: the triplets, with `optimum` stated.
        selected: the positions of a maximum matching.
        parts: a partition of the positions; no matching has more in any part than `selected` has.
            A part that is a cycle is in cycle order.

    >>> import hardmarket as hm
    >>> planting = hm.plant("third", 12)
    >>> hm.check_matching(planting.instance, planting.selected).ok, planting.instance.optimum
    (True, 4)
    """

    instance: MatchingInstance
    selected: tuple[int, ...]
    parts: tuple[tuple[int, ...], ...]


def planted_matching(
    size: int, seed: int = 0, cycle_length: int = CYCLE_LENGTH, girth: int | None = None
) -> Planting:
    """`size` triplets (even, at least 6) on hidden odd cycles, in linear time.

    The cycles are even in number, and as near to `cycle_length` as the size allows. With `girth`,
    the conflict graph has no cycle shorter than that.
    """
    cubic.require_size(size, 6)
    if cycle_length < 3 or cycle_length % 2 == 0:
        raise InputError(f"cycle length: expected an odd number from 3, found {cycle_length}")
    pairs = max(1, min((size + cycle_length) // (2 * cycle_length), size // 6))
    options = {"cycle_length": cycle_length} | ({} if girth is None else {"girth": girth})
    rng = Rng("planted", size, seed, *options.values())
    origin = provenance("planted", seed, size=size, **options)
    return plant_cycles(size, 2 * pairs, rng, origin, girth)


def plant_cycles(
    size: int, count: int, rng: Rng, origin: Mapping[str, Any], girth: int | None = None
) -> Planting:
    """Plant on `count` cycles (even, from 2 to size/3) whose lengths differ by 2 at most."""
    halves, longer = divmod((size - count) // 2, count)
    if girth is not None:
        cubic.require_room(size, girth)
        if girth > 2 * halves + 1:
            raise InputError(f"girth: {girth} is more than the shortest cycle, {2 * halves + 1}")
    partners = cubic.unpaired(size)
    planted = [False] * size
    cycles: list[range] = []
    colours = rng.shuffled(cubic.COLOURS)
    for index in range(count):
        start = cycles[-1].stop if cycles else 0
        cycle = range(start, start + 2 * (halves + (index < longer)) + 1)
        cycles.append(cycle)
        for vertex in cycle[1::2]:
            planted[vertex] = True
        _close_cycle(partners, cycle, colours[index % 3], rng)
    return completed(partners, planted, cycles, rng, origin, girth)


def completed(
    partners: cubic.Partners,
    planted: Sequence[bool],
    parts: Iterable[Sequence[int]],
    rng: Rng,
    origin: Mapping[str, Any],
    girth: int | None,
) -> Planting:
    """Add the edges that the parts lack, at random but never between two planted vertices.

    Of the vertices that lack a colour, at most half may be planted.
    """
    loose: list[cubic.Edge] = []
    for colour, row in enumerate(partners):
        lacking = [vertex for vertex, partner in enumerate(row) if partner < 0]
        loose += ((colour, vertex) for vertex in lacking)
        plain = rng.shuffled(vertex for vertex in lacking if not planted[vertex])
        for vertex in lacking:
            if planted[vertex]:
                cubic.join(row, vertex, plain.pop())
        cubic.pair_off(row, plain)
    if girth is not None and not cubic.raise_girth(partners, loose, planted, girth, rng):
        raise cubic.out_of_reach(len(planted), girth)
    selected = (vertex for vertex, chosen in enumerate(planted) if chosen)
    return disguised(partners, selected, parts, rng, origin)


def disguised(
    partners: cubic.Partners,
    selected: Iterable[int],
    parts: Iterable[Sequence[int]],
    rng: Rng,
    origin: Mapping[str, Any],
) -> Planting:
    """The graph as an instance in uniformly random order, and its answer in the new positions."""
    order = rng.shuffled(range(len(partners[0])))
    position = [0] * len(order)
    for place, vertex in enumerate(order):
        position[vertex] = place
    matching = tuple(sorted(position[vertex] for vertex in selected))
    return Planting(
        MatchingInstance(cubic.triplets_of(partners, order), len(matching), origin),
        matching,
        tuple(tuple(position[vertex] for vertex in part) for part in parts),
    )


def _close_cycle(partners: cubic.Partners, cycle: range, closing: int, rng: Rng) -> None:
    """Colour the cycle at random, but for the edge between its two ends, which are not planted.

    Every other edge has one planted end. So the plain vertices that lack a colour outnumber the
    planted ones by 1, or by −1 for the closing colour; and no colour closes over half the cycles.
    """
    colours = cubic.path_colours(closing, len(cycle) + 1, rng)
    for index, vertex in enumerate(cycle):
        cubic.join(partners[colours[index]], cycle[index - 1], vertex)
