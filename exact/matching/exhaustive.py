"""Maximum matching by trying every case, for a few dozen triplets. It uses no solver library."""

from functools import cache

from checkers.matching import check_matching
from exact.errors import insist
from exact.matching.solve import MatchingSolution
from exact.scheduler import Proof, Status
from instances import limits
from instances.matching import MatchingInstance

_MAX_TRIPLETS = 32


def solve_exhaustively(instance: MatchingInstance) -> MatchingSolution:
    """The first triplet that is still free is either left out or taken. Exact and exponential.

    >>> from instances.examples import prism
    >>> solve_exhaustively(prism()).size
    2
    """
    size = len(instance.triplets)
    limits.enforce(size, _MAX_TRIPLETS, "triplets for exhaustive search")
    blocked = [0] * size
    for holders in instance.holders.values():
        group = sum(1 << position for position in holders)
        for position in holders:
            blocked[position] |= group

    @cache
    def best(free: int) -> tuple[int, ...]:
        if not free:
            return ()
        first = (free & -free).bit_length() - 1
        return max((first, *best(free & ~blocked[first])), best(free & (free - 1)), key=len)

    selected = best((1 << size) - 1)
    best.cache_clear()
    insist(check_matching(instance, selected), "the matching")
    return MatchingSolution(
        Status.OPTIMAL, selected, len(selected), Proof.ENUMERATION, ("exhaustive",)
    )
