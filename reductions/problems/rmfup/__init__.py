"""RMFUP: give each good of a market one price, so that the revenue is the most."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from checkers.feasibility import check_feasible
from checkers.report import Report, rejected
from exact.models.model import Model
from exact.rmfup.integer_market import split
from exact.rmfup.solve import RmfupSolution, solve_rmfup
from exact.scheduler import salvaging
from exact.work import afford, steps_left
from instances.documents import outcome_from, to_document
from instances.errors import InputError, quoted
from instances.files import FilePath, blaming, expect, read_outcome
from instances.frozen import FrozenDict, assign
from instances.generators.outcomes import random_outcome, resell
from instances.jsontext import Document
from instances.market import Market
from instances.numbers import ZERO
from instances.outcome import Outcome
from instances.rng import Rng
from reductions.problems.base.interface import Problem
from reductions.problems.base.solution import Solution, Value
from reductions.problems.rmfup.hunt import hunt
from reductions.problems.rmfup.perturb import nudge, shave
from reductions.problems.rmfup.unknowns import Unknowns
from reductions.tracing.runs import SymbolicSolution

CERTIFIED_SIZE = 100
"""Optima get a checked certificate where no component can have more goods or triplets than this."""
_SMALL = 40
"""A case of at most this many goods is solved in moments, so it needs no child process."""
_LARGE = 500
"""In a market of more buyers than this, fewer outcomes are sampled."""


class Rmfup(Problem[Market, Outcome], _shipped=True):
    """A solution is a feasible outcome, and its value is the revenue."""

    name, kind, json_names = "rmfup", Market, ("market", "outcome")
    noun, symbol, figure, measure = "outcome", "RMFUP", "rmfup", "revenue"
    always_solvable = approximated = True
    _divides_numbers = _takes_gadget_cases = _has_constants = True
    _trivial_value, _steps_to_check, most_smallest = 0, 25, 53

    def check(self, instance: Market, solution: Outcome) -> Report:
        if not isinstance(solution, Outcome):
            return rejected("type", f"{quoted(solution)} is not an Outcome")
        try:
            return check_feasible(instance, solution)
        except InputError as error:
            return rejected("names", str(error))

    def value(self, instance: Market, solution: Outcome) -> Fraction:
        return solution.revenue

    def solve(self, instance: Market, time_limit: float | None = None) -> Solution[Outcome]:
        with salvaging(as_solution):
            return as_solution(best_outcome(instance, time_limit))

    def solve_case(self, instance: Market, time_limit: float | None) -> Solution[Outcome]:
        """Where something else bounds the work, no process is started to keep the time."""
        afford(1000 + 150 * sum(len(buyer.values) for buyer in instance.buyers))
        bounded = len(instance.goods) <= _SMALL or steps_left() is not None
        return self.solve(instance, None if bounded and (time_limit or 0) >= 1 else time_limit)

    def to_lift(self, instance: Market, best: Outcome, rng: Rng) -> Iterable[Outcome]:
        return self.samples(instance, [best], rng, 1)

    def traceable(self, instance: Market) -> tuple[Model, SymbolicSolution]:
        unknowns = Unknowns(instance)
        return unknowns.model(), unknowns

    def samples(
        self, instance: Market, near: Sequence[Outcome], rng: Rng, rounds: int
    ) -> Iterator[Outcome]:
        """The outcome that sells nothing comes first, since it is the simplest counterexample."""
        anchors = [*near, Outcome(dict.fromkeys(instance.goods, 0), {})]
        yield anchors[-1]
        rounds *= max(1, min(4, 100 // len(instance.goods))) if instance.goods else 0
        for _ in range(rounds):
            large = len(instance.buyers) > _LARGE
            for start in anchors[:1] if large else (*anchors[:2], rng.choice(anchors)):
                yield nudge(instance, start, rng)
            start = rng.choice(anchors[:-1] or anchors)
            yield resell(instance, start, rng.shuffled(instance.goods)[: rng.between(1, 3)], rng)
            yield shave(start, rng)
            yield random_outcome(instance, rng)

    def search(
        self,
        instance: Market,
        starts: Sequence[Outcome],
        reached: Callable[[Outcome], Value | None],
        rng: Rng,
        effort: int,
    ) -> list[Outcome]:
        bids = sum(len(buyer.values) for buyer in instance.buyers)
        return hunt(instance, starts, reached, rng, min(15 * effort, 30_000 // (1 + bids)))

    def handed(self, instance: Market, solution: Outcome) -> Outcome:
        """Every good has a price, and goods and buyers are in the market's order."""
        place = {good: position for position, good in enumerate(instance.goods)}
        rows = ((it.name, solution.allocation.get(it.name)) for it in instance.buyers)
        shares = FrozenDict((name, _in_order(row, place)) for name, row in rows if row)
        prices = FrozenDict((good, solution.prices.get(good, ZERO)) for good in place)
        handed = object.__new__(Outcome)  # its numbers have been through the constructor once
        assign(handed, prices=prices, allocation=shares, multipliers=None, stated_revenue=None)
        return handed

    def solution_json(self, instance: Market, solution: Outcome) -> Document:
        return to_document(solution)

    def solution_from(self, instance: Market, document: Document) -> Outcome:
        return expect(outcome_from(document), Outcome)

    def read_solution(self, instance: Market, path: FilePath) -> Outcome:
        given = read_outcome(path)
        with blaming(path):
            return expect(given, Outcome)

    def worth(self, value: str) -> str:
        return f"earns {value}"

    def shown(self, solution: Any) -> str:
        """An outcome is too long for a message, and stands beside it."""
        return "" if isinstance(solution, Outcome) else quoted(solution)


def _in_order(row: Mapping[str, Fraction], place: Mapping[str, int]) -> Mapping[str, Fraction]:
    if len(row) == 1:
        return row
    return FrozenDict((good, row[good]) for good in sorted(row, key=place.__getitem__))


def best_outcome(market: Market, time_limit: float | None) -> RmfupSolution:
    """Solve within the time limit, with a certificate where that is affordable."""
    certify = all(len(part.goods) <= CERTIFIED_SIZE for part in split(market))
    return solve_rmfup(market, time_limit=time_limit, certify=certify)


def as_solution(found: RmfupSolution) -> Solution[Outcome]:
    """The market solver's answer as any problem's."""
    return Solution(found.outcome, found.revenue, found.proof, found.bound)


PROBLEM = Rmfup()
