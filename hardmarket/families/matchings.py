"""The matching families with a shape: high girth, and those that come with their answer."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from hardmarket.families.catalogue import Family, families
from instances.errors import InputError, quoted
from instances.generators import extremal
from instances.generators.high_girth import high_girth_matching
from instances.generators.planted import CYCLE_LENGTH, Planting, planted_matching
from instances.generators.stretched import BLOCK_SIZE, stretched_matching
from instances.matching import MatchingInstance

ORDER = 1

_GIRTH = "no cycle of conflicts is shorter than this"


@dataclass(frozen=True)
class PlantedFamily(Family):
    """A family that knows its optimum: `plant` takes what `build` does, and keeps the answer."""

    plant: Callable[..., Planting] = field(kw_only=True)


def plant(family: str, size: int, seed: int = 0, **parameters: int) -> Planting:
    """What `generate` gives, together with its hidden maximum matching.

    >>> len(plant("third", 12).selected)
    4
    """
    planted = {name: it for name, it in families().items() if isinstance(it, PlantedFamily)}
    if family not in planted:
        raise InputError(
            f"family: {quoted(family)} is not one with a known answer: {', '.join(planted)}"
        )
    chosen = planted[family]
    for name in parameters.keys() - chosen.parameters.keys():
        known = ", ".join(chosen.parameters) or "none"
        raise InputError(f"family {family} has no parameter {quoted(name)}; it has: {known}")
    return chosen.plant(size, seed, **parameters)


def _planted(
    name: str, description: str, make: Callable[..., Planting], **parameters: str
) -> PlantedFamily:
    def build(size: int, seed: int, **chosen: int) -> MatchingInstance:
        return make(size, seed, **chosen).instance

    return PlantedFamily(name, description, build, parameters, plant=make)


FAMILIES = (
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
