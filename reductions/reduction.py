"""What a reduction is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from instances.market import Market
from instances.matching import MatchingInstance
from instances.outcome import Outcome


@dataclass(frozen=True)
class Reduction:
    """A reduction from 3D-2-Matching to RMFUP, with what it claims. A matching is its positions.

    Attributes:
        name: what reports call it.
        forward: instance → market.
        lift: (instance, matching) → a feasible outcome of that market.
        extract: (instance, any feasible outcome of that market) → a matching.
        optimum: (instance, size) → the revenue that a matching of that size stands for. The claim
            is that the maximum size gives the market's optimal revenue.
        guarantee: ρ → the share of the maximum matching that `extract` is claimed to reach from
            an outcome with share ρ of the optimal revenue; None if no such claim is made.
    """

    name: str
    forward: Callable[[MatchingInstance], Market]
    lift: Callable[[MatchingInstance, Sequence[int]], Outcome]
    extract: Callable[[MatchingInstance, Outcome], Sequence[int]]
    optimum: Callable[[MatchingInstance, int], Fraction]
    guarantee: Callable[[Fraction], Fraction] | None = None
