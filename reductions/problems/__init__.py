"""The problems. Each module here is one, called `PROBLEM`; `base/` has what they share."""

import importlib
import pkgutil
import re
from typing import TYPE_CHECKING, Any

from instances.errors import InputError, quoted

if TYPE_CHECKING:
    from reductions.problems.base.interface import Problem


def problem_names() -> list[str]:
    """What `--problem` takes. Nothing is imported, so the command line can ask at start-up."""
    return [it.name.replace("_", "-") for it in pkgutil.iter_modules(__path__) if it.name != "base"]


def source_problem(name: "str | Problem[Any, Any]") -> "Problem[Any, Any]":
    """A shipped `Problem` by name, such as sat, clique, max-cut or qubo. Any can be a target too.

    The name `decision(matching)` gives what `decision("matching")` does.
    A `Problem` is returned as it is, and anything else is an InputError that lists the names.

    >>> import hardmarket as hm
    >>> cut = hm.source_problem("max-cut")
    >>> print(cut.solve(hm.Graph("abc", [("a", "b"), ("b", "c"), ("a", "c")])).value)
    2
    """
    from reductions.problems.base.interface import Problem

    if isinstance(name, Problem):
        return name
    if isinstance(name, type) and issubclass(name, Problem):
        raise InputError(f"problem: {name.__name__} is a class; give {name.__name__}()")
    if isinstance(name, str) and (inner := re.fullmatch(r"decision\(([\w-]+)\)", name)):
        return decision(inner[1])
    if not isinstance(name, str) or name not in problem_names():
        known = ", ".join(problem_names())
        raise InputError(f"problem: {quoted(name)} is not one of {known}, nor a Problem's instance")
    module = importlib.import_module(f"{__name__}.{name.replace('-', '_')}")
    problem: Problem[Any, Any] = module.PROBLEM
    return problem


def decision(problem: "str | Problem[Any, Any]") -> "Problem[Any, Any]":
    """The decision form of an optimisation problem, given as a `Problem` or by name.

    Its instances are pairs (instance, k), and a solution is one whose value is k or better. The
    cases take k on both sides of the optimum. A problem that is a decision is an InputError.

    >>> import hardmarket as hm
    >>> cover, edge = hm.decision("vertex-cover"), hm.Graph("ab", [("a", "b")])
    >>> print(cover.solve((edge, 1)).status, cover.solve((edge, 0)).status)
    yes no
    """
    from reductions.problems.base.decision import Decision

    return Decision(source_problem(problem))
