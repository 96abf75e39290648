"""Hamiltonian path: is there a path through every vertex once?"""

from reductions.problems.base.tours import Touring


class HamiltonianPath(Touring):
    """A solution is the vertices in order."""

    name, noun, closed = "hamiltonian-path", "Hamiltonian path", False


PROBLEM = HamiltonianPath()
