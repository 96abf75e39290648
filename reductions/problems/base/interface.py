"""What a problem is. Everything that checks a reduction works through this alone."""

import time
from abc import ABC
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import islice, product
from math import prod
from numbers import Rational
from typing import Any, Generic, TypeVar, Unpack

from checkers.assignment import check_ranges
from checkers.report import Report, rejected
from exact.deadlines import deadline_after
from exact.errors import TooLarge, Undecided
from exact.models.model import Model
from exact.scheduler import Proof
from exact.work import spend
from instances.documents import member
from instances.errors import InputError, quoted
from instances.files import FilePath, blaming, read_document
from instances.frozen import FrozenDict
from instances.gadget import Gap
from instances.jsontext import Document
from instances.kinds import Kind, PlainData, kind_of
from instances.kinds.composers import Composer, Reseeded
from instances.numbers import text
from instances.readers.request import ReadOptions
from instances.rng import Rng
from reductions.problems.base import assignments
from reductions.problems.base.solution import Answer, Finding, Listing, Solution, Value, exact_value
from reductions.problems.base.spelling import require_spelling
from reductions.reduction import Reduction
from reductions.tracing.runs import SymbolicSolution

Given = TypeVar("Given")

MOST_COMBINATIONS = 2**14
"""A case with more candidates than this is too large for brute force."""
_CANDIDATE_STEPS = 12


class Problem(ABC, Generic[Given, Answer]):
    """A problem to reduce from or to. Subclass it, and give a `Reduction` an instance.

    Write `constraints(self, instance)`, which returns a model of z3, PuLP, pysat or dimod, or a
    `Mip`. It is an optimisation problem if the class states `maximise`, and else a decision. A
    `check` or a `value` beside it is a second opinion.

    Or, for brute force, write `choices` and `check`, and for an optimisation `value`. For solutions
    that are no mappings, write `candidates` or `solve` in place of `choices`.

    A shipped `kind` brings cases, files, shrinking and pictures. Any other source needs a
    Hypothesis `strategy`; or `instances`, and `smaller` for shrunk counterexamples. Instances that
    are neither plain data nor a frozen dataclass need `to_json` and `from_json`. A misspelt
    attribute is an InputError.

    Attributes:
        name: what reports call it.
        kind: the type of the instances: Graph, Formula, Items, SetSystem, Mip, Qubo, Smt, or a
            frozen dataclass of your own.
        maximise: False if the value is to be made small.
        weighted: whether its cases have weights, if they are graphs.
        hardness: the share of the optimum that is cited as NP-hard to beat, if any.

    >>> import hardmarket as hm
    >>> class Bisection(hm.Problem):
    ...     kind, maximise = hm.Graph, False
    ...     def choices(self, graph): return dict.fromkeys(graph.vertices, (0, 1))
    ...     def check(self, graph, side): return 2 * sum(side.values()) == len(graph.vertices)
    ...     def value(self, graph, side): return sum(side[u] != side[v] for u, v in graph.edges)
    >>> Bisection().solve(hm.Graph("abcd", [("a", "b"), ("b", "c"), ("c", "d")])).value
    1
    """

    name: str = "your problem"
    kind: type = object
    maximise: bool = True
    weighted: bool = False
    hardness: Fraction | None = None
    cited: Gap | None = None
    """The theorem that `hardness` comes from."""

    noun, symbol, figure, measure = "solution", "OPT", "optimum", "value"
    """What to call a solution, the optimum in a formula and in a summary, and a value."""
    has_methods = False
    """Whether `solve` has a choice of `method`."""
    family: str | None = None
    """What `generate` makes, in a sentence; None if there is no generator."""
    parameters: Mapping[str, str] = FrozenDict()
    """The integers that `generate` also takes, with their meanings."""

    always_solvable = False
    """Whether every instance has a solution. If so, no image stands for an infeasible source."""
    approximated = False
    """Whether a way back must take every solution, even if it states no guarantee."""
    has_margin = False
    """Whether runs report how far wrong solutions are behind the best. `listing` must be sorted."""
    json_names = ("target", "solution")
    """What a counterexample calls an image and its solution."""
    most_smallest: int | None = None
    """How many of a source's smallest cases to run, if each image takes long to solve."""

    _is_shipped = True
    """Whether the code is ours. A user's is called under guard."""
    _states_maximise = False
    """Kept apart, since a class that is sent to another process loses a `maximise = True`."""
    _trivial_value: Value | None = None
    """A value that every instance reaches for nothing. To reach it is no evidence."""
    _divides_numbers = False
    """Whether reductions to it get whole numbers as Fractions, so that `/` stays exact."""
    _takes_gadget_cases = False
    """Whether a source also runs the cases that it made for gadgets, which have parallel edges."""
    _is_traceable = True
    """False if solutions can only be listed, so that listing them gets more work."""
    _steps_to_check = 2
    """What it costs to check a solution, for each thing that the instance lists."""
    _has_constants = False
    """Whether a run reports α and β, and the threshold of hardness that they would give."""

    def __init_subclass__(cls, *, _shipped: bool = False) -> None:
        super().__init_subclass__()
        cls._is_shipped = _shipped
        if not _shipped:
            below = (it for it in cls.__mro__ if it not in Problem.__mro__)
            own = [name for it in below for name in vars(it)]
            require_spelling(cls, own, dir(Problem))
            if "maximise" in own:
                cls._states_maximise = True
            if "name" not in own and "to_json" not in own:
                cls.name = cls.__name__

    def choices(self, instance: Given) -> Mapping[Any, Collection[Any]] | None:
        """Each variable's finite range. A solution then maps each variable to one of its values."""
        return None

    def check(self, instance: Given, solution: Answer) -> Report | bool:
        """Whether this is a solution of the instance, optimal or not."""
        if not is_stated(self):
            raise InputError(f"{self.name} needs a check method, or a constraints method alone")
        return _by_constraints(self).check(instance, solution)

    def value(self, instance: Given, solution: Answer) -> Value:
        """What a solution is worth: an int or a Fraction. A decision problem leaves this out."""
        return _by_constraints(self).value(instance, solution) if is_stated(self) else 1

    def instances(self, seed: int) -> Iterable[Given]:
        """Small instances, the smallest first; the same for the same seed. At most 200 are used."""
        return [it for stage in self.instance_kind.stages(seed, False).values() for it in stage]

    def stages(self, seed: int, thorough: bool) -> Mapping[str, Sequence[Given]]:
        """The instances in named groups. A run that is refuted stops after a group."""
        if not self._defines("instances"):
            return self.instance_kind.stages(seed, thorough)
        return {"small": list(islice(self.instances(seed), 1000 if thorough else 200))}

    def planted(self, size: int, seed: int) -> tuple[Given, Answer] | None:
        """An instance of about this size, with a solution that is optimal by construction."""
        return None

    def smaller(self, instance: Given) -> Iterable[Given]:
        """Strictly simpler instances, to try in place of a counterexample."""
        return self.instance_kind.smaller(instance)

    def outside(self, instance: Given) -> str | None:
        """Why a reduction claims nothing of this instance; None for a proper one."""
        return None

    def candidates(self, instance: Given) -> Iterable[Answer]:
        """For brute force: every solution. Those that fail `check` are passed over."""
        if (ranges := self._checked_choices(instance, Iterable)) is None:
            raise InputError(
                f"{self.name} needs a candidates method, a choices method, or a solve method; "
                "or constraints"
            )
        return (dict(zip(ranges, it, strict=True)) for it in product(*ranges.values()))  # type: ignore[misc]

    def solve(self, instance: Given, time_limit: float | None = None) -> Solution[Answer]:
        """An optimal solution, by trying all `candidates`; at the time limit, the best so far."""
        if is_stated(self):
            return _by_constraints(self).solve(instance, time_limit)
        deadline, best, sense = deadline_after(time_limit), None, self.oriented(instance)
        for candidate in self.candidates(instance):
            spend(_CANDIDATE_STEPS)
            if self.check(instance, candidate):
                value = self.value(instance, candidate)
                if best is None or sense.loss(best[1], value) > 0:
                    best = candidate, value
                if self.is_decision:
                    break
            if deadline is not None and time.monotonic() > deadline:
                if best is None:
                    raise Undecided("time limit: brute force found no solution")
                return Solution(*best, proof=None)
        if best is None and self._defines("candidates") and self._defines("to_json"):
            raise InputError(f"an instance of {self.name} has no solution")
        return self.concluded(instance, None if best is None else best[0], Proof.ENUMERATION)

    def to_lift(self, instance: Given, best: Answer, rng: Rng) -> Iterable[Answer]:
        """Solutions for `lift` to be tried on, beside the best: by default, a few of each value."""
        by_value: dict[Value, list[Answer]] = {}
        for candidate in self.some_solutions(instance):
            by_value.setdefault(self.value(instance, candidate), []).append(candidate)
        groups = rng.shuffled(by_value.values())[:5]
        return [
            it for group in groups for it in rng.shuffled(group)[: 8 if self.is_decision else 2]
        ]

    def adopt(self, returned: object) -> Any:
        """What `extract` returned, in the form that `check` and `value` take."""
        return returned

    def generate(self, size: int, seed: int = 0, **parameters: int) -> Given:
        """A seeded random instance, as `family` describes."""
        raise InputError(f"{self.name} has no generator")

    def to_json(self, instance: Given) -> Document:
        """The instance as a JSON object."""
        return self.instance_kind.to_json(instance)

    def from_json(self, document: Document) -> Given:
        """The instance of a JSON object, which may have more fields than `to_json` gave it."""
        return self.instance_kind.from_json(document)  # type: ignore[no-any-return]

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> Given:
        """The instance in a file: JSON, and the usual formats of its kind."""
        if not self._defines("from_json"):
            return self.instance_kind.read(path, **options)  # type: ignore[no-any-return]
        document = read_document(path)
        with blaming(path):
            return self.from_json(document)

    def read_all(self, path: FilePath, **options: Unpack[ReadOptions]) -> Mapping[str, Given]:
        """Every instance in a file that may hold several, by a name for messages."""
        several = self.instance_kind.read_all(path, **options)
        return several or {str(path): self.read(path, **options)}

    def solution_json(self, instance: Given, solution: Answer) -> Document:
        """The fields that `solve` and `round` print for a solution."""
        if self._ranges(instance) is None:
            return {"solution": repr(solution)}
        return {"assignment": assignments.written(solution)}  # type: ignore[arg-type]

    @property
    def reduction(self) -> Reduction:
        """The problem's own reduction to RMFUP."""
        raise InputError(f"{self.name} has no reduction of its own")

    def loss(self, value: Value, best: Value) -> Value:
        """By how much a value is worse than the best."""
        return best - value if self.maximise else value - best

    def share(self, value: Value, best: Value) -> Fraction:
        """How near a value is to the best, from 0 to 1: the smaller in size over the larger.

        It is 0 if the two do not have the same sign.
        """
        if value == best:
            return Fraction(1)
        low, high = (value, best) if self.maximise else (best, value)
        if best < 0:
            low, high = -high, -low
        return Fraction(low, high) if min(low, high) > 0 else Fraction(0)

    # What follows is worked out from the above, and only shipped problems replace it.

    def densest(self) -> Sequence[tuple[Given, Answer]]:
        """Instances on which a guarantee is nearly tight, each with an optimal solution."""
        return []

    @cached_property
    def instance_kind(self) -> Kind:
        """What its instances share with those of other problems."""
        if self._defines("to_json"):
            return PlainData(self.kind)
        takes_weights = self.weighted or not self._is_shipped
        return kind_of(self.kind, weighted=self.weighted, takes_weights=takes_weights)

    @property
    def is_decision(self) -> bool:
        """Whether it asks only if there is a solution."""
        if is_stated(self) and (self._states_maximise or "maximise" in vars(self)):
            return False
        return not self._defines("value")

    def oriented(self, instance: Given) -> "Problem[Given, Answer]":
        """The problem whose `maximise` is right for this instance."""
        return self

    def takes(self, other: "Problem[Any, Any]") -> bool:
        """Whether the other problem's instances and solutions are this one's too."""
        return isinstance(other, type(self)) and (
            other.name == self.name or type(other) is not type(self)
        )

    def adopted(self, instance: Given, returned: object) -> tuple[Answer, Report]:
        """What a reduction's function returned, as a solution; and whether it is one."""
        solution, ranges = self.adopt(returned), self._ranges(instance)
        if ranges is not None:
            solution = assignments.adopted(ranges, solution)
            if not (report := check_ranges(ranges, solution)):
                return solution, report
        found = self.check(instance, solution)
        if isinstance(found, Report):
            return solution, found
        if type(found).__name__ != "bool":  # numpy's too; but a message would count as true
            raise InputError(f"{self.name}: check returned {quoted(found)}, not True or False")
        return solution, Report() if found else rejected("check", f"it is no {self.noun}")

    def read_solution(self, instance: Given, path: FilePath) -> Any:
        """What a file like the one that `solve` writes gives as a solution. It is not checked."""
        document = read_document(path)
        with blaming(path):
            if (status := document.get("status")) in (Finding.NO, Finding.INFEASIBLE):
                raise InputError(f"it holds no solution: its status is {status}")
            return self.solution_from(instance, document)

    def solution_from(self, instance: Given, document: Document) -> Any:
        """The reverse of `solution_json`."""
        return assignments.read(self._ranges(instance), member(document, "assignment", dict))

    def concluded(self, instance: Given, answer: Answer | None, proof: Proof) -> Solution[Any]:
        """The result of a search that has ended with this answer, or with none."""
        if answer is None:
            return Solution(
                None, 0, proof, None, Finding.NO if self.is_decision else Finding.INFEASIBLE
            )
        value = self.value(instance, answer)
        return Solution(answer, value, proof, value, Finding.YES if self.is_decision else None)

    def some_solutions(self, instance: Given) -> Sequence[Answer]:
        """Up to a few hundred solutions, good and bad."""
        if not self._defines("candidates") and self._ranges(instance) is None:
            return []
        return [it for it in islice(self.candidates(instance), 256) if self.check(instance, it)]

    def combinations(self, instance: Given) -> int | None:
        """How many candidates brute force would try; None if that is unknown, or not needed."""
        ranges = None if self._defines("solve") else self._ranges(instance)
        return None if ranges is None else prod(map(len, ranges.values()))

    def listing(self, instance: Given, reach: Value | None, most: int, seconds: float) -> Listing:
        """Up to `most` of the solutions that are as good as `reach`, or with None of all."""
        if not self._defines("candidates") and self._ranges(instance) is None:
            return Listing([], whole=False)
        found, deadline, sense = [], time.monotonic() + seconds, self.oriented(instance)
        with suppress(TooLarge):
            for candidate in self.candidates(instance):
                spend(_CANDIDATE_STEPS)
                if self.check(instance, candidate) and (
                    reach is None or sense.loss(self.value(instance, candidate), reach) <= 0
                ):
                    found.append(candidate)
                if time.monotonic() > deadline:
                    break
            else:
                return Listing(found[:: -(-len(found) // most) or 1], whole=len(found) <= most)
        return Listing(found[:most], whole=False)

    def wanted(self, instance: Given, value: Value | None = None) -> str:
        """What is asked for, without an article: "vertex cover of size 2"."""
        return self.noun if value is None else f"{self.noun} of {self.measure} {text(value)}"

    # What follows is asked of a problem that is a reduction's target.

    def solve_case(self, instance: Any, time_limit: float | None) -> Solution[Any]:
        """`solve`, as one of hundreds of cases: without starting a process, where that can be."""
        return self.solve(instance, time_limit)

    def _steps_to_state(self, instance: Any) -> int:
        """The work of making the instance's model, where that is not part of solving it."""
        return 0

    def _reaching(
        self, instance: Any, value: Value, strictly: bool, time_limit: float | None
    ) -> Solution[Any] | None:
        """Yes, with a solution that reaches the value or `strictly` beats it; or no.

        None if that is no easier to answer than to find the optimum.
        """
        return None

    def traceable(self, instance: Any) -> tuple[Model, SymbolicSolution] | None:
        """A model of all solutions, and how to make one of traced numbers; or None."""
        return None

    def samples(self, instance: Any, near: Sequence[Any], rng: Rng, rounds: int) -> Iterable[Any]:
        """More solutions, of any value: arbitrary ones, and ones close to those `near`."""
        return []

    def search(
        self,
        instance: Any,
        starts: Sequence[Any],
        reached: Callable[[Any], Value | None],
        rng: Rng,
        effort: int,
    ) -> Iterable[Any]:
        """For a way back that cannot be traced: the best solutions for each value `reached`."""
        return []

    def handed(self, instance: Any, solution: Any) -> Any:
        """A solution as a way back gets it, which is the same however it was written."""
        return solution

    def number(self, given: object) -> Value:
        """A value that a reduction states."""
        return exact_value(given)

    def tolerance(self, instance: Any, value: Value) -> Value:
        """How far from this value another may be, and count as equal."""
        return 0

    def worth(self, value: str) -> str:
        """What to say of a solution with this value: "has size 3"."""
        return f"has {self.measure} {value}"

    def shown(self, solution: Any) -> str:
        """A solution, cut short for a message. Of a long assignment, the zeros are left out."""
        if not isinstance(solution, Mapping):
            return quoted(list(solution) if isinstance(solution, tuple) else solution, 200)
        kept = {name: it for name, it in solution.items() if len(solution) < 7 or it != 0}
        values = (text(it) if isinstance(it, Rational) else it for it in kept.values())  # type: ignore[arg-type]
        names = (repr(it) if str(it).isdigit() else it for it in kept)  # "1" is not 1
        pairs = ", ".join(f"{name}: {it}" for name, it in zip(names, values, strict=True))
        rest = "" if len(kept) == len(solution) else ", the rest 0" if kept else "all 0"
        return f"{{{pairs if len(pairs) < 300 else pairs[:297] + '...'}{rest}}}"

    def _next_best(self, instance: Given, best: Answer, rng: Rng) -> Iterable[Answer]:
        """Solutions that are the best of those that differ from this one in some one variable."""
        return []

    def _composer(self) -> Composer:
        """What one search draws its instances from.

        A problem with cases of its own may be meant for no others, so it gets more of those.
        """
        own = self._defines("instances") or self._defines("stages")
        return (None if own else self.instance_kind.composer()) or Reseeded(self.stages)

    def _round_of(self, instance: Given) -> Sequence[int] | None:
        """How a strategy can draw this instance again, if one drew it."""
        return None

    def _redrawn(self, round: Sequence[int], instance: Given, fails: Callable[[Any], bool]) -> Any:
        """The simplest instance that the strategy shrinks this one to while it fails; or None."""
        return None

    def _ranges(self, instance: Given) -> Mapping[Any, Collection[Any]] | None:
        """The `choices`. A class with `candidates` may use that name for something else."""
        if self._defines("candidates") or not self._defines("choices"):
            return None
        return self._checked_choices(instance, Collection)

    def _checked_choices(self, instance: Given, each: type) -> Mapping[Any, Collection[Any]] | None:
        ranges = self.choices(instance)
        if ranges is not None and not (
            isinstance(ranges, Mapping) and all(isinstance(it, each) for it in ranges.values())
        ):
            raise InputError(f"{self.name}: choices gave {quoted(ranges)}, not a range by variable")
        return ranges

    def _defines(self, method: str) -> bool:
        return getattr(type(self), method) is not getattr(Problem, method)


def is_stated(problem: Problem[Any, Any]) -> bool:
    """Whether its `constraints` state it. Beside another way to solve it, they are a helper."""
    others = map(problem._defines, ("choices", "candidates", "solve"))
    return callable(getattr(type(problem), "constraints", None)) and not any(others)


def _by_constraints(problem: Problem[Any, Any]) -> Problem[Any, Any]:
    from reductions.usercode.guarded import guarded

    return guarded(problem)
