"""The matching families: random ones, and those that come with their answer."""

from functools import partial

from instances.generators import extremal
from instances.generators.families.family import Family, planted
from instances.generators.high_girth import high_girth_matching
from instances.generators.planted import CYCLE_LENGTH, planted_matching
from instances.generators.random_matching import random_matching
from instances.generators.stretched import BLOCK_SIZE, stretched_matching

_GIRTH = "no cycle of conflicts is shorter than this"


FAMILIES = (
    Family(
        "random", "A uniformly random 3D-2-Matching instance of SIZE triplets.", random_matching
    ),
    planted(
        "planted",
        "SIZE triplets (even, from 6) on hidden odd cycles, with a known optimum.",
        planted_matching,
        cycle_length=f"the length that the cycles are nearest to; odd, {CYCLE_LENGTH} by default",
        girth=_GIRTH,
    ),
    planted(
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
    planted(
        "quarter",
        "Disjoint K4s, so m = 4M*. SIZE is a multiple of 4.",
        extremal.quarter_matching,
    ),
    planted(
        "third",
        "Triangles joined at random, so m = 3M*. SIZE is a multiple of 6.",
        extremal.third_matching,
    ),
    planted(
        "perfect",
        "SIZE triplets (even, from 4) with a perfect matching, so m = 2M*.",
        extremal.perfect_matching,
    ),
    planted(
        "gap-low",
        "Planted, with 94/95 of gap-high's optimum. SIZE is even: 192-282, 382-564 or from 572.",
        partial(extremal.gap_side, "low"),
    ),
    planted(
        "gap-high",
        "Planted, with 95/94 of gap-low's optimum at the same SIZE.",
        partial(extremal.gap_side, "high"),
    ),
)
