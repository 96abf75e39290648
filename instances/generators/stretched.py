"""A planting that odd cycles do not explain: the hidden parts are stretched K4s.

Stretch each edge of K4 into a path of odd length. Each two new vertices add exactly one to the
independence number, so a block of n triplets holds n/2 − 1 of a matching. Odd-cycle cuts, which
settle a cycle planting once a solver has found them, bound a block by n/2 − 2/3 at best.
"""

from itertools import pairwise

from instances.errors import InputError
from instances.generators import cubic
from instances.generators.planted import Planting, completed
from instances.generators.provenance import provenance
from instances.rng import Rng

BLOCK_SIZE = 18

# Corner 0 is planted. The edge from corner u to corner v has colour (u xor v) − 1.
_EDGES = ((0, 1), (0, 2), (0, 3), (1, 2), (2, 3), (3, 1))


def stretched_matching(
    size: int, seed: int = 0, block_size: int = BLOCK_SIZE, girth: int | None = None
) -> Planting:
    """`size` triplets (even, at least 4) on hidden stretched K4s, in linear time.

    The blocks are as near to `block_size` triplets as the size allows; with k of them the optimum
    is size/2 − k. With `girth`, the conflict graph has no cycle shorter than that.

    >>> stretched_matching(180, seed=1).instance.optimum
    80
    """
    cubic.require_size(size, 4)
    if block_size < 4 or block_size % 2:
        raise InputError(f"block size: expected an even number from 4, found {block_size}")
    options = {"block_size": block_size} | ({} if girth is None else {"girth": girth})
    rng = Rng("stretched", size, seed, *options.values())
    count = max(1, min((size + block_size // 2) // block_size, size // 4))
    pairs, larger = divmod(size // 2 - 2 * count, count)
    if girth is not None:
        cubic.require_room(size, girth)
        if girth > (shortest := 3 + 6 * (pairs // 6)):
            raise InputError(f"girth: {girth} is more than blocks of this size allow, {shortest}")
    partners = cubic.unpaired(size)
    planted = [False] * size
    blocks: list[range] = []
    for index in range(count):
        start = blocks[-1].stop if blocks else 0
        blocks.append(range(start, start + 4 + 2 * (pairs + (index < larger))))
        _build_block(partners, planted, blocks[-1], rng)
    origin = provenance("stretched", seed, size=size, **options)
    return completed(partners, planted, blocks, rng, origin, girth)


def _build_block(partners: cubic.Partners, planted: list[bool], block: range, rng: Rng) -> None:
    """The first four vertices are the corners; the others are dealt to the paths in pairs.

    Every second vertex of a path is planted. That leaves three edges with no planted end, one of
    each colour, so as many planted vertices lack a colour as plain ones.
    """
    planted[block.start] = True
    each, longer = divmod(len(block) // 2 - 2, 6)
    free = block.start + 4
    for rank, (one, other) in enumerate(rng.shuffled(_EDGES)):
        inner = range(free, free + 2 * (each + (rank < longer)))
        free = inner.stop
        for vertex in inner[1::2]:
            planted[vertex] = True
        path = [block[one], *inner, block[other]]
        colours = cubic.path_colours((one ^ other) - 1, len(path) - 1, rng)
        for colour, (left, right) in zip(colours, pairwise(path), strict=True):
            cubic.join(partners[colour], left, right)
