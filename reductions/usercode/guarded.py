"""A user's own problem, called so that a fault in it is bad input and never a verdict."""

import json
import sys
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import redirect_stdout, suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any

from checkers.report import Report, rejected
from exact.errors import TooLarge
from exact.work import steps_left
from instances.documents import header
from instances.errors import InputError, quoted
from instances.files import FilePath, blaming
from instances.jsontext import Document
from instances.kinds import PlainData
from instances.kinds.composers import Composer, Reseeded
from instances.numbers import rational
from instances.rng import Rng
from reductions.claims.study import content
from reductions.problems import source_problem
from reductions.problems.base.decision import Decision
from reductions.problems.base.interface import Problem, is_stated
from reductions.problems.base.solution import Listing, Solution, Value, exact_value
from reductions.usercode import drawing
from reductions.usercode.calling import UserFault, call, eagerly
from reductions.usercode.languages import Statement, statement
from reductions.usercode.lines import LINES_A_STEP, Lines, counted, watching_lines

SOLVE_SECONDS = 60.0
"""Nobody knows how hard a user's instances and images are, so their solves have a time limit."""

_FEW, _LISTED = 16, 4096

Invoke = Callable[..., Any]
"""(a method's name, its arguments) → its result; or a UserFault."""

_USES: dict[str, tuple[str, ...]] = {"stages": ("instances",), "read": ("from_json",)}
_USES |= dict.fromkeys(("smaller", "outside", "planted", "adopt", "to_json", "from_json"), ())
"""The methods that run none of the user's code, unless they or these others are replaced."""
_OURS = ("listing", "combinations", "solution_from", "_ranges")
"""Our own version of these is called. A user's class may have a helper of the same name."""


def guarded(named: str | Problem[Any, Any], invoke: Invoke | None = None) -> Problem[Any, Any]:
    """A shipped problem as it is, and a user's under guard."""
    problem = source_problem(named)
    if (own := own_part(problem)) is None:
        return problem
    from reductions.usercode.stated import StatedProblem

    found = (StatedProblem if is_stated(own) else GuardedProblem)(own, invoke or partial(ask, own))
    return found if own is problem else Decision(found)


def own_part(problem: object, *, guarded_too: bool = False) -> Problem[Any, Any] | None:
    """The user's problem that this is, or is the decision form of, if it is not yet guarded."""
    inner = problem.inner if isinstance(problem, Decision) else problem
    if isinstance(inner, GuardedProblem):
        return inner if guarded_too else None
    own = isinstance(inner, Problem) and not inner._is_shipped
    return inner if own else None  # type: ignore[return-value]


def ask(problem: Any, method: str, *arguments: object) -> Any:
    """Call a method of a user's problem. What a generator would do later is done now."""

    if method == "constraints":
        return _statement(problem, *arguments)
    if method == "strategy":
        return call(f"{problem.name}: strategy", drawing.drawn, problem.strategy, *arguments)

    def run() -> object:
        function = (
            partial(getattr(Problem, method), problem)
            if method in _OURS
            else getattr(problem, method)
        )
        found = function(*arguments)
        return list(islice(found, 10_000)) if isinstance(found, Iterator) else found

    what = f"{problem.name}: {'choices' if method == '_ranges' else method}"
    if method not in ("solve", "listing") or (steps := steps_left()) is None:
        return call(what, run)
    with watching_lines(Lines(LINES_A_STEP * steps)), counted(what):
        return call(what, run)


def _statement(problem: Any, *arguments: object) -> Statement:
    what = f"{problem.name}: constraints"
    with counted(what):
        returned = call(what, eagerly, problem.constraints, *arguments)
    try:
        return statement(problem, returned)
    except InputError as error:
        raise UserFault(f"{what} returned {error}") from None
    except (AttributeError, TypeError, ValueError, LookupError) as error:
        raise UserFault(
            f"{what} returned {quoted(returned)}, which cannot be read: {error}"
        ) from None


def exact_number(what: str, number: object) -> Value:
    """What a user's function returned, which must be an int or a Fraction."""
    try:
        return exact_value(number)
    except InputError as error:
        raise UserFault(f"{what} returned {error}") from None


class GuardedProblem(Problem[Any, Any], _shipped=True):
    """The same problem through `invoke`. Its solver's answer is checked, and valued again."""

    _is_traceable = False

    def __init__(self, problem: Problem[Any, Any], invoke: Invoke) -> None:
        for name in ("name", "maximise", "kind", "noun", "symbol", "figure"):
            setattr(self, name, getattr(problem, name))
        if not isinstance(self.kind, type):
            raise InputError(
                f"{self.name}: kind is a type, such as hm.Graph; not {quoted(self.kind)}"
            )
        self.hardness = None if problem.hardness is None else rational(problem.hardness)
        if self.hardness is not None and not 0 < self.hardness < 1:
            raise InputError(f"{self.name}: hardness is a share below 1; for a factor c, give 1/c")
        self._problem, self._invoke, self.instance_kind = problem, invoke, problem.instance_kind
        self._last_ranges: tuple[Any, Any] = (self, None)
        self._rounds: deque[tuple[drawing.Round, list[Any]]] = deque(maxlen=16)
        if not problem._defines("check") and not is_stated(problem):
            raise InputError(f"{self.name} needs a check method, or a constraints method alone")

    @property
    def is_decision(self) -> bool:
        return Problem.is_decision.fget(self._problem)  # type: ignore[attr-defined, no-any-return]

    def takes(self, other: Problem[Any, Any]) -> bool:
        return isinstance(other, GuardedProblem) and self._problem.takes(other._problem)

    def instances(self, seed: int) -> Iterable[Any]:
        return [it for stage in self.stages(seed, False).values() for it in stage]

    def stages(self, seed: int, thorough: bool) -> Mapping[str, Sequence[Any]]:
        if drawing.strategy_of(self._problem) is None:
            return dict(self._ask("stages", seed, thorough))
        found = self._drawn(drawing.Round(seed, 1000 if thorough else 200))
        by_content = {self._content(instance): instance for instance in found}
        return {"small": [by_content[key] for key in sorted(by_content, key=len)]}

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
        return Report() if found else rejected("check", f"it is not a {self.noun} of {self.name}")

    def value(self, instance: Any, solution: Any) -> Value:
        if self.is_decision:
            return 1
        try:
            return exact_number(f"{self.name}: value", self._ask("value", instance, solution))
        except UserFault as fault:
            raise InputError(str(fault)) from None

    def solve(self, instance: Any, time_limit: float | None = None) -> Solution[Any]:
        found = self._ask("solve", instance, SOLVE_SECONDS if time_limit is None else time_limit)
        if not isinstance(found, Solution):
            raise InputError(f"{self.name}: solve returned {quoted(found)}, not a Solution")
        if found.answer is not None:
            worth = self._worth(instance, found.answer, "solve")
            if worth != found.value and not self.is_decision:
                raise InputError(f"{self.name}: solve's answer is not worth {quoted(found.value)}")
        ended = self.concluded(instance, found.answer, found.proof)  # type: ignore[arg-type]
        return replace(ended, bound=found.bound)

    def listing(self, instance: Any, reach: Value | None, most: int, seconds: float) -> Listing:
        """It cannot be traced, so a caller that wants more than a few gets many."""
        with suppress(TooLarge):
            most = most if most < _FEW else max(most, _LISTED)
            return Listing(*self._ask("listing", instance, reach, most, max(seconds, 2)))
        return Listing([], whole=False)

    def combinations(self, instance: Any) -> int | None:
        return self._ask("combinations", instance)  # type: ignore[no-any-return]

    def to_lift(self, instance: Any, best: Any, rng: Rng) -> Iterable[Any]:
        found = list(self._ask("to_lift", instance, best, rng))
        for solution in found if self._problem._defines("to_lift") else ():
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
        if not self._problem._defines("smaller"):
            # A kind's smaller instances may lie outside what a strategy is meant to give.
            is_drawn = drawing.strategy_of(self._problem) is not None
            return [] if is_drawn else self._problem.smaller(instance)
        return list(self._ask("smaller", instance))

    def outside(self, instance: Any) -> str | None:
        return str(self._ask("outside", instance) or "") or None

    def adopt(self, returned: object) -> Any:
        return self._invoke("adopt", returned) if self._problem._defines("adopt") else returned

    def to_json(self, instance: Any) -> Document:
        document = self._ask("to_json", instance)
        if not isinstance(self.instance_kind, PlainData):
            return dict(document)
        try:
            plain = json.loads(json.dumps(dict(document), default=_fraction_text))
        except (TypeError, ValueError) as error:
            raise InputError(f"{self.name}: to_json gave no JSON object: {error}") from None
        return header("instance") | {"problem": self.name} | dict(plain)

    def from_json(self, document: Document) -> Any:
        return self._ask("from_json", document)

    def read(self, path: FilePath, **options: Any) -> Any:
        if self._is_inherited("read"):
            return self._problem.read(path, **options)
        with blaming(path):
            return self._ask("read", path) if path != "-" else super().read(path)

    def solution_json(self, instance: Any, solution: Any) -> Document:
        return dict(self._ask("solution_json", instance, solution))

    def _ranges(self, instance: Any) -> Mapping[Any, Collection[Any]] | None:
        if self._last_ranges[0] is not instance and self._problem._defines("choices"):
            self._last_ranges = instance, self._ask("_ranges", instance)
        return self._last_ranges[1]  # type: ignore[no-any-return]

    def _composer(self) -> Composer:
        if drawing.strategy_of(self._problem) is not None:
            return drawing.Drawn(self._drawn)
        composer = self._problem._composer()
        return Reseeded(self.stages) if isinstance(composer, Reseeded) else composer

    def _drawn(self, round: drawing.Round) -> list[Any]:
        self._rounds.append((round, found := self._ask("strategy", round)))
        return found  # type: ignore[no-any-return]

    def _round_of(self, instance: Any) -> Sequence[int] | None:
        having = (key for key, found in self._rounds if any(it is instance for it in found))
        return next(having, None)

    def _redrawn(self, round: Sequence[int], instance: Any, fails: Callable[[Any], bool]) -> Any:
        start, known = self._content(instance), dict[str, bool]()

        def fails_once(other: Any) -> bool:
            if (key := self._content(other)) not in known:
                known[key] = fails(other)
            return known[key]

        strategy, again = drawing.strategy_of(self._problem), drawing.Round(*round)
        with redirect_stdout(sys.stderr):
            return drawing.simplest(
                strategy, again, lambda it: self._content(it) == start, fails_once
            )

    def _content(self, instance: Any) -> str:
        return content(self.to_json(instance))

    def _is_inherited(self, method: str) -> bool:
        return method in _USES and not any(map(self._problem._defines, (method, *_USES[method])))

    def _ask(self, method: str, *arguments: object) -> Any:
        if self._is_inherited(method):
            return getattr(self._problem, method)(*arguments)
        try:
            return self._invoke(method, *arguments)
        except UserFault as fault:
            raise InputError(str(fault)) from None

    def _worth(self, instance: Any, solution: Any, origin: str) -> Value:
        if not (report := self.check(instance, solution)):
            raise InputError(f"{self.name}: {origin} gave what is no solution: {report}")
        return self.value(instance, solution)


def _fraction_text(number: object) -> str:
    if not isinstance(number, Fraction):
        raise TypeError(f"{type(number).__name__} is not JSON")
    return str(number)
