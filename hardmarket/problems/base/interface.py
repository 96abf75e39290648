"""What a source problem is. Everything that checks a reduction works through this alone."""

import time
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any, Generic, TypeVar, Unpack

from checkers.report import Report
from exact.deadlines import deadline_after
from exact.errors import Undecided
from exact.scheduler import Proof, Status
from instances.errors import InputError
from instances.files import FilePath, blaming, read_document
from instances.frozen import FrozenDict
from instances.jsontext import Document
from instances.readers.request import ReadOptions
from instances.rng import Rng
from reductions.reduction import Reduction

Given = TypeVar("Given")
Answer = TypeVar("Answer")
Value = Fraction | int


@dataclass(frozen=True)
class Solution(Generic[Answer]):
    """What a source problem's solver returns.

    Attributes:
        answer: a solution.
        value: what it is worth.
        proof: why it is optimal; None if the solver stopped early.
        bound: no solution is better than this; None if nothing is known.

    >>> import hardmarket as hm
    >>> print(hm.Solution({"a": 1}, 1).status, hm.Solution({"a": 0}, 0, proof=None).status)
    optimal feasible
    """

    answer: Answer
    value: Value
    proof: Proof | None = Proof.SOLVER
    bound: Value | None = None

    @property
    def status(self) -> Status:
        """`optimal` if there is a `proof`."""
        return Status.FEASIBLE if self.proof is None else Status.OPTIMAL


class Problem(ABC, Generic[Given, Answer]):
    """An optimisation problem to reduce from. Subclass it, and give a `Reduction` an instance.

    Write `instances`, `check`, `value`, `to_json`, `from_json`, and `candidates` or `solve`. Add
    `smaller` for shrunk counterexamples, and `planted` for large cases. Instances and solutions can
    be any objects that pickle.

    Attributes:
        name: what reports call it.
        maximise: False if the value is to be made small.
        hardness: the share of the optimum that is cited as NP-hard to beat, if any.

    >>> import hardmarket as hm
    >>> class Largest(hm.Problem):
    ...     name = "largest"
    ...     def instances(self, seed): return [[1], [2, 7, 3]]
    ...     def candidates(self, numbers): return range(len(numbers))
    ...     def check(self, numbers, at): return at in range(len(numbers))
    ...     def value(self, numbers, at): return numbers[at]
    ...     def to_json(self, numbers): return {"numbers": numbers}
    ...     def from_json(self, document): return document["numbers"]
    >>> Largest().solve([2, 7, 3]).answer
    1
    """

    name: str = "your problem"
    maximise: bool = True
    hardness: Fraction | None = None

    kind: type = object
    """The type of the instances."""
    noun, symbol, figure = "solution", "OPT", "optimum"
    """What to call a solution, and the optimum in a formula and in a summary."""
    family: str | None = None
    """What `generate` makes, in a sentence; None if there is no generator."""
    parameters: Mapping[str, str] = FrozenDict()
    """The integers that `generate` also takes, with their meanings."""

    @abstractmethod
    def instances(self, seed: int) -> Iterable[Given]:
        """Small instances, the smallest first; the same for the same seed. At most 200 are used."""

    @abstractmethod
    def check(self, instance: Given, solution: Answer) -> Report | bool:
        """Whether this is a solution of the instance, optimal or not."""

    @abstractmethod
    def value(self, instance: Given, solution: Answer) -> Value:
        """What a solution is worth: an int or a Fraction."""

    @abstractmethod
    def to_json(self, instance: Given) -> Document:
        """The instance as a JSON object."""

    @abstractmethod
    def from_json(self, document: Document) -> Given:
        """The instance of a JSON object, which may have more fields than `to_json` gave it."""

    def candidates(self, instance: Given) -> Iterable[Answer]:
        """For brute force: every solution. Those that fail `check` are passed over."""
        raise InputError(f"{self.name} needs a candidates method, or a solve method of its own")

    def solve(self, instance: Given, time_limit: float | None = None) -> Solution[Answer]:
        """An optimal solution, by trying all `candidates`; at the time limit, the best so far."""
        deadline, best, proof = deadline_after(time_limit), None, Proof.ENUMERATION
        for candidate in self.candidates(instance):
            if self.check(instance, candidate):
                value = self.value(instance, candidate)
                if best is None or self.loss(best[1], value) > 0:
                    best = candidate, value
            if deadline is not None and time.monotonic() > deadline:
                if best is None:
                    raise Undecided("time limit: brute force found no solution")
                return Solution(*best, proof=None)
        if best is None:
            raise InputError(f"an instance of {self.name} has no solution")
        return Solution(*best, proof, best[1])

    def to_lift(self, instance: Given, best: Answer, rng: Rng) -> Iterable[Answer]:
        """Solutions for `lift` to be tried on, beside the best: by default, a few of each value."""
        if type(self).candidates is Problem.candidates:
            return []
        by_value: dict[Value, list[Answer]] = {}
        for candidate in islice(self.candidates(instance), 256):
            if self.check(instance, candidate):
                by_value.setdefault(self.value(instance, candidate), []).append(candidate)
        groups = rng.shuffled(by_value.values())[:5]
        return [it for group in groups for it in rng.shuffled(group)[:2]]

    def smaller(self, instance: Given) -> Iterable[Given]:
        """Strictly simpler instances, to try in place of a counterexample."""
        return []

    def planted(self, size: int, seed: int) -> tuple[Given, Answer] | None:
        """An instance of about this size, with a solution that is optimal by construction."""
        return None

    def stages(self, seed: int, thorough: bool) -> Mapping[str, Sequence[Given]]:
        """The small instances in named groups. A run that is refuted stops after a group."""
        return {"small": list(islice(self.instances(seed), 1000 if thorough else 200))}

    def outside(self, instance: Given) -> str | None:
        """Why a reduction claims nothing of this instance; None for a proper one."""
        return None

    def adopt(self, returned: object) -> Any:
        """What `extract` returned, in the form that `check` and `value` take."""
        return returned

    def generate(self, size: int, seed: int = 0, **parameters: int) -> Given:
        """A seeded random instance, as `family` describes."""
        raise InputError(f"{self.name} has no generator")

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> Given:
        """The instance in a file: JSON, and the usual formats of a shipped problem."""
        document = read_document(path)
        with blaming(path):
            return self.from_json(document)

    def read_all(self, path: FilePath, **options: Unpack[ReadOptions]) -> Mapping[str, Given]:
        """Every instance in a file that may hold several, by a name for messages."""
        return {str(path): self.read(path, **options)}

    def solution_json(self, instance: Given, solution: Answer) -> Document:
        """The fields that `solve` and `round` print for a solution."""
        return {"solution": repr(solution)}

    @property
    def reduction(self) -> Reduction:
        """The reduction to RMFUP that `--problem` stands for."""
        raise InputError(f"{self.name} has no reduction of its own")

    def loss(self, value: Value, best: Value) -> Value:
        """By how much a value is worse than the best."""
        return best - value if self.maximise else value - best

    def share(self, value: Value, best: Value) -> Fraction:
        """How near a value is to the best, from 0 to 1: value/best, or best/value if minimised."""
        if value == best:
            return Fraction(1)
        low, high = (value, best) if self.maximise else (best, value)
        return Fraction(low, high) if min(low, high) > 0 else Fraction(0)
