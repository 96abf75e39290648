from collections import Counter
from fractions import Fraction as F

import pytest

from hardmarket.families import generate
from instances.documents import instance_from, to_document
from instances.errors import InputError
from instances.generators.markets import advertising_market, dense_market, sparse_market
from instances.online import OnlineMarket
from instances.rounds import offline_market, periods
from tests.linear_markets import market_of

SEEDED = ["dense", "sparse", "advertising", "tied", "online"]


@pytest.mark.parametrize("family", SEEDED)
def test_provenance_makes_the_market_again(family):
    market = generate(family, 6, 3, goods=4)
    document = to_document(market)
    origin = document["provenance"]
    parameters = {key: int(it) for key, it in origin["parameters"].items()}
    assert generate(origin["family"], seed=origin["seed"], **parameters) == market
    assert instance_from(document) == market != generate(family, 6, 4, goods=4)
    assert (len(document["buyers"]), len(document["goods"])) == (6, 4)


@pytest.mark.parametrize("family", [*SEEDED, "price-gap", "pacing-gap"])
def test_a_size_of_nothing_is_refused(family):
    with pytest.raises(InputError, match="size"):
        generate(family, 0)


@pytest.mark.parametrize("family", [*SEEDED, "price-gap"])
def test_a_huge_size_is_refused(family):
    with pytest.raises(InputError, match="limit"):
        generate(family, 10**9)


def test_shapes():
    assert all(len(buyer.values) == 10 for buyer in dense_market(5).buyers)
    for size, bids in ((20, 5), (3, 3)):
        wanted = Counter(good for buyer in sparse_market(size).buyers for good in buyer.values)
        assert list(wanted.values()) == [bids] * 10 * size


def test_advertising_values_are_cents_with_a_heavy_tail():
    values = sorted(v for buyer in advertising_market(200).buyers for v in buyer.values.values())
    assert all((100 * value).denominator == 1 for value in values)
    assert sum(values[-len(values) // 20 :]) > F(2, 5) * sum(values)


def test_the_offline_market_merges_rounds_with_the_same_buyers():
    online = OnlineMarket(market_of([1, 1], [[2], [3]]), 9, {"b0": (1, 6), "b1": (5, 8)})
    assert periods(online) == [range(1, 5), range(5, 7), range(7, 9), range(9, 10)]
    assert [buyer.values for buyer in offline_market(online).buyers] == [
        {"g0@1-4": 8, "g0@5-6": 4},
        {"g0@5-6": 6, "g0@7-8": 6},
    ]
