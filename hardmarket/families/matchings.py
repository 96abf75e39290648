"""The matching families: random ones, and those that come with their answer."""

from collections.abc import Callable
from functools import partial

from hardmarket.families.family import Family, PlantedFamily
from instances.generators import extremal
from instances.generators.high_girth import high_girth_matching
from instances.generators.planted import CYCLE_LENGTH, Planting, planted_matching
from instances.generators.random_matching import random_matching
from instances.generators.stretched import BLOCK_SIZE, stretched_matching
from instances.matching import MatchingInstance

_GIRTH = "no cycle of conflicts is shorter than this"


def _planted(
    name: str, description: str, make: Callable[..., Planting], **parameters: str
) -> PlantedFamily:
    def build(size: int, seed: int, **chosen: int) -> MatchingInstance:
        return make(size, seed, **chosen).instance

    return PlantedFamily(name, description, build, parameters, plant=make)


FAMILIES = (
    Family(
        "random", "A uniformly random 3D-2-Matching instance of SIZE triplets.", random_matching
    ),
    _planted(
        "planted",
        "SIZE triplets (even, from 6) on hidden odd cycles, with a known optimum.",
        planted_matching,
        cycle_length=f"the length that the cycles are nearest to; odd, {CYCLE_LENGTH} by default",
        girth=_GIRTH,
    ),
    _planted(
        "stretched",
        "SIZE triplets (even, from 4) on hidden stretched K4s, with a known optimum; the hardest.",
        stretched_matching,
        block_size=f"the triplets in a stretched K4; even, {BLOCK_SIZE} by default",
        girth=_GIRTH,
    ),
    Family(
        "high-girth",
        "SIZE random triplets (even, from 4) with no short cycle of conflicts.",
        high_girth_matching,
        {"girth": f"{_GIRTH}; by default log2 SIZE, from 3 to 10"},
    ),
    _planted(
        "quarter",
        "Disjoint K4s, so m = 4M*. SIZE is a multiple of 4.",
        extremal.quarter_matching,
    ),
    _planted(
        "third",
        "Triangles joined at random, so m = 3M*. SIZE is a multiple of 6.",
        extremal.third_matching,
    ),
    _planted(
        "perfect",
        "SIZE triplets (even, from 4) with a perfect matching, so m = 2M*.",
        extremal.perfect_matching,
    ),
    _planted(
        "gap-low",
        "Planted, with 94/95 of gap-high's optimum. SIZE is even: 192-282, 382-564 or from 572.",
        partial(extremal.gap_side, "low"),
    ),
    _planted(
        "gap-high",
        "Planted, with 95/94 of gap-low's optimum at the same SIZE.",
        partial(extremal.gap_side, "high"),
    ),
)
