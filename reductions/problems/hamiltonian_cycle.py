"""Hamiltonian cycle: is there a cycle through every vertex once?"""

from reductions.problems.base.tours import Touring


class HamiltonianCycle(Touring):
    """A solution is the vertices in order. The first is not repeated at the end."""

    name, noun = "hamiltonian-cycle", "Hamiltonian cycle"


PROBLEM = HamiltonianCycle()
