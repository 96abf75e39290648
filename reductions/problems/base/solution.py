"""What a problem's solver returns."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Generic, TypeVar

from exact.scheduler import Proof, Status

Answer = TypeVar("Answer")
Value = Fraction | int


class Finding(StrEnum):
    """The status of a decision, and of an optimisation that has no optimum."""

    YES = "yes"
    NO = "no"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"


@dataclass(frozen=True)
class Solution(Generic[Answer]):
    """What a problem's solver returns.

    Attributes:
        answer: a solution; None if there is none.
        value: what it is worth. A decision is worth 1 for yes and 0 for no.
        proof: why it is optimal, or why there is none; None if the solver stopped early.
        bound: no solution is better than this; None if nothing is known.
        finding: yes or no for a decision; infeasible or unbounded where there is no optimum.

    >>> import hardmarket as hm
    >>> print(hm.Solution({"a": 1}, 1).status, hm.Solution({"a": 0}, 0, proof=None).status)
    optimal feasible
    """

    answer: Answer
    value: Value
    proof: Proof | None = Proof.SOLVER
    bound: Value | None = None
    finding: Finding | None = None

    @property
    def status(self) -> Status | Finding:
        """The `finding` if there is one, and otherwise `optimal` if there is a `proof`."""
        return self.finding or (Status.FEASIBLE if self.proof is None else Status.OPTIMAL)

    @property
    def exists(self) -> bool:
        """Whether the instance has a solution."""
        return self.finding not in (Finding.NO, Finding.INFEASIBLE)
