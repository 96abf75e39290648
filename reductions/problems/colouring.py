"""Colouring: give the vertices the fewest colours, so that no two neighbours have the same."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from checkers.graphs import check_colouring, colours_used
from exact.deadlines import deadline_after
from exact.errors import Undecided, insist
from exact.models.model import Model
from exact.scheduler import Proof
from instances.boolean import Graph
from instances.jsontext import Document
from reductions.problems.base import assignments
from reductions.problems.base.graphs import greedy_clique
from reductions.problems.base.modelled import Modelled, first_solution, judged_by
from reductions.problems.base.solution import Listing, Solution, Value
from reductions.problems.base.watching import Effort

Colours = Mapping[str, Any]


class Colouring(Modelled[Graph, Colours], _shipped=True):
    """A solution gives each vertex any hashable colour. Those that we give are 0, 1 and so on."""

    name, kind, maximise = "colouring", Graph, False
    noun, measure, chooses_parts = "colouring", "size", False
    check, value = judged_by(check_colouring), judged_by(colours_used)

    def adopt(self, returned: object) -> Any:
        if not isinstance(returned, Mapping):
            return returned
        names = (str(it) if hasattr(it, "__index__") else it for it in returned)
        return dict(zip(names, map(assignments.whole, returned.values()), strict=True))

    def model(
        self, instance: Graph, colours: int | None = None, clique: Sequence[str] = ()
    ) -> Model:
        """The colourings with at most `colours`. To break symmetry, `clique` gets 0, 1, 2, ..."""
        model, palette = Model(), range(len(instance.vertices) if colours is None else colours)
        has = {v: [model.variable((v, colour)) for colour in palette] for v in instance.vertices}
        for row in has.values():
            model.exactly_one(row)
        model.clauses += ([-has[u][at], -has[v][at]] for u, v in instance.edges for at in palette)
        model.clauses += ([has[name][at]] for at, name in enumerate(clique))
        model.decode = lambda values: dict(name for name, it in model.named.items() if it in values)
        return model

    def _guesses(self, instance: Graph) -> Iterator[Colours]:
        yield {name: colour for colour, name in enumerate(instance.vertices)}

    def _bound(self, instance: Graph) -> int:
        return len(greedy_clique(instance))

    def _is_instant(self, instance: Graph) -> bool:
        return len(instance.vertices) <= 6

    def _search(self, instance: Graph, effort: Effort) -> Solution[Colours]:
        """From a greedy colouring, ask a SAT solver for one colour less until there is none."""
        import networkx

        deadline, graph = deadline_after(effort.time_limit), instance.to_networkx()
        clique, greedy = greedy_clique(instance), networkx.greedy_color(graph)
        best: Colours = {name: greedy[name] for name in graph}
        while (count := self.value(instance, best)) > len(clique):
            if effort.tell is not None:
                insist(self.check(instance, best), "the colouring")
                effort.tell(Solution(best, count, None))
            model = self.model(instance, count - 1, clique)
            try:
                if (values := first_solution(model, deadline)) is None:
                    break
            except Undecided:
                return Solution(best, count, None, len(clique))
            best = self._checked(instance, model, values)
        insist(self.check(instance, best), "the colouring")
        return self.concluded(instance, best, Proof.SOLVER)

    def listing(self, instance: Graph, reach: Value | None, most: int, seconds: float) -> Listing:
        count = len(instance.vertices) if reach is None else int(reach)
        if count > 3 * len(instance.vertices) + 3:
            return Listing(self.listing(instance, None, most, seconds).solutions, whole=False)
        return self.listing_of(instance, self.model(instance, count), None, most, seconds)

    def solution_json(self, instance: Graph, solution: Colours) -> Document:
        return {"assignment": assignments.written(solution)}

    def traceable(self, instance: Graph) -> None:
        return None

    def wanted(self, instance: Graph, value: Value | None = None) -> str:
        colours = "colour" if value == 1 else "colours"
        return self.noun if value is None else f"colouring with {value} {colours}"

    def worth(self, value: str) -> str:
        return f"has {value} colours"


PROBLEM = Colouring()
