"""What is done with a user's function, in whichever process that function runs.

A task takes the function first. It returns only plain data, which can cross to another process.
"""

import pickle
import time
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from typing import Any

from exact.models.model import Values
from instances.errors import InputError, quoted
from instances.kinds import Kind
from instances.kinds.kind import Image
from instances.smt import Unsupported
from reductions.tracing.numbers import unknown
from reductions.tracing.runs import Run, SymbolicSolution, Tracer
from reductions.usercode.calling import UserFault, call, eagerly
from reductions.usercode.lines import counted
from reductions.usercode.turns import in_turn

Function = Callable[..., Any]
_BATCH_SECONDS = 0.1


@dataclass(frozen=True)
class _Kept:
    """What goes with call after call. It is pickled once, and the other process keeps its copy."""

    @cached_property
    def _pickled(self) -> bytes:
        return pickle.dumps((type(self), [getattr(self, it.name) for it in fields(self)]))

    def __reduce__(self) -> tuple[Any, ...]:
        return _opened, (self._pickled,)


@lru_cache(maxsize=2)
def _opened(pickled: bytes) -> object:
    kind, arguments = pickle.loads(pickled)
    return kind(*arguments)


@dataclass(frozen=True)
class InstanceCopy(_Kept):
    """An instance for a user's function. One that the function could change is copied each time."""

    instance: Any
    mutable: bool

    def copy(self, thing: Any = ...) -> Any:
        """The instance, or something that comes with it."""
        thing = self.instance if thing is ... else thing
        return deepcopy(thing) if self.mutable else thing


@dataclass(frozen=True)
class Traceable(_Kept):
    """The solutions of one image, as `extract` gets them in a trace. `image` has just the names."""

    symbolic: SymbolicSolution
    image: Image
    watched: bool

    @cached_property
    def tracer(self) -> Tracer:
        """One for all the runs."""
        return Tracer(self.symbolic, watched=self.watched)


def plainly(function: Function, name: str, source: InstanceCopy, *arguments: object) -> object:
    """Call it on the instance."""
    given = source.copy(), *map(source.copy, arguments)
    with counted(name):
        return call(name, eagerly, function, *given)


def alone(function: Function, name: str, *arguments: object) -> object:
    """Call it on these arguments."""
    return call(name, eagerly, function, *arguments)


def forward(function: Function, source: InstanceCopy, kind: Kind) -> Image:
    """Call `forward`, and take what it returns as an instance of the kind."""
    return in_turn(partial(plainly, function, "forward", source), partial(_image, kind))


def _image(kind: Kind, returned: object) -> Image:
    try:
        return kind.image(returned)
    except Unsupported as error:
        raise InputError(f"forward returned {error}") from None
    except InputError as error:
        raise UserFault(f"forward returned {error}") from None
    except (AttributeError, TypeError, ValueError, LookupError) as error:
        unread = f"{quoted(returned)}, which is no {kind.noun} that can be read"
        raise UserFault(f"forward returned {unread}: {quoted(error)}") from None


def extract(function: Function, source: InstanceCopy, solutions: Sequence[Any]) -> list[object]:
    """What `extract` gives for the first few solutions, or a UserFault: as many as are quick."""
    found: list[object] = []
    deadline = time.monotonic() + _BATCH_SECONDS
    for solution in solutions:
        try:
            found.append(plainly(function, "extract", source, solution))
        except UserFault as fault:
            found.append(fault)
        if time.monotonic() > deadline:
            break
    return found


def trace(function: Function, source: InstanceCopy, solutions: Traceable, values: Values) -> Run:
    """Trace `extract` on the solution that has these values."""
    theirs = solutions.image.theirs
    return solutions.tracer.run(lambda it: eagerly(function, source.copy(), theirs(it)), values)


def exceeds(function: Function, values: Values) -> tuple[bool, Run]:
    """Whether `guarantee` of unknown 1 is above unknown 2, and on which path."""

    def above(pair: Sequence[Fraction]) -> bool:
        return bool(function(pair[0]) > pair[1])

    found = call("guarantee", above, [Fraction(values.get(it, 0)) for it in (1, 2)])
    run = Tracer(lambda trace: (unknown(trace, 1), unknown(trace, 2))).run(above, values)
    return bool(found), run if run.result == pickle.dumps(found) else run.differing()
