"""Concave values: the Eisenberg–Gale outcome and RMVUP, each with a proved accuracy."""

from exact.concave.solution import ConcaveRmvup, ConcaveSolution
from exact.concave.solver import solve_concave

__all__ = ["ConcaveRmvup", "ConcaveSolution", "solve_concave"]
