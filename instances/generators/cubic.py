"""3D-2-Matching instances as cubic graphs: triplets are vertices, and elements are coloured edges.

`partners[colour][vertex]` is the other vertex on that vertex's edge of that colour. Each row is a
pairing, so the edge colouring is proper, and the three colours are the three sets of elements.
"""

from collections.abc import Sequence

from instances import limits
from instances.errors import InputError
from instances.matching import Triplet
from instances.rng import Rng

Partners = list[list[int]]
Edge = tuple[int, int]
"""A colour, and the vertex at one end."""

COLOURS = (0, 1, 2)


def require_size(size: int, least: int, step: int = 2) -> None:
    """Refuse a number of triplets that is not one of least, least + step, and so on."""
    if size < least or (size - least) % step:
        sizes = ", ".join(str(least + step * index) for index in range(3))
        raise InputError(f"size: this family has {sizes}, ... triplets, not {size}")
    limits.enforce(size, limits.MAX_GENERATED, "generated triplets")


def unpaired(size: int) -> Partners:
    """The graph with no edge yet."""
    return [[-1] * size for _ in COLOURS]


def join(row: list[int], one: int, other: int) -> None:
    """Make two vertices partners in this colour's row."""
    row[one], row[other] = other, one


def pair_off(row: list[int], vertices: Sequence[int]) -> None:
    """Join the first vertex to the second, the third to the fourth, and so on."""
    for one, other in zip(vertices[::2], vertices[1::2], strict=True):
        join(row, one, other)


def path_colours(end: int, length: int, rng: Rng) -> list[int]:
    """A uniformly random proper colouring of a path's edges (not 2), with `end` first and last."""
    while True:
        colours = [end]
        for _ in range(length - 1):
            colours.append((colours[-1] + 1 + rng.below(2)) % 3)
        if colours[-1] == end:
            return colours


def triplets_of(partners: Sequence[Sequence[int]], order: Sequence[int]) -> list[Triplet]:
    """The vertices as triplets, in this order.

    Elements are numbered as they first appear, so a name tells nothing that the order does not.
    """
    columns = []
    for letter, row in zip("abc", partners, strict=True):
        names = [""] * len(row)
        count = 0
        for vertex in order:
            if not names[vertex]:
                count += 1
                names[vertex] = names[row[vertex]] = f"{letter}{count}"
        columns.append([names[vertex] for vertex in order])
    return list(zip(*columns, strict=True))


def on_short_cycle(partners: Partners, edge: Edge, girth: int) -> bool:
    """Whether the edge lies on a cycle of fewer than `girth` edges.

    Two searches, one from each end, take turns and stay off the edge. They meet if there is one.
    """
    colour, one = edge
    other = partners[colour][one]
    first, second, third = partners
    near, far = {one, other}, {one, other}
    beside = [row for index, row in enumerate(partners) if index != colour]
    front, back = {row[one] for row in beside}, {row[other] for row in beside}
    if other in front:
        return girth > 2
    if girth <= 3:
        return False
    near |= front
    far |= back
    for _ in range(girth - 4):
        if not front.isdisjoint(back):
            return True
        reached = {first[v] for v in front} | {second[v] for v in front} | {third[v] for v in front}
        reached -= near
        near |= reached
        front, back, near, far = back, reached, far, near
    return not front.isdisjoint(back)


def raise_girth(
    partners: Partners, movable: Sequence[Edge], planted: Sequence[bool], girth: int, rng: Rng
) -> bool:
    """Exchange ends of movable edges until none is on a cycle shorter than `girth`.

    `movable` lists each such edge from both ends. No two planted vertices are ever joined. False
    if a fixed number of attempts did not suffice; the graph is then valid but has short cycles.
    """
    pools = [[vertex for shade, vertex in movable if shade == colour] for colour in COLOURS]
    attempts = 20_000 + 2 * len(movable)
    suspects = [(colour, one) for colour, one in movable if one < partners[colour][one]]
    while suspects:
        colour, one = suspects.pop()
        if not on_short_cycle(partners, (colour, one), girth):
            continue
        row = partners[colour]
        other = row[one]
        for tried in range(_PATIENCE):
            if (attempts := attempts - 1) < 0:
                return False
            third = rng.choice(pools[colour])
            fourth = row[third]
            clash = (planted[one] and planted[third]) or (planted[other] and planted[fourth])
            if clash or third in (one, other):
                continue
            pair_off(row, (one, third, other, fourth))
            if not on_short_cycle(partners, (colour, one), girth):
                if not on_short_cycle(partners, (colour, other), girth):
                    break
                if tried > _PATIENCE // 2:  # no clean exchange in sight: move the fault elsewhere
                    suspects.append((colour, other))
                    break
            pair_off(row, (one, other, third, fourth))
        else:
            suspects.insert(0, (colour, one))
    return True


_PATIENCE = 200


def require_room(size: int, girth: int) -> None:
    """Refuse a girth that the Moore bound rules out for a cubic graph of this size."""
    if girth < 2:
        raise InputError(f"girth: expected 2 or more, found {girth}")
    radius = min(girth // 2, 64)
    if size < (3 if girth % 2 else 2) * 2**radius - 2:
        raise InputError(f"girth: no instance of {size} triplets has girth {girth}")


def out_of_reach(size: int, girth: int) -> InputError:
    """The error for a search that gave up."""
    return InputError(
        f"girth: found no instance of {size} triplets with girth {girth}; "
        "try a lower girth, a larger size or another seed"
    )
