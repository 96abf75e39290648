"""One traced run of a function, beside a plain one."""

import io
import random
from collections.abc import Callable, Iterator, KeysView, Mapping, ValuesView
from contextlib import redirect_stdout
from dataclasses import dataclass
from typing import Any

from exact.models.model import Condition, Model, Values
from hardmarket.tracing.numbers import Branch, Trace, Traced
from instances.frozen import FrozenDict

Dress = Callable[[Trace], Any]
"""Makes the solution that a function is given, out of traced numbers. It must pickle."""


@dataclass(frozen=True)
class Run:
    """The conditions under which the function does just what it did, unless it `left` the trace."""

    path: Mapping[Condition, Branch]
    left: str | None


@dataclass(frozen=True)
class Named:
    """The `Dress` of a solution that maps names to numbers. With `spin`, a 0 is shown as −1."""

    variables: Mapping[Any, tuple[int, bool]]
    spin: bool = False

    @classmethod
    def of(cls, model: Model, *, spin: bool = False) -> "Named":
        """For the model's named variables."""
        reals = {at for at, it in model.ranges.items() if not it.integer}
        return cls({name: (at, at not in reals) for name, at in model.named.items()}, spin)

    def __call__(self, trace: Trace) -> dict[Any, Any]:
        found = {name: trace.unknown(at, integer=it) for name, (at, it) in self.variables.items()}
        return {name: 2 * it - 1 for name, it in found.items()} if self.spin else found


def traced(function: Callable[[Any], object], dress: Dress, values: Values, plain: object) -> Run:
    """Trace the function at these values, at which it gave `plain` on plain numbers."""
    trace, chance = Trace(values), random.getstate()
    try:
        with redirect_stdout(io.StringIO()):  # the plain run has printed it
            found = _settled(function(dress(trace)))
        if found != _settled(plain):  # which holds any number that is deeper inside, too
            trace.leave("gives another result on traced numbers, or from one call to the next")
    except (Exception, SystemExit) as error:
        trace.leave(f"raises {type(error).__name__} on traced numbers")
    if random.getstate() != chance:
        trace.leave("uses random numbers")
    return Run(trace.path, trace.left and f"it {trace.left}")


def _settled(thing: Any) -> Any:
    """The same with plain numbers: a path has one result, so each is held at its value."""
    if isinstance(thing, Traced):
        return thing.plain("returns a number that is not whole")
    if type(thing) in (dict, FrozenDict):
        return {key: _settled(it) for key, it in thing.items()}
    if type(thing) in (list, tuple) or isinstance(thing, Iterator | KeysView | ValuesView):
        return list(map(_settled, thing))
    return _settled(thing.tolist()) if hasattr(thing, "tolist") else thing
