"""The random matching family."""

from hardmarket.families.catalogue import Family
from instances.generators.random_matching import random_matching

ORDER = 0

FAMILIES = (
    Family(
        "random", "A uniformly random 3D-2-Matching instance of SIZE triplets.", random_matching
    ),
)
