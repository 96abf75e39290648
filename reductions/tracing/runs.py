"""Runs of a function on traced numbers."""

import io
import pickle
from collections.abc import Callable, Mapping
from contextlib import nullcontext, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from typing import Any, NamedTuple

from exact.models.model import Condition, Model, Values
from reductions.tracing.numbers import unknown
from reductions.tracing.trace import Branch, Trace
from reductions.tracing.watch import watching

SymbolicSolution = Callable[[Trace], Any]
"""Makes the solution that a function is given, out of traced numbers. It must pickle."""

DIFFERS = "it gives another result on traced numbers, or from one call to the next"


class Run(NamedTuple):
    """Wherever the conditions of the `path` hold, the function gives this pickled `result`.

    That is unless it `left` the trace, and then there may be no result.
    """

    path: Mapping[Condition, Branch]
    left: str | None
    result: bytes = b""

    def differing(self) -> "Run":
        """The same run, now that plain numbers have given another result."""
        return self._replace(left=self.left or DIFFERS)


@dataclass(frozen=True)
class Named:
    """A `SymbolicSolution` that maps names to numbers. With `spin`, a 0 is shown as −1."""

    variables: Mapping[Any, tuple[int, bool]]
    spin: bool = False

    @classmethod
    def of(cls, model: Model, *, spin: bool = False) -> "Named":
        """For the model's named variables."""
        reals = {at for at, it in model.ranges.items() if not it.integer}
        return cls({name: (at, at not in reals) for name, at in model.named.items()}, spin)

    def __call__(self, trace: Trace) -> dict[Any, Any]:
        found = {name: unknown(trace, at, integer=it) for name, (at, it) in self.variables.items()}
        return {name: 2 * it - 1 for name, it in found.items()} if self.spin else found


class Tracer:
    """Runs functions on one symbolic solution. Only users' code needs to be `watched`."""

    def __init__(self, symbolic: SymbolicSolution, *, watched: bool = True) -> None:
        self._symbolic, self._watched = symbolic, watched
        self._trace: Trace | None = None
        self._given: Any = None

    def run(self, function: Callable[[Any], object], values: Values) -> Run:
        """Trace the function at these values. What it prints is dropped."""
        if (trace := self._trace) is None or trace.room <= 0:
            trace = self._trace = Trace(values)
            self._given = self._symbolic(trace)
        else:
            trace.start(values)
        given = self._given.copy() if type(self._given) is dict else self._given
        result, quiet = b"", io.StringIO()
        watch = watching(trace) if self._watched else nullcontext()
        try:
            with redirect_stdout(quiet), redirect_stderr(quiet), watch:
                # A path has one result, and pickling holds each number in it at its value.
                result = pickle.dumps(function(given))
        except (Exception, SystemExit) as error:
            trace.leave(f"raises {type(error).__name__} on traced numbers")
        return Run(dict(trace.path), trace.left and f"it {trace.left}", result)
