"""Independent set: choose the most vertices, no two of them neighbours."""

from dataclasses import replace
from functools import cached_property
from itertools import combinations

from checkers.assignment import check_independent, chosen_count
from instances.boolean import Assignment, Graph
from instances.constraints import Constraint, Predicate, System
from instances.errors import InputError
from instances.frozen import FrozenDict
from instances.gadget import CoverGadget
from instances.numbers import ONE, ZERO
from instances.rng import Rng
from reductions.gadgets.compiled import Compiled
from reductions.problems.base.boolean import BooleanProblem, names_to
from reductions.problems.base.modelled import judged_by
from reductions.reduction import Reduction

_CLASH = Predicate(("x", "y"), (ZERO, ZERO, ZERO, -ONE), exclusive=True)
_CHOSEN = Predicate(("x",), (ZERO, ONE))


class IndependentSet(BooleanProblem[Graph], _shipped=True):
    """As constraints, it is the number of chosen vertices less the number of edges among them."""

    name, noun, predicate, weighted = "independent-set", "independent set", _CLASH, False
    measure = "size"
    family = "A random graph of SIZE vertices, for independent set."
    parameters = FrozenDict(edges="the number of edges (default 2 × SIZE)")
    check, value = judged_by(check_independent), judged_by(chosen_count)

    def system(self, instance: Graph) -> System:
        edges = super().system(instance)
        if any(weight != 1 for weight in instance.weights):
            raise InputError("independent set takes a graph without weights")
        vertices = tuple(Constraint((at,), kind=1) for at in range(len(edges.variables)))
        return replace(
            edges, predicates=(_CLASH, _CHOSEN), constraints=edges.constraints + vertices
        )

    def planted(self, size: int, seed: int) -> tuple[Graph, Assignment]:
        """Hidden triangles with a vertex chosen in each, and more edges that spare the chosen."""
        rng, names = Rng(self.name, "planted", size, seed), names_to(size // 9 * 3)
        order = rng.shuffled(names)
        chosen = {name: int(at % 3 == 0) for at, name in enumerate(order)}
        edges = [it for at in range(0, len(order), 3) for it in combinations(order[at : at + 3], 2)]
        while len(edges) < size:
            one, other = rng.choice(names), rng.choice(names)
            if one != other and not (chosen[one] and chosen[other]):
                edges.append((one, other))
        return Graph(names, rng.shuffled(edges)), chosen

    @cached_property
    def reduction(self) -> Reduction:
        """An edge is a buyer of 1, and a vertex an owner of 1: RMFUP = edges + the optimum."""
        edge = CoverGadget(self.name, _CLASH, None, ONE, ONE, {}, ((ONE, ("~x", "~y")),))
        vertex = CoverGadget(self.name, _CHOSEN, None, ZERO, ONE, {"~x": ONE}, ())
        return Compiled.of(self, [edge, vertex], "the independent-set gadgets")


PROBLEM = IndependentSet()
