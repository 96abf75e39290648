"""A user's own problem, called so that a fault in it is bad input and never a verdict."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice
from numbers import Integral, Rational
from typing import Any

from checkers.report import Report, rejected
from hardmarket.problems import source_problem
from hardmarket.problems.base.interface import Problem, Solution, Value
from hardmarket.reduction_checks.usercode import UserFault, call
from hardmarket.verification.settings import Settings
from instances.documents import header
from instances.errors import InputError, quoted
from instances.files import FilePath, blaming
from instances.jsontext import Document
from instances.numbers import rational
from instances.rng import Rng
from reductions.reduction import Reduction

SOLVE_SECONDS = 60.0
"""Nobody knows how hard a user's instances and markets are, so their solves have a time limit."""

Invoke = Callable[..., Any]
"""(a method's name, its arguments) → its result; or a UserFault."""


def reduction_of(settings: Settings) -> Reduction:
    """The reduction under test, with a `Problem` as its problem: a guarded one, if a user's."""
    reduction = settings.reduction or source_problem(settings.problem).reduction
    named = settings.problem if reduction.problem == "matching" else reduction.problem
    problem = guarded(named)
    if settings.problem not in ("matching", problem.name):
        raise InputError(f"the reduction is from {problem.name}, not from {settings.problem}")
    return reduction if problem is reduction.problem else replace(reduction, problem=problem)


def guarded(named: str | Problem[Any, Any]) -> Problem[Any, Any]:
    """A shipped problem as it is, and a user's under guard."""
    problem = source_problem(named)
    return GuardedProblem(problem, partial(ask, problem)) if is_own(problem) else problem


def is_own(problem: object) -> bool:
    """Whether this is a user's problem that is not yet guarded."""
    return isinstance(problem, Problem) and not type(problem).__module__.startswith("hardmarket.")


def ask(problem: Problem[Any, Any], method: str, *arguments: object) -> Any:
    """Call a method of a user's problem. What a generator would do later is done now."""

    def run() -> object:
        found = getattr(problem, method)(*arguments)
        return list(islice(found, 10_000)) if isinstance(found, Iterator) else found

    return call(f"{problem.name}: {method}", run)


def exact_number(what: str, number: object) -> Value:
    """A float is refused even where it is exact, since on the next instance it may not be."""
    if isinstance(number, bool) or not isinstance(number, Rational):
        raise UserFault(f"{what} returned {quoted(number)}, not an int or a Fraction")
    return int(number) if isinstance(number, Integral) else rational(number)


class GuardedProblem(Problem[Any, Any]):
    """The same problem through `invoke`. Its solver's answer is checked, and valued again."""

    def __init__(self, problem: Problem[Any, Any], invoke: Invoke) -> None:
        for name in ("name", "maximise", "kind", "noun", "symbol", "figure"):
            setattr(self, name, getattr(problem, name))
        self.hardness = None if problem.hardness is None else rational(problem.hardness)
        if self.hardness is not None and not 0 < self.hardness < 1:
            raise InputError(f"{self.name}: hardness is a share below 1; for a factor c, give 1/c")
        self._invoke, self._adopts = invoke, type(problem).adopt is not Problem.adopt

    def _ask(self, method: str, *arguments: object) -> Any:
        try:
            return self._invoke(method, *arguments)
        except UserFault as fault:
            raise InputError(str(fault)) from None

    def instances(self, seed: int) -> Iterable[Any]:
        return [it for stage in self.stages(seed, False).values() for it in stage]

    def stages(self, seed: int, thorough: bool) -> Mapping[str, Sequence[Any]]:
        return dict(self._ask("stages", seed, thorough))

    def check(self, instance: Any, solution: Any) -> Report:
        """What `check` cannot even read is no solution."""
        try:
            found = self._invoke("check", instance, solution)
        except UserFault as fault:
            return rejected("check", str(fault))
        if isinstance(found, Report):
            return found
        if type(found).__name__ != "bool":  # numpy's too; but a message would count as true
            raise InputError(f"{self.name}: check returned {quoted(found)}, not True or False")
        return Report() if found else rejected("check", f"{quoted(solution)} is not a solution")

    def value(self, instance: Any, solution: Any) -> Value:
        try:
            return exact_number(f"{self.name}: value", self._ask("value", instance, solution))
        except UserFault as fault:
            raise InputError(str(fault)) from None

    def solve(self, instance: Any, time_limit: float | None = None) -> Solution[Any]:
        found = self._ask("solve", instance, SOLVE_SECONDS if time_limit is None else time_limit)
        if not isinstance(found, Solution):
            raise InputError(f"{self.name}: solve returned {quoted(found)}, not a Solution")
        if self._worth(instance, found.answer, "solve") != found.value:
            raise InputError(f"{self.name}: solve's answer is not worth {quoted(found.value)}")
        return replace(found, value=self.value(instance, found.answer))

    def to_lift(self, instance: Any, best: Any, rng: Rng) -> Iterable[Any]:
        found = list(self._ask("to_lift", instance, best, rng))
        for solution in found:
            self._worth(instance, solution, "to_lift")
        return found

    def planted(self, size: int, seed: int) -> tuple[Any, Any] | None:
        if (found := self._ask("planted", size, seed)) is None:
            return None
        if not isinstance(found, tuple) or len(found) != 2:
            raise InputError(f"{self.name}: planted returned {quoted(found)}, not a pair")
        self._worth(*found, "planted")
        return found

    def smaller(self, instance: Any) -> Iterable[Any]:
        return list(self._ask("smaller", instance))

    def outside(self, instance: Any) -> str | None:
        return str(self._ask("outside", instance) or "") or None

    def adopt(self, returned: object) -> Any:
        return self._invoke("adopt", returned) if self._adopts else returned

    def to_json(self, instance: Any) -> Document:
        document = self._ask("to_json", instance)
        try:
            plain = json.loads(json.dumps(dict(document), default=_fraction_text))
        except (TypeError, ValueError) as error:
            raise InputError(f"{self.name}: to_json gave no JSON object: {error}") from None
        return header("instance") | {"problem": self.name} | dict(plain)

    def from_json(self, document: Document) -> Any:
        return self._ask("from_json", document)

    def read(self, path: FilePath, **options: Any) -> Any:
        with blaming(path):
            return self._ask("read", path) if path != "-" else super().read(path)

    def solution_json(self, instance: Any, solution: Any) -> Document:
        return dict(self._ask("solution_json", instance, solution))

    def _worth(self, instance: Any, solution: Any, origin: str) -> Value:
        if not (report := self.check(instance, solution)):
            raise InputError(f"{self.name}: {origin} gave what is no solution: {report}")
        return self.value(instance, solution)


def _fraction_text(number: object) -> str:
    if not isinstance(number, Fraction):
        raise TypeError(f"{type(number).__name__} is not JSON")
    return str(number)
