"""What problems on graphs share."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from exact.errors import insist
from exact.scheduler import salvaging
from instances.boolean import Assignment, Graph
from reductions.problems.base.solution import Solution, Value
from reductions.problems.base.watching import Effort


def neighbours(graph: Graph) -> dict[str, set[str]]:
    """Each vertex's neighbours."""
    near: dict[str, set[str]] = {name: set() for name in graph.vertices}
    for one, other in graph.edges:
        near[one].add(other)
        near[other].add(one)
    return near


def greedy_clique(graph: Graph) -> list[str]:
    """A clique that no vertex can join. Those with the most neighbours are tried first."""
    near, clique = neighbours(graph), list[str]()
    for name in sorted(near, key=lambda it: -len(near[it])):
        if near[name].issuperset(clique):
            clique.append(name)
    return clique


def as_independent_set(problem: Any, instance: Graph, effort: Effort) -> Solution[Assignment]:
    """Solve a problem that is independent set in the graph of its `conflicts`.

    A maximised one chooses the independent set, and a minimised one all the other vertices.
    """
    from reductions.problems.independent_set import PROBLEM

    tell, progress = effort.tell, effort.progress

    def size(independent: Value) -> Value:
        return independent if problem.maximise else len(instance.vertices) - independent

    def converted(found: Solution[Assignment]) -> Solution[Assignment]:
        answer = {name: int(bit == problem.maximise) for name, bit in found.answer.items()}
        insist(problem.check(instance, answer), f"the {problem.noun}")
        bound = None if found.bound is None else size(found.bound)
        return replace(found, answer=answer, value=problem.value(instance, answer), bound=bound)

    def show(best: Fraction | int, bound: Fraction | int) -> None:
        if progress is not None:
            progress(size(best), size(bound))

    def pass_on(news: Solution[Assignment] | Value) -> None:
        if tell is not None:
            tell(converted(news) if isinstance(news, Solution) else size(news))

    listening = effort._replace(tell=tell and pass_on, progress=progress and show)
    with salvaging(converted):
        graph = problem.conflicts(instance)
        found = PROBLEM._search(graph, listening)
        return converted(found)
