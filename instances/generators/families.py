"""The families of `hardmarket generate`, but for those that a problem brings itself."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from instances.generators import extremal
from instances.generators.concave import concave_market, tight_concave_market
from instances.generators.high_girth import high_girth_matching
from instances.generators.markets import (
    advertising_market,
    balanced_market,
    dense_market,
    online_market,
    sparse_market,
    tall_market,
    tied_market,
)
from instances.generators.planted import CYCLE_LENGTH, Planting, planted_matching
from instances.generators.planted_xor import XorPlanting, planted_xor
from instances.generators.random_matching import random_matching
from instances.generators.stretched import BLOCK_SIZE, stretched_matching
from instances.generators.tight import pacing_gap_market, price_gap_market


@dataclass(frozen=True)
class Family:
    """`build(size, seed, **parameters)`. `parameters` describes the integers that it also takes."""

    name: str
    description: str
    build: Callable[..., Any]
    parameters: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class PlantedFamily(Family):
    """A family that knows its optimum: `plant` takes what `build` does, and keeps the answer."""

    plant: Callable[..., Planting | XorPlanting] = field(kw_only=True)
    problem: str = field(kw_only=True)


def planted(
    name: str,
    description: str,
    make: Callable[..., Planting | XorPlanting],
    problem: str = "matching",
    **parameters: str,
) -> PlantedFamily:
    """The family whose instances of `problem` come from `make`, with their answers."""

    def build(size: int, seed: int, **chosen: int) -> object:
        return make(size, seed, **chosen).instance

    return PlantedFamily(name, description, build, parameters, plant=make, problem=problem)


_GIRTH = "no cycle of conflicts is shorter than this"


MATCHINGS = (
    Family(
        "random", "A uniformly random 3D-2-Matching instance of SIZE triplets.", random_matching
    ),
    planted(
        "planted",
        "SIZE triplets (even, from 6) on hidden odd cycles, with a known optimum.",
        planted_matching,
        cycle_length=f"the length that the cycles are nearest to; odd, {CYCLE_LENGTH} by default",
        girth=_GIRTH,
    ),
    planted(
        "stretched",
        "SIZE triplets (even, from 4) on hidden stretched K4s, with a known optimum; the hardest.",
        stretched_matching,
        block_size=f"the triplets in a stretched K4; even, {BLOCK_SIZE} by default",
        girth=_GIRTH,
    ),
    Family(
        "high-girth",
        "SIZE random triplets (even, from 4) with no short cycle of conflicts.",
        high_girth_matching,
        {"girth": f"{_GIRTH}; by default log2 SIZE, from 3 to 10"},
    ),
    planted(
        "quarter",
        "Disjoint K4s, so m = 4M*. SIZE is a multiple of 4.",
        extremal.quarter_matching,
    ),
    planted(
        "third",
        "Triangles joined at random, so m = 3M*. SIZE is a multiple of 6.",
        extremal.third_matching,
    ),
    planted(
        "perfect",
        "SIZE triplets (even, from 4) with a perfect matching, so m = 2M*.",
        extremal.perfect_matching,
    ),
    planted(
        "gap-low",
        "Planted, with 94/95 of gap-high's optimum. SIZE is even: 192-282, 382-564 or from 572.",
        partial(extremal.gap_side, "low"),
    ),
    planted(
        "gap-high",
        "Planted, with 95/94 of gap-low's optimum at the same SIZE.",
        partial(extremal.gap_side, "high"),
    ),
)

XOR_SYSTEMS = (
    planted(
        "planted-xor",
        "SIZE satisfiable XOR equations, each variable in three; their market earns 14 × SIZE.",
        planted_xor,
        problem="max-3lin",
    ),
)

_BIDS = {"bids": "bidders for each good (default 5)"}
_MAX_VALUE = {"max_value": "the largest value (default 100)"}


def _goods(default: str) -> dict[str, str]:
    return {"goods": f"the number of goods (default {default})"}


MARKETS = (
    Family(
        "dense",
        "A market of SIZE buyers who each value every good.",
        dense_market,
        _goods("2 × SIZE") | _MAX_VALUE,
    ),
    Family(
        "sparse",
        "A market of SIZE buyers with a few bids for each good.",
        sparse_market,
        _goods("10 × SIZE") | _BIDS | _MAX_VALUE,
    ),
    Family(
        "balanced",
        "A sparse market of SIZE buyers whose budgets add up to the goods' highest values.",
        balanced_market,
        _goods("2 × SIZE") | _BIDS | _MAX_VALUE,
    ),
    Family(
        "tall",
        "A market of SIZE small buyers who broadly agree on the goods.",
        tall_market,
        _goods("50") | {"budget": "each buyer's budget (default 2)"},
    ),
    Family(
        "advertising",
        "A market of SIZE buyers with heavy-tailed values and budgets, in cents.",
        advertising_market,
        _goods("5 × SIZE") | _BIDS,
    ),
    Family(
        "tied",
        "A market of SIZE buyers with equal budgets and values from 0 to 100.",
        tied_market,
        _goods("50") | {"budget": "each buyer's budget (default 1)"},
    ),
    Family(
        "online",
        "An online market of SIZE buyers with random windows.",
        online_market,
        _goods("5") | {"rounds": "the number of rounds (default 10)"} | _MAX_VALUE,
    ),
    Family(
        "price-gap",
        "Theorem 4's market of SIZE buyers, where RMFUP/RMVUP is SIZE/(2 × SIZE − 1).",
        lambda size, seed: price_gap_market(size),
    ),
    Family(
        "pacing-gap",
        "A market of two buyers where FPPE/RMFUP is (1 + 1/SIZE)/2.",
        lambda size, seed: pacing_gap_market(size),
    ),
)

_VALUES = {
    "concave": "concave values of all four kinds",
    "concave-smooth": "linear, logarithmic and shifted-power values",
    "concave-piecewise": "piecewise-linear values",
    "concave-logarithmic": "logarithmic values",
    "concave-power": "shifted-power values",
}

CONCAVE_MARKETS = (
    *(
        Family(
            name,
            f"A market of SIZE buyers with {values}.",
            partial(concave_market, family=name),
            _goods("2 × SIZE"),
        )
        for name, values in _VALUES.items()
    ),
    Family(
        "concave-tight",
        "A market of two buyers with ρ = 2, whose revenue/RMVUP falls to 1/3 as SIZE grows.",
        lambda size, seed: tight_concave_market(size),
    ),
)
