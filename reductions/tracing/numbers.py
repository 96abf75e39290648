"""Numbers that know which affine function of the unknowns they are, and record each comparison.

A function that does nothing else with them takes the same path for every solution that meets the
recorded conditions. `Traced` is a Fraction whose numerator and denominator are properties, so
whatever is not provided for here reads one of the two, and that is how a run is known to have left
the trace. `type()` and `is` read neither, and `watch.py` looks out for those.

A number holds no value of its own. So the same numbers serve run after run, and each remembers its
sums and comparisons, which most runs repeat.
"""

import math
import operator
import sys
from abc import ABCMeta
from collections.abc import Callable, Hashable
from fractions import Fraction
from itertools import count
from numbers import Integral
from typing import Any, TypeVar

from instances.numbers import Exact
from reductions.tracing.trace import Question, Terms, Trace, question

T = TypeVar("T")
_CONSTANTS = (Fraction, int, bool)  # not numpy's integers, which overflow
_INSTANCE_CHECK = ABCMeta.__instancecheck__.__code__
_serials = count()
_FOREIGN = "computes with floats, or with numpy"
_LEAKS = {
    "__float__": "takes float() of a number",
    "__hash__": "hashes a number",
    "__str__": "turns a number into text",
    "__repr__": "turns a number into text",
    "__format__": "turns a number into text",
    "__new__": "passes a number to Fraction()",
}


def unknown(trace: Trace, variable: int, *, integer: bool = False) -> "Traced":
    """A number that stands for a variable."""
    if integer:
        trace.integers.add(variable)
    return _made(TracedInt if integer else Traced, trace, {variable: 1})


class Traced(Fraction):
    """The sum of `terms`; or, with `over`, that sum divided by an unknown that is positive.

    `known` has what has been worked out from it. No two numbers have the same `serial`.
    """

    __slots__ = ("known", "over", "serial", "terms", "trace")
    trace: Trace
    terms: Terms
    over: int
    known: dict[Hashable, Any]
    serial: int

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return Fraction

    @property
    def at(self) -> Fraction:
        """Its value in this run."""
        values = self.trace.values
        total = sum(it * (values.get(at, 0) if at else 1) for at, it in self.terms.items())
        return Fraction(total, values[self.over] if self.over else None)

    def plain(self, reason: str) -> Any:
        """The number itself, for what cannot be traced. One of whole unknowns is held there."""
        value, integers = self.at, self.trace.integers
        if not self.over and all(at in integers or not it for at, it in self.terms.items()):
            _ = self == value
        else:
            self.trace.leave(reason)
        return value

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
        reason = "multiplies or divides two unknowns" if both else _FOREIGN
        return operation(self.plain(reason), other.plain(reason) if both else other)

    def _keep(self, key: Hashable, found: T) -> T:
        self.trace.room -= 1
        if self.trace.room > 0:
            self.known[key] = found
        return found

    def _sum(self, other: Any, sign: int) -> "Traced | None":
        """self + sign × other; None if that cannot be traced."""
        kind = type(other)
        if kind is Traced or kind is TracedInt:
            if other.trace is not self.trace or other.over != self.over:
                return None
            key: tuple[Any, ...] = sign, other.serial
        elif kind in _CONSTANTS:
            key = sign, kind, other.as_integer_ratio()
        else:
            return None
        if (found := self.known.get(key)) is None:
            terms = dict(self.terms)
            for at, it in ({self.over: other} if kind in _CONSTANTS else other.terms).items():
                terms[at] = terms.get(at, 0) + (it if sign > 0 else -it)
            found = self._keep(key, _made(_kind(self, other), self.trace, terms, self.over))
        return found

    def _times(self, factor: Exact, kind: "type[Traced]") -> "Traced":
        if (found := self.known.get(key := (kind, factor.as_integer_ratio()))) is None:
            terms = {variable: it * factor for variable, it in self.terms.items()}
            found = self._keep(key, _made(kind, self.trace, terms, self.over))
        return found

    def _question(self, relation: str, sign: int) -> Question:
        if (found := self.known.get(key := (relation, sign))) is None:
            found = self._keep(key, question(self.terms, relation, sign))
        return found

    def _compare(self, other: Any, relation: str, sign: int, plainly: Any) -> Any:
        """Whether sign × (self − other) is `relation` to 0."""
        if (difference := self._sum(other, -1)) is not None:
            return self.trace.ask(difference._question(relation, sign))
        if type(other) is float or (isinstance(other, float) and type(self) is Traced):
            if not math.isfinite(other):
                return plainly(Fraction(0), other)
            return self._compare(Fraction(other), relation, sign, plainly)
        return self._untraced(other, plainly)

    def __add__(self, other: Any) -> Any:
        found = self._sum(other, 1)
        return self._untraced(other, operator.add) if found is None else found

    def __sub__(self, other: Any) -> Any:
        found = self._sum(other, -1)
        return self._untraced(other, operator.sub) if found is None else found

    def __rsub__(self, other: Any) -> Any:
        found = (-self)._sum(other, 1)
        return self._untraced(other, _reflected(operator.sub)) if found is None else found

    def __mul__(self, other: Any) -> Any:
        if type(other) in _CONSTANTS:
            return self._times(other, _kind(self, other))
        if isinstance(other, Traced) and other.trace is self.trace:
            for one, two in ((self, other), (other, self)):
                if type(two) is TracedInt:
                    return one * two.plain("")
                if one.over and not two.over and two.terms == {one.over: 1}:  # share × price
                    return _made(Traced, self.trace, one.terms)
        return self._untraced(other, operator.mul)

    def __truediv__(self, other: Any) -> Any:
        if type(self) is TracedInt and isinstance(other, Integral):  # which gives a float
            return _as_int(operator.truediv)(self, other)
        if type(divisor := int(other) if type(other) is TracedInt else other) in _CONSTANTS:
            return self._times(1 / Fraction(divisor), Traced)
        alike = isinstance(other, Traced) and other.trace is self.trace
        if alike and not (self.over or other.over) and len(other.terms) == 1:
            ((variable, coefficient),) = other.terms.items()
            if variable not in self.trace.integers and coefficient == 1 and other > 0:
                return _made(Traced, self.trace, self.terms, variable)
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
            if type(self) is TracedInt:
                return round(self.plain(""), digits)
            if not isinstance(digits, int):
                return round(self.plain("rounds to a number of digits that is no int"), digits)
            shift = Fraction(10) ** int(digits)
            return round(self * shift) / shift
        above = math.floor(raised := self + Fraction(1, 2))
        return above - 1 if above % 2 and raised == above else int(above)

    def __neg__(self) -> "Traced":
        return self._times(-1, type(self))

    def __abs__(self) -> "Traced":
        return self if self >= 0 else -self

    def __pos__(self) -> "Traced":
        return self

    def __bool__(self) -> bool:
        return not self.trace.ask(self._question("==", 1))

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
        self.trace.room = 0  # it may now be a key of a cache, so its value must not change again
        return hash(self.plain(_LEAKS["__hash__"]))

    def __reduce__(self) -> tuple[Any, ...]:
        return Fraction, (self.plain("returns or pickles a number that is not whole"),)

    def __int__(self) -> int:  # type: ignore[override]
        return self.__trunc__()

    def __deepcopy__(self, memo: object) -> "Traced":
        return self

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        """Without this, numpy would compute as Python does, and not in its own types."""
        if any(type(it) is Traced for it in inputs):
            self.trace.leave(_FOREIGN)
        given = [it.plain(_FOREIGN) if isinstance(it, Traced) else it for it in inputs]
        return getattr(ufunc, method)(*given, **options)

    def _inspected(self, name: str) -> Any:
        self.trace.leave("inspects a number as an object")
        return getattr(self.plain(""), name)()

    def __dir__(self) -> Any:
        return self._inspected("__dir__")

    def __getstate__(self) -> Any:
        return self._inspected("__getstate__")

    def __sizeof__(self) -> Any:
        return self._inspected("__sizeof__")

    __radd__, __rmul__, __copy__ = __add__, __mul__, __pos__


class TracedInt(Traced):
    """A whole number. What cannot be traced holds it at its value, which is one more condition."""

    __slots__ = ()

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """It is still a Fraction to `isinstance`, which is caught here as it asks."""
        asker = sys._getframe(1)
        if asker.f_code is _INSTANCE_CHECK and asker.f_locals["cls"] is Fraction:
            module = sys._getframe(2).f_globals.get("__name__")
            if module not in (__name__, "fractions"):
                self.trace.leave("asks whether a whole number is a Fraction")
        return int

    @property
    def _absent(self) -> Any:
        raise AttributeError

    limit_denominator = from_float = from_decimal = from_number = _absent

    def plain(self, reason: str) -> int:
        return int(super().plain(reason))

    def __index__(self) -> int:
        return self.plain("")

    def __ne__(self, other: object) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else equal ^ True  # numpy's truths stay numpy's

    def __lshift__(self, by: Any) -> Any:
        return self * (1 << by) if isinstance(by, int) else self.plain("") << by

    def __getattr__(self, name: str) -> Any:
        return getattr(self.plain(""), name)

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return int, (self.plain(""),)

    __int__ = __trunc__ = __floor__ = __ceil__ = __index__


def _reflected(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda one, other: operation(other, one)


def _as_int(operation: Callable[..., Any]) -> Callable[..., Any]:
    """A method that holds each whole number at its value, and lets Python do the rest."""

    def method(*numbers: Any) -> Any:
        return operation(*[it.plain("") if type(it) is TracedInt else it for it in numbers])

    return method


_HELD: dict[str, Callable[..., Any]] = {"divmod": divmod, "pow": pow}
for _name in ("and", "or", "xor", "lshift", "rshift", "mod", "floordiv", "truediv"):
    _HELD[_name] = getattr(operator, f"__{_name}__")
_HELD.update({f"r{name}": _reflected(operation) for name, operation in _HELD.items()})
_HELD.update(invert=operator.invert, repr=repr, str=str, format=format, float=float)
for _name in _HELD.keys() - {"lshift", "truediv"}:  # these two can often be traced
    setattr(TracedInt, f"__{_name}__", _as_int(_HELD[_name]))


for _name in {"from_float", "from_decimal", "from_number"} & vars(Fraction).keys():
    setattr(Traced, _name, getattr(Fraction, _name))


def _made(kind: type[Traced], trace: Trace, terms: Terms, over: int = 0) -> Traced:
    number = object.__new__(kind)
    number.trace, number.terms, number.over = trace, terms, over
    number.known, number.serial = {}, next(_serials)
    return number


def _kind(one: Traced, other: Any) -> type[Traced]:
    return TracedInt if type(one) is TracedInt and isinstance(other, Integral) else Traced


def _leak() -> str:
    """What the code that is reading a numerator or a denominator was asked to do."""
    frame, name = sys._getframe(2), ""
    while frame.f_globals.get("__name__") in ("fractions", "numbers") and frame.f_back:
        frame, name = frame.f_back, frame.f_code.co_name
    return _LEAKS.get(name, "looks at a number's numerator or denominator")
