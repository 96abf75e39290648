"""A reduction's approximation constants as observed, and the threshold that they would give.

If RMFUP ≤ α·M* and every outcome loses at most β matches for each unit of revenue that it loses,
then a revenue ratio ρ gives a matching ratio of 1 − αβ(1 − ρ). A run sees only some instances and
outcomes, so the true constants are at least the observed ones.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact.errors import Undecided
from hardmarket.paper.hardness.claims import MATCHING_THRESHOLD, threshold
from hardmarket.paper.hardness.study import MatchingStudy
from hardmarket.reduction_checks.study import ReductionStudy
from hardmarket.reduction_checks.usercode import UserFault
from hardmarket.verification.study import Study
from instances.jsontext import Document
from instances.numbers import ZERO, rational, text

MEASURED = ("lemma-2", "reduction-guarantee")
"""The claims whose cases are an outcome and the matching that it gives."""


@dataclass(frozen=True)
class Constants:
    """α, the most revenue for each match, and β, the most matches lost for each unit of revenue.

    `beta` is None if an optimal outcome gave a matching that is not maximum: no β covers that.
    """

    alpha: Fraction
    beta: Fraction | None

    @property
    def slope(self) -> Fraction | None:
        """αβ, the c of 1 − c(1 − ρ)."""
        return None if self.beta is None else self.alpha * self.beta

    @property
    def threshold(self) -> Fraction | None:
        """The revenue ratio that would be NP-hard to reach, if these held on every instance."""
        if self.slope is None or self.slope <= 1 - MATCHING_THRESHOLD:
            return None
        return threshold(self.slope)

    def document(self) -> Document:
        """The constants as JSON."""
        numbers = {"alpha": self.alpha, "beta": self.beta, "slope": self.slope}
        return {name: None if it is None else text(it) for name, it in numbers.items()}

    @classmethod
    def from_document(cls, document: Document) -> "Constants":
        """The constants that wrote this document."""
        beta = document["beta"]
        return cls(rational(document["alpha"]), None if beta is None else rational(beta))

    @classmethod
    def worst(cls, seen: Sequence["Constants"]) -> "Constants | None":
        """The least constants that cover all of these; None if there are none."""
        if not seen:
            return None
        betas = [it.beta for it in seen if it.beta is not None]
        return cls(max(it.alpha for it in seen), max(betas) if len(betas) == len(seen) else None)


def measure(claim_id: str, study: Study[Any]) -> Constants | None:
    """The constants of one instance, from the cases that this claim has just run on it."""
    if claim_id not in MEASURED or not isinstance(study, MatchingStudy | ReductionStudy):
        return None
    if not study.instance.triplets or not study.instance.is_3d2m:
        return None
    try:
        size, best = study.optimal(study.matching).size, study.optimal(study.rmfup).revenue
        losses = [(size - found, best - it.revenue) for it, found in study.transfers]
    except (Undecided, UserFault):
        return None
    if any(matches > 0 and not revenue for matches, revenue in losses):
        return Constants(best / size, None)
    beta = max((matches / revenue for matches, revenue in losses if matches > 0), default=ZERO)
    return Constants(best / size, beta)
