"""Certificates that no single prices earn more. The format is in docs/reference/certificates.md.

Three facts are used. Some optimum prices every good at one of its values, its levels. The optimum
is a whole number of units, being a maximum flow. And for any β in [0, 1] for each buyer,

    revenue ≤ Σ β·budget + Σ over goods of the best knapsack among the good's allowed levels,

where the knapsack at level L holds L, and each buyer whose value is at least L offers its budget at
a profit of 1 − β. A proof splits the allowed levels until that bound is small enough everywhere.
"""

from fractions import Fraction
from heapq import heappop, heappush
from math import gcd
from typing import Any

from checkers.feasibility import check_feasible, require_known_names
from checkers.report import Audit, Report, rejected
from instances.documents import member, outcome_from
from instances.errors import InputError, quoted, within
from instances.jsontext import Document
from instances.market import Market
from instances.numbers import common_denominator, rational, text, total
from instances.outcome import Outcome

Bids = list[tuple[int, int]]  # (value, buyer)


def check_earns(market: Market, stated: Document, revenue: Fraction) -> Report:
    """Check that this is a feasible outcome with single prices, and that it earns `revenue`."""
    outcome = outcome_from(stated)
    if not isinstance(outcome, Outcome):
        return rejected("outcome", "the outcome has no prices")
    try:
        require_known_names(market, outcome)
    except InputError as error:
        return rejected("outcome", f"the outcome is not of this market: {error}")
    audit, wording = Audit(), "the outcome earns {left}, not {right}"
    audit.require("revenue", outcome.revenue, "==", revenue, wording)
    return check_feasible(market, outcome) and audit.report()


def check_rmfup_certificate(market: Market, document: Document) -> Report:
    """Check that the outcome is feasible, earns the stated revenue, and that none earns more."""
    revenue = rational(member(document, "revenue", object))
    if not (report := check_earns(market, member(document, "outcome", dict), revenue)):
        return report
    uncovered: dict[str, list[tuple[int, Fraction]]] = {good: [] for good in market.goods}
    for index, buyer in enumerate(market.buyers):
        for good, value in buyer.values.items() if buyer.budget else ():
            uncovered[good].append((index, value))
    bounds = []
    for number, part in enumerate(member(document, "parts", list)):
        with within(f"parts[{number}]"):
            bounds.append(rational(member(part, "bound", object)))
            offers = {}
            for good in member(part, "goods", list):
                if not isinstance(good, str) or not uncovered.get(good):
                    return rejected("coverage", f"{quoted(good)} is unknown, unwanted or repeated")
                offers[good] = uncovered.pop(good)
            fault = _refute_more(market, offers, bounds[-1], member(part, "steps", list))
        if fault:
            return rejected("proof", f"part {number}: {fault}")
    for good, bids in uncovered.items():
        if bids:
            return rejected("coverage", f"good {good} is in no part")
    if total(bounds) != revenue:
        return rejected("bound", f"the parts' bounds add up to {text(total(bounds))}")
    return Report()


def _refute_more(
    market: Market, offers: dict[str, list[tuple[int, Fraction]]], bound: Fraction, steps: list[Any]
) -> str | None:
    """Why the steps do not show that these goods earn at most `bound`; None if they do."""
    if not offers or bound < 0:
        return "it has no goods, or a negative bound"
    buyers = sorted({index for row in offers.values() for index, _ in row})
    local = {index: buyer for buyer, index in enumerate(buyers)}
    funds = [market.buyers[index].budget for index in buyers]
    numbers = {*funds, *(value for row in offers.values() for _, value in row)}
    unit = Fraction(gcd(*(n.numerator for n in numbers)), common_denominator(numbers))
    whole = {number: number // unit for number in numbers}
    budgets = [whole[budget] for budget in funds]
    bids = {
        good: sorted(((whole[value], local[i]) for i, value in row)) for good, row in offers.items()
    }
    target = bound // unit + 1

    # Every pricing that earns `target` is within `allowed`, or within a case in `waiting`.
    allowed = {good: levels_of(row) for good, row in bids.items()}
    history: list[tuple[str, list[int]]] = []
    waiting: list[tuple[int, str, list[int]]] = []

    def restrict(good: str, levels: list[int]) -> None:
        if len(levels) < len(allowed[good]):
            history.append((good, allowed[good]))
            allowed[good] = levels

    for number, step in enumerate(steps):
        if (rule := member(step, "rule", str)) == "split":
            good, price = member(step, "good", str), rational(member(step, "price", object)) / unit
            if good not in allowed:
                return f"step {number} splits a good of another part"
            waiting.append((len(history), good, [it for it in allowed[good] if it < price]))
            restrict(good, [it for it in allowed[good] if it >= price])
            continue
        beta, scale = member(step, "beta", list), member(step, "scale", int)
        if rule not in ("prune", "close"):
            raise InputError(f"steps[{number}]: {quoted(rule)} is not a rule")
        if len(beta) != len(budgets) or set(map(type, beta)) != {int}:
            return f"step {number} does not have one whole number for each buyer"
        if scale < 1 or min(beta) < 0 or max(beta) > scale:
            return f"step {number} has a β outside [0, 1]"
        worth = {
            good: knapsacks(bids[good], levels, budgets, beta, scale)
            for good, levels in allowed.items()
        }
        spare = -1  # with a good that has no level left, there is no pricing at all
        if all(worth.values()):
            spare = sum(map(int.__mul__, beta, budgets)) + sum(map(max, worth.values()))
            spare -= target * scale
        if rule == "prune":
            for good, row in worth.items():
                least = max(row, default=0) - spare
                if row and min(row) < least:
                    restrict(
                        good, [it for it, w in zip(allowed[good], row, strict=True) if w >= least]
                    )
        elif spare >= 0:
            return f"step {number} closes a case whose bound is too high"
        elif not waiting:
            return None if number == len(steps) - 1 else f"there are steps after step {number}"
        else:
            length, good, levels = waiting.pop()
            while len(history) > length:
                allowed.update([history.pop()])
            restrict(good, levels)
    return "the proof ends with a case still open"


def levels_of(bids: Bids) -> list[int]:
    """The different values, the highest first."""
    return sorted({value for value, _ in bids}, reverse=True)


def knapsacks(
    bids: Bids, levels: list[int], budgets: list[int], beta: list[int], scale: int
) -> list[int]:
    """The knapsack's value at each level, times `scale`. Bids rise, and levels fall.

    From one level to the next, offers only join and the room only shrinks. So the least profitable
    money that overflows at one level is not needed at any lower one.
    """
    waiting, values = bids.copy(), []
    packed: list[tuple[int, int]] = []
    size = worth = 0
    for level in levels:
        while waiting and waiting[-1][0] >= level:
            buyer = waiting.pop()[1]
            profit, money = scale - beta[buyer], budgets[buyer]
            heappush(packed, (profit, money))
            size, worth = size + money, worth + profit * money
        while size > level:
            profit, money = heappop(packed)
            size, worth = size - money, worth - profit * money
            if size < level:
                heappush(packed, (profit, level - size))
                size, worth = level, worth + profit * (level - size)
        values.append(worth)
    return values
