"""Where the revenue claims get their markets."""

from collections.abc import Callable
from fractions import Fraction

from instances.examples import example_1
from instances.generators.markets import (
    advertising_market,
    balanced_market,
    dense_market,
    sparse_market,
    tied_market,
)
from instances.generators.tight import pacing_gap_market, price_gap_market, relaxation_gap_market
from instances.market import Buyer, Market
from instances.rng import Rng
from reductions.claims.claim import CaseGroup
from reductions.claims.settings import RunSettings

GAP_SIZES = (2, 3, 10, 100, 1000, 10_000)
_GAP_GOODS = (2, 3, 4, 8, 16, 32, 64, 128)

_AWKWARD_NUMBERS: tuple[Callable[[Rng], Fraction | int], ...] = (
    lambda rng: rng.below(4),  # ties, zero budgets and unwanted goods
    lambda rng: Fraction(rng.below(30), rng.between(1, 6)),
    lambda rng: rng.between(1, 2) + Fraction(rng.between(-1, 1), 10**18),
    lambda rng: rng.below(4) * Fraction(10) ** rng.between(-7, 8),
)


def awkward_market(rng: Rng, index: int, buyers: int, goods: int) -> Market:
    """A small market with ties, zeros or extreme numbers, as `index` picks."""
    number = _AWKWARD_NUMBERS[index % len(_AWKWARD_NUMBERS)]
    names = [f"g{n + 1}" for n in range(rng.between(1, goods))]
    return Market(
        names,
        (
            Buyer(f"b{n + 1}", number(rng), {good: number(rng) for good in names})
            for n in range(rng.between(2, buyers))
        ),
    )


def _small(index: int, settings: RunSettings) -> Market:
    return awkward_market(Rng("small-markets", index, settings.seed), index, 4, 3)


def _large(index: int, settings: RunSettings) -> Market:
    seed = Rng("large-markets", index, settings.seed).below(10**9)
    size = 12 + 4 * (index // 4 % 12)
    return (dense_market, sparse_market, advertising_market, tied_market)[index % 4](size, seed)


def _mixed(index: int, settings: RunSettings) -> Market:
    rng = Rng("mixed-markets", index, settings.seed)
    if index % 3:
        return awkward_market(rng, index, 6, 5)
    return balanced_market(rng.between(4, 8), rng.below(10**9))


def twins() -> Market:
    """Two equal buyers of one good, so that the FPPE has many allocations."""
    return Market(["g"], [Buyer("ann", 2, {"g": 1}), Buyer("bob", 2, {"g": 1})])


EXAMPLE = CaseGroup("example-1", lambda *_: example_1())
TWINS = CaseGroup("twins", lambda *_: twins())
PRICE_GAPS = CaseGroup("price-gaps", lambda n, _: price_gap_market(GAP_SIZES[n]), 5, thorough=6)
PACING_GAPS = CaseGroup("pacing-gaps", lambda n, _: pacing_gap_market(GAP_SIZES[n]), 6)
SMALL_MARKETS = (
    EXAMPLE,
    TWINS,
    PRICE_GAPS,
    PACING_GAPS,
    CaseGroup("small-markets", _small, 240, thorough=4000),
)
"""The markets on which RMFUP is solved too."""
MARKETS = (*SMALL_MARKETS, CaseGroup("large-markets", _large, 8, thorough=192))
MIXED_MARKETS = CaseGroup("mixed-markets", _mixed, 36, thorough=2000)
"""Markets with enough goods and buyers for the relaxation to mix several sales of a good."""
RELAXATION_GAPS = CaseGroup(
    "relaxation-gaps", lambda n, _: relaxation_gap_market(_GAP_GOODS[n]), 6, thorough=8
)
