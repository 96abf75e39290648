"""What a problem's solver returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from numbers import Integral, Rational
from typing import Any, Generic, NamedTuple, TypeVar

from exact.scheduler import Proof, Status
from instances.errors import InputError, quoted
from instances.numbers import rational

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


class Listing(NamedTuple):
    """Some solutions, and whether they are all that were asked for."""

    solutions: Sequence[Any]
    whole: bool


def exact_value(given: object) -> Value:
    """An int or a Fraction. A float is refused, since it may not be exact on another instance."""
    if isinstance(given, Fraction):
        return given
    if isinstance(given, bool) or not isinstance(given, Rational):
        raise InputError(f"{quoted(given)}, not an int or a Fraction")
    return int(given) if isinstance(given, Integral) else rational(given)
