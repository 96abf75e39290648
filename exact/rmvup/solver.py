"""RMVUP, with a dual solution that proves it.

Some optimum charges every buyer its full value: take back any share that is not paid for in full.
So the program is to maximise Σ v_ij·x_ij within supplies and budgets, which is also the program for
the best liquid welfare.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from checkers.duality import check_rmvup_optimum
from checkers.feasibility import check_feasible
from exact.deadlines import deadline_after
from exact.errors import insist
from exact.rmvup.simplex import Simplex
from exact.scheduler import Proof, Status, require_method
from instances.display import Sheet, Tabular
from instances.documents import header, texts, to_document
from instances.errors import InputError
from instances.frozen import FrozenDict
from instances.jsontext import Document
from instances.market import Market
from instances.numbers import ONE, ZERO, Number, text, total
from instances.outcome import VariableOutcome

METHODS = ("auto", "highs", "simplex")

_PAIRS_FOR_HIGHS = 30


@dataclass(frozen=True)
class RmvupSolution(Tabular):
    """An optimal `VariableOutcome`, and the buyers' dual `weights`, which prove its `revenue`.

    >>> import hardmarket as hm
    >>> solution = hm.solve_rmvup(hm.example_1())
    >>> print(solution.outcome.payments["bob"]["g"], hm.check_certificate(hm.example_1(), solution))
    8/5 ok
    """

    outcome: VariableOutcome
    weights: Mapping[str, Fraction]

    @property
    def revenue(self) -> Fraction:
        """The optimum."""
        return self.outcome.revenue

    @property
    def certificate(self) -> Document:
        """The proof, for `check_rmvup_certificate`."""
        return header("certificate") | {
            "problem": "rmvup",
            "revenue": text(self.revenue),
            "weights": texts(self.weights),
            "outcome": to_document(self.outcome),
        }

    def document(self) -> Document:
        """What `solve rmvup --json` prints."""
        grounds = {"status": Status.OPTIMAL, "proof": Proof.CERTIFICATE}
        weights = {"weights": texts(self.weights)}
        return header("outcome") | grounds | to_document(self.outcome) | weights

    def _sheet(self) -> Sheet:
        return self.outcome._sheet().adding("optimal, with prices that vary by buyer")


def solve_rmvup(
    market: Market, time_limit: float | None = None, *, method: str = "auto"
) -> RmvupSolution:
    """The best revenue when each buyer has its own prices, exactly, as a checked `RmvupSolution`.

    It is one linear program. An exact simplex method finishes from HiGHS's basis if `method` is
    highs, and starts from nothing if it is simplex; auto chooses by size. Raises Undecided after
    `time_limit` seconds.

    >>> import hardmarket as hm
    >>> hm.solve_rmvup(hm.example_1()).revenue
    Fraction(38, 5)
    """
    require_method(method, METHODS)
    deadline = deadline_after(time_limit)
    bidders = [buyer for buyer in market.buyers if buyer.budget and buyer.values]
    wanted = set[str]().union(*(buyer.values for buyer in bidders))
    core = Market([good for good in market.goods if good in wanted], bidders)
    size = sum(len(buyer.values) for buyer in bidders)
    simplex = Simplex(core, deadline)
    if size and (method == "highs" or (method == "auto" and size >= _PAIRS_FOR_HIGHS)):
        from exact.rmvup.start import highs_basis

        simplex.restart(highs_basis(core, deadline))
    simplex.optimise()
    allocation = simplex.allocation()
    payments = {
        buyer.name: {good: buyer.values[good] * x for good, x in allocation[buyer.name].items()}
        for buyer in bidders
    }
    weights = {buyer.name: ZERO if buyer.budget else ONE for buyer in market.buyers}
    solution = RmvupSolution(
        VariableOutcome(allocation, payments), FrozenDict(weights | simplex.weights())
    )
    insist(check_rmvup_optimum(market, solution.outcome, solution.weights), "the RMVUP optimum")
    return solution


def liquid_welfare(market: Market, allocation: Mapping[str, Mapping[str, Number]]) -> Fraction:
    """The sum over buyers of the smaller of budget and value received (Definition 2).

    `allocation` has each buyer's share of each good. One that oversells, or names an unknown buyer
    or good, is an InputError. The time is linear.

    >>> import hardmarket as hm
    >>> hm.liquid_welfare(hm.example_1(), {"ann": {"g": "3/4"}, "bob": {"g": "1/4"}})
    Fraction(7, 1)
    """
    gift = VariableOutcome(allocation, {})
    if not (report := check_feasible(market, gift)):
        raise InputError(f"not an allocation: {report}")
    return total(
        min(buyer.budget, total(buyer.values.get(good, ZERO) * x for good, x in shares.items()))
        for buyer in market.buyers
        if (shares := gift.allocation.get(buyer.name))
    )


def optimal_liquid_welfare(market: Market, time_limit: float | None = None) -> Fraction:
    """The best liquid welfare. It equals RMVUP, since any allocation can be sold for its own.

    It costs one `solve_rmvup`, and raises Undecided after `time_limit` seconds.

    >>> import hardmarket as hm
    >>> hm.optimal_liquid_welfare(hm.example_1())
    Fraction(38, 5)
    """
    return liquid_welfare(market, solve_rmvup(market, time_limit).outcome.allocation)
