"""The shipped reductions, and the shortest chain of them between two problems."""

import importlib
import pkgutil
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, reduce
from typing import Any

from instances.errors import InputError
from reductions import textbook
from reductions.problems import decision, problem_names, source_problem
from reductions.problems.base.interface import Problem
from reductions.reduction import Reduction


def shipped_reduction(problem: str | Problem[Any, Any], target: str = "rmfup") -> Reduction:
    """The shortest chain of shipped reductions from one problem to another, as one `Reduction`.

    To a decision such as sat, an optimisation goes in its `decision` form.
    If there is no chain, an InputError lists the targets that the problem does have.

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
    forms = {problem: _routes(problem)}
    if not source_problem(problem).is_decision:
        asked = decision(problem).name
        ends = _routes(asked).items()
        forms[asked] = {end: it for end, it in ends if source_problem(end).is_decision}
    for form, routes in forms.items():
        if target in routes:
            return replace(reduce(Reduction.then, routes[target]), problem=form)
    targets = ", ".join(end for routes in forms.values() for end in routes)
    others = f"its targets are {targets}" if targets else "it has none"
    raise InputError(f"no shipped reduction leads from {problem} to {target}; {others}")


def _routes(problem: str) -> dict[str, list[Reduction]]:
    """The fewest steps to each other problem that can be reached."""
    steps = [(source_problem(it.problem), source_problem(it.target), it) for it in shipped_steps()]
    routes: dict[str, list[Reduction]] = {problem: []}
    for here in (waiting := [problem]):
        for start, end, step in steps:
            if start.takes(source_problem(here)) and end.name not in routes:
                routes[end.name] = [*routes[here], step]
                waiting.append(end.name)
    del routes[problem]
    return routes
