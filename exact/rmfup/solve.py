"""Split a market, solve its parts, and check the outcome that they add up to."""

import time
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from checkers.feasibility import check_feasible
from checkers.price_tree import check_rmfup_certificate
from exact.deadlines import deadline_after
from exact.errors import insist
from exact.rmfup import methods
from exact.rmfup.integer_market import IntegerMarket, Part, Pricing, assemble, split
from exact.rmfup.steps import certificate
from exact.scheduler import (
    Incumbent,
    Progress,
    Proof,
    Status,
    require_method,
    solve_parts,
    weakest_proof,
)
from instances.display import Sheet, Tabular
from instances.documents import to_document
from instances.files import expect
from instances.jsontext import Document
from instances.market import Market
from instances.numbers import pretty, text, total
from instances.outcome import Outcome


@dataclass(frozen=True)
class RmfupSolution(Tabular):
    """A feasible `outcome`, with its `revenue` and a `bound` on any outcome's.

    `status` is a `Status`. If it is optimal, `proof` is the `Proof` that says on what grounds, and
    `certificate` is for `check_certificate`, or None. `methods` names the methods that closed the
    market's components.

    >>> import hardmarket as hm
    >>> solution = hm.solve_rmfup(hm.example_1(), certify=True)
    >>> print(solution.bound, solution.proof, hm.check_certificate(hm.example_1(), solution))
    6 certificate ok
    """

    status: Status
    outcome: Outcome
    bound: Fraction
    proof: Proof | None
    methods: tuple[str, ...]
    certificate: Document | None = field(default=None, repr=False)
    _gist = ("status", "revenue", "bound", "proof", "outcome")

    @property
    def revenue(self) -> Fraction:
        """The outcome's revenue."""
        return self.outcome.revenue

    def document(self) -> Document:
        """What `solve rmfup --json` prints."""
        grounds = {"status": self.status, "proof": self.proof, "methods": list(self.methods)}
        return to_document(self.outcome) | grounds | {"bound": text(self.bound)}

    def _sheet(self) -> Sheet:
        return self.outcome._sheet().adding(
            f"{self.status}", f"bound {pretty(self.bound)}", f"proof: {self.proof or 'none'}"
        )


def solve_rmfup(
    market: Market,
    method: str = "auto",
    time_limit: float | None = None,
    certify: bool = False,
    *,
    progress: Progress | None = None,
) -> RmfupSolution:
    """The best revenue with one price for each good. Exact, and exponential in the worst case.

    `method` is auto, enumeration, maxsat, mip or branch. After `time_limit` seconds the status is
    `feasible`, with the best outcome found and a true bound. With `certify`, an optimal solution
    has a certificate. `progress(best, bound)` is called a few times a second during a long solve.

    Returns an `RmfupSolution`, whose outcome has passed its checker. Raises InputError if the
    method is unknown or cannot take this market, and SolverError if a check fails. Ctrl-C raises a
    KeyboardInterrupt whose `best` is the solution so far, once there is one.

    >>> import hardmarket as hm
    >>> market = hm.Market(["g"], [hm.Buyer("ann", 6, {"g": 10}), hm.Buyer("bob", 4, {"g": 4})])
    >>> solution = hm.solve_rmfup(market)
    >>> print(solution.status, solution.revenue)
    optimal 6
    """
    began, deadline = time.monotonic(), deadline_after(time_limit)
    require_method(method, methods.NAMES)
    parts = split(expect(market, Market))
    plan = methods.plan(method, [it.problem for it in parts], certify, timed=deadline is not None)
    scaled, conclude = [(it.problem, it.unit) for it in parts], partial(_conclude, market, parts)
    return solve_parts(scaled, plan, conclude, began, deadline, progress)


def _conclude(
    market: Market, parts: list[Part], ends: dict[IntegerMarket, Incumbent[Pricing]]
) -> RmfupSolution:
    solved = [(part, ends[part.problem]) for part in parts]
    outcome = assemble(market, solved)
    proof, document = weakest_proof(ends.values()), None
    if proof is Proof.CERTIFICATE:
        document = certificate(outcome, ((part, end.value, end.evidence) for part, end in solved))
        insist(check_rmfup_certificate(market, document), "the RMFUP certificate")
    else:
        insist(check_feasible(market, outcome), "the RMFUP outcome")
    return RmfupSolution(
        status=Status.FEASIBLE if proof is None else Status.OPTIMAL,
        outcome=outcome,
        bound=total(part.unit * end.bound for part, end in solved),
        proof=proof,
        methods=tuple(sorted({end.method for end in ends.values() if end.method})),
        certificate=document,
    )
