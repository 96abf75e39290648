"""Matching to independent set: overlapping triplets are neighbours."""

from collections.abc import Mapping

from instances.boolean import Graph
from instances.export.dimacs import conflicts
from instances.matching import MatchingInstance
from reductions.reduction import Reduction


def forward(instance: MatchingInstance) -> Graph:
    """A vertex's name is its triplet's position."""
    return Graph(range(len(instance.triplets)), conflicts(instance))


def extract(instance: MatchingInstance, chosen: Mapping[str, int]) -> list[int]:
    """The triplets of the chosen vertices."""
    return [position for position in range(len(instance.triplets)) if chosen[str(position)]]


reduction = Reduction(
    "matching to independent set",
    forward,
    lift=lambda instance, selected: set(map(str, selected)),
    extract=extract,
    optimum=lambda instance, size: size,
    problem="matching",
    target="independent-set",
    keeps_revenue=True,
)
