"""The first-price pacing equilibrium, in exact rationals. See docs/reference/equilibria.md."""

from exact.fppe.solver import METHODS, solve_fppe

__all__ = ["METHODS", "solve_fppe"]
