"""Pooling and boosting: two ways from a mix of sales to one price for each good.

A good's *mix* is the sales that a phase of the relaxation chose for it, each as often as it was
chosen. See docs/mathematics/approximation.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact.rmfup.integer_market import IntegerMarket
from exact.rmfup.relaxation import Mix, round_takings

PRECISION = 1 << 16
"""The grid has this many points for each good, so rounding to it costs a fixed, tiny share."""


@dataclass(frozen=True)
class Head:
    """The sales of one good that take in the most, and the `mean` takings of its whole mix.

    The head adds `price` to that mean. No sale in it takes in less than `price`, and none outside
    it takes in more. It has the probability `chance`, which its sales share in the proportions
    `parts`, listed in the order of the mix.
    """

    mean: Fraction
    price: Fraction
    chance: Fraction
    parts: list[int]


@dataclass(frozen=True)
class Roundings:
    """Each good's head, and the prices from pooling and from boosting."""

    heads: list[Head]
    pooled: list[int]
    boosted: list[int]


def round_mixes(problem: IntegerMarket, mixes: Sequence[Mix]) -> Roundings:
    """Round one mix for each good in both ways.

    The better prices earn over 0.6559 of what the buyers can pay of their mean payments.
    """
    grid = PRECISION * len(mixes)
    factors = _within_budgets(problem.budgets, mixes, grid)
    heads = [_head(mix, factors, grid) for mix in mixes]
    # The next value up is accepted by the same buyers as the head's price.
    pooled = [
        next(level for level in reversed(levels) if level >= head.price)
        for levels, head in zip(problem.levels, heads, strict=True)
    ]
    means = [_boosted_means(mix, head, factors) for mix, head in zip(mixes, heads, strict=True)]
    return Roundings(heads, pooled, round_takings(problem, means, grid, grid))


def _within_budgets(budgets: Sequence[int], mixes: Sequence[Mix], grid: int) -> list[int]:
    """For each buyer, `grid` times the factor that brings its mean payments within its budget."""
    steps, spent = mixes[0].total(), [0] * len(budgets)
    for mix in mixes:
        for sale, count in mix.items():
            for buyer, paid in sale:
                spent[buyer] += count * paid
    return [
        grid if paid <= steps * budget else grid * steps * budget // paid
        for paid, budget in zip(spent, budgets, strict=True)
    ]


def _head(mix: Mix, factors: Sequence[int], grid: int) -> Head:
    """The head of the mix, once each buyer's payments are scaled by its factor."""
    steps = mix.total()
    sales = [
        (sum(factors[buyer] * paid for buyer, paid in sale), count) for sale, count in mix.items()
    ]
    whole = price = 0  # both in units of 1/(steps × grid)
    for takings, count in sorted(sales, reverse=True):
        whole += count * takings
        price = max(price, min(whole, steps * takings))
    above = sum(count * takings for takings, count in sales if steps * takings > price)
    tied = sum(count * takings for takings, count in sales if steps * takings == price)
    # The sales that take in exactly the price make up what those above it leave.
    needed, offered = (price - above, tied) if tied else (1, 1)
    parts = [
        count * (offered if steps * takings > price else needed if steps * takings == price else 0)
        for takings, count in sales
    ]
    chance = Fraction(sum(parts), steps * offered)
    return Head(Fraction(whole, steps * grid), Fraction(price, steps * grid), chance, parts)


def _boosted_means(mix: Mix, head: Head, factors: Sequence[int]) -> dict[int, int]:
    """Each buyer's mean payment on the grid, if a third of the draws are from the head alone."""
    steps, parts = mix.total(), sum(head.parts)
    sums: dict[int, int] = {}
    for (sale, count), part in zip(mix.items(), head.parts, strict=True):
        draws = 2 * count * parts + part * steps
        for buyer, paid in sale:
            sums[buyer] = sums.get(buyer, 0) + draws * paid
    return {buyer: factors[buyer] * paid // (3 * steps * parts) for buyer, paid in sums.items()}
