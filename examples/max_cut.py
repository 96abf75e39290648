"""Max-Cut to RMFUP: a vertex is a good, and its price says which side it is on.

    hardmarket verify --reduction examples/max_cut.py

A vertex whose edges weigh d has an owner, who pays d for it while it is cheap. An edge of weight w
is a buyer who pays 2w if one of its ends is dear. So an edge earns 3w if it is cut, and else 2w:

    RMFUP = 2 × the total weight + the maximum cut.

Half of the weight can always be cut, so a revenue ratio ρ gives a cut ratio of 5ρ − 4.
"""

from collections.abc import Mapping
from fractions import Fraction

from hardmarket import Buyer, Graph, Market, Outcome, Reduction


def degrees(graph: Graph) -> dict[str, Fraction]:
    found = dict.fromkeys(graph.vertices, Fraction(0))
    for (one, other), weight in zip(graph.edges, graph.weights, strict=True):
        found[one] += weight
        found[other] += weight
    return found


def dear(graph: Graph) -> Fraction:
    """A price at which one good can take the money of all its edges."""
    return 2 * sum(graph.weights, Fraction(0)) + 1


def forward(graph: Graph) -> Market:
    price, edges = dear(graph), enumerate(zip(graph.edges, graph.weights, strict=True))
    buyers = [Buyer(f"owner {v}", degree, {v: degree}) for v, degree in degrees(graph).items()]
    buyers += [Buyer(f"edge {at}", 2 * w, dict.fromkeys(ends, price)) for at, (ends, w) in edges]
    return Market(graph.vertices, buyers)


def lift(graph: Graph, side: Mapping[str, int]) -> Outcome:
    price = dear(graph)
    prices = {v: price if side[v] else degree for v, degree in degrees(graph).items()}
    shares = {f"owner {v}": {v: Fraction(1)} for v in graph.vertices if not side[v]}
    for at, (ends, weight) in enumerate(zip(graph.edges, graph.weights, strict=True)):
        for end in filter(side.get, ends):
            shares[f"edge {at}"] = {end: 2 * weight / price}
    return Outcome(prices, shares)


def extract(graph: Graph, outcome: Outcome) -> set[str]:
    return {v for v, degree in degrees(graph).items() if outcome.prices[v] > degree}


reduction = Reduction(
    name="Max-Cut",
    forward=forward,
    lift=lift,
    extract=extract,
    optimum=lambda graph, cut: 2 * sum(graph.weights) + cut,
    guarantee=lambda ratio: 5 * ratio - 4,
    problem="max-cut",
)
