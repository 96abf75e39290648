"""What the targets share whose models users write in floats."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any

from hardmarket.kinds.floats import Floats, tie
from hardmarket.problems.base.interface import Given
from hardmarket.problems.base.modelled import Modelled
from hardmarket.problems.base.solution import Value
from instances.errors import InputError, quoted
from instances.numbers import magnitude

_SHORT = 10**9
"""A value with a larger denominator was a float with a rounding error in it."""


class Floating(Modelled[Given, Any]):
    """Values may be stated in floats. Where anything was rounded, nearly equal values tie."""

    @abstractmethod
    def coefficients(self, instance: Given) -> Iterable[Value]:
        """Those of the objective."""

    def number(self, given: object) -> Value:
        try:
            return Floats()(given, "the value")
        except InputError:
            raise InputError(f"{quoted(given)}, not a finite number") from None

    def tolerance(self, instance: Any, value: Value) -> Value:
        if not instance.rounded and value.denominator <= _SHORT:
            return 0
        return tie(value, sum(map(magnitude, self.coefficients(instance))))
