"""What a checker returns."""

from dataclasses import dataclass
from fractions import Fraction

from instances.errors import InputError
from instances.numbers import ZERO, Number, amount, text


@dataclass(frozen=True)
class Violation:
    """A broken condition: `left relation right` should have held for this buyer or good."""

    condition: str
    message: str
    left: Fraction | int | None = None
    relation: str | None = None
    right: Fraction | int | None = None
    buyer: str | None = None
    good: str | None = None

    def __str__(self) -> str:
        return f"{self.condition}: {self.message}"


@dataclass(frozen=True)
class Report:
    """A checker's findings; true if there are none. `residual` counts tolerated misses too."""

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
        premise: Fraction | None = None,
    ) -> None:
        """Require `left relation right`, where the relation is "<=", ">=" or "==".

        With a `premise`, require it only if that number is positive; the residual is then the
        smaller of the two. `wording` may use {buyer}, {good}, {left} and {right}.
        """
        if left == right or (relation != "==" and (left < right) == (relation == "<=")):
            return
        miss = abs(Fraction(left) - right)
        if premise is not None:
            miss = min(miss, premise)
        self.residual = max(self.residual, miss)
        if miss > self.tolerance:
            message = wording.format(buyer=buyer, good=good, left=text(left), right=text(right))
            self.violations.append(
                Violation(condition, message, left, relation, right, buyer, good)
            )

    def report(self) -> Report:
        """Everything found so far."""
        return Report(tuple(self.violations), self.residual)
