"""What a reduction is."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import Any

from instances.display import Brief
from instances.errors import InputError, quoted
from instances.market import Market
from instances.outcome import Outcome


@dataclass(frozen=True)
class Reduction(Brief):
    """A reduction from a source problem to RMFUP, with what it claims. `verify` tests it.

    For 3D-2-Matching, a solution is the positions of its triplets, and its value is their number.

    Attributes:
        name: what reports call it.
        forward: instance → market.
        lift: (instance, solution) → a feasible outcome of that market, which earns at least what
            the solution's value stands for.
        extract: (instance, any feasible outcome of that market) → a solution.
        optimum: (instance, value) → the revenue that a solution of that value stands for. The claim
            is that the optimal value gives the market's optimal revenue.
        guarantee: ρ → the share of the optimum that `extract` is claimed to reach from an outcome
            with share ρ of the optimal revenue. Where values are minimised, the share is
            optimum/value. With None, the claim is that an optimal outcome gives an optimum.
        problem: the source: a `Problem`, or the name of a shipped one.
        keeps_revenue: also claim that what `extract` gives stands for at least the revenue.
        complete: (instance, value) → whether the claims of `lift` and `optimum` cover solutions of
            that value; by default, all. Elsewhere `optimum` only bounds the revenue from above.
        source: the file that it was loaded from, for the commands that replay.

    >>> import dataclasses, hardmarket as hm
    >>> boastful = dataclasses.replace(hm.paper_reduction(), guarantee=lambda ratio: ratio)
    >>> print(hm.verify([hm.k4()], reduction=boastful)["reduction-guarantee"].verdict)
    refuted
    """

    name: str
    forward: Callable[[Any], Market]
    lift: Callable[[Any, Any], Outcome]
    extract: Callable[[Any, Outcome], Any]
    optimum: Callable[[Any, Any], Fraction | int]
    guarantee: Callable[[Fraction], Fraction | int] | None = None
    problem: Any = "matching"
    _: KW_ONLY
    keeps_revenue: bool = False
    complete: Callable[[Any, Any], bool] | None = None
    source: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise InputError(f"reduction: name: expected text, found {quoted(self.name)}")
        for part in FUNCTIONS:
            given = getattr(self, part)
            if not callable(given) and (given is not None or part not in ("guarantee", "complete")):
                raise InputError(f"reduction: {part}: expected a function, found {quoted(given)}")


FUNCTIONS = ("forward", "lift", "extract", "optimum", "guarantee", "complete")
