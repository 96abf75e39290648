"""The shipped reductions, and the shortest chain of them between two problems."""

import importlib
import pkgutil
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, reduce

from instances.errors import InputError
from reductions import textbook
from reductions.problems import problem_names, source_problem
from reductions.problems.base.interface import Problem
from reductions.reduction import Reduction


def shipped_reduction(problem: str, target: str = "rmfup") -> Reduction:
    """The shortest chain of shipped reductions from one problem to another, as one `Reduction`.

    If there is none, an InputError lists the targets that the problem does have.

    >>> import hardmarket as hm
    >>> hm.shipped_reduction("sat", "independent-set").bound(hm.Formula(2, [[1, 2], [-1]]))
    2
    """
    ends = source_problem(problem).name, source_problem(target).name
    if ends[1] == "rmfup" and (own := _own_reduction(ends[0])):  # with no other problem imported
        return own
    return _chain(*ends)


def shipped_steps() -> Iterator[Reduction]:
    """Each problem's own reduction to RMFUP, and each in `reductions/textbook/`."""
    yield from filter(None, map(_own_reduction, problem_names()))
    for module in pkgutil.iter_modules(textbook.__path__):
        yield importlib.import_module(f"{textbook.__name__}.{module.name}").reduction


def _own_reduction(name: str) -> Reduction | None:
    problem = source_problem(name)
    return None if type(problem).reduction is Problem.reduction else problem.reduction


@cache
def _chain(problem: str, target: str) -> Reduction:
    steps = [(source_problem(it.problem), source_problem(it.target), it) for it in shipped_steps()]
    routes: dict[str, list[Reduction]] = {problem: []}
    for here in (waiting := [problem]):
        for start, end, step in steps:
            if start.takes(source_problem(here)) and end.name not in routes:
                routes[end.name] = [*routes[here], step]
                waiting.append(end.name)
    if not routes.get(target):
        others = f"its targets are {', '.join(waiting[1:])}" if waiting[1:] else "it has none"
        raise InputError(f"no shipped reduction leads from {problem} to {target}; {others}")
    return replace(reduce(Reduction.then, routes[target]), problem=problem)
