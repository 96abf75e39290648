"""Max-3-Lin to QUBO: a square and a carry for each equation."""

from collections.abc import Mapping
from itertools import combinations

from instances.boolean import XorSystem
from instances.numbers import Exact
from instances.qubo import Pair, Qubo
from reductions.reduction import Reduction


def nodes(system: XorSystem) -> dict[str, str]:
    """The variables are numbered from 0, and the equations' carries come after them."""
    return {name: str(position) for position, name in enumerate(system.variables)}


def forward(system: XorSystem) -> Qubo:
    """With the better carry, (x + y + z − 2 carry − parity)² is 0 if the equation holds, or else 1.

    The squares' constants are left out, since not every format has an offset.
    """
    node = nodes(system)
    terms: list[tuple[Pair, Exact]] = [((it, it), 0) for it in node.values()]
    rows = zip(system.equations, system.parities, system.weights, strict=True)
    for carry, (names, parity, weight) in enumerate(rows, len(node)):
        factors = [*((node[name], 1) for name in names), (str(carry), -2)]
        terms += (((u, u), weight * a * (a - 2 * parity)) for u, a in factors)
        terms += (((u, v), weight * 2 * a * b) for (u, a), (v, b) in combinations(factors, 2))
    return Qubo(terms)


def lift(system: XorSystem, values: Mapping[str, int]) -> dict[str, int]:
    """A carry is 1 if two or three of its equation's variables are."""
    carries = (sum(values[name] for name in names) // 2 for names in system.equations)
    bits = [*(values[name] for name in system.variables), *carries]
    return {str(position): bit for position, bit in enumerate(bits)}


def optimum(system: XorSystem, weight: Exact) -> Exact:
    """The weight that fails, less the constants, which are the weights of the odd equations."""
    rows = zip(system.weights, system.parities, strict=True)
    return sum(it for it, parity in rows if not parity) - weight


reduction = Reduction(
    "Max-3-Lin to QUBO",
    forward,
    lift,
    extract=lambda system, state: {name: state[it] for name, it in nodes(system).items()},
    optimum=optimum,
    problem="max-3lin",
    target="qubo",
    keeps_revenue=True,
)
