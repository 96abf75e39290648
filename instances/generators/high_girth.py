"""Random 3D-2-Matching instances whose conflict graph has no short cycle."""

from instances.generators import cubic
from instances.generators.provenance import provenance
from instances.matching import MatchingInstance
from instances.rng import Rng


def high_girth_matching(size: int, seed: int = 0, girth: int | None = None) -> MatchingInstance:
    """An instance of `size` triplets (even, at least 4) with no cycle shorter than `girth`.

    It looks like a tree around every triplet, so local reasoning learns little. Its optimum is
    not known. The default girth is ⌊log₂ size⌋, kept between 3 and 10; about two more can be had.
    Short cycles of a random instance are broken up one by one, so the result is not uniform.

    >>> high_girth_matching(100, seed=1).provenance["parameters"]
    {'size': 100, 'girth': 6}
    """
    cubic.require_size(size, 4)
    if girth is None:
        girth = max(3, min(10, size.bit_length() - 1))
    cubic.require_room(size, girth)
    rng = Rng("high-girth", size, seed, girth)
    edges = [(colour, vertex) for colour in (0, 1) for vertex in range(size)]  # meet every cycle
    partners = cubic.unpaired(size)
    for row in partners:
        cubic.pair_off(row, rng.shuffled(range(size)))
    if not cubic.raise_girth(partners, edges, [False] * size, max(girth, 3), rng):
        raise cubic.out_of_reach(size, girth)
    triplets = cubic.triplets_of(partners, rng.shuffled(range(size)))
    origin = provenance("high-girth", seed, size=size, girth=girth)
    return MatchingInstance(triplets, provenance=origin)
