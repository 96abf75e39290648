import math
import time

import hardmarket as hm
from hardmarket.runs.shrinking import shrink
from instances.generators.markets import dense_market, online_market


def smallest(start, fails, deadline=math.inf):
    smaller = hm.source_problem("matching" if hasattr(start, "triplets") else "rmfup").smaller
    return shrink(
        start,
        lambda instance: instance if fails(instance) else None,
        lambda: time.monotonic() < deadline,
        smaller,
    )


def test_a_3d2m_instance_stays_one():
    def fails(instance):
        assert instance.is_3d2m
        return max(map(len, instance.components())) >= 12

    start = hm.disjoint_union([hm.k4(), hm.random_matching(40), hm.prism()])
    assert len(smallest(start, fails).triplets) == 12


def test_any_other_instance_loses_triplets():
    start = hm.MatchingInstance([(n % 3, n, n) for n in range(15)])
    found = smallest(start, lambda instance: max(map(len, instance.holders.values())) >= 3)
    assert len(found.triplets) == 3


def test_a_market_loses_buyers_goods_and_digits():
    def fails(market):
        return any(
            value > buyer.budget for buyer in market.buyers for value in buyer.values.values()
        )

    (buyer,) = smallest(dense_market(8, goods=4), fails).buyers
    assert (buyer.budget, list(buyer.values.values())) == (1, [2])


def test_an_online_market_loses_rounds():
    found = smallest(online_market(6), lambda it: any(a < b for a, b in it.active.values()))
    assert (found.rounds, len(found.market.buyers), len(found.market.goods)) == (2, 1, 1)


def test_nothing_simpler_or_no_time_gives_none():
    assert smallest(hm.k4(), lambda _: True) is None
    assert smallest(hm.prism(), lambda _: False) is None
    assert smallest(hm.prism(), lambda _: True, deadline=0) is None


def test_a_wrong_stated_optimum_keeps_its_instance():
    wrong = hm.MatchingInstance(hm.prism().triplets, optimum=3)
    found = hm.verify([wrong], claims=["stated-optimum"]).claims[0].tally.counterexample
    assert found["instance"]["optimum"] == 3
