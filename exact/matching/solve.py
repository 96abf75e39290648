"""Split an instance, solve its parts, and check the matching that they add up to."""

import time
from dataclasses import dataclass, field

from checkers.matching import check_matching
from checkers.matching_bound import check_matching_certificate
from exact.errors import insist
from exact.matching import methods
from exact.matching.certificate import certificate
from exact.matching.problem import Packing
from exact.progress import Proof, Status, require_method, settle, weakest_proof
from exact.worker import deadline_after
from instances.documents import header
from instances.files import expect
from instances.jsontext import Document
from instances.matching import MatchingInstance


@dataclass(frozen=True)
class MatchingSolution:
    """A matching as positions, a bound on any matching's size, and the grounds if they meet.

    `methods` names the methods that closed the instance's components.
    """

    status: Status
    selected: tuple[int, ...]
    bound: int
    proof: Proof | None
    methods: tuple[str, ...]
    certificate: Document | None = field(default=None, repr=False)

    @property
    def size(self) -> int:
        """The number of selected triplets."""
        return len(self.selected)

    def document(self) -> Document:
        """What `solve matching --json` prints."""
        grounds = {"status": self.status, "proof": self.proof, "methods": list(self.methods)}
        answer = {"size": self.size, "bound": self.bound, "selected": list(self.selected)}
        return header("selection") | grounds | answer


def solve_matching(
    instance: MatchingInstance,
    method: str = "auto",
    time_limit: float | None = None,
    certify: bool = False,
) -> MatchingSolution:
    """A maximum matching of any 3D matching instance. Exact, and exponential in the worst case.

    At `time_limit` seconds the status is `feasible`. With `certify`, an optimal solution has a
    certificate.

    >>> from instances.examples import k4
    >>> solve_matching(k4()).size
    1
    """
    began, deadline = time.monotonic(), deadline_after(time_limit)
    require_method(method, methods.NAMES)
    components = expect(instance, MatchingInstance).components()
    parts = [(part, Packing.of(instance, part)) for part in components]
    plan, packings = methods.plan(method, certify), (packing for _, packing in parts)
    ends = settle(packings, plan, deadline, began)
    solved = [(part, ends[packing]) for part, packing in parts]
    selected = tuple(sorted(part[index] for part, end in solved for index in end.answer))
    insist(check_matching(instance, selected), "the matching")
    proof, document = weakest_proof(ends.values()), None
    if proof is Proof.CERTIFICATE:
        document = certificate(selected, ((part, end.value, end.evidence) for part, end in solved))
        insist(check_matching_certificate(instance, document), "the matching certificate")
    return MatchingSolution(
        status=Status.FEASIBLE if proof is None else Status.OPTIMAL,
        selected=selected,
        bound=sum(end.bound for _, end in solved),
        proof=proof,
        methods=tuple(sorted({end.method for end in ends.values() if end.method})),
        certificate=document,
    )
