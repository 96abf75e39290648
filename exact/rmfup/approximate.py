"""RMFUP within 0.655, in polynomial time. The proof is in docs/mathematics/approximation.md."""

from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction

from checkers.feasibility import check_feasible
from checkers.revenue_bound import check_bound_certificate
from exact.errors import insist
from exact.rmfup.greedy import greedy_incumbent
from exact.rmfup.integer_market import IntegerMarket, Part, Pricing, assemble, split
from exact.rmfup.mixes import Head, Roundings, round_mixes
from exact.rmfup.relaxation import Mix, Relaxation
from exact.scheduler import Incumbent, Tracker
from instances.display import Sheet, Tabular
from instances.documents import header, to_document
from instances.files import expect
from instances.jsontext import Document
from instances.market import Market
from instances.numbers import ONE, pretty, text, total
from instances.outcome import Outcome

GUARANTEE = Fraction(655, 1000)
"""The share of its bound that the approximation always earns."""

_PHASES = 5
"""Phases that are run for a better answer, even if the guarantee is met sooner."""


@dataclass(frozen=True)
class Approximation(Tabular):
    """A feasible `outcome`, a `bound` on any outcome's revenue, and a `certificate` of both.

    >>> import hardmarket as hm
    >>> found = hm.approximate_rmfup(hm.example_1())
    >>> hm.check_certificate(hm.example_1(), found.certificate).ok
    True
    """

    outcome: Outcome = field(repr=False)
    bound: Fraction
    certificate: Document = field(repr=False)

    @property
    def revenue(self) -> Fraction:
        """The outcome's revenue."""
        return self.outcome.revenue

    @property
    def ratio(self) -> Fraction:
        """Revenue over bound, which is at least 0.655; it is 1 where nothing can be earned."""
        return self.revenue / self.bound if self.bound else ONE

    def document(self) -> Document:
        """What `approximate --json` prints."""
        return to_document(self.outcome) | {"bound": text(self.bound), "ratio": text(self.ratio)}

    def _sheet(self) -> Sheet:
        return self.outcome._sheet().adding(f"the best is at most {pretty(self.bound)}")


def approximate_rmfup(market: Market) -> Approximation:
    """One price for each good, with at least 0.655 of the best revenue that such prices allow.

    Returns an `Approximation`, whose outcome and bound have passed their checker exactly. It is
    deterministic, uses no floats, and takes polynomial time: in practice about 130 passes over the
    bids. Raises InputError if `market` is no `Market`.

    >>> import hardmarket as hm
    >>> found = hm.approximate_rmfup(hm.example_1())
    >>> print(found.revenue, found.bound, found.ratio)
    6 6 1
    """
    parts = split(expect(market, Market))
    ends = {it: _approximate(it) for it in dict.fromkeys(part.problem for part in parts)}
    solved = [(part, ends[part.problem][0]) for part in parts]
    outcome = assemble(market, solved)
    bound = total(part.unit * end.bound for part, end in solved)
    beta = {
        buyer: text(it)
        for part in parts
        for buyer, it in zip(part.buyers, ends[part.problem][1], strict=True)
        if it
    }
    claim = {"problem": "rmfup-bound", "revenue": text(outcome.revenue), "bound": text(bound)}
    certificate = header("certificate") | claim | {"outcome": to_document(outcome), "beta": beta}
    insist(check_bound_certificate(market, certificate), "the approximation")
    return Approximation(outcome, bound, certificate)


def _approximate(problem: IntegerMarket) -> tuple[Incumbent[Pricing], list[Fraction]]:
    """The outcome with its bound, and the β that gives that bound."""
    tracker = Tracker(greedy_incumbent(problem))
    relaxation = Relaxation(problem, tracker)
    while True:
        if relaxation.phases + 1 < _PHASES:
            relaxation.run_phase()
        else:
            rounded = _round_next_phase(relaxation)
            problem.offer(rounded.pooled, tracker)
            problem.offer(rounded.boosted, tracker)
        end, scale = tracker.incumbent, relaxation.scale
        if end.value >= end.bound * (ONE if relaxation.phases < _PHASES else GUARANTEE):
            return end, [Fraction(scale - weight, scale) for weight in relaxation.weights]


def _round_next_phase(relaxation: Relaxation) -> Roundings:
    mixes: list[Mix] = [Counter() for _ in relaxation.problem.bids]
    relaxation.run_phase(mixes)
    return round_mixes(relaxation.problem, mixes)


@dataclass(frozen=True)
class RoundedAlone:
    """The outcomes of pooling and boosting, and the goods' heads in the market's own money."""

    heads: list[Head]
    pooled: Outcome
    boosted: Outcome

    @property
    def revenue(self) -> Fraction:
        """What the better outcome earns."""
        return max(self.pooled.revenue, self.boosted.revenue)

    @property
    def takings(self) -> Fraction:
        """What the mixes take in on average, within the budgets."""
        return total(head.mean for head in self.heads)


def round_alone(market: Market, phases: int = _PHASES) -> RoundedAlone:
    """Pool and boost the last of so many phases, with no other candidate to hide a poor result."""
    heads, pooled, boosted = [], [], []
    for part in split(market):
        relaxation = Relaxation(part.problem, Tracker(greedy_incumbent(part.problem)))
        while relaxation.phases + 1 < phases:
            relaxation.run_phase()
        rounded = _round_next_phase(relaxation)
        for head in rounded.heads:
            heads.append(replace(head, mean=part.unit * head.mean, price=part.unit * head.price))
        pooled.append((part, rounded.pooled))
        boosted.append((part, rounded.boosted))
    return RoundedAlone(heads, _outcome(market, pooled), _outcome(market, boosted))


def _outcome(market: Market, priced: list[tuple[Part, list[int]]]) -> Outcome:
    """The best payments at each part's prices, checked."""
    solved = []
    for part, prices in priced:
        flow = part.problem.collect(prices)
        solved.append((part, Incumbent(Pricing(tuple(prices), flow.paid), flow.total, sum(prices))))
    outcome = assemble(market, solved)
    insist(check_feasible(market, outcome), "a rounding")
    return outcome
