"""Markets with concave values. A value is a function of the share, with exact parameters.

Each kind refuses parameters that would make it convex, decreasing, or other than 0 at 0.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from itertools import pairwise
from typing import Any, ClassVar

from instances.display import Brief, Sheet, Tabular, counted
from instances.errors import InputError, quoted, within
from instances.frozen import FrozenDict, assign
from instances.market import Buyer, Market, require_goods
from instances.numbers import ZERO, Number, amount, rational


def _parameter(name: str, given: object, if_negative: str = "the value decreases") -> Fraction:
    with within(name):
        number = rational(given)
    if number < 0:
        raise InputError(f"{name}: {quoted(given)} is negative, so {if_negative}")
    return number


@dataclass(frozen=True, init=False)
class Linear:
    """The value v(x) = slope·x of a share x. A negative `slope` is an InputError.

    >>> import hardmarket as hm
    >>> hm.ConcaveBuyer("ann", 1, {"g": 3}).values["g"] == hm.Linear(3)
    True
    """

    kind: ClassVar[str] = "linear"
    slope: Fraction

    def __init__(self, slope: Number) -> None:
        assign(self, slope=_parameter("slope", slope))

    def __bool__(self) -> bool:
        return bool(self.slope)


@dataclass(frozen=True, init=False)
class PiecewiseLinear(Brief):
    """The broken line through (share, value) `points`, up to share 1. (0, 0) may be left out.

    Its `slopes` may not rise or be negative; that is an InputError.

    >>> import hardmarket as hm
    >>> [str(slope) for slope in hm.PiecewiseLinear([("1/2", 3), (1, 4)]).slopes]
    ['6', '2']
    """

    kind: ClassVar[str] = "piecewise-linear"
    points: tuple[tuple[Fraction, Fraction], ...]
    slopes: tuple[Fraction, ...] = field(init=False, compare=False, repr=False)

    def __init__(self, points: Sequence[Sequence[Number]]) -> None:
        with within("points"):
            line = _line(points)
            assign(self, points=line, slopes=_slopes(line))

    def __bool__(self) -> bool:
        return bool(self.slopes[0])


def _line(points: Sequence[Sequence[Number]]) -> tuple[tuple[Fraction, Fraction], ...]:
    if not isinstance(points, list | tuple) or not all(
        isinstance(point, list | tuple) and len(point) == 2 for point in points
    ):
        raise InputError(f"expected a list of [share, value] pairs, found {quoted(points)}")
    line = [(rational(share), rational(height)) for share, height in points]
    if not line or line[0][0]:
        line.insert(0, (ZERO, ZERO))
    if line[0][1]:
        raise InputError(f"the value is not 0 at 0, but {quoted(line[0][1])}")
    if line[-1][0] != 1 or any(left[0] >= right[0] for left, right in pairwise(line)):
        raise InputError("the shares must rise from 0 and end at 1")
    return tuple(line)


def _slopes(line: Sequence[tuple[Fraction, Fraction]]) -> tuple[Fraction, ...]:
    slopes: list[Fraction] = []
    for (start, low), (end, high) in pairwise(line):
        slope = (high - low) / (end - start)
        if slope < 0:
            raise InputError(f"the value decreases after share {quoted(start)}")
        if slopes and slope > slopes[-1]:
            raise InputError(f"the value is not concave: its slope rises at share {quoted(start)}")
        slopes.append(slope)
    return tuple(slopes)


@dataclass(frozen=True, init=False)
class Logarithmic:
    """The value v(x) = scale·ln(1 + x/shift) of a share x.

    With a `knee`, a share below 1, it starts as a straight line: v′(x) = scale/(max(x, knee) +
    shift). A negative number, or neither shift nor knee, is an InputError.

    >>> import hardmarket as hm
    >>> hm.Logarithmic(10, shift=0.5).shift
    Fraction(1, 2)
    """

    kind: ClassVar[str] = "logarithmic"
    scale: Fraction
    shift: Fraction
    knee: Fraction

    def __init__(self, scale: Number, shift: Number = 1, knee: Number = 0) -> None:
        assign(
            self,
            scale=_parameter("scale", scale),
            shift=_parameter("shift", shift, "the value is not a real concave function"),
            knee=_parameter("knee", knee, "it is not a share"),
        )
        if self.knee >= 1:
            raise InputError(f"knee: expected a share below 1, found {quoted(knee)}")
        if not self.shift + self.knee:
            raise InputError("shift: with no shift and no knee, the value is not 0 at 0")

    def __bool__(self) -> bool:
        return bool(self.scale)


@dataclass(frozen=True, init=False)
class ShiftedPower:
    """The value v(x) = scale·((x + shift)^exponent − shift^exponent) of a share x.

    A negative number, or an exponent outside (0, 1], is an InputError.

    >>> import hardmarket as hm
    >>> hm.ShiftedPower(4, "1/2").exponent  # 4√x
    Fraction(1, 2)
    """

    kind: ClassVar[str] = "shifted-power"
    scale: Fraction
    exponent: Fraction
    shift: Fraction

    def __init__(self, scale: Number, exponent: Number, shift: Number = 0) -> None:
        assign(
            self,
            scale=_parameter("scale", scale),
            exponent=_parameter("exponent", exponent),
            shift=_parameter("shift", shift, "the value is not real at 0"),
        )
        if self.exponent > 1:
            raise InputError(f"exponent: {quoted(exponent)} is above 1, so it is not concave")
        if not self.exponent:
            raise InputError("exponent: expected a number above 0 and at most 1, found 0")

    def __bool__(self) -> bool:
        return bool(self.scale)


Value = Linear | PiecewiseLinear | Logarithmic | ShiftedPower
"""False if it is zero everywhere."""


@dataclass(frozen=True, init=False)
class ConcaveBuyer(Brief):
    """A `name`, a `budget`, and `values`: a function of the share for each wanted good.

    Each is a `Linear`, `PiecewiseLinear`, `Logarithmic` or `ShiftedPower`, or a number, which
    stands for a linear value. Anything else, or a negative budget, is an InputError.

    >>> import hardmarket as hm
    >>> hm.ConcaveBuyer("ann", 6, {"car": hm.Logarithmic(10), "bus": 2}).values["bus"]
    Linear(slope=Fraction(2, 1))
    """

    name: str
    budget: Fraction
    values: Mapping[str, Value]

    def __init__(self, name: str, budget: Number, values: Mapping[str, Value | Number]) -> None:
        funds = Buyer(name, budget, {}).budget
        wanted = {}
        for good, given in values.items():
            try:
                value = given if isinstance(given, Value) else Linear(amount(given))
            except InputError as error:
                raise error.at(f"buyer {quoted(name)}: value of {quoted(good)}") from None
            if value:
                wanted[good] = value
        assign(self, name=name, budget=funds, values=FrozenDict(wanted))


@dataclass(frozen=True, init=False)
class ConcaveMarket(Tabular):
    """One unit of each of the `goods`, and `buyers`, each a `ConcaveBuyer` whose values add up.

    A name that comes twice, or a value for an unknown good, is an InputError. `to_frame()` has a
    row for each value, with its `kind` and its parameters.

    >>> import hardmarket as hm
    >>> market = hm.ConcaveMarket(["g"], [hm.ConcaveBuyer("ann", 6, {"g": hm.Logarithmic(10)})])
    >>> market.buyers[0].values["g"].kind
    'logarithmic'
    """

    goods: tuple[str, ...]
    buyers: tuple[ConcaveBuyer, ...]
    provenance: Mapping[str, Any] | None = field(compare=False, repr=False)

    def __init__(
        self,
        goods: Iterable[str],
        buyers: Iterable[ConcaveBuyer],
        provenance: Mapping[str, Any] | None = None,
    ) -> None:
        origin = None if provenance is None else FrozenDict(provenance)
        assign(self, goods=tuple(goods), buyers=tuple(buyers), provenance=origin)
        known = frozenset(self.without_values().goods)  # a Market checks the names
        for buyer in self.buyers:
            require_goods(buyer.name, buyer.values, known)

    @classmethod
    def of(cls, market: "Market | ConcaveMarket") -> "ConcaveMarket":
        """The same market, with any plain numbers as linear values."""
        if isinstance(market, ConcaveMarket):
            return market
        buyers = (ConcaveBuyer(it.name, it.budget, it.values) for it in market.buyers)
        return cls(market.goods, buyers, market.provenance)

    def without_values(self) -> Market:
        """The goods and the budgets alone."""
        return Market(self.goods, (Buyer(it.name, it.budget, {}) for it in self.buyers))

    def _sheet(self) -> Sheet:
        values = (value for buyer in self.buyers for value in buyer.values.values())
        kinds = dict.fromkeys(map(type, values))
        names = list(dict.fromkeys(it.name for kind in kinds for it in fields(kind) if it.repr))
        rows = (
            (buyer.name, buyer.budget, good, *(getattr(value, it, None) for it in ("kind", *names)))
            for buyer in self.buyers
            for good, value in buyer.values.items() or [(None, None)]
        )
        caption = f"Concave market: {counted(buyer=len(self.buyers), good=len(self.goods))}"
        return Sheet(caption, ("buyer", "budget", "good", "kind", *names), rows)
