"""Max-3-Lin to a MIP: a row and a carry for each equation."""

from collections.abc import Mapping

from instances.boolean import XorSystem
from instances.mip import Mip
from reductions.reduction import Reduction


def columns(system: XorSystem) -> dict[str, str]:
    """Each variable's name in the program."""
    return {name: f"x{position}" for position, name in enumerate(system.variables)}


def forward(system: XorSystem) -> Mip:
    """For an odd equation, x + y + z − holds = 2 carry. For an even one, + holds = 2 carry + 1."""
    column, rows, gains = columns(system), [], {}
    for at, (names, parity) in enumerate(zip(system.equations, system.parities, strict=True)):
        terms = {column[name]: 1 for name in names} | {f"holds{at}": 1 - 2 * parity}
        rows.append((terms | {f"carry{at}": -2}, "==", 1 - parity, f"equation{at}"))
        gains[f"holds{at}"] = system.weights[at]
    carries = (f"carry{at}" for at in range(len(rows)))
    return Mip([*column.values(), *gains, *carries], rows, gains, maximise=True)


def lift(system: XorSystem, values: Mapping[str, int]) -> dict[str, int]:
    """Each row leaves one choice for its two other variables."""
    point = {column: values[name] for name, column in columns(system).items()}
    for at, (names, parity) in enumerate(zip(system.equations, system.parities, strict=True)):
        ones = sum(values[name] for name in names)
        point |= {f"holds{at}": int(ones % 2 == parity), f"carry{at}": ones // 2}
    return point


reduction = Reduction(
    "Max-3-Lin to a MIP",
    forward,
    lift,
    extract=lambda system, point: {name: point[it] for name, it in columns(system).items()},
    optimum=lambda system, weight: weight,
    problem="max-3lin",
    target="mip",
    keeps_revenue=True,
)
