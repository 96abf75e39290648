"""The best revenue with variable unit prices, and liquid welfare.

See docs/reference/equilibria.md.
"""

from exact.rmvup.solver import (
    METHODS,
    RmvupSolution,
    liquid_welfare,
    optimal_liquid_welfare,
    solve_rmvup,
)

__all__ = ["METHODS", "RmvupSolution", "liquid_welfare", "optimal_liquid_welfare", "solve_rmvup"]
