"""What a reduction is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from instances.errors import InputError, quoted
from instances.market import Market
from instances.matching import MatchingInstance
from instances.outcome import Outcome


@dataclass(frozen=True)
class Reduction:
    """A reduction from 3D-2-Matching to RMFUP, with what it claims. A matching is its positions.

    Attributes:
        name: what reports call it.
        forward: instance → market.
        lift: (instance, matching) → a feasible outcome of that market, which earns at least
            what the matching's size stands for.
        extract: (instance, any feasible outcome of that market) → a matching.
        optimum: (instance, size) → the revenue that a matching of that size stands for. The claim
            is that the maximum size gives the market's optimal revenue.
        guarantee: ρ → the share of the maximum matching that `extract` is claimed to reach from
            an outcome with share ρ of the optimal revenue. With None, the claim is only that an
            optimal outcome gives a maximum matching.
        source: the `FILE.py:NAME` that it was loaded from, for the commands that replay.
    """

    name: str
    forward: Callable[[MatchingInstance], Market]
    lift: Callable[[MatchingInstance, Sequence[int]], Outcome]
    extract: Callable[[MatchingInstance, Outcome], Sequence[int]]
    optimum: Callable[[MatchingInstance, int], Fraction]
    guarantee: Callable[[Fraction], Fraction] | None = None
    source: str | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise InputError(f"reduction: name: expected text, found {quoted(self.name)}")
        for part in ("forward", "lift", "extract", "optimum", "guarantee"):
            given = getattr(self, part)
            if not callable(given) and (part, given) != ("guarantee", None):
                raise InputError(f"reduction: {part}: expected a function, found {quoted(given)}")
