"""Hamiltonian cycle: is there a cycle through every vertex once?"""

from instances.boolean import Graph
from reductions.problems.base import tours
from reductions.problems.base.modelled import Modelled
from reductions.problems.base.tours import Order


class HamiltonianCycle(Modelled[Graph, Order], _shipped=True):
    """A solution is the vertices in order. The first is not repeated at the end."""

    name, noun = "hamiltonian-cycle", "Hamiltonian cycle"
    kind, closed, chooses_parts = Graph, True, False
    check, model, adopt = tours.check, tours.model, staticmethod(tours.adopt)
    solution_json = staticmethod(tours.solution_json)
    solution_from = staticmethod(tours.solution_from)


PROBLEM = HamiltonianCycle()
