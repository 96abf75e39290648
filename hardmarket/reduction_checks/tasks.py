"""What is done with a user's function, in whichever process that function runs.

A task takes the function first. It returns only plain data, which can cross to another process.
"""

import time
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from exact.models.model import Values
from hardmarket.kinds import Kind
from hardmarket.kinds.kind import Image
from hardmarket.reduction_checks.usercode import UserFault, call, eagerly
from hardmarket.tracing.numbers import Trace
from hardmarket.tracing.runs import Dress, Run, traced
from instances.errors import InputError, quoted

Function = Callable[..., Any]
_BATCH_SECONDS = 0.1


@dataclass(frozen=True)
class Lent:
    """An instance for a user's function. One that the function could change is copied each time."""

    instance: Any
    mutable: bool

    def copy(self, thing: Any = ...) -> Any:
        """The instance, or something that comes with it."""
        thing = self.instance if thing is ... else thing
        return deepcopy(thing) if self.mutable else thing


def plainly(function: Function, name: str, lent: Lent, *arguments: object) -> object:
    """Call it on the instance."""
    return call(name, eagerly, function, lent.copy(), *map(lent.copy, arguments))


def alone(function: Function, name: str, *arguments: object) -> object:
    """Call it on these arguments."""
    return call(name, eagerly, function, *arguments)


def forward(function: Function, lent: Lent, kind: Kind) -> Image:
    """Call `forward`, and take what it returns as an instance of the kind."""
    returned = plainly(function, "forward", lent)
    try:
        return kind.image(returned)
    except InputError as error:
        raise UserFault(f"forward returned {error}") from None
    except (AttributeError, TypeError, ValueError, LookupError) as error:
        unread = f"{quoted(returned)}, which is no {kind.noun} that can be read"
        raise UserFault(f"forward returned {unread}: {quoted(error)}") from None


def extract(function: Function, lent: Lent, solutions: Sequence[Any]) -> list[object]:
    """What `extract` gives for the first few solutions, or a UserFault: as many as are quick."""
    found: list[object] = []
    deadline = time.monotonic() + _BATCH_SECONDS
    for solution in solutions:
        try:
            found.append(plainly(function, "extract", lent, solution))
        except UserFault as fault:
            found.append(fault)
        if time.monotonic() > deadline:
            break
    return found


def trace(
    function: Function, lent: Lent, solution: Any, dress: Dress, image: Image, values: Values
) -> tuple[object, Run]:
    """What `extract` gives for the solution that has these values, and the path that it takes."""
    (found,) = extract(function, lent, [solution])
    run = traced(lambda it: function(lent.copy(), image.theirs(it)), dress, values, found)
    return found, run


def exceeds(function: Function, share: Fraction, values: Values) -> tuple[bool, Run]:
    """Whether `guarantee` is above the share at the ratio that is unknown 1, and on which path."""

    def above(ratio: Fraction) -> bool:
        return bool(function(ratio) > share)

    found = call("guarantee", above, Fraction(values.get(1, 0)))
    return bool(found), traced(above, partial(Trace.unknown, variable=1), values, found)
