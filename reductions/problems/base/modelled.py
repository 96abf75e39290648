"""Problems that state their solutions as a `Model`, from which solving and tracing follow."""

import math
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from math import prod
from typing import Any

from exact.boolean.methods import NAMES
from exact.deadlines import deadline_after
from exact.errors import NoOptimum, SolverError, TooLarge, Undecided, insist
from exact.models.model import Model, Range, Unbounded, Values
from exact.scheduler import Progress, Proof, require_method
from exact.work import metered, spend
from instances.rng import Rng
from reductions.problems.base.interface import Given, Problem
from reductions.problems.base.solution import Answer, Listing, Solution, Value
from reductions.problems.base.watching import Best, Effort, Search, Tell, watch
from reductions.tracing.runs import Named, SymbolicSolution

_FEW = 64
"""An instance with at most this many candidates is solved and listed by brute force."""
_SOME = 2048
"""One with at most this many is listed by brute force too, if its model is not all clauses."""
_GRACE = 0.5
"""Seconds for a quick try: MaxSAT before HiGHS, or any solution once the time is up."""
_HEAD_START = 0.1
"""Seconds in which the exact search may end, before a heuristic loads its libraries."""
_QUICKLY_SPLIT = 25_000
"""A system of at most this many constraints is split into its components in under a second."""


def judged_by(function: Callable[[Any, Any], Any]) -> Any:
    """A function of `checkers` as a problem's `check` or `value`."""
    return lambda self, instance, solution: function(instance, solution)


class Modelled(Problem[Given, Answer], _shipped=True):
    """A shipped problem. `check` and `value` come from `checkers`, and never go through the model.

    If a solution gives each part of the instance a 0 or a 1, the problem writes `constrain`.
    Otherwise it writes `model`. A problem with a solver of its own gives that as `_search`.

    With `has_close_relaxation`, an instance that MaxSAT does not settle at once goes to HiGHS. One
    that `has_methods` is solved by `solve_system`, which starts its own child process.
    """

    has_close_relaxation = False
    chooses_parts = True

    def choices(self, instance: Given) -> Mapping[Any, Collection[Any]] | None:
        if not self.chooses_parts:
            return None
        return dict.fromkeys(self.instance_kind.parts(instance), (0, 1))

    def constrain(self, instance: Given, model: Model, chosen: Mapping[Any, int]) -> None:
        """State the solutions and their value in the model. `chosen` has each part's variable."""
        raise NotImplementedError

    def model(self, instance: Given) -> Model:
        """Every solution, with its value."""
        model, parts = Model(self.maximise), self.instance_kind.parts(instance)
        self.constrain(instance, model, {part: model.variable(part) for part in parts})
        return model

    def solve(
        self,
        instance: Given,
        time_limit: float | None = None,
        method: str = "auto",
        progress: Progress | None = None,
    ) -> Solution[Answer]:
        """An optimal solution; or for a decision, yes with a solution or no.

        Exact, and exponential in the worst case. With a time limit or a `progress`, the search runs
        in a child process. At the limit it gives the best solution so far, with a bound and no
        `proof`, or raises Undecided if there is none. Ctrl-C raises `Interrupted` with that one.
        """
        deadline = deadline_after(time_limit)
        require_method(method, NAMES if self.has_methods else ["auto"])
        if (deadline is None and progress is None) or self._is_instant(instance):
            return self._search(instance, Effort(method))
        splits = self.has_methods and self._constraints(instance) <= _QUICKLY_SPLIT
        if splits or not self._is_shipped:  # a child may be unable to import a user's subclass
            return self._search(instance, Effort(method, time_limit, progress=progress))
        best = Best(self.oriented(instance).maximise)
        if not self.is_decision:
            if (bound := self._bound(instance)) is not None:
                best.take(bound)
            for answer in self._guesses(instance):
                if self.check(instance, answer):
                    best.take(Solution(answer, self.value(instance, answer), None))
        searches: list[Search] = [partial(_search_of, self, instance)]
        if type(self)._propose is not Modelled._propose:
            searches.append(partial(_proposals_of, self, instance))
        return watch(searches, method, best, deadline, progress)

    def solve_case(self, instance: Given, time_limit: float | None) -> Solution[Answer]:
        """Solve in this process, and never by HiGHS: no verdict may rest on floats."""
        if self.has_close_relaxation:
            return self.solve_model(instance, time_limit)
        if self._is_shipped:
            return self._search(instance, Effort(time_limit=time_limit))
        return self.solve(instance, time_limit)

    def solve_model(self, instance: Given, time_limit: float | None) -> Solution[Answer]:
        """An optimal solution by the model alone, in this process and with no floats."""
        if self._candidates_within(instance, _FEW):
            return Problem.solve(self, instance)
        deadline = deadline_after(time_limit)
        return self._solve_exactly(instance, self.model(instance), deadline, None)

    def _search(self, instance: Given, effort: Effort) -> Solution[Answer]:
        """The work of `solve`, in this process."""
        from exact.models import linear

        if self._candidates_within(instance, _FEW):
            return Problem.solve(self, instance)
        deadline, model, tell = deadline_after(effort.time_limit), self.model(instance), effort.tell
        if not self.has_close_relaxation or not linear.fits(model):
            return self._solve_exactly(instance, model, deadline, tell)
        try:
            soon = time.monotonic() + _GRACE
            first = self._solve_exactly(instance, model, min(soon, deadline or soon), tell)
        except Undecided:  # whether there is any solution is for the SAT solver to say
            return self._solve_exactly(instance, model, deadline, tell)
        if first.proof is None:
            with suppress(Undecided):
                values, optimal = linear.best(
                    model, deadline, partial(self._pass_on, instance, model, tell)
                )
                found = self.concluded(
                    instance, self._checked(instance, model, values), Proof.SOLVER
                )
                if self.loss(found.value, first.value) <= 0:
                    return found if optimal else replace(found, proof=None, bound=first.bound)
        return first

    def _solve_exactly(
        self, instance: Given, model: Model, deadline: float | None, tell: Tell | None
    ) -> Solution[Answer]:
        pass_on = partial(self._pass_on, instance, model, tell)
        if tell is not None and not self.is_decision:  # the optimisers give none before the best
            with suppress(Undecided):
                if (some := _any(model, deadline)) is not None:
                    pass_on(some)
        try:
            values = _best(model, deadline, tell, pass_on)
        except (TooLarge, NoOptimum):
            raise
        except Undecided:
            if self.is_decision or (values := _any(model, time.monotonic() + _GRACE)) is None:
                raise
            answer = self._checked(instance, model, values)
            return Solution(answer, self.value(instance, answer), None, model.bound())
        found = None if values is None else self._checked(instance, model, values)
        return self.concluded(instance, found, Proof.SOLVER)

    def _pass_on(self, instance: Given, model: Model, tell: Tell | None, values: Values) -> None:
        """Report a solver's values to `tell`, if the checker accepts them as a solution."""
        if tell is not None:
            answer, report = self.adopted(instance, model.solution(values))
            if report:
                tell(Solution(answer, self.value(instance, answer), None))

    def _guesses(self, instance: Given) -> Iterable[Any]:
        """Cheap candidates to fall back on at a time limit: all first choices, and all last."""
        if (ranges := self._ranges(instance)) is not None:
            yield from ({name: [*it][end] for name, it in ranges.items()} for end in (0, -1))

    def _propose(self, instance: Given, offer: Callable[[Any], object]) -> Solution[Answer] | None:
        """Offer good answers, while `_search` runs in another process. They are checked later.

        What it returns, if anything, is a solution that exact work has shown to be optimal.
        """
        return None

    def _bound(self, instance: Given) -> Value | None:
        """A value that no solution beats, in linear time."""
        return self.model(instance).bound()

    def _is_instant(self, instance: Given) -> bool:
        """Whether solving takes less time than starting a process."""
        return not self.has_methods and self._candidates_within(instance, _FEW)

    def _constraints(self, instance: Given) -> int:
        """About how many constraints `solve_system` would get."""
        return len(instance.vertices) + len(instance.edges)  # type: ignore[attr-defined]

    def listing(self, instance: Given, reach: Value | None, most: int, seconds: float) -> Listing:
        if self._candidates_within(instance, _FEW):
            return Problem.listing(self, instance, reach, most, seconds)
        if (model := self.model(instance)).is_clausal:
            return self.listing_of(instance, model, reach, most, seconds)
        if self._candidates_within(instance, _SOME):
            return Problem.listing(self, instance, reach, most, seconds)
        return Listing([], whole=False)

    def listing_of(
        self, instance: Given, model: Model, reach: Value | None, most: int, seconds: float
    ) -> Listing:
        """The `listing` of a model of clauses."""
        from exact.models.clausal import ranked

        found: list[Answer] = []
        with suppress(Undecided), closing(ranked(model, time.monotonic() + seconds)) as solutions:
            for values in solutions:
                if (
                    reach is not None
                    and not self.is_decision
                    and not model.reaches(reach).holds(values)
                ):
                    break
                if len(found) == most:
                    return Listing(found, whole=False)
                found.append(self._checked(instance, model, values))
            return Listing(found, whole=True)
        return Listing(found, whole=False)

    def traceable(self, instance: Given) -> tuple[Model, SymbolicSolution] | None:
        model = self.model(instance)
        return None if model.decode or model.cuts else (model, Named.of(model))

    def some_solutions(self, instance: Given) -> Sequence[Answer]:
        with metered(200_000):
            return self.listing(instance, None, 48, math.inf).solutions

    def _next_best(self, instance: Given, best: Any, rng: Rng) -> Iterator[Answer]:
        """A variable that many clauses have tends to come first, since most depends on it."""
        model = self.model(instance)
        if not model.is_clausal or model.decode is not None:
            return
        names, clauses = {at: name for name, at in model.named.items()}, model.clauses
        mentions = [abs(it) for clause in clauses for it in clause if abs(it) in names]
        for variable in dict.fromkeys(rng.choice(mentions) for _ in mentions):
            model.clauses = [*clauses, [-variable if best[names[variable]] else variable]]
            if (values := first_solution(model, None)) is not None:
                yield self._checked(instance, model, values)

    def _candidates_within(self, instance: Given, most: int) -> bool:
        ranges = self._ranges(instance)
        return ranges is not None and len(ranges) < 64 and prod(map(len, ranges.values())) <= most

    def _checked(self, instance: Given, model: Model, values: Values) -> Answer:
        spend(30 + 2 * model.count + len(model.clauses) // 4)
        answer, report = self.adopted(instance, model.solution(values))
        insist(report, f"the solver's {self.noun}")
        if model.objective and self.value(instance, answer) != model.value(values):
            raise SolverError(f"the {self.noun} is not worth what the solver counted")
        return answer


def _search_of(problem: Modelled[Any, Any], instance: Any, effort: Effort) -> Solution[Any]:
    """`problem._search` for a child process. After `_search = other`, it would not pickle."""
    return problem._search(instance, effort)


def _proposals_of(
    problem: Modelled[Any, Any], instance: Any, effort: Effort
) -> Solution[Any] | None:
    def offer(proposal: Any) -> None:
        answer, report = problem.adopted(instance, proposal)
        if report and effort.tell is not None:
            effort.tell(Solution(answer, problem.value(instance, answer), None))

    time.sleep(_HEAD_START)
    with suppress(Undecided):
        return problem._propose(instance, offer)
    return None


def first_solution(model: Model, deadline: float | None, **options: Any) -> Values | None:
    """The best solution of a model of clauses, or None. The `options` are those of `ranked`."""
    from exact.models.clausal import ranked

    with closing(ranked(model, deadline, first_only=True, **options)) as solutions:
        return next(solutions, None)


def _best(
    model: Model, deadline: float | None, tell: Tell | None, pass_on: Callable[[Values], None]
) -> Values | None:
    if model.is_clausal:
        return first_solution(model, deadline, on_bound=tell)
    from exact.models.arithmetic import Space

    if tell is not None and model.bound() is None:
        _tell_relaxed_optimum(model, deadline, tell)
    return Space(model, deadline).best(pass_on)


def _any(model: Model, deadline: float | None) -> Values | None:
    if model.is_clausal:
        return first_solution(model, deadline, any_order=True)
    from exact.models.arithmetic import Space

    return Space(model, deadline).find()


def _tell_relaxed_optimum(model: Model, deadline: float | None, tell: Tell) -> None:
    """Where the ranges give no bound, the optimum without integrality is one."""
    from exact.models.arithmetic import Space

    ends = {at: model.ranges.get(at, (0, 1))[:2] for at in range(1, model.count + 1)}
    relaxed = replace(model, ranges={at: Range(*it, False) for at, it in ends.items()})
    with suppress(Unbounded):
        if relaxed != model and (values := Space(relaxed, deadline).best()) is not None:
            tell(model.value(values))
