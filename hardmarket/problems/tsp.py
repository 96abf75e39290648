"""The travelling salesman: the shortest cycle through every vertex once, along the given edges."""

from hardmarket.problems.base.tours import Order, Touring, lengths
from instances.boolean import Graph
from instances.numbers import Exact, plain


class Tsp(Touring):
    """A solution is the vertices in order. A graph with no such cycle is infeasible."""

    name, noun, measure = "tsp", "tour", "length"
    maximise, weighted = False, True
    has_close_relaxation = True

    def value(self, instance: Graph, solution: Order) -> Exact:
        return plain(sum(map(lengths(instance).__getitem__, self.steps(solution))))


PROBLEM = Tsp()
