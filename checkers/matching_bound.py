"""Certificates that no matching is larger. The format is in docs/reference/certificates.md."""

from collections.abc import Iterator, Sequence
from itertools import count, islice

from checkers.drup import refutation_fault
from checkers.matching import check_matching
from checkers.report import Report, rejected
from instances import limits
from instances.documents import member
from instances.errors import InputError, quoted, within
from instances.jsontext import Document
from instances.matching import MatchingInstance

Triplets = Sequence[Sequence[object]]


def check_matching_certificate(instance: MatchingInstance, document: Document) -> Report:
    """Check that the selection is a matching of the stated size, and that none is larger."""
    size = member(document, "size", int)
    if not (report := check_matching(instance, member(document, "selected", list), size)):
        return report
    uncovered = dict(enumerate(instance.triplets))
    bounds = 0
    for number, part in enumerate(member(document, "parts", list)):
        with within(f"parts[{number}]"):
            triplets = []
            for position in member(part, "triplets", list):
                if type(position) is not int or position not in uncovered:
                    return rejected(
                        "coverage", f"triplet {quoted(position)} is unknown or repeated"
                    )
                triplets.append(uncovered.pop(position))
            bounds += member(part, "bound", int)
            fault = _refute_more(triplets, part)
        if fault:
            return rejected("proof", f"part {number}: {fault}")
    if uncovered:
        return rejected("coverage", f"triplet {min(uncovered)} is in no part")
    if bounds != size:
        return rejected("bound", f"the parts' bounds add up to {bounds}, not {size}")
    return Report()


def _refute_more(triplets: Triplets, part: Document) -> str | None:
    """Why the part does not show that at most `bound` of these triplets match; None if it does."""
    bound, rule = part["bound"], member(part, "rule", str)
    if bound < 0:
        return "its bound is negative"
    if rule == "drat":
        return refutation_fault(matching_cnf(triplets, bound + 1), member(part, "proof", list))
    if rule != "cycle":
        raise InputError(f"{quoted(rule)} is not a rule")
    if not is_cycle(triplets):
        return "its triplets are not a cycle"
    return None if bound >= len(triplets) // 2 else "a cycle only shows half its length"


def is_cycle(triplets: Triplets) -> bool:
    """Whether each triplet meets the one before it, in a ring. Then at most half can match."""
    return len(triplets) > 1 and all(
        any(x == y for x, y in zip(triplets[at - 1], triplets[at], strict=True))
        for at in range(len(triplets))
    )


def matching_cnf(triplets: Triplets, size: int) -> list[list[int]]:
    """Clauses that can be satisfied exactly if `size` ≥ 1 of the triplets match.

    Variable k says that the kth triplet is selected. Each element is in at most one selected
    triplet, and has a variable for being unused. A matching of that size leaves at most
    (elements − size) of each of the three sets unused, which a sequential counter says; a set with
    too few elements gives the empty clause. Counting those few, in place of the many selected
    triplets, keeps refutations short.
    """
    clauses = list(islice(_clauses(triplets, size), limits.MAX_CLAUSES + 1))
    limits.enforce(len(clauses), limits.MAX_CLAUSES, "clauses")
    return clauses


def _clauses(triplets: Triplets, size: int) -> Iterator[list[int]]:
    fresh = count(len(triplets) + 1)
    sets: list[dict[object, list[int]]] = [{}, {}, {}]
    for variable, triplet in enumerate(triplets, 1):
        for holders, element in zip(sets, triplet, strict=True):
            holders.setdefault(element, []).append(variable)
    if min(map(len, sets)) < size:
        yield []
        return
    for holders in sets:
        unused = list(islice(fresh, len(holders)))
        for idle, held in zip(unused, holders.values(), strict=True):
            yield [idle, *held]
            yield from ([-idle, -variable] for variable in held)
            yield from [[-held[0], -held[1]]] if len(held) == 2 else _at_most(1, held, fresh)
        yield from _at_most(len(holders) - size, unused, fresh)


def _at_most(bound: int, literals: list[int], fresh: Iterator[int]) -> Iterator[list[int]]:
    """A sequential counter: `after[k]` is true if more than k of the literals so far are."""
    before: list[int] = []
    for literal in literals if len(literals) > bound else ():
        after = list(islice(fresh, min(len(before), bound) + 1))
        yield [-literal, after[0]]
        yield from ([-was, now] for was, now in zip(before, after, strict=False))
        yield from ([-was, -literal, now] for was, now in zip(before, after[1:], strict=False))
        if len(after) > bound:
            yield [-after.pop()]
        before = after
