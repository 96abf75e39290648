"""Problems that are independent set in another graph, and so can share its solver."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from exact.errors import insist
from exact.scheduler import Progress, salvaging
from instances.boolean import Graph
from reductions.problems.base.boolean import ByParts
from reductions.problems.base.modelled import Choosing
from reductions.problems.base.solution import Solution, Value
from reductions.problems.base.watching import Tell

Chosen = Mapping[str, int]


class Disguised(Choosing[Graph], ByParts[Graph]):
    """A maximised one chooses the independent set, and a minimised one all the other vertices."""

    kind, measure = Graph, "size"

    @abstractmethod
    def conflicts(self, instance: Graph) -> Graph:
        """The graph whose independent sets stand for the solutions."""

    def things(self, instance: Graph) -> tuple[str, ...]:
        return instance.vertices

    def value(self, instance: Graph, solution: Chosen) -> int:
        return sum(solution.values())

    def _constraints(self, instance: Graph) -> int:
        return len(instance.vertices) + len(instance.edges)

    def _search(
        self,
        instance: Graph,
        method: str,
        time_limit: float | None,
        tell: Tell | None,
        progress: Progress | None = None,
    ) -> Solution[Chosen]:
        from reductions.problems.independent_set import PROBLEM

        def size(independent: Value) -> Value:
            return independent if self.maximise else len(instance.vertices) - independent

        def converted(found: Solution[Chosen]) -> Solution[Chosen]:
            answer = {name: int(bit == self.maximise) for name, bit in found.answer.items()}
            insist(self.check(instance, answer), f"the {self.noun}")
            bound = None if found.bound is None else size(found.bound)
            return replace(found, answer=answer, value=self.value(instance, answer), bound=bound)

        def show(best: Fraction | int, bound: Fraction | int) -> None:
            if progress is not None:
                progress(size(best), size(bound))

        def pass_on(news: Solution[Chosen] | Value) -> None:
            if tell is not None:
                tell(converted(news) if isinstance(news, Solution) else size(news))

        with salvaging(converted):
            graph = self.conflicts(instance)
            found = PROBLEM._search(graph, method, time_limit, tell and pass_on, progress and show)
            return converted(found)

    def solve_case(self, instance: Graph, time_limit: float | None) -> Solution[Chosen]:
        """By its own model, since a reduction to independent set must not be solved as one."""
        return self.solve_model(instance, time_limit)
