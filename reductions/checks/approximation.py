"""A reduction's approximation constants as observed, and the threshold that they would give.

If RMFUP ≤ α·OPT and every outcome loses at most β of value for each unit of revenue that it loses,
then a revenue ratio ρ gives a solution within αβ(1 − ρ) of the optimum, as a share of it. A run
sees only some instances and outcomes, so the true constants are at least the observed ones.

The hardness of 94/95 for matchings would give the threshold 1 − 1/(95αβ).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from checkers.gadget_gap import threshold_objection
from exact.errors import Undecided
from instances.jsontext import Document
from instances.numbers import ZERO, Number, rational, text
from reductions.checks.checks import transferred
from reductions.problems.base.interface import Problem
from reductions.problems.base.solution import Value
from reductions.usercode.calling import UserFault


@dataclass(frozen=True)
class Constants:
    """What a run observed of a reduction.

    Attributes:
        alpha: the most revenue for each unit of the source's optimum.
        beta: the most value lost for each unit of revenue lost. None if an optimal outcome gave a
            solution that is not optimal: no β covers that.
        gap: the share of its optimum within which the source is NP-hard to approximate, if known.

    >>> import hardmarket as hm
    >>> print(hm.Constants(3, 3).threshold)
    854/855
    """

    alpha: Fraction
    beta: Fraction | None
    gap: Fraction | None = Fraction(1, 95)

    @property
    def slope(self) -> Fraction | None:
        """αβ, the c of 1 − c(1 − ρ)."""
        return None if self.beta is None else self.alpha * self.beta

    @property
    def threshold(self) -> Fraction | None:
        """The revenue ratio that would be NP-hard to reach, if these held on every instance."""
        if self.slope is None or self.gap is None or self.slope <= self.gap:
            return None
        threshold = 1 - self.gap / self.slope
        return None if threshold_objection(threshold) else threshold

    def document(self) -> Document:
        """The constants as JSON."""
        numbers = {"alpha": self.alpha, "beta": self.beta, "slope": self.slope}
        numbers |= {} if self.gap == Constants.gap else {"gap": self.gap}
        return {name: None if it is None else text(it) for name, it in numbers.items()}

    @classmethod
    def from_document(cls, document: Document) -> "Constants":
        """The constants that wrote this document."""
        beta, gap = (it and rational(it) for it in (document["beta"], document.get("gap", cls.gap)))
        return cls(rational(document["alpha"]), beta, gap)

    @classmethod
    def worst(
        cls, seen: Sequence["Constants"], problem: Problem[Any, Any] | None = None
    ) -> "Constants | None":
        """The least constants that cover all of these; None if there are none."""
        if not seen:
            return None
        betas = [it.beta for it in seen if it.beta is not None]
        alpha, beta = max(it.alpha for it in seen), max(betas) if len(betas) == len(seen) else None
        if problem is None:
            return cls(alpha, beta)
        if not (hardness := problem.hardness):
            return cls(alpha, beta, None)
        return cls(alpha, beta, 1 - hardness if problem.maximise else 1 / hardness - 1)


def measure(
    study: Any, pairs: Callable[[Any], Sequence[tuple[Any, Value]]] = transferred
) -> Document | None:
    """The constants of one instance, from the cases that have just been run on it.

    A reduction that is complete only in part carries no ratio, so it has none.
    """
    try:
        if study.declared.complete or study.problem.outside(study.instance) or study.planted:
            return None
        best, most = study.optimal(study.best).value, study.optimal(study.image_best).value
        losses = [(study.problem.loss(it, best), most - o.revenue) for o, it in pairs(study)]
    except (Undecided, UserFault):
        return None
    if best <= 0:
        return None
    if any(value > 0 and not revenue for value, revenue in losses):
        return Constants(Fraction(most, best), None).document()
    beta = max((value / revenue for value, revenue in losses if value > 0), default=ZERO)
    return Constants(Fraction(most, best), beta).document()


def line_text(slope: Number) -> str:
    """1 − slope × (1 − ρ), as the paper would write it.

    >>> line_text(9), line_text("11/2")
    ('9ρ − 8', '(11/2)ρ − 9/2')
    """
    slope = rational(slope)
    if slope == 1:
        return "ρ"
    factor = text(slope) if slope.denominator == 1 else f"({text(slope)})"
    return f"{factor}ρ {'−' if slope > 1 else '+'} {text(abs(slope - 1))}"
