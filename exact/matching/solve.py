"""Split an instance, solve its parts, and check the matching that they add up to."""

import time
from dataclasses import dataclass, field
from functools import partial

from checkers.matching import check_matching
from checkers.matching_bound import check_matching_certificate
from exact.deadlines import deadline_after
from exact.errors import insist
from exact.matching import methods
from exact.matching.certificate import certificate
from exact.matching.packing import Packing, Selection
from exact.scheduler import (
    Incumbent,
    Progress,
    Proof,
    Status,
    require_method,
    solve_parts,
    weakest_proof,
)
from instances.display import Brief
from instances.documents import header
from instances.files import expect
from instances.jsontext import Document
from instances.matching import MatchingInstance

_Parts = list[tuple[list[int], Packing]]


@dataclass(frozen=True)
class MatchingSolution(Brief):
    """A matching, as the positions `selected`, with its `size` and a `bound` on any matching's.

    `status` is a `Status`. If it is optimal, `proof` is the `Proof` that says on what grounds, and
    `certificate` is for `check_certificate`, or None. `methods` names the methods that closed the
    instance's components.

    >>> import hardmarket as hm
    >>> solution = hm.solve_matching(hm.prism())
    >>> print(solution.status, solution.size, solution.bound)
    optimal 2 2
    """

    status: Status
    selected: tuple[int, ...]
    bound: int
    proof: Proof | None
    methods: tuple[str, ...]
    certificate: Document | None = field(default=None, repr=False)
    _gist = ("status", "size", "bound", "proof", "selected")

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
    *,
    progress: Progress | None = None,
) -> MatchingSolution:
    """A maximum matching of any 3D matching instance. Exact, and exponential in the worst case.

    `method` is auto, branch, maxsat or sat. After `time_limit` seconds the status is `feasible`,
    with the best matching found and a true bound. With `certify`, an optimal solution has a
    certificate. `progress(best, bound)` is called a few times a second during a long solve.

    Returns a `MatchingSolution`, whose matching has passed its checker. Raises InputError for a
    bad option, and SolverError if a check fails. Ctrl-C raises a KeyboardInterrupt whose `best` is
    the solution so far, once there is one.

    >>> import hardmarket as hm
    >>> hm.solve_matching(hm.MatchingInstance([[0, 0, 0], [0, 1, 1], [1, 1, 1]])).selected
    (0, 2)
    """
    began, deadline = time.monotonic(), deadline_after(time_limit)
    require_method(method, methods.NAMES)
    components = expect(instance, MatchingInstance).components()
    parts = [(part, Packing.of(instance, part)) for part in components]
    scaled, conclude = [(it, 1) for _, it in parts], partial(_conclude, instance, parts)
    return solve_parts(scaled, methods.plan(method, certify), conclude, began, deadline, progress)


def _conclude(
    instance: MatchingInstance, parts: _Parts, ends: dict[Packing, Incumbent[Selection]]
) -> MatchingSolution:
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
