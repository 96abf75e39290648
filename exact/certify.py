"""Certificates from a known optimum and a partition that explains it, such as planted cycles.

Each part is bounded on its own, so small parts give a proof of linear size. Like every answer, the
certificate is checked before it is returned.
"""

from collections.abc import Iterable, Sequence

from checkers.certificate import check_certificate
from checkers.matching_bound import is_cycle
from exact.errors import insist
from exact.matching import methods as matching_methods
from exact.matching.certificate import certificate as matching_document
from exact.matching.packing import Packing
from exact.rmfup import methods as rmfup_methods
from exact.rmfup.integer_market import split
from exact.rmfup.steps import certificate as rmfup_document
from exact.scheduler import settle
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.outcome import Outcome


def matching_certificate(
    instance: MatchingInstance, selected: Iterable[int], parts: Iterable[Sequence[int]]
) -> Document:
    """Prove `selected` maximum, if the parts' own maxima add up to its size.

    A part that is a cycle, in its order, and holds half its length of `selected` needs no solver.
    """
    chosen = set(selected)
    proofs: list[tuple[Sequence[int], int, list[str] | None]] = []
    others = []
    for part in parts:
        half = len(part) // 2
        if len(chosen.intersection(part)) == half and is_cycle(
            [instance.triplets[at] for at in part]
        ):
            proofs.append((part, half, None))
        else:
            others.append((part, Packing.of(instance, part)))
    plan = matching_methods.plan("sat", certify=True)
    ends = settle((packing for _, packing in others), plan)
    proofs += [(part, ends[packing].value, ends[packing].evidence) for part, packing in others]
    document = matching_document(sorted(chosen), proofs)
    insist(check_certificate(instance, document), "the matching certificate")
    return document


def rmfup_certificate(market: Market, outcome: Outcome, parts: Iterable[Sequence[str]]) -> Document:
    """Prove `outcome` optimal, if the parts' own optima, on full budgets, add up to its revenue."""
    pieces = split(market, parts)
    plan = rmfup_methods.plan("auto", (), certify=True, timed=False)
    ends = settle((piece.problem for piece in pieces), plan)
    proofs = ((piece, ends[piece.problem].value, ends[piece.problem].evidence) for piece in pieces)
    document = rmfup_document(outcome, proofs)
    insist(check_certificate(market, document), "the RMFUP certificate")
    return document
