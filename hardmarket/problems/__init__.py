"""Source problems. Each module here is one, called `PROBLEM`; `base/` has what they share."""

import importlib
import pkgutil
from typing import TYPE_CHECKING, Any

from instances.errors import InputError, quoted

if TYPE_CHECKING:
    from hardmarket.problems.base.interface import Problem


def problem_names() -> list[str]:
    """What `--problem` takes. Nothing is imported, so the command line can ask at start-up."""
    return [it.name.replace("_", "-") for it in pkgutil.iter_modules(__path__) if not it.ispkg]


def source_problem(name: "str | Problem[Any, Any]") -> "Problem[Any, Any]":
    """A shipped `Problem` by name: matching, max-cut, max-3lin or independent-set.

    A `Problem` is returned as it is, and anything else is an InputError.

    >>> import hardmarket as hm
    >>> cut = hm.source_problem("max-cut")
    >>> print(cut.solve(hm.Graph("abc", [("a", "b"), ("b", "c"), ("a", "c")])).value)
    2
    """
    from hardmarket.problems.base.interface import Problem

    if isinstance(name, Problem):
        return name
    if not isinstance(name, str) or name not in problem_names():
        known = ", ".join(problem_names())
        raise InputError(f"problem: {quoted(name)} is not one of {known}, nor a Problem's instance")
    module = importlib.import_module(f"{__name__}.{name.replace('-', '_')}")
    problem: Problem[Any, Any] = module.PROBLEM
    return problem
