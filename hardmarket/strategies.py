"""Hypothesis strategies for markets, source problems and outcomes. See docs/guides/use-it-in-ci.md.

Every choice is drawn through Hypothesis, so a failing example shrinks to few, small numbers.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import cycle
from typing import Any

from instances.errors import InputError
from instances.generators.cubic import pair_off, triplets_of, unpaired
from instances.market import Buyer, Market
from instances.matching import MatchingInstance
from instances.numbers import ONE, ZERO, Number
from instances.online import OnlineMarket
from instances.outcome import Outcome
from instances.rng import Rng
from reductions.problems.base.interface import Problem
from reductions.usercode.guarded import guarded

try:
    from hypothesis import strategies as st
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        'hardmarket.strategies needs Hypothesis: run pip install ".[testing]" in your clone',
        name=error.name,
    ) from None

__all__ = [
    "feasible_outcomes",
    "markets",
    "matching_instances",
    "matchings",
    "online_markets",
    "solutions",
    "source_instances",
]

_AMOUNTS = st.integers(0, 6) | st.integers(0, 100) | st.fractions(0, 20, max_denominator=12)
_PARTS = st.sampled_from((ONE, ZERO, ONE / 2)) | st.fractions(0, 1, max_denominator=12)


@st.composite
def markets(
    draw: st.DrawFn,
    *,
    min_buyers: int = 1,
    max_buyers: int = 4,
    min_goods: int = 1,
    max_goods: int = 4,
    amounts: st.SearchStrategy[Number] = _AMOUNTS,
) -> Market:
    """Markets with `min_buyers` to `max_buyers` buyers, and `min_goods` to `max_goods` goods.

    Budgets and values come from the strategy `amounts`. By default ties and zeros are common.

    >>> import hardmarket as hm, hardmarket.strategies, hypothesis
    >>> @hypothesis.given(hm.strategies.markets(max_buyers=2))
    ... def test_fppe(market):
    ...     assert hm.check_feasible(market, hm.solve_fppe(market))
    >>> test_fppe()
    """
    values = st.lists(amounts, min_size=max(min_goods, min(1, max_goods)), max_size=max_goods)
    rows = draw(st.lists(st.tuples(amounts, values), min_size=min_buyers, max_size=max_buyers))
    count = max([min_goods, *(len(row) for _, row in rows)])
    goods = [f"g{number + 1}" for number in range(count)]
    buyers = [  # a short row repeats itself, which lets Hypothesis drop goods one row at a time
        Buyer(f"b{number}", budget, dict(zip(goods, cycle(row), strict=False)))
        for number, (budget, row) in enumerate(rows, 1)
    ]
    return Market(goods, buyers)


@st.composite
def online_markets(
    draw: st.DrawFn, base: st.SearchStrategy[Market] | None = None, *, max_rounds: int = 4
) -> OnlineMarket:
    """Markets from `base`, by default `markets()`, with up to `max_rounds` rounds and windows.

    >>> import hardmarket as hm, hardmarket.strategies, hypothesis
    >>> hypothesis.find(hm.strategies.online_markets(), lambda it: it.rounds > 1).rounds
    2
    """
    market, rounds = draw(markets() if base is None else base), draw(st.integers(1, max_rounds))
    ends = st.tuples(st.integers(1, rounds), st.integers(1, rounds))
    return OnlineMarket(market, rounds, {buyer.name: sorted(draw(ends)) for buyer in market.buyers})


@st.composite
def matching_instances(
    draw: st.DrawFn, *, min_triplets: int = 4, max_triplets: int = 12
) -> MatchingInstance:
    """3D-2-Matching instances of `min_triplets` to `max_triplets` triplets, connected or not.

    Their sizes are even, from 4; a range without such a size is an InputError when drawn from.

    >>> import hardmarket as hm, hardmarket.strategies, hypothesis
    >>> len(hypothesis.find(hm.strategies.matching_instances(), lambda it: it.is_3d2m).triplets)
    4
    """
    sizes = [size for size in range(4, max_triplets + 1, 2) if size >= min_triplets]
    if not sizes:
        raise InputError(f"no 3D-2-Matching instance has {min_triplets} to {max_triplets} triplets")
    size = draw(st.sampled_from(sizes))
    first, second, third = partners = unpaired(size)
    for row in partners:
        pair_off(row, draw(st.permutations(range(size))))
    for one in range(size):
        if first[one] == second[one] == third[one]:  # twins: trade partners with another pair
            other = min({0, 1, 2} - {one, third[one]})
            pair_off(third, (one, other, third[one], third[other]))
    return MatchingInstance(triplets_of(partners, range(size)))


@st.composite
def matchings(draw: st.DrawFn, instance: MatchingInstance) -> tuple[int, ...]:
    """Matchings of this instance, as positions: from the empty one to maximal ones.

    >>> import hardmarket as hm, hardmarket.strategies, hypothesis
    >>> len(hypothesis.find(hm.strategies.matchings(hm.prism()), lambda it: len(it) > 1))
    2
    """
    selected, used = [], set[tuple[int, str]]()
    for position in draw(st.permutations(range(len(instance.triplets)))):
        if used.isdisjoint(elements := set(enumerate(instance.triplets[position]))):
            selected.append(position)
            used |= elements
    return tuple(sorted(selected[draw(st.integers(0, len(selected))) :]))


@st.composite
def source_instances(draw: st.DrawFn, problem: str | Problem[Any, Any]) -> Any:
    """Small instances of a source problem, which is given as a `Problem` or by name.

    >>> import hardmarket as hm, hardmarket.strategies, hypothesis
    >>> graphs = hm.strategies.source_instances("max-cut")
    >>> isinstance(hypothesis.find(graphs, lambda it: True), hm.Graph)
    True
    """
    return draw(st.sampled_from(list(guarded(problem).instances(draw(st.integers(0, 20))))))


@st.composite
def solutions(draw: st.DrawFn, problem: str | Problem[Any, Any], instance: Any) -> Any:
    """Solutions of a small `instance` of `problem`: an optimal one, and those that `verify` lifts.

    Each draw solves the instance.

    >>> import hardmarket as hm, hardmarket.strategies, hypothesis
    >>> cuts = hm.strategies.solutions("max-cut", hm.Graph("ab", [("a", "b")]))
    >>> sorted(hypothesis.find(cuts, lambda it: it["a"] != it["b"]).values())
    [0, 1]
    """
    source, rng = guarded(problem), Rng("solutions", draw(st.integers(0, 1000)))
    best = source.solve(instance).answer
    return draw(st.sampled_from([best, *source.to_lift(instance, best, rng)]))


@st.composite
def feasible_outcomes(draw: st.DrawFn, market: Market) -> Outcome:
    """Feasible outcomes of `market`, at prices on, between and above the values.

    >>> import hardmarket as hm, hardmarket.strategies, hypothesis
    >>> outcomes = hm.strategies.feasible_outcomes(hm.example_1())
    >>> 0 < hypothesis.find(outcomes, lambda it: it.revenue > 0).revenue <= 6
    True
    """
    left = {buyer.name: buyer.budget for buyer in market.buyers}
    prices, allocation = {}, {name: dict[str, Fraction]() for name in left}
    for good in draw(st.permutations(market.goods)):
        bidders = [buyer for buyer in market.buyers if good in buyer.values]
        price = prices[good] = draw(_prices([buyer.values[good] for buyer in bidders]))
        unsold = ONE
        for buyer in draw(st.permutations([b for b in bidders if b.values[good] >= price])):
            share = draw(_PARTS) * (min(unsold, left[buyer.name] / price) if price else unsold)
            allocation[buyer.name][good] = share
            left[buyer.name] -= share * price
            unsold -= share
    return Outcome({good: prices[good] for good in market.goods}, allocation)


def _prices(values: Sequence[Fraction]) -> st.SearchStrategy[Fraction]:
    levels = sorted(set(values), reverse=True) or [ONE]
    scaled = st.fractions(0, Fraction(5, 4), max_denominator=12).map(levels[0].__mul__)
    return st.sampled_from(levels) | scaled
