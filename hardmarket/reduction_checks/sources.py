"""The instances for a user's gadget or reduction: 3D-2-Matching only, from small to large."""

from hardmarket.verification.claim import Source
from hardmarket.verification.settings import Settings
from hardmarket.verification.shrinking import census_of
from instances.examples import k4, prism
from instances.generators.random_matching import random_matching
from instances.graphs import disjoint_union
from instances.matching import MatchingInstance
from instances.rng import Rng


def _census(index: int, settings: Settings) -> MatchingInstance:
    size = 4
    while index >= len(census_of(size)):
        index -= len(census_of(size))
        size += 2
    return census_of(size)[index]


def _unions(index: int, settings: Settings) -> MatchingInstance:
    """Many small components bring a lost match close to the optimum, where guarantees bite."""
    return disjoint_union(([k4()] * 2, [k4(), prism()], [k4()] * 12, [prism()] * 8)[index])


def _random(index: int, settings: Settings) -> MatchingInstance:
    """Shuffled, and with other labels than the census has."""
    seed = Rng("own", index, settings.seed).below(10**9)
    return random_matching(4 + 2 * (index // (8 if settings.thorough else 2)), seed)


CENSUS = Source("census", _census, 2 + 5 + 19 + 81, thorough=2 + 5 + 19 + 81 + 580)
OWN_SOURCES = (
    CENSUS,
    Source("unions", _unions, 4),
    Source("random-3d2m", _random, 28, thorough=112),
)
