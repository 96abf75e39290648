"""Second-price pacing equilibria, after Conitzer, Kroer, Sodomka and Stier-Moses, as a problem.

Each buyer bids its values times its pace. A good goes to its highest bidders, at the second-highest
bid. Nobody overspends, and a buyer with money left has the pace 1. We seek the most revenue.
"""

from typing import Any

import z3

import hardmarket as hm


class SecondPricePacing(hm.Problem[hm.Market, Any]):
    kind, maximise = hm.Market, True

    def constraints(self, market: hm.Market) -> Any:
        model, buyers = z3.Optimize(), {buyer.name: buyer for buyer in market.buyers}
        pace = {name: z3.Real(f"pace of {name}") for name in buyers}
        price = {good: z3.Real(f"price of {good}") for good in market.goods}
        pays = {(name, good): z3.Real(f"{name} pays for {good}") for name in pace for good in price}
        for good in price:
            bids = {name: pace[name] * buyers[name].values.get(good, 0) for name in buyers}
            every = [*bids.values(), z3.RealVal(0), z3.RealVal(0)]  # a lone bidder pays nothing
            model.add(z3.AtMost(*(bid > price[good] for bid in every), 1))
            model.add(z3.AtLeast(*(bid >= price[good] for bid in every), 2))
            model.add(z3.Sum([pays[name, good] for name in buyers]) == price[good])
            for name, bid in bids.items():
                wins = z3.And([bid >= other for other in every])
                model.add(pays[name, good] >= 0, z3.Or(wins, pays[name, good] == 0))
        for name, buyer in buyers.items():
            spent = z3.Sum([pays[name, good] for good in price])
            model.add(pace[name] >= 0, pace[name] <= 1, spent <= buyer.budget)
            model.add(z3.Or(pace[name] == 1, spent == buyer.budget))
        model.maximize(z3.Sum([z3.RealVal(0), *price.values()]))
        return model


def in_cents(market: hm.Market) -> hm.Market:
    rows = {it: {good: 100 * value for good, value in it.values.items()} for it in market.buyers}
    return hm.Market(market.goods, [hm.Buyer(it.name, 100 * it.budget, rows[it]) for it in rows])


reduction = hm.Reduction("the unit of money does not matter", in_cents, problem=SecondPricePacing(),
                         target=SecondPricePacing(), optimum=lambda _, k: 100 * k)  # fmt: skip
