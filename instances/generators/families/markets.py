"""The families of linear and online markets."""

from instances.generators.families.family import Family
from instances.generators.markets import (
    advertising_market,
    balanced_market,
    dense_market,
    online_market,
    sparse_market,
    tall_market,
    tied_market,
)
from instances.generators.tight import pacing_gap_market, price_gap_market

_BIDS = {"bids": "bidders for each good (default 5)"}
_MAX_VALUE = {"max_value": "the largest value (default 100)"}


def _goods(default: str) -> dict[str, str]:
    return {"goods": f"the number of goods (default {default})"}


FAMILIES = (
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
