"""A checker takes an answer, or a solver's result that holds one. Anything else is bad input."""

from typing import Any, Protocol

from instances.errors import InputError
from instances.outcome import Outcome, VariableOutcome


class Solved(Protocol):
    """A solver's result, such as `solve_rmfup` returns."""

    @property
    def outcome(self) -> Outcome | VariableOutcome: ...


def require_kind(given: object, *kinds: type) -> None:
    """Refuse what is of none of these kinds."""
    if not isinstance(given, kinds):
        names = " or ".join(kind.__name__ for kind in kinds)
        raise InputError(f"expected {names}, found {type(given).__name__}")


def answer_in(given: object, field: str, *kinds: type) -> Any:
    """The `field` of a solver's result, or else `given` itself. It must be of one of the kinds."""
    answer = getattr(given, field, given)
    if answer is None:
        raise InputError(f"found no {field} in {type(given).__name__}")
    require_kind(answer, *kinds)
    return answer
