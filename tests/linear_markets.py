"""Hypothesis strategies for linear and online markets with awkward numbers."""

from fractions import Fraction

from hypothesis import strategies as st

from instances.market import Buyer, Market
from instances.online import OnlineMarket

TIES = st.integers(0, 3)
RATIONALS = st.builds(Fraction, st.integers(0, 40), st.integers(1, 7))
NEAR_TIES = st.builds(lambda a, b: a + Fraction(b, 10**18), st.integers(1, 2), st.integers(-2, 2))
MAGNITUDES = st.builds(lambda a, b: a * Fraction(10) ** b, st.integers(0, 9), st.integers(-7, 8))
BEYOND_FLOATS = st.builds(
    lambda a, b: a * Fraction(10) ** (400 * b), st.integers(0, 3), st.integers(-1, 1)
)
KINDS = (TIES, RATIONALS, NEAR_TIES, MAGNITUDES, BEYOND_FLOATS)


def market_of(budgets, values):
    goods = [f"g{j}" for j in range(len(values[0]))]
    rows = enumerate(zip(budgets, values, strict=True))
    return Market(
        goods,
        [Buyer(f"b{i}", funds, dict(zip(goods, row, strict=True))) for i, (funds, row) in rows],
    )


@st.composite
def markets(draw, buyers=5, goods=4, kinds=KINDS):
    number = draw(st.sampled_from(kinds))
    n, m = draw(st.integers(1, buyers)), draw(st.integers(1, goods))
    return market_of(
        [draw(number) for _ in range(n)], [[draw(number) for _ in range(m)] for _ in range(n)]
    )


@st.composite
def online_markets(draw, kinds=KINDS):
    market, rounds = draw(markets(4, 3, kinds)), draw(st.integers(1, 5))
    end = st.integers(1, rounds)
    return OnlineMarket(
        market, rounds, {buyer.name: sorted([draw(end), draw(end)]) for buyer in market.buyers}
    )
