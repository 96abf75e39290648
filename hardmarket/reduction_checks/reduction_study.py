"""An instance under a reduction. Nothing that the reduction's functions return is trusted."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from checkers.feasibility import check_feasible
from checkers.report import Report, rejected
from exact.errors import Undecided, insist
from exact.rmfup.solve import RmfupSolution
from exact.scheduler import Proof
from hardmarket.problems.base.interface import Problem, Solution, Value
from hardmarket.reduction_checks.guarded import (
    SOLVE_SECONDS,
    GuardedProblem,
    exact_number,
    reduction_of,
)
from hardmarket.reduction_checks.hunt import hunt
from hardmarket.reduction_checks.perturb import nudge, shave
from hardmarket.reduction_checks.sources import planted_answer
from hardmarket.reduction_checks.usercode import Mismatch, UserFault, call, eagerly
from hardmarket.verification.settings import Settings
from hardmarket.verification.study import FULL_EFFORT, Form, Study, figure, remembered
from instances.documents import to_document
from instances.errors import InputError, quoted
from instances.generators.outcomes import random_outcome, resell
from instances.jsontext import Document
from instances.market import Market
from instances.outcome import Outcome
from reductions.reduction import Reduction

_SMALL_MARKET = 40
"""Past this many goods, a solve of a user's market has a time limit."""

IGNORES_OUTCOME = (
    "extract gave the same solution for every outcome of an instance, on every instance: if it "
    "ignores the outcome, it is a solver and not a way back"
)


@dataclass(frozen=True)
class Extraction:
    """What `extract` made of an outcome: a solution and its value, or else a `fault`."""

    solution: Any = None
    value: Value | None = None
    fault: str = ""


class ReductionStudy(Study[Any]):
    """The two optima come from solvers that share no model: one sees the source, one a market.

    A function of the reduction that fails raises UserFault.
    """

    def __init__(self, instance: Any, settings: Settings, effort: int = FULL_EFFORT) -> None:
        super().__init__(instance, settings, effort)
        self.reduction = self.reduction_of(settings)
        self.problem: Problem[Any, Any] = self.reduction.problem
        self._extracted: dict[Outcome, Extraction] = {}
        self._dues: dict[Value, Value] = {}

    @classmethod
    def reduction_of(cls, settings: Settings) -> Reduction:
        """The reduction under test."""
        return reduction_of(settings)

    @classmethod
    def form(cls, settings: Settings) -> Form:
        problem = cls.reduction_of(settings).problem
        return Form(problem.kind, problem.to_json, problem.from_json, problem.smaller)

    def forward(self) -> Market:
        """Call `forward`."""
        try:
            market = self._call("forward")
        except Mismatch as fault:
            raise UserFault(
                f"{fault}; it was given an instance of {self.problem.name}, of type "
                f"{type(self.instance).__name__}. For another source, give the Reduction "
                'problem="max-cut", say, or a hardmarket.Problem of your own'
            ) from None
        if not isinstance(market, Market):
            raise UserFault(f"forward returned {quoted(market)}, not a Market")
        return market

    def lift(self, solution: Any) -> tuple[Outcome, Report]:
        """Call `lift`, and check that the outcome is feasible.

        `extract` sees an optimal outcome first, while `lift` has remembered nothing for it.
        """
        if not self.planted:
            with suppress(Undecided):
                self.extract(self.rmfup.outcome)
        outcome = self._call("lift", self._lent(solution))
        if not isinstance(outcome, Outcome):
            raise UserFault(f"lift returned {quoted(outcome)}, not an Outcome")
        try:
            return outcome, check_feasible(self.market, outcome)
        except InputError as error:
            return outcome, rejected("names", str(error))

    def extract(self, outcome: Outcome) -> Extraction:
        """Call `extract`, once for each outcome, and check and value what it gives."""
        if (known := self._extracted.get(outcome)) is None:
            known = self._extracted[outcome] = self._extraction(outcome)
        return known

    def stands_for(self, value: Value) -> Value:
        """Call `optimum`."""
        if value not in self._dues:
            self._dues[value] = exact_number("optimum", self._call("optimum", value))
        return self._dues[value]

    def covers(self, value: Value) -> bool:
        """Call `complete`, if there is one."""
        return self.reduction.complete is None or bool(self._call("complete", value))

    def guaranteed(self, ratio: Fraction) -> Value:
        """Call `guarantee`, if there is one."""
        if self.reduction.guarantee is None:
            return int(ratio == 1)
        return exact_number("guarantee", call("guarantee", self.reduction.guarantee, ratio))

    @cached_property
    @remembered
    def forwarded(self) -> Market | UserFault:
        """The market, or why there is none."""
        try:
            return self.forward()
        except UserFault as fault:
            return fault

    @property
    def market(self) -> Market:
        """The instance's market."""
        if isinstance(self.forwarded, UserFault):
            raise self.forwarded
        return self.forwarded

    @cached_property
    def planted(self) -> list[Any]:
        """The solution that is optimal by construction, if there is one. Then nothing is solved."""
        return planted_answer(self.problem, self.instance, self.settings.seed)

    @cached_property
    @remembered
    def best(self) -> Solution[Any]:
        """The best solution found. That a user's planted one is optimal is only the user's word."""
        for answer in self.planted:
            proof = Proof.SOLVER if isinstance(self.problem, GuardedProblem) else Proof.CERTIFICATE
            return Solution(answer, self.problem.value(self.instance, answer), proof)
        return self.problem.solve(self.instance, self.settings.time_limit)

    @cached_property
    def rmfup(self) -> RmfupSolution:
        """The best outcome found."""
        unbounded = self.settings.time_limit is None and self.settings.checks_a_reduction
        if unbounded and len(self.market.goods) > _SMALL_MARKET:
            limited = replace(self.settings, time_limit=SOLVE_SECONDS)
            return Study(self.instance, limited).best_rmfup(self.market)
        return self.best_rmfup(self.market)

    @cached_property
    def solutions(self) -> list[tuple[Any, Value]]:
        """Solutions to lift, the best one first, each with its value."""
        best = self.best.answer
        found = [best, *self.problem.to_lift(self.instance, best, self.rng("solutions"))]
        kept = list({repr(it): it for it in found}.values())[: 3 if self._is_large else None]
        return [(it, self.problem.value(self.instance, it)) for it in kept]

    @cached_property
    def lifts(self) -> list[tuple[Outcome, Report] | UserFault]:
        """What `lift` made of each of the `solutions`."""
        done: list[tuple[Outcome, Report] | UserFault] = []
        for solution, _ in self.solutions:
            try:
                done.append(self.lift(solution))
            except UserFault as fault:
                done.append(fault)
        return done

    @cached_property
    def sampled(self) -> list[Outcome]:
        """Feasible outcomes of every sort: round ones first, for a simple counterexample."""
        return self.feasible(list(dict.fromkeys(self._sample())))

    @cached_property
    def hunted(self) -> list[Outcome]:
        """The outcomes that earn most for the value that they give, as far as a search finds."""
        bids = sum(len(buyer.values) for buyer in self.market.buyers)
        tries = min(15 * self.effort, 30_000 // (1 + bids)) * (3 if self.settings.thorough else 1)
        found = hunt(
            self.market,
            self._lifted[:3],
            lambda it: self.extract(it).value,
            self.rng("hunt"),
            tries,
        )
        return self.feasible([it for it in found if it not in self.sampled])

    @cached_property
    def extractions(self) -> list[tuple[Outcome, Extraction]]:
        """Each outcome with what `extract` made of it. A fault stands, whatever came after it."""
        done = []
        try:
            for name in ("sampled", "hunted"):
                for outcome in getattr(self, name):
                    done.append((outcome, self.extract(outcome)))
        except Undecided:
            if not any(found.fault for _, found in done):
                raise
        return done

    @property
    def transfers(self) -> list[tuple[Outcome, Value]]:
        """The outcomes that gave a solution, each with its value."""
        return [(outcome, it.value) for outcome, it in self.extractions if it.value is not None]

    def feasible(self, outcomes: list[Outcome]) -> list[Outcome]:
        """The same outcomes, which were made to be feasible, once the checker agrees."""
        for outcome in outcomes:
            insist(check_feasible(self.market, outcome), "a generated outcome")
        return outcomes

    def summary(self) -> Mapping[str, Fraction | int | str]:
        sizes = {key: len(it) for key, it in self.document().items() if isinstance(it, list)}
        figures = sizes | {self.problem.figure: figure(self.best)}
        if self.problem.outside(self.instance) or self.planted:
            return figures
        with suppress(UserFault):
            return figures | {"rmfup": figure(self.rmfup)}
        return figures

    def setting(self) -> Document:
        return {} if self._is_large else {"market": to_document(self.market)}

    def doubts(self) -> Mapping[str, bool]:
        given = [repr(it.solution) for it in self._extracted.values() if it.value is not None]
        return {IGNORES_OUTCOME: len(set(given)) == 1} if len(given) > 2 else {}

    def _call(self, name: str, *arguments: object) -> object:
        function = getattr(self.reduction, name)
        return call(name, eagerly, function, self._lent(self.instance), *arguments)

    def _lent(self, thing: Any) -> Any:
        """A user's instances and solutions may be mutable, and a reduction may change them."""
        return deepcopy(thing) if isinstance(self.problem, GuardedProblem) else thing

    def _extraction(self, outcome: Outcome) -> Extraction:
        try:
            solution = self.problem.adopt(self._call("extract", outcome))
        except UserFault as fault:
            return Extraction(fault=str(fault))
        if not (report := self.problem.check(self.instance, solution)):
            return Extraction(fault=f"extract returned {shown(solution)}: {report}")
        return Extraction(solution, self.problem.value(self.instance, solution))

    @property
    def _is_large(self) -> bool:
        return len(self.market.buyers) > 500

    @property
    def _lifted(self) -> list[Outcome]:
        return [it[0] for it in self.lifts if not isinstance(it, UserFault) and it[1]]

    def _sample(self) -> Iterator[Outcome]:
        market, rng = self.market, self.rng("outcomes")
        anchors = [*([] if self.planted else [self.rmfup.outcome]), *self._lifted]
        anchors.append(Outcome(dict.fromkeys(market.goods, 0), {}))
        yield from anchors
        rounds = max(1, min(4, 100 // len(market.goods))) if market.goods else 0
        rounds *= 3 if self.settings.thorough else 1
        for _ in range(rounds):
            for near in anchors[:1] if self._is_large else (*anchors[:2], rng.choice(anchors)):
                yield nudge(market, near, rng)
        for _ in range(rounds):
            near = rng.choice(anchors[:-1] or anchors)
            yield resell(market, near, rng.shuffled(market.goods)[: rng.between(1, 3)], rng)
            yield shave(near, rng)
            yield random_outcome(market, rng)


def shown(solution: object) -> str:
    """A solution, cut short for a message."""
    return quoted(list(solution) if isinstance(solution, tuple) else solution)
