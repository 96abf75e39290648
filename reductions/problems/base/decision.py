"""The decision form of an optimisation problem."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, Unpack

from checkers.report import Report, rejected
from exact.errors import NoOptimum, TooLarge, Undecided, insist
from exact.models.mixed import Trust, trusting
from exact.models.model import Model
from exact.scheduler import Interrupted, Proof
from exact.work import metered
from instances.documents import number_in, written
from instances.errors import InputError, quoted
from instances.files import FilePath, Loaded, blaming, read_document
from instances.jsontext import Document
from instances.kinds import Kind
from instances.kinds.composers import Composer, Draw
from instances.kinds.floats import Floats
from instances.kinds.kind import Image, nearer
from instances.kinds.recognition import refusal
from instances.numbers import plain, text
from instances.optimum import stated_optimum
from instances.readers.request import ReadOptions
from instances.rng import Rng
from reductions.problems.base.interface import MOST_COMBINATIONS, Problem
from reductions.problems.base.solution import Finding, Listing, Solution, Value
from reductions.tracing.runs import SymbolicSolution

Pair = tuple[Any, Value]
_STEPS = 300_000
"""The work allowed for finding a case's optimum, around which its values of k are chosen."""


class Decision(Problem[Pair, Any], _shipped=True):
    """An instance is a pair (instance, k), and a solution is one whose value is k or better."""

    kind = tuple

    def __init__(self, inner: Problem[Any, Any]) -> None:
        if inner.is_decision:
            raise InputError(f"{inner.name} is a decision problem already")
        self.inner, self.name, self.noun = inner, f"decision({inner.name})", inner.noun
        self.most_smallest = inner.most_smallest

    @cached_property
    def instance_kind(self) -> Kind:
        return _Pairs(self.inner.instance_kind)

    def takes(self, other: Problem[Any, Any]) -> bool:
        return isinstance(other, Decision) and self.inner.takes(other.inner)

    def stages(self, seed: int, thorough: bool) -> Mapping[str, Sequence[Pair]]:
        groups = self.inner.stages(seed, thorough).items()
        return {name: _Cases(self.inner, instances) for name, instances in groups}

    def instances(self, seed: int) -> Iterator[Pair]:
        return (it for stage in self.stages(seed, False).values() for it in stage)

    def smaller(self, instance: Pair) -> Iterator[Pair]:
        given, k = instance
        for less in self.inner.smaller(given):
            yield from ((less, it) for it in (k, k - 1) if it >= min(k, 0))
        yield from ((given, it) for it in nearer(k, 0))

    def outside(self, instance: Pair) -> str | None:
        return self.inner.outside(instance[0])

    def check(self, instance: Pair, solution: Any) -> Report:
        return self.adopted(instance, solution)[1]

    def adopted(self, instance: Pair, returned: object) -> tuple[Any, Report]:
        given, k = instance
        solution, report = self.inner.adopted(given, returned)
        if report and not self._reaches(instance, value := self.inner.value(given, solution)):
            report = rejected("k", f"it {self.inner.worth(text(value))}, and k is {text(k)}")
        return solution, report

    def solve(self, instance: Pair, time_limit: float | None = None) -> Solution[Any]:
        try:
            return self._decided(instance, self.inner.solve(instance[0], time_limit))
        except Interrupted as stop:
            if self._reaches(instance, stop.best.value):
                raise Interrupted(self._decided(instance, stop.best)) from None
            raise KeyboardInterrupt from None

    def solve_case(self, instance: Pair, time_limit: float | None) -> Solution[Any]:
        found = self.inner._reaching(instance[0], self._reach(instance), False, time_limit)
        return self._decided(instance, found or self.inner.solve_case(instance[0], time_limit))

    def combinations(self, instance: Pair) -> int | None:
        return self.inner.combinations(instance[0])

    def to_lift(self, instance: Pair, best: Any, rng: Rng) -> list[Any]:
        found = self.inner.to_lift(instance[0], best, rng)
        return [it for it in found if self.check(instance, it)]

    def listing(self, instance: Pair, reach: Value | None, most: int, seconds: float) -> Listing:
        return self.inner.listing(instance[0], self._reach(instance), most, seconds)

    def traceable(self, instance: Pair) -> tuple[Model, SymbolicSolution] | None:
        if (found := self.inner.traceable(instance[0])) is not None:
            found[0].rows.append([found[0].reaches(self._reach(instance))])
            found[0].objective, found[0].constant = {}, 1
        return found

    def handed(self, instance: Pair, solution: Any) -> Any:
        return self.inner.handed(instance[0], solution)

    def to_json(self, instance: Pair) -> Document:
        if not isinstance(instance, tuple) or len(instance) != 2:
            raise InputError(f"expected a pair (instance, k), found {quoted(instance)}")
        return self.inner.to_json(instance[0]) | {"k": written(instance[1])}

    def from_json(self, document: Document) -> Pair:
        k = plain(number_in(document, "k"))
        return self.inner.from_json({key: it for key, it in document.items() if key != "k"}), k

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> Pair:
        """JSON with a field `k`. With none, k is the optimum that the file states."""
        path = Loaded.of(path)
        try:
            document, fault = read_document(path), None
        except InputError as error:
            document, fault = {}, error
        stated = None if "k" in document else stated_optimum(path)
        if stated is not None and stated.is_of(self.inner.name):
            return self.inner.read(path, **options), stated.optimum
        if fault is not None:
            raise InputError(f'{fault}; a decision\'s instance is JSON with a field "k"')
        with blaming(path):
            if "k" not in document:
                raise InputError('missing field "k", and it states no optimum to ask for')
            return self.from_json(document)

    def solution_json(self, instance: Pair, solution: Any) -> Document:
        return self.inner.solution_json(instance[0], solution)

    def solution_from(self, instance: Pair, document: Document) -> Any:
        return self.inner.solution_from(instance[0], document)

    def shown(self, solution: Any) -> str:
        return self.inner.shown(solution)

    def wanted(self, instance: Pair, value: Value | None = None) -> str:
        return self.inner.wanted(*instance)

    def _composer(self) -> Composer:
        return _NearOptimum(self.inner)

    def _round_of(self, instance: Pair) -> Sequence[int] | None:
        return self.inner._round_of(instance[0])

    def _redrawn(self, round: Sequence[int], instance: Pair, fails: Callable[[Any], bool]) -> Any:
        def failing(given: Any) -> Pair | None:
            best = _optimum(self.inner, given) or 0
            pairs = (_pair(self.inner, given, best, better) for better in (0, 1, -1))
            return next(filter(fails, pairs), None)

        simplest = self.inner._redrawn(round, instance[0], lambda given: bool(failing(given)))
        return None if simplest is None else failing(simplest)

    def _reach(self, instance: Pair) -> Value:
        """The worst value that counts as k, where the inner problem has a tolerance."""
        given, k = instance
        slack = self.inner.tolerance(given, k)
        return k - slack if self.inner.oriented(given).maximise else k + slack

    def _reaches(self, instance: Pair, value: Value) -> bool:
        return self.inner.oriented(instance[0]).loss(value, self._reach(instance)) <= 0

    def _decided(self, instance: Pair, best: Solution[Any]) -> Solution[Any]:
        if best.exists and self._reaches(instance, best.value):
            return Solution(best.answer, 1, best.proof or Proof.CERTIFICATE, 1, Finding.YES)
        if best.finding is Finding.UNBOUNDED and (traceable := self.traceable(instance)):
            from exact.models.arithmetic import Space

            answer, report = self.adopted(
                instance, traceable[0].solution(Space(traceable[0]).find() or {})
            )
            insist(report, f"the {self.wanted(instance)}")
            return Solution(answer, 1, best.proof, 1, Finding.YES)
        if best.proof is None:
            raise Undecided(f"time limit: no {self.wanted(instance)} was found, or ruled out")
        return Solution(None, 0, best.proof, None, Finding.NO)


class _Pairs(Kind):
    """The instances of another kind, each with a k."""

    type = tuple

    def __init__(self, kind: Kind) -> None:
        self._kind, self.noun, self.unit, self.most = kind, kind.noun, kind.unit, kind.most

    def parts(self, instance: Pair) -> Sequence[Any]:
        return self._kind.parts(instance[0])

    def bulk(self, instance: Pair) -> int:
        return self._kind.bulk(instance[0])

    def shape(self, instance: Pair) -> object:
        shape = self._kind.shape(instance[0])
        return None if shape is None else (shape, instance[1])

    def _image(self, returned: Any, exact: Floats) -> Image:
        if not isinstance(returned, tuple | list) or len(returned) != 2:
            raise refusal(returned, "a pair (instance, k)")
        try:
            k = exact(returned[1], "k")
        except InputError as error:
            raise InputError(f"a pair in which {error}") from None
        image = self._kind.image(returned[0])
        return replace(image, instance=(image.instance, k))

    def with_integers(self, instance: Any) -> Any:
        return self._kind.with_integers(instance[0]), plain(instance[1])


class _Cases(Sequence[Pair]):
    """Each instance with k at its optimum, one better and one worse. It is solved on demand."""

    def __init__(self, problem: Problem[Any, Any], instances: Sequence[Any]) -> None:
        self._problem, self._instances = problem, instances
        self._optima: dict[int, Value] = {}

    def __len__(self) -> int:
        return 3 * len(self._instances)

    def __getitem__(self, index: Any) -> Any:
        position, turn = divmod(index, 3)
        instance = self._instances[position]
        if position not in self._optima:
            with metered(charged=False):
                self._optima[position] = _optimum(self._problem, instance) or 0
        return _pair(self._problem, instance, self._optima[position], (0, 1, -1)[turn])


class _NearOptimum(Composer):
    """Another composer's instances, each with a k at its optimum or close to it."""

    def __init__(self, problem: Problem[Any, Any]) -> None:
        self._problem, self._inner = problem, problem._composer()
        self.traits = self._inner.traits

    def composed(self, draw: Draw) -> Pair | None:
        return self._paired(self._inner.composed(draw), draw)

    def edited(self, instance: Pair, draw: Draw) -> Pair | None:
        return self._paired(self._inner.edited(instance[0], draw), draw)

    def traits_of(self, instance: Pair) -> set[str]:
        return self._inner.traits_of(instance[0])

    def _paired(self, instance: Any, draw: Draw) -> Pair | None:
        if instance is None or self._problem.outside(instance):
            return None if instance is None else (instance, 1)
        best = _optimum(self._problem, instance)
        if best is None:  # with no solution the answer is no, however little k asks
            return _pair(self._problem, instance, 0, -draw.choice((0, 3, 100, 10**4, 10**6)))
        return _pair(self._problem, instance, best, draw.choice((0, 0, 0, 1, 1, 1, -1, 2, -3)))


def _optimum(problem: Problem[Any, Any], instance: Any) -> Value | None:
    """None if there is no solution. It is 1 if the instance is too large, or is refused."""
    if (problem.combinations(instance) or 0) <= MOST_COMBINATIONS:
        with suppress(TooLarge, NoOptimum, InputError), metered(_STEPS), trusting(Trust()):
            found = problem.solve_case(instance, None)
            return found.value if found.exists else None
    return 1


def _pair(problem: Problem[Any, Any], instance: Any, best: Value, better: int) -> Pair:
    k = best + (better if problem.oriented(instance).maximise else -better)
    return instance, plain(best + 2 if k < 0 <= best else k)  # a size is never negative
