"""The families of markets with concave values."""

from functools import partial

from instances.generators.concave import concave_market, tight_concave_market
from instances.generators.families.family import Family

_VALUES = {
    "concave": "concave values of all four kinds",
    "concave-smooth": "linear, logarithmic and shifted-power values",
    "concave-piecewise": "piecewise-linear values",
    "concave-logarithmic": "logarithmic values",
    "concave-power": "shifted-power values",
}

FAMILIES = (
    *(
        Family(
            name,
            f"A market of SIZE buyers with {values}.",
            partial(concave_market, family=name),
            {"goods": "the number of goods (default 2 × SIZE)"},
        )
        for name, values in _VALUES.items()
    ),
    Family(
        "concave-tight",
        "A market of two buyers with ρ = 2, whose revenue/RMVUP falls to 1/3 as SIZE grows.",
        lambda size, seed: tight_concave_market(size),
    ),
)
