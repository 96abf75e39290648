"""One instance under examination."""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import cached_property
from typing import Any, Generic, Protocol, TypeVar

from exact.errors import Undecided
from exact.scheduler import Proof
from instances.documents import to_document
from instances.jsontext import Document
from instances.numbers import text
from instances.rng import Rng
from reductions.claims.settings import RunSettings

FULL_EFFORT = 100
"""How hard an instance that is given alone is searched. Less effort tries a part of the same."""


class CameFrom(Enum):
    """Where an instance came from: a user, the fixed cases, a search, or a counterexample."""

    GIVEN, LISTED, COMPOSED, SHRUNK = range(4)


class _Solved(Protocol):
    @property
    def proof(self) -> Proof | None: ...
    @property
    def bound(self) -> Fraction | int | None: ...


T = TypeVar("T")
R = TypeVar("R")
S = TypeVar("S", bound=_Solved)


@dataclass(frozen=True)
class Form:
    """What the engine needs of a kind of instance."""

    kind: type
    to_json: Callable[[Any], Document]
    from_json: Callable[[Document], Any]
    smaller: Callable[[Any], Iterable[Any]]
    redrawn: Callable[[Any, Any, Callable[[Any], bool]], Any] = lambda *_: None
    """(a counterexample's "drawn", its instance, whether one fails) → a simpler one, or None."""


def remembered(solve: Callable[[Any], R]) -> Callable[[Any], R]:
    """Remember a time-out, which `cached_property` would make each claim wait for again."""
    key = f"_{solve.__name__}_undecided"

    def attempt(study: Any) -> R:
        if key not in vars(study):
            try:
                return solve(study)
            except Undecided as error:
                vars(study)[key] = error
        raise vars(study)[key]

    return attempt


class Study(Generic[T]):
    """An instance and what has been solved for it.

    Pass each NP-hard optimum through `optimal` in every check that relies on it, not inside a
    cached property: that is how a row knows which of its cases rest on a solver's word.

    The runner sets `came_from`, and copies `is_metered` and `outgrown` from the instance's group. A
    check sets `halts` to end the run.
    """

    def __init__(self, instance: T, settings: RunSettings, effort: int = FULL_EFFORT) -> None:
        self.instance = instance
        self.settings = settings
        self.effort = effort
        self.on_solver_word = self.is_metered = self.halts = False
        self.came_from = CameFrom.GIVEN
        self.outgrown: str | None = None

    @classmethod
    def form(cls, settings: RunSettings) -> Form:
        """How this study's instances are told, stored and shrunk."""
        raise NotImplementedError

    def document(self) -> Document:
        """The instance as JSON."""
        return self.form(self.settings).to_json(self.instance)

    def summary(self) -> Mapping[str, Fraction | int | str]:
        """The headline figures that `verify FILE` prints for this instance."""
        return {}

    def evidence(self, witness: Any) -> Document:
        """The fields that a counterexample has beside its instance, for a case's witness."""
        return {} if witness is None else {"outcome": to_document(witness)}

    def observed(self) -> AbstractContextManager[object]:
        """The context in which its checks run."""
        return nullcontext()

    def traits(self) -> set[str]:
        """What it has that may excuse a fault, such as negative weights."""
        return set()

    def size(self) -> int | None:
        """How many vertices, variables or the like it has; None if runs do not count instances."""
        return None

    def leave_out(self) -> None:
        """Note that nothing is claimed of it."""

    def doubts(self) -> Mapping[str, bool]:
        """Warnings, and whether this instance bears each out. One that does not dispels it."""
        return {}

    def rng(self, purpose: str) -> Rng:
        """A stream fixed by the seed and the instance's content, so that a saved file replays."""
        return Rng(purpose, self.settings.seed, self.fingerprint)

    def optimal(self, solution: S) -> S:
        """The solution, if it is optimal; otherwise the case is undecided."""
        if solution.proof is None:
            raise Undecided(f"time limit: the optimum is {figure(solution)}")
        self.on_solver_word |= solution.proof is Proof.SOLVER
        return solution

    @cached_property
    def content(self) -> str:
        """The instance as text."""
        return content(self.document())

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the instance's content."""
        return hashlib.sha256(self.content.encode()).hexdigest()


def content(instance: Document) -> str:
    """An instance's JSON, less what is said about it."""
    aside = ("provenance", "optimum")
    return json.dumps({key: it for key, it in instance.items() if key not in aside}, default=str)


def figure(solution: _Solved) -> Fraction | int | str:
    """For a summary: the optimum, or the range that it is known to be in."""
    names = (name for name in ("revenue", "size", "value") if hasattr(solution, name))
    value: Fraction | int = getattr(solution, next(names))
    if solution.proof is not None:
        return value
    if solution.bound is None:
        return f"{text(value)} or better"
    return "between {} and {}".format(*map(text, sorted((value, solution.bound))))
