"""One instance under examination."""

import hashlib
import json
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Generic, TypeVar

from exact.errors import Undecided
from exact.matching.solve import MatchingSolution, solve_matching
from exact.progress import Proof, Status
from exact.rmfup.problem import split
from exact.rmfup.solve import RmfupSolution, solve_rmfup
from hardmarket.verification.settings import Settings
from instances.documents import Instance, to_document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import text
from instances.rng import Rng

T = TypeVar("T", bound=Instance)
R = TypeVar("R")
Solution = TypeVar("Solution", MatchingSolution, RmfupSolution)

CERTIFIED_SIZE = 100
"""Optima get a checked certificate where no component can have more triplets or goods than this."""


def remembered(solve: Callable[[Any], R]) -> Callable[[Any], R]:
    """Remember a time-out, which `cached_property` would make each claim wait for again."""
    key = f"_{solve.__name__}_undecided"

    def attempt(study: Any) -> R:
        if key not in vars(study):
            try:
                return solve(study)
            except Undecided as error:
                vars(study)[key] = str(error)
        raise Undecided(vars(study)[key])

    return attempt


class Study(Generic[T]):
    """An instance and what has been solved for it. A subclass names its `kind` of instance.

    Pass each NP-hard optimum through `optimal` in every check that relies on it, not inside a
    cached property: that is how a row knows which of its cases rest on a solver's word.
    """

    kind: ClassVar[type]

    def __init__(self, instance: T, settings: Settings) -> None:
        self.instance = instance
        self.settings = settings
        self.on_solver_word = False

    def summary(self) -> Mapping[str, Fraction | int | str]:
        """The headline figures that `verify FILE` prints for this instance."""
        return {}

    def rng(self, purpose: str) -> Rng:
        """A stream fixed by the seed and the instance's content, so that a saved file replays."""
        return Rng(purpose, self.settings.seed, self._fingerprint)

    def best_matching(self, instance: MatchingInstance) -> MatchingSolution:
        """Solve within the time limit, with a certificate where that is affordable."""
        certify = max(map(len, instance.components()), default=0) <= CERTIFIED_SIZE
        return solve_matching(instance, time_limit=self.settings.time_limit, certify=certify)

    def best_rmfup(self, market: Market) -> RmfupSolution:
        """Solve within the time limit, with a certificate where that is affordable."""
        certify = all(len(part.goods) <= CERTIFIED_SIZE for part in split(market))
        return solve_rmfup(market, time_limit=self.settings.time_limit, certify=certify)

    def optimal(self, solution: Solution) -> Solution:
        """The solution, if it is optimal; otherwise the case is undecided."""
        if solution.status is not Status.OPTIMAL:
            raise Undecided(f"time limit: the optimum is {figure(solution)}")
        self.on_solver_word |= solution.proof is Proof.SOLVER
        return solution

    @cached_property
    def _fingerprint(self) -> str:
        document = to_document(self.instance)
        content = {key: it for key, it in document.items() if key not in ("provenance", "optimum")}
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def figure(solution: MatchingSolution | RmfupSolution) -> Fraction | int | str:
    """For a summary: the optimum, or the range that it is known to be in."""
    value = solution.size if isinstance(solution, MatchingSolution) else solution.revenue
    if solution.status is Status.OPTIMAL:
        return value
    return f"between {text(value)} and {text(solution.bound)}"
