"""Hamiltonian path: is there a path through every vertex once?"""

from instances.boolean import Graph
from reductions.problems.base import tours
from reductions.problems.base.modelled import Modelled
from reductions.problems.base.tours import Order


class HamiltonianPath(Modelled[Graph, Order], _shipped=True):
    """A solution is the vertices in order."""

    name, noun = "hamiltonian-path", "Hamiltonian path"
    kind, closed, chooses_parts = Graph, False, False
    check, model, adopt = tours.check, tours.model, staticmethod(tours.adopt)
    solution_json = staticmethod(tours.solution_json)
    solution_from = staticmethod(tours.solution_from)


PROBLEM = HamiltonianPath()
