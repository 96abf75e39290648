"""Instances at the ends of the range m/4 ≤ M* ≤ m/2, and pairs whose optima stand 94 : 95."""

from instances.errors import InputError
from instances.generators import cubic
from instances.generators.planted import Planting, disguised, plant_cycles
from instances.generators.provenance import provenance
from instances.rng import Rng

_GAP = {"low": 94, "high": 95}


def quarter_matching(size: int, seed: int = 0) -> Planting:
    """Disjoint K4s, the only instances with m = 4M*. `size` is a multiple of 4.

    >>> quarter_matching(380).instance.optimum
    95
    """
    cubic.require_size(size, 4, step=4)
    partners = [[vertex ^ (colour + 1) for vertex in range(size)] for colour in cubic.COLOURS]
    starts = range(0, size, 4)
    parts = (range(start, start + 4) for start in starts)
    origin = provenance("quarter", seed, size=size)
    return disguised(partners, starts, parts, Rng("quarter", size, seed), origin)


def third_matching(size: int, seed: int = 0) -> Planting:
    """Triangles joined at random, so m = 3M*: the worst without a K4. `size` is a multiple of 6."""
    cubic.require_size(size, 6, step=6)
    origin = provenance("third", seed, size=size)
    return plant_cycles(size, size // 3, Rng("third", size, seed), origin)


def perfect_matching(size: int, seed: int = 0) -> Planting:
    """A random instance with m = 2M*: a matching uses every element. `size` is even, at least 4.

    Its conflict graph is bipartite, which makes it easy.
    """
    cubic.require_size(size, 4)
    rng, half = Rng("perfect", size, seed), size // 2
    while True:
        across = [rng.shuffled(range(half, size)) for _ in cubic.COLOURS]
        if not any(a == b == c for a, b, c in zip(*across, strict=True)):  # a triplet twice
            break
    partners = cubic.unpaired(size)
    for row, others in zip(partners, across, strict=True):
        for vertex, other in enumerate(others):
            cubic.join(row, vertex, other)
    origin = provenance("perfect", seed, size=size)
    return disguised(partners, range(half), enumerate(across[0]), rng, origin)


def gap_side(side: str, size: int, seed: int = 0) -> Planting:
    """The "low" or "high" one of two planted instances of `size` triplets, of optima 94t and 95t.

    Every even size from 572 is possible, and so are 192 to 282 and 382 to 564.

    >>> [gap_side(side, 418).instance.optimum for side in ("low", "high")]
    [188, 190]
    """
    cubic.require_size(size, 192)
    # An optimum needs size − 2·optimum cycles: at least two, each of three triplets or more.
    least, most = -(-size // (3 * _GAP["low"])), (size - 2) // (2 * _GAP["high"])
    if least > most:
        raise InputError(
            f"size: no 94 : 95 pair has {size} triplets here; "
            f"the nearest sizes are {3 * _GAP['low'] * most} and {2 * _GAP['high'] * least + 2}"
        )
    multiple = min(most, max(least, (size + 104) // 209))  # 95/209 = 5/11, as on cycles of 11
    family = f"gap-{side}"
    cycles = size - 2 * _GAP[side] * multiple
    return plant_cycles(size, cycles, Rng(family, size, seed), provenance(family, seed, size=size))
