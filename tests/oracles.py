"""Brute forces from the definitions, and small instances to try them on."""

import random
from fractions import Fraction
from itertools import combinations, product

from hypothesis import strategies as st

from instances.market import Buyer, Market
from instances.matching import MatchingInstance


def brute_matching(instance):
    def disjoint(chosen):
        return all(len(set(column)) == len(chosen) for column in zip(*chosen, strict=True))

    size = 0
    while any(map(disjoint, combinations(instance.triplets, size + 1))):
        size += 1
    return size


def revenue_at(market, prices):
    """The minimum cut: some buyers pay their budgets, and the others every price they accept."""
    cuts = []
    for spent in product((False, True), repeat=len(market.buyers)):
        rest = [buyer for buyer, out in zip(market.buyers, spent, strict=True) if not out]
        cut = sum(buyer.budget for buyer, out in zip(market.buyers, spent, strict=True) if out)
        for good, price in prices.items():
            if any(buyer.values.get(good, 0) >= price for buyer in rest):
                cut += price
        cuts.append(cut)
    return min(cuts)


def brute_rmfup(market):
    levels = [{b.values.get(good, 0) for b in market.buyers} | {0} for good in market.goods]
    return max(
        revenue_at(market, dict(zip(market.goods, prices, strict=True)))
        for prices in product(*levels)
    )


HAIR = Fraction(1, 10**18)
PALETTES = (
    range(4),
    range(8),
    range(101),
    [Fraction(top, 6) for top in range(7)],
    [0, 1, 1 + HAIR, 1 - HAIR, 2, Fraction(1, 2)],
    [0, Fraction(1, 10**7), Fraction(3, 10**7), 1, 10**8, 10**8 + 1],
    [0, Fraction(1, 10**400), 1, 3, 10**400, 2 * 10**400],
)


def seeded_market(seed, palettes=PALETTES, buyers=4, goods=4):
    """Often degenerate: ties, zero budgets, unwanted goods, near-ties, wild scales, emptiness."""
    rng = random.Random(seed)
    numbers, density = rng.choice(palettes), rng.choice((0.5, 0.8, 1))
    names = [f"g{j}" for j in range(rng.randint(goods // 2 - 2, goods))]
    people = [
        Buyer(
            f"b{i}",
            rng.choice(numbers),
            {good: rng.choice(numbers) for good in names if rng.random() < density},
        )
        for i in range(rng.randint(buyers // 2 - 2, buyers))
    ]
    return Market(names, people)


@st.composite
def markets(draw):
    number = st.fractions(0, 9, max_denominator=4)
    goods = [f"g{j}" for j in range(draw(st.integers(1, 4)))]
    rows = draw(
        st.lists(st.tuples(number, st.dictionaries(st.sampled_from(goods), number)), max_size=4)
    )
    return Market(goods, [Buyer(f"b{i}", *row) for i, row in enumerate(rows)])


matchings = st.lists(st.tuples(*[st.integers(0, 4)] * 3), max_size=11, unique=True).map(
    MatchingInstance
)
