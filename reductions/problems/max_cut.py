"""Max-Cut: put each vertex on side 0 or 1, so that the edges between the sides weigh the most."""

from fractions import Fraction
from functools import cached_property
from itertools import combinations

from checkers.assignment import cut_weight
from instances.boolean import Assignment, Graph
from instances.constraints import CUT
from instances.frozen import FrozenDict
from instances.gadget import SOURCES
from instances.rng import Rng
from reductions.gadgets import shipped_gadget
from reductions.gadgets.compiled import Compiled
from reductions.problems.base.boolean import BooleanProblem, names_to
from reductions.problems.base.modelled import judged_by
from reductions.reduction import Reduction


class MaxCut(BooleanProblem[Graph], _shipped=True):
    """Weights are rationals. The cited hardness and the gadget's guarantee are for those from 0."""

    name, noun, predicate, hardness = "max-cut", "cut", CUT, Fraction(16, 17)
    measure, cited = "weight", SOURCES["max-cut"][1]
    value = judged_by(cut_weight)
    family = "A random graph of SIZE vertices, for Max-Cut."
    parameters = FrozenDict(
        edges="the number of edges (default 2 × SIZE)", max_weight="the largest weight (default 1)"
    )

    def planted(self, size: int, seed: int) -> tuple[Graph, Assignment]:
        """Triangles across a hidden cut. No cut has more than two edges of a triangle."""
        rng, names = Rng(self.name, "planted", size, seed), names_to(size // 6)
        sides = {name: at % 2 for at, name in enumerate(rng.shuffled(names))}
        edges: list[tuple[str, str]] = []
        while len(edges) < size:
            corners = sorted({rng.choice(names) for _ in range(3)})
            if len(corners) == 3 and len({sides[it] for it in corners}) == 2:
                edges += combinations(corners, 2)
        return Graph(names, rng.shuffled(edges)), sides

    def densest(self) -> list[tuple[Graph, Assignment]]:
        """Complete graphs. The best cut has two equal sides, and little over half of the edges."""
        return [
            (Graph(names, combinations(names, 2)), {it: at % 2 for at, it in enumerate(names)})
            for names in map(names_to, (15, 41))
        ]

    @cached_property
    def reduction(self) -> Reduction:
        return Compiled.of(self, [shipped_gadget("max-cut")], "the Max-Cut gadget")


PROBLEM = MaxCut()
