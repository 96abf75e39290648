"""The checkers of problems on set systems. A solution has a 1 at each chosen set's position."""

from collections import Counter
from collections.abc import Hashable, Mapping

from checkers.assignment import check_bits
from checkers.report import Report, rejected
from instances.sets import SetSystem


def check_set_cover(system: SetSystem, chosen: Mapping[int, int]) -> Report:
    """Check that each element is in a chosen set."""
    if not (report := check_bits(range(len(system.sets)), chosen)):
        return report
    times = _times_covered(system, chosen)
    for element in system.elements:
        if not times[element]:
            return rejected("set-cover", f"the element {element} is in no chosen set")
    return report


def check_exact_cover(system: SetSystem, chosen: Mapping[int, int]) -> Report:
    """Check that each element is in exactly one chosen set."""
    if not (report := check_bits(range(len(system.sets)), chosen)):
        return report
    times = _times_covered(system, chosen)
    for element in system.elements:
        if (count := times[element]) != 1:
            return rejected("exact-cover", f"the element {element} is in {count} chosen sets")
    return report


def _times_covered(system: SetSystem, chosen: Mapping[int, int]) -> Counter[Hashable]:
    return Counter(it for at, members in enumerate(system.sets) if chosen[at] for it in members)
