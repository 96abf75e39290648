"""One market with concave values under examination, and how irrational sides are compared."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property

from checkers.concave_values import Rho, bundle_worth, rho_of, surplus, worth
from checkers.enclosure import Enclosure, exactly, round_down
from exact.concave import ConcaveSolution, solve_concave
from hardmarket.paper.on_markets import OnMarkets
from instances.concave import ConcaveBuyer, ConcaveMarket
from instances.numbers import ONE, ZERO, decimal_text, total
from reductions.claims.claim import CaseResult, Verdict
from reductions.claims.study import remembered

ALLOWANCE = Fraction(1, 10**6)
"""For what one buyer spends or gains, which the checker does not bracket: relative, and stated."""


class ConcaveStudy(OnMarkets[ConcaveMarket]):
    """The Eisenberg–Gale outcome, RMVUP and ρ, each found once."""

    kind = ConcaveMarket

    @cached_property
    @remembered
    def solution(self) -> ConcaveSolution:
        """The checked solution; otherwise the case is undecided."""
        return solve_concave(self.instance, self.settings.time_limit)

    @cached_property
    def rho(self) -> Rho:
        """ρ in each reading, which needs no solver."""
        return rho_of(self.instance)

    def summary(self) -> Mapping[str, Fraction | int | str]:
        return {
            "Eisenberg-Gale revenue": str(self.solution.revenue_bounds),
            "RMVUP": str(self.solution.rmvup.bounds),
            "r": str(self.rho.ratio or "infinite"),
        }

    def spending(self, buyer: ConcaveBuyer) -> Fraction:
        """What the buyer pays in the outcome."""
        return total(self.solution.outcome.payments.get(buyer.name, {}).values())

    def received(self, buyer: ConcaveBuyer) -> Enclosure:
        """The buyer's value for its bundle in the outcome."""
        return bundle_worth(buyer, self.solution.outcome.allocation.get(buyer.name, {}))

    def compare(self, left: Enclosure, right: Enclosure, wording: str) -> CaseResult:
        """left ≥ right, undecided if the enclosures overlap. `wording` has {left} and {right}."""
        point = (round_down(right.high, 9), round_down(left.low, 9))
        slack = round_down(left.low - right.high, 6)
        if left.low >= right.high:
            return CaseResult(Verdict.HOLDS, slack=slack, vacuous=right.high <= 0, point=point)
        if left.high >= right.low:
            return CaseResult(Verdict.UNDECIDED, f"too close to call: {left} against {right}")
        message = wording.format(left=left, right=right)
        return CaseResult(
            Verdict.REFUTED, message, slack, outcome=self.solution.outcome, point=point
        )

    def maximises_or_spends(self, buyer: ConcaveBuyer, rho: Enclosure) -> CaseResult:
        """Part 4 of Theorem 8 for one buyer. Either verdict has the `ALLOWANCE` to spare."""
        if not buyer.budget or not buyer.values:
            return CaseResult(Verdict.HOLDS, vacuous=True)
        spent, value = self.spending(buyer), self.received(buyer)
        due = exactly(buyer.budget) / rho
        margin = ALLOWANCE * max(value.low, min(buyer.budget, self.solution.revenue))
        if spent >= due.high * (1 - ALLOWANCE):
            return CaseResult(Verdict.HOLDS)
        if self._utility_bound(buyer) <= value.low - spent + margin:
            return CaseResult(Verdict.HOLDS)
        gain, good = max(self._purchases(buyer), default=(ZERO, ""))
        if gain <= margin or spent >= due.low * (1 - ALLOWANCE):
            return CaseResult(Verdict.UNDECIDED, f"buyer {buyer.name} is too close to call")
        message = (
            f"buyer {buyer.name} spends {decimal_text(spent)}, below B/ρ = {decimal_text(due.low)}"
            f", and would gain {decimal_text(gain)} by buying more of {good}"
        )
        slack = round_down(spent - due.low, 6)
        return CaseResult(Verdict.REFUTED, message, slack, outcome=self.solution.outcome)

    def _utility_bound(self, buyer: ConcaveBuyer) -> Fraction:
        """By duality, no affordable bundle gives more, at prices higher by the allowance."""
        outcome = self.solution.outcome
        prices = {good: outcome.prices[good] * (1 + ALLOWANCE) for good in buyer.values}

        def bound(weight: Fraction) -> Fraction:
            gains = total(surplus(it, weight, prices[good]) for good, it in buyer.values.items())
            return ((1 - weight) * buyer.budget + gains) / weight

        return min(map(bound, {ONE, (outcome.multipliers or {})[buyer.name] or ONE}))

    def _purchases(self, buyer: ConcaveBuyer) -> Iterator[tuple[Fraction, str]]:
        """What the buyer would surely gain by spending some of the money left on one good."""
        outcome, left = self.solution.outcome, max(buyer.budget - self.spending(buyer), ZERO)
        for good, value in buyer.values.items():
            share = outcome.allocation.get(buyer.name, {}).get(good, ZERO)
            price = outcome.prices[good]
            most = min(1 - share, left / price) if price else 1 - share
            for extra in (most / 4**power for power in range(8)):
                rise = worth(value, share + extra) - worth(value, share)
                yield rise.low - price * extra, good
