"""A matching instance under a user's reduction. Nothing that its functions return is trusted."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from numbers import Integral, Rational

from checkers.feasibility import check_feasible
from checkers.matching import check_matching
from checkers.report import Report, rejected
from exact.errors import insist
from exact.matching.solve import MatchingSolution
from exact.rmfup.solve import RmfupSolution
from hardmarket.reduction_checks.perturb import nudge, shave
from hardmarket.reduction_checks.usercode import UserFault, call
from hardmarket.verification.study import Study, figure
from instances.errors import InputError, quoted
from instances.generators.outcomes import random_outcome, resell
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import rational
from instances.outcome import Outcome
from reductions.reduction import Reduction

Selection = tuple[int, ...]

_SMALL_MARKET, _TIME_LIMIT = 40, 60.0
"""Nobody knows how hard a user's market is, so past this many goods a solve has a time limit."""


class ReductionStudy(Study[MatchingInstance]):
    """Both optima are solved as for the paper's reduction; a method that fails raises UserFault."""

    kind = MatchingInstance

    @property
    def reduction(self) -> Reduction:
        """The reduction under test."""
        if self.settings.reduction is None:
            raise InputError("these claims need a reduction")
        return self.settings.reduction

    def forward(self) -> Market:
        """Call `forward`."""
        market = call("forward", self.reduction.forward, self.instance)
        if not isinstance(market, Market):
            raise UserFault(f"forward returned {quoted(market)}, not a Market")
        return market

    def lift(self, selected: Selection) -> tuple[Outcome, Report]:
        """Call `lift`, and check that the outcome is feasible."""
        what = f"lift of {list(selected)}"
        outcome = call(what, self.reduction.lift, self.instance, selected)
        if not isinstance(outcome, Outcome):
            raise UserFault(f"{what} returned {quoted(outcome)}, not an Outcome")
        try:
            return outcome, check_feasible(self.market, outcome)
        except InputError as error:
            return outcome, rejected("names", str(error))

    def extract(self, outcome: Outcome) -> Selection:
        """Call `extract`. Any iterable of integers will do, a generator or numpy's too."""

        def run() -> object:
            found = self.reduction.extract(self.instance, outcome)
            return tuple(found) if isinstance(found, Iterable) else found

        found = call("extract", run)
        if not isinstance(found, tuple) or not all(map(_is_position, found)):
            raise UserFault(f"extract returned {quoted(found)}, not positions of triplets")
        return tuple(map(int, found))

    def stands_for(self, size: int) -> Fraction:
        """Call `optimum`."""
        return _exact("optimum", call("optimum", self.reduction.optimum, self.instance, size))

    def guaranteed(self, ratio: Fraction) -> Fraction:
        """Call `guarantee`, if there is one."""
        if self.reduction.guarantee is None:
            return Fraction(ratio == 1)
        return _exact("guarantee", call("guarantee", self.reduction.guarantee, ratio))

    @cached_property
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
    def matching(self) -> MatchingSolution:
        """The best matching found."""
        return self.best_matching(self.instance)

    @cached_property
    def rmfup(self) -> RmfupSolution:
        """The best outcome found."""
        if self.settings.time_limit is None and len(self.market.goods) > _SMALL_MARKET:
            limited = replace(self.settings, time_limit=_TIME_LIMIT)
            return Study(self.instance, limited).best_rmfup(self.market)
        return self.best_rmfup(self.market)

    @cached_property
    def matchings(self) -> list[Selection]:
        """A maximum matching, parts of it, the empty one, and maximal ones at random."""
        rng, best = self.rng("matchings"), self.matching.selected
        found = [best, best[1:], best[::2], ()]
        for _ in range(3):
            used, selected = set[tuple[int, str]](), []
            for position in rng.shuffled(range(len(self.instance.triplets))):
                if used.isdisjoint(elements := set(enumerate(self.instance.triplets[position]))):
                    used |= elements
                    selected.append(position)
            found.append(tuple(sorted(selected)))
        return list(dict.fromkeys(found))

    @cached_property
    def extractions(self) -> list[tuple[Outcome, Selection | UserFault]]:
        """Feasible outcomes of every sort, each with what `extract` made of it."""
        done: list[tuple[Outcome, Selection | UserFault]] = []
        for outcome in dict.fromkeys(self._outcomes()):
            insist(check_feasible(self.market, outcome), "a generated outcome")
            try:
                done.append((outcome, self.extract(outcome)))
            except UserFault as fault:
                done.append((outcome, fault))
        return done

    @cached_property
    def transfers(self) -> list[tuple[Outcome, int]]:
        """The outcomes that gave a matching, each with its size."""
        return [
            (outcome, len(found))
            for outcome, found in self.extractions
            if not isinstance(found, UserFault) and check_matching(self.instance, found)
        ]

    def summary(self) -> Mapping[str, Fraction | int | str]:
        figures = {"triplets": len(self.instance.triplets), "matching": figure(self.matching)}
        applies = self.instance.triplets and self.instance.is_3d2m
        if applies and isinstance(self.forwarded, Market):
            return figures | {"rmfup": figure(self.rmfup)}
        return figures

    def _outcomes(self) -> Iterator[Outcome]:
        """Round ones first, so that a counterexample has simple numbers where it can."""
        market, rng, anchors = self.market, self.rng("outcomes"), [self.rmfup.outcome]
        for selected in self.matchings:
            with suppress(UserFault):
                outcome, report = self.lift(selected)
                if report:
                    anchors.append(outcome)
        yield from anchors
        yield Outcome(dict.fromkeys(market.goods, 0), {})
        rounds = range((12 if self.settings.thorough else 4) if market.goods else 0)
        for _ in rounds:
            for near in (*anchors[:2], rng.choice(anchors)):
                yield nudge(market, near, rng)
        for _ in rounds:
            near = rng.choice(anchors)
            goods = rng.shuffled(market.goods)[: rng.between(1, 3)]
            yield resell(market, near, goods, rng)
            yield shave(near, rng)
            yield random_outcome(market, rng)


def _is_position(item: object) -> bool:
    return isinstance(item, Integral) and not isinstance(item, bool)


def _exact(what: str, number: object) -> Fraction:
    """A float is refused even where it is exact, since on the next instance it may not be."""
    if isinstance(number, bool) or not isinstance(number, Rational):
        raise UserFault(f"{what} returned {quoted(number)}, not an int or a Fraction")
    return rational(number)
