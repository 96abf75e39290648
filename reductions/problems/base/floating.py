"""What the targets share whose models users write in floats."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any

from instances.errors import InputError, quoted
from instances.kinds.floats import Floats, Rounded, tie
from instances.numbers import magnitude
from reductions.problems.base.interface import Given
from reductions.problems.base.modelled import Modelled
from reductions.problems.base.solution import Value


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
        if not instance.rounded and not isinstance(value, Rounded):
            return 0
        return tie(value, sum(map(magnitude, self.coefficients(instance))))
