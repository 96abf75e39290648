"""Numbers that know which affine function of the unknowns they are, and record each comparison.

A function that does nothing else with them takes the same path for every solution that meets the
recorded conditions. `Traced` is a Fraction whose numerator and denominator are properties, so
whatever is not provided for here reads one of the two, and that is how a run is known to have left
the trace. Only a test of a number's type or identity can tell it from a plain one unnoticed.
"""

import math
import operator
import sys
from collections.abc import Callable, Hashable
from fractions import Fraction
from numbers import Integral
from typing import Any

from exact.models.model import Condition, Values
from instances.numbers import Exact

Terms = dict[int, Exact]
"""A coefficient for each unknown, and under 0 the constant."""

Branch = tuple[Hashable, bool]
"""A place in the code, with how often the run had been there; and what came out."""

_NEGATED = {"<": "<=", "<=": "<", "==": "!="}
_LEAKS = {
    "__float__": "takes float() of a number",
    "__hash__": "hashes a number",
    "__str__": "turns a number into text",
    "__repr__": "turns a number into text",
    "__format__": "turns a number into text",
    "__new__": "passes a number to Fraction()",
}


class Trace:
    """One run at one solution: the conditions on its path, and why it left the trace, if it did."""

    def __init__(self, values: Values) -> None:
        self.values = values
        self.path: dict[Condition, Branch] = {}
        self.left: str | None = None
        self.integers = {0}
        self._visits: dict[tuple[int, int], int] = {}

    def unknown(self, variable: int, *, integer: bool = False) -> "Traced":
        """The number that stands for a variable."""
        kind = TracedInt if integer else Traced
        self.integers |= {variable} if integer else set()
        return _made(kind, self, {variable: 1}, self.values.get(variable, 0))

    def leave(self, reason: str) -> None:
        """Note that what follows may depend on more than the path."""
        self.left = self.left or reason

    def record(
        self, terms: Terms, relation: str, holds: bool, sign: int = 1, less: Exact = 0
    ) -> bool:
        """Note whether sign × (the terms' sum − `less`) is `relation` to 0. Returns that."""
        if not holds:  # as `Condition.negated` has it
            relation, sign = _NEGATED[relation], sign if relation == "==" else -sign
        constant = terms[0] - less if 0 in terms else -less
        scale = sign * constant.denominator  # whole numbers hash much faster
        if unknowns := tuple(sorted([(at, it * scale) for at, it in terms.items() if at and it])):
            condition = Condition(unknowns, sign * constant.numerator, relation)
            if condition not in self.path:
                frame = sys._getframe(2)
                while frame.f_globals.get("__package__") == __package__ and frame.f_back:
                    frame = frame.f_back
                place = frame.f_lineno, frame.f_lasti
                visit = self._visits[place] = self._visits.get(place, 0) + 1
                self.path[condition] = (place, visit), holds
        return holds


class Traced(Fraction):
    """The sum of `terms`; or, with `over`, that sum divided by an unknown that is positive."""

    __slots__ = ("at", "over", "terms", "trace")
    trace: Trace
    terms: Terms
    at: Exact
    over: int

    def plain(self, reason: str) -> Any:
        """The number itself, for what cannot be traced. One of whole unknowns is held there."""
        if not self.over and all(
            at in self.trace.integers or not it for at, it in self.terms.items()
        ):
            _ = self == self.at
        else:
            self.trace.leave(reason)
        return Fraction(self.at)

    @property
    def _numerator(self) -> int:
        return int(self.plain(_leak()).numerator)

    @property
    def _denominator(self) -> int:
        return int(self.plain(_leak()).denominator)

    def _untraced(self, other: Any, operation: Callable[[Any, Any], Any]) -> Any:
        if not isinstance(other, Fraction | float | complex) and not hasattr(other, "__float__"):
            return NotImplemented
        both = isinstance(other, Traced)
        reason = (
            "multiplies or divides two unknowns" if both else "computes with floats, or with numpy"
        )
        return operation(self.plain(reason), other.plain(reason) if both else other)

    def _sum(self, other: Any, sign: int) -> "Traced | None":
        """self + sign × other; None if that cannot be traced."""
        if (constant := _constant(other)) is not None:
            more, at = {self.over: constant}, constant
        elif not isinstance(other, Traced) or other.over != self.over:
            return None
        else:
            more, at = other.terms, other.at
        terms = dict(self.terms)
        for variable, it in more.items():
            terms[variable] = terms.get(variable, 0) + (it if sign > 0 else -it)
        total = self.at + at if sign > 0 else self.at - at
        return _made(_kind(self, other), self.trace, terms, total, self.over)

    def _times(self, factor: Exact, kind: "type[Traced]") -> "Traced":
        terms = {variable: it * factor for variable, it in self.terms.items()}
        return _made(kind, self.trace, terms, self.at * factor, self.over)

    def _compare(self, other: Any, relation: str, sign: int, plainly: Any) -> Any:
        """Whether sign × (self − other) is `relation` to 0."""
        if isinstance(other, float):
            if not math.isfinite(other):
                return plainly(self.at, other)
            other = Fraction(other)
        elif not isinstance(other, Fraction) and isinstance(other, Integral):
            other = int(other)
        if not self.over and (constant := _constant(other)) is not None:
            return self.trace.record(
                self.terms, relation, plainly(self.at, constant), sign, constant
            )
        if (difference := self._sum(other, -1)) is None:
            return self._untraced(other, plainly)
        return self.trace.record(difference.terms, relation, plainly(difference.at, 0), sign)

    def __add__(self, other: Any) -> Any:
        found = self._sum(other, 1)
        return self._untraced(other, operator.add) if found is None else found

    def __sub__(self, other: Any) -> Any:
        found = self._sum(other, -1)
        return self._untraced(other, operator.sub) if found is None else found

    def __rsub__(self, other: Any) -> Any:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> Any:
        if (factor := _constant(other)) is not None:
            return self._times(factor, _kind(self, other))
        if isinstance(other, Traced):
            for one, two in ((self, other), (other, self)):
                if type(two) is TracedInt:
                    return one * two.plain("")
                if one.over and not two.over and two.terms == {one.over: 1}:  # share × price
                    return _made(Traced, self.trace, one.terms, one.at * two.at)
        if isinstance(other, str | list | tuple):
            return self.plain("") * other
        return self._untraced(other, operator.mul)

    def __truediv__(self, other: Any) -> Any:
        if type(self) is TracedInt and isinstance(other, Integral):  # which gives a float
            return self.plain("") / int(other)
        if (divisor := _constant(int(other) if type(other) is TracedInt else other)) is not None:
            return self._times(1 / Fraction(divisor), Traced)
        if isinstance(other, Traced) and not (self.over or other.over) and len(other.terms) == 1:
            ((variable, coefficient),) = other.terms.items()
            if variable not in self.trace.integers and coefficient == 1 and other > 0:
                return _made(Traced, self.trace, self.terms, Fraction(self.at) / other.at, variable)
        return self._untraced(other, operator.truediv)

    def __floor__(self) -> int:
        below = math.floor(self.at)
        _ = below <= self < below + 1
        return below

    def __ceil__(self) -> int:
        return -(-self).__floor__()

    def __trunc__(self) -> int:
        return self.__floor__() if self >= 0 else self.__ceil__()

    def __round__(self, digits: int | None = None) -> Any:
        if digits is not None:
            shift = Fraction(10) ** digits
            return self.plain("") if type(self) is TracedInt else round(self * shift) / shift
        above = math.floor(raised := self + Fraction(1, 2))
        return above - 1 if above % 2 and raised == above else int(above)

    def __neg__(self) -> "Traced":
        return self._times(-1, type(self))

    def __abs__(self) -> "Traced":
        return self if self >= 0 else -self

    def __pos__(self) -> "Traced":
        return self

    def __bool__(self) -> bool:
        return not self.trace.record(self.terms, "==", not self.at)

    def __eq__(self, other: object) -> Any:
        return self._compare(other, "==", 1, operator.eq)

    def __lt__(self, other: Any) -> Any:
        return self._compare(other, "<", 1, operator.lt)

    def __le__(self, other: Any) -> Any:
        return self._compare(other, "<=", 1, operator.le)

    def __gt__(self, other: Any) -> Any:
        return self._compare(other, "<", -1, operator.gt)

    def __ge__(self, other: Any) -> Any:
        return self._compare(other, "<=", -1, operator.ge)

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(self.plain(_LEAKS["__hash__"]))

    def __reduce__(self) -> tuple[Any, ...]:
        return Fraction, (self.plain("pickles a number"),)

    def __int__(self) -> int:  # type: ignore[override]
        return self.__trunc__()

    def __deepcopy__(self, memo: object) -> "Traced":
        return self

    __radd__, __rmul__, __copy__ = __add__, __mul__, __pos__


class TracedInt(Traced):
    """A whole number. What cannot be traced holds it at its value, which is one more condition."""

    __slots__ = ()

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return int

    def plain(self, reason: str) -> int:
        return int(super().plain(reason))

    def __index__(self) -> int:
        return self.plain("")

    def __lshift__(self, by: Any) -> Any:
        return self * (1 << by)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.plain(""), name)

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return int, (self.plain(""),)

    __int__ = __trunc__ = __floor__ = __ceil__ = __index__


def _as_int(name: str) -> Callable[..., Any]:
    def method(self: TracedInt, *others: Any) -> Any:
        plain = [it.plain("") if type(it) is TracedInt else it for it in others]
        found = getattr(self.plain(""), name)(*plain)
        if found is NotImplemented and hasattr(Fraction, name):
            return getattr(Fraction(self.plain("")), name)(*plain)
        return found

    return method


for _name in ("and", "or", "xor", "rshift", "mod", "floordiv", "divmod", "pow"):
    for _side in ("", "r"):
        setattr(TracedInt, f"__{_side}{_name}__", _as_int(f"__{_side}{_name}__"))
for _name in ("invert", "rlshift", "rtruediv", "repr", "str", "format", "float"):
    setattr(TracedInt, f"__{_name}__", _as_int(f"__{_name}__"))


def _made(kind: type[Traced], trace: Trace, terms: Terms, at: Exact, over: int = 0) -> Traced:
    number = object.__new__(kind)
    number.trace, number.terms, number.at, number.over = trace, terms, at, over
    return number


def _constant(other: Any) -> Exact | None:
    if type(other) is int or type(other) is Fraction:
        return other
    return int(other) if type(other) is bool else None  # not numpy's integers, which overflow


def _kind(one: Traced, other: Any) -> type[Traced]:
    return TracedInt if type(one) is TracedInt and isinstance(other, Integral) else Traced


def _leak() -> str:
    """What the code that is reading a numerator or a denominator was asked to do."""
    frame, name = sys._getframe(2), ""
    while frame.f_globals.get("__name__") in ("fractions", "numbers") and frame.f_back:
        frame, name = frame.f_back, frame.f_code.co_name
    return _LEAKS.get(name, "looks at a number's numerator or denominator")
