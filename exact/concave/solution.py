"""What `solve_concave` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from checkers.concave_answer import NOT_APPLICABLE
from checkers.concave_values import Rho
from checkers.enclosure import Enclosure
from exact.scheduler import Proof, Status
from instances.display import Sheet, Tabular
from instances.documents import texts, to_document
from instances.jsontext import Document
from instances.numbers import pretty, text
from instances.outcome import Outcome, VariableOutcome


@dataclass(frozen=True)
class ConcaveRmvup:
    """RMVUP is from the revenue of `outcome` to `bound`, which the multipliers and prices prove."""

    outcome: VariableOutcome
    bound: Fraction
    multipliers: Mapping[str, Fraction]
    prices: Mapping[str, Fraction]

    @property
    def bounds(self) -> Enclosure:
        """The two ends."""
        return Enclosure(self.outcome.revenue, self.bound)

    def document(self) -> Document:
        """The outcome, the bound and the dual solution, as JSON."""
        dual = {"multipliers": texts(self.multipliers), "prices": texts(self.prices)}
        return to_document(self.outcome) | {"bound": text(self.bound), "dual": dual}


@dataclass(frozen=True)
class ConcaveSolution(Tabular):
    """An Eisenberg–Gale `outcome` and RMVUP. No miss or gap is above the relative `residual`.

    `revenue_bounds` and `liquid_welfare_bounds` are intervals, from `low` to `high`, that are
    proved of every exact solution. `rmvup` has an `outcome` and a `bound`, and `rho` is from
    `rho_of`.

    >>> import hardmarket as hm
    >>> solution = hm.solve_concave(hm.example_1())
    >>> solution.revenue_bounds.low <= 6 <= solution.revenue_bounds.high
    True
    """

    outcome: Outcome
    residual: Fraction
    revenue_bounds: Enclosure
    liquid_welfare_bounds: Enclosure
    rmvup: ConcaveRmvup
    rho: Rho
    _gist = ("revenue", "residual", "outcome")

    @property
    def revenue(self) -> Fraction:
        """The revenue of the outcome."""
        return self.outcome.revenue

    def document(self) -> Document:
        """What `solve concave --json` prints."""
        return to_document(self.outcome) | {
            "status": Status.OPTIMAL,
            "proof": Proof.CERTIFICATE,
            "residual": text(self.residual),
            "revenue_bounds": _ends(self.revenue_bounds),
            "liquid_welfare_bounds": _ends(self.liquid_welfare_bounds),
            "rmvup": self.rmvup.document(),
            "rho": {
                name: NOT_APPLICABLE if it is None else _ends(it.rounded(15))
                for name, it in vars(self.rho).items()
            },
        }

    def _sheet(self) -> Sheet:
        return self.outcome._sheet().adding(f"relative residual {pretty(self.residual)}")


def _ends(number: Enclosure) -> list[str]:
    return [text(number.low), text(number.high)]
