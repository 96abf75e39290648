"""3D-2-Matching instances, as unions of small random ones."""

from instances.conflict_graph import disjoint_union
from instances.generators.random_matching import random_matching
from instances.kinds.composers import Composer, Draw
from instances.matching import MatchingInstance


class MatchingComposer(Composer):
    """The pieces may be copies of one another, and their triplets are mixed."""

    def composed(self, draw: Draw) -> MatchingInstance:
        count = draw.choice((1, 1, 1, 2, 2, 3))
        sizes = (2 * draw.between(2, 1 + 7 // count) for _ in range(count))
        pieces = [random_matching(size, draw.below(10**9)) for size in sizes]
        union = disjoint_union(pieces[:1] * count if draw.one_in(3) else pieces)
        return MatchingInstance(draw.shuffled(union.triplets))
