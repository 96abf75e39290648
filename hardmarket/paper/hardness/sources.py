"""Where the reduction's claims get their instances."""

from instances.conflict_graph import disjoint_union
from instances.examples import figure_1, k4, prism
from instances.generators.random_matching import random_matching
from instances.matching import MatchingInstance
from instances.rng import Rng
from reductions.claims.claim import CaseGroup
from reductions.claims.settings import RunSettings


def _named(index: int, settings: RunSettings) -> MatchingInstance:
    return (figure_1(), k4(), prism(), disjoint_union([k4(), prism(), k4()]))[index]


def _seed(name: str, index: int, settings: RunSettings) -> int:
    return Rng(name, index, settings.seed).below(10**9)


def _small(index: int, settings: RunSettings) -> MatchingInstance:
    return random_matching(4 + 2 * (index % 12), _seed("small", index, settings))


def _large(index: int, settings: RunSettings) -> MatchingInstance:
    sizes = (40, 60, 80, 120, 100, 160)
    return random_matching(sizes[index % len(sizes)], _seed("large", index, settings))


def _irregular(index: int, settings: RunSettings) -> MatchingInstance:
    """Any 3D matching instance: an element may be in one triplet, or in many."""
    rng = Rng("irregular", index, settings.seed)
    labels = rng.between(2, 5)
    rows = ((rng.below(labels), rng.below(labels), rng.below(labels)) for _ in range(3 + index % 9))
    return MatchingInstance(dict.fromkeys(rows))


K4 = CaseGroup("k4", lambda *_: k4(), effort=lambda _: 100)
K4S = CaseGroup("95-k4s", lambda *_: disjoint_union([k4()] * 95))
PRISMS = CaseGroup("95-prisms", lambda *_: disjoint_union([prism()] * 95))
MATCHINGS = (
    CaseGroup("named-matchings", _named, 4, effort=lambda index: (10, 100, 30, 5)[index]),
    CaseGroup("small-matchings", _small, 24, thorough=480),
    CaseGroup("irregular-matchings", _irregular, 9, thorough=180),
    CaseGroup("large-matchings", _large, 4, thorough=48),
    K4S,
)
