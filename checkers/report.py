"""What a checker returns, and how a tolerance is applied.

A condition may be missed by at most the tolerance T. A small number can stand for a lot of money,
so misses are measured with these rules:

- A miss counts as the money that it is worth, if that is more. A share of −10⁻⁹ at a price of 10¹²
  misses by 1,000.
- A bid that should equal a price must also be within T as a fraction of that price.
- Some conditions can be met in two ways, and the smaller change counts. A buyer with α = 1/2 and
  10⁻⁹ of its budget left misses `no-unnecessary-pacing` by 10⁻⁹, since spending that much would
  mend it.
- Many small misses must not add up. Together they may be worth T × the revenue, or T if the revenue
  is below 1. This sum leaves out any miss that is within T as a fraction of the number that it
  missed.
"""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from instances.display import Brief
from instances.errors import InputError
from instances.numbers import ONE, ZERO, Number, amount, decimal_text, text, total

_LONG_FRACTION = re.compile(r"(?<!\S)(?=[-\d/]{7})(-?\d+)/([1-9]\d*)(?![^\s,;])", re.ASCII)


@dataclass(frozen=True)
class Violation(Brief):
    """One broken condition, as found in a `Report`.

    `condition` is its fixed name, such as "budget", and `message` says what is wrong. Where the
    condition compares two numbers, `left relation right` should have held; both are exact, and the
    relation is "<=", ">=" or "==". `buyer` and `good` say where. What does not apply is None.
    `str()` is for people: it puts a decimal beside a long fraction, or in place of a very long one.

    >>> import hardmarket as hm
    >>> market = hm.Market(["g"], [hm.Buyer("ann", 6, {"g": 10})])
    >>> (fault,) = hm.check_feasible(market, hm.Outcome({"g": 6.125}, {"ann": {"g": 1}})).violations
    >>> fault.condition, fault.buyer, fault.left - fault.right
    ('budget', 'ann', Fraction(1, 8))
    """

    condition: str
    message: str
    left: Fraction | int | None = None
    relation: str | None = None
    right: Fraction | int | None = None
    buyer: str | None = None
    good: str | None = None

    def __str__(self) -> str:
        line = f"{self.condition}: {_LONG_FRACTION.sub(_with_decimal, self.message)}"
        if self.left is None or self.right is None or _digits(self.left) != _digits(self.right):
            return line
        return f"{line}; they differ by {_digits(abs(Fraction(self.left) - self.right))}"


def _digits(number: Fraction | int) -> str:
    return decimal_text(number, 12)


def _with_decimal(found: re.Match[str]) -> str:
    shown = _digits(Fraction(*(int(Decimal(part)) for part in found.groups())))
    return f"{found[0]} ({shown})" if len(found[0]) <= 40 else f"about {shown}"


@dataclass(frozen=True)
class Report(Brief):
    """What a checker found. It is true, and `ok`, if there are no `violations`.

    `violations` is a tuple of `Violation`, and `str()` gives the first three, or "ok". `residual`
    is the worst miss, tolerated or not, measured as the checker measures it against its tolerance.
    It is 0 for an exact answer, and is not raised by a fault that has no size.

    >>> import hardmarket as hm
    >>> market = hm.Market(["g"], [hm.Buyer("ann", 6, {"g": 10})])
    >>> outcome = hm.Outcome({"g": 6.001}, {"ann": {"g": 1}})
    >>> print(hm.check_feasible(market, outcome))
    budget: buyer ann spends 6001/1000 (6.001) of a budget of 6
    >>> report = hm.check_feasible(market, outcome, tolerance=0.01)
    >>> report.ok, report.residual
    (True, Fraction(1, 1000))
    """

    violations: tuple[Violation, ...] = ()
    residual: Fraction = ZERO

    @property
    def ok(self) -> bool:
        """Whether every condition was met."""
        return not self.violations

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return "; ".join(map(str, self.violations[:3])) or "ok"


def rejected(condition: str, message: str) -> Report:
    """The report of one fault that is not an inequality."""
    return Report((Violation(condition, message),))


class Audit:
    """Collects the violations of one check, and its worst residual."""

    def __init__(self, tolerance: Number = 0) -> None:
        try:
            self.tolerance = amount(tolerance)
        except InputError as error:
            raise error.at("tolerance") from None
        self.violations: list[Violation] = []
        self.residual = ZERO
        self._excused: list[Fraction] = []

    def require(
        self,
        condition: str,
        left: Fraction | int,
        relation: str,
        right: Fraction | int,
        wording: str,
        *,
        buyer: str | None = None,
        good: str | None = None,
        rate: Fraction = ONE,
        premise: Fraction | None = None,
    ) -> None:
        """Require `left relation right`, where the relation is "<=", ">=" or "==".

        The miss is the difference of the sides, times `rate` if that is above 1: the money that
        one unit of the difference is worth. With a `premise`, the condition is required only if
        that number is positive, and the miss is at most that number. `wording` may use {buyer},
        {good}, {left} and {right}.
        """
        (a, b), (c, d) = left.as_integer_ratio(), right.as_integer_ratio()  # for speed
        if (a, b) == (c, d) or (relation != "==" and (a * d < c * b) == (relation == "<=")):
            return
        difference = abs(Fraction(left) - right)
        miss = difference * max(rate, ONE)
        if premise is not None:
            miss = min(miss, premise)
        self.residual = max(self.residual, miss)
        if miss > self.tolerance:
            message = wording.format(buyer=buyer, good=good, left=text(left), right=text(right))
            self.violations.append(
                Violation(condition, message, left, relation, right, buyer, good)
            )
        elif miss > 0 and difference > self.tolerance * right:
            self._excused.append(miss)

    def limit_excuses(self, revenue: Fraction) -> None:
        """Many tolerated misses must not add up: together they get the tolerance × the revenue.

        A revenue below 1 counts as 1. Misses within the tolerance as a fraction of their right side
        are left out, since all of those move the revenue by about that fraction at most.
        """
        if self._excused and not self.violations:
            excused, scale = total(self._excused), max(revenue, ONE)
            wording = "the tolerated misses add up to {left}, and only {right} is allowed"
            strict = Audit()
            strict.require("tolerance", excused, "<=", self.tolerance * scale, wording)
            self.violations = strict.violations
            self.residual = max(self.residual, excused / scale)

    def report(self) -> Report:
        """Everything found so far."""
        return Report(tuple(self.violations), self.residual)
