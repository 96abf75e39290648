"""Vertex cover to envy-free pricing, after Guruswami et al. Run it with `verify --reduction`."""

from typing import Any

import z3

import hardmarket as hm

HIGH = 2


class EnvyFreePricing(hm.Problem[Any, Any]):
    maximise = True

    def constraints(self, buyers: list[dict[str, int]]) -> Any:  # each buyer's values by item
        model, paid = z3.Optimize(), [z3.RealVal(0)]
        price = {item: z3.Real(f"price {item}") for values in buyers for item in values}
        top = max((value for values in buyers for value in values.values()), default=0)
        model.add([z3.And(it >= 0, it <= top) for it in price.values()])
        for buyer, values in enumerate(buyers):
            buys = {item: z3.Bool(f"{buyer} buys {item}") for item in values}
            pays = z3.Sum([z3.If(buys[item], price[item], 0) for item in values])
            utility = z3.Sum([z3.If(buys[it], z3.RealVal(values[it]), 0) for it in values]) - pays
            model.add(z3.AtMost(*buys.values(), 1), utility >= 0)
            model.add([utility >= values[item] - price[item] for item in values])
            paid.append(pays)
        model.maximize(z3.Sum(paid))
        return model


def forward(graph: hm.Graph) -> object:
    return [dict.fromkeys(edge, 1) for edge in graph.edges] + [{v: HIGH} for v in graph.vertices]


def extract(graph: hm.Graph, solution: dict[str, Any]) -> set[str]:
    cheap = {vertex for vertex in graph.vertices if solution[f"price {vertex}"] <= 1}
    return cheap | {u for u, v in graph.edges if u not in cheap and v not in cheap}


reduction = hm.Reduction("vertex cover to envy-free pricing", forward, extract=extract,
                         optimum=lambda graph, k: len(graph.edges) + HIGH * len(graph.vertices) - k,
                         problem="vertex-cover", target=EnvyFreePricing())  # fmt: skip
