"""Problems that are independent set in another graph, and so can share its solver."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from exact.errors import insist
from exact.scheduler import Progress, salvaging
from hardmarket.problems.base.modelled import Choosing
from hardmarket.problems.base.solution import Solution, Value
from instances.boolean import Graph

Chosen = Mapping[str, int]


class Disguised(Choosing[Graph]):
    """A maximised one chooses the independent set, and a minimised one all the other vertices."""

    kind, measure, has_methods = Graph, "size", True

    @abstractmethod
    def conflicts(self, instance: Graph) -> Graph:
        """The graph whose independent sets stand for the solutions."""

    def things(self, instance: Graph) -> tuple[str, ...]:
        return instance.vertices

    def value(self, instance: Graph, solution: Chosen) -> int:
        return sum(solution.values())

    def solve(
        self,
        instance: Graph,
        time_limit: float | None = None,
        method: str = "auto",
        progress: Progress | None = None,
    ) -> Solution[Chosen]:
        """An optimal solution. The options, and Ctrl-C, are as for independent set."""
        from hardmarket.problems.independent_set import PROBLEM

        def size(independent: Value) -> Value:
            return independent if self.maximise else len(instance.vertices) - independent

        def converted(found: Solution[Chosen]) -> Solution[Chosen]:
            answer = {name: int(bit == self.maximise) for name, bit in found.answer.items()}
            insist(self.check(instance, answer), f"the {self.noun}")
            bound = None if found.bound is None else size(found.bound)
            return replace(found, answer=answer, value=self.value(instance, answer), bound=bound)

        def tell(best: Fraction | int, bound: Fraction | int) -> None:
            if progress is not None:
                progress(size(best), size(bound))

        with salvaging(converted):
            graph = self.conflicts(instance)
            return converted(PROBLEM.solve(graph, time_limit, method, progress and tell))

    def solve_case(self, instance: Graph, time_limit: float | None) -> Solution[Chosen]:
        """By its own model, since a reduction to independent set must not be solved as one."""
        return self.solve_model(instance, time_limit)
