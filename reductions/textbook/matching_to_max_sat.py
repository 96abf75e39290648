"""Matching to Max-SAT: a soft clause for each triplet."""

from collections.abc import Collection, Mapping

from instances.clauses import completed
from instances.export.dimacs import matching_formula
from instances.formula import Formula
from instances.matching import MatchingInstance
from reductions.reduction import Reduction


def forward(instance: MatchingInstance) -> Formula:
    """The formula that `export --to wcnf` writes. Variable k + 1 is the triplet at position k."""
    return matching_formula(instance)


def lift(instance: MatchingInstance, selected: Collection[int]) -> dict[int, int]:
    """An element of many triplets has helpers, which follow from the triplets' variables."""
    bits = dict.fromkeys(range(1, len(instance.triplets) + 1), 0) | {at + 1: 1 for at in selected}
    return completed(matching_formula(instance), bits, soft_too=False)


def extract(instance: MatchingInstance, truth: Mapping[int, int]) -> list[int]:
    """The triplets whose variables are true."""
    return [position for position in range(len(instance.triplets)) if truth[position + 1]]


reduction = Reduction(
    "matching to Max-SAT",
    forward,
    lift,
    extract,
    optimum=lambda instance, size: size,
    problem="matching",
    target="max-sat",
    keeps_revenue=True,
)
