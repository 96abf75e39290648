"""QUBO to Max-Cut: a new vertex marks the side of 0."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction

from instances.boolean import Graph
from instances.numbers import Exact
from instances.qubo import Pair, Qubo
from reductions.reduction import Reduction


def root_of(qubo: Qubo) -> str:
    """A name for the new vertex."""
    name = "root"
    while (name, name) in qubo:
        name += "'"
    return name


def forward(qubo: Qubo) -> Graph:
    """With c for "is cut", a bit x is c(root, x), and 2xy is c(root, x) + c(root, y) − c(x, y).

    A spin s is 2c(root, s) − 1, and a product st is 1 − 2c(s, t). Weights may be negative.
    """
    root, weights = root_of(qubo), defaultdict[Pair, Exact](int)
    for (one, other), coefficient in qubo.items():
        if one == other:
            weights[one, root] -= coefficient if qubo.spin else 2 * coefficient
            continue
        weights[one, other] += coefficient
        if not qubo.spin:
            weights[one, root] -= coefficient
            weights[other, root] -= coefficient
    edges = {edge: weight for edge, weight in weights.items() if weight}
    return Graph([*qubo.variables, root], edges, edges.values())


def optimum(qubo: Qubo, energy: Exact) -> Exact:
    """The empty cut stands for the state in which all variables are low."""
    saved = qubo.energy(dict.fromkeys(qubo.variables, -1 if qubo.spin else 0)) - energy
    return Fraction(saved, 2) if qubo.spin else 2 * saved


def extract(qubo: Qubo, side: Mapping[str, int]) -> dict[str, int]:
    """A variable is high if it is not on the root's side."""
    low, zero = -1 if qubo.spin else 0, side[root_of(qubo)]
    return {name: low if side[name] == zero else 1 for name in qubo.variables}


reduction = Reduction(
    "QUBO to Max-Cut",
    forward,
    lift=lambda qubo, state: {name for name, value in state.items() if value == 1},
    extract=extract,
    optimum=optimum,
    problem="qubo",
    target="max-cut",
    keeps_revenue=True,
)
