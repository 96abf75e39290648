"""Values for the targets whose models users write in floats: MIPs and QUBOs."""

from collections.abc import Iterable

from exact.errors import TooLarge
from instances.errors import InputError, quoted
from instances.kinds.floats import Floats, Rounded, tie
from instances.numbers import magnitude
from reductions.problems.base.solution import Value


def number(given: object) -> Value:
    """A value that a reduction states, which may be a float."""
    try:
        value = (exact := Floats())(given, "the value")
    except InputError:
        raise InputError(f"{quoted(given)}, not a finite number") from None
    if exact.overflow is not None:
        raise TooLarge(exact.overflow)
    return value


def tolerance(value: Value, rounded: bool, coefficients: Iterable[Value]) -> Value:
    """Where the value or the objective was `rounded`, nearly equal values tie."""
    if not rounded and not isinstance(value, Rounded):
        return 0
    return tie(value, sum(map(magnitude, coefficients)))
