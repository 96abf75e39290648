"""Split a market, solve its parts, and check the outcome that they add up to."""

import time
from dataclasses import dataclass, field
from fractions import Fraction

from checkers.feasibility import check_feasible
from checkers.price_tree import check_rmfup_certificate
from exact.errors import insist
from exact.progress import Proof, Status, require_method, settle, weakest_proof
from exact.rmfup import methods
from exact.rmfup.problem import assemble, split
from exact.rmfup.steps import certificate
from exact.worker import deadline_after
from instances.documents import to_document
from instances.files import expect
from instances.jsontext import Document
from instances.market import Market
from instances.numbers import text, total
from instances.outcome import Outcome


@dataclass(frozen=True)
class RmfupSolution:
    """A feasible outcome, a bound on any outcome's revenue, and the grounds if they meet.

    `methods` names the methods that closed the market's components.
    """

    status: Status
    outcome: Outcome
    bound: Fraction
    proof: Proof | None
    methods: tuple[str, ...]
    certificate: Document | None = field(default=None, repr=False)

    @property
    def revenue(self) -> Fraction:
        """The outcome's revenue."""
        return self.outcome.revenue

    def document(self) -> Document:
        """What `solve rmfup --json` prints."""
        grounds = {"status": self.status, "proof": self.proof, "methods": list(self.methods)}
        return to_document(self.outcome) | grounds | {"bound": text(self.bound)}


def solve_rmfup(
    market: Market, method: str = "auto", time_limit: float | None = None, certify: bool = False
) -> RmfupSolution:
    """The best revenue with one price for each good. Exact, and exponential in the worst case.

    `method` is auto, enumeration, maxsat, mip or branch. At `time_limit` seconds the status is
    `feasible`. With `certify`, an optimal solution has a certificate.

    >>> from instances.examples import example_1
    >>> solution = solve_rmfup(example_1())
    >>> print(solution.status, solution.revenue)
    optimal 6
    """
    began, deadline = time.monotonic(), deadline_after(time_limit)
    require_method(method, methods.NAMES)
    parts = split(expect(market, Market))
    problems = [part.problem for part in parts]
    plan = methods.plan(method, problems, certify, timed=deadline is not None)
    ends = settle(problems, plan, deadline, began)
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
