"""OR-Library's set covers: the numbers of elements and sets, the costs, and each element's sets."""

from itertools import islice

from instances.errors import InputError
from instances.readers.graph_formats import COUNT
from instances.readers.request import Request
from instances.readers.rows import numbered_lines, without_comments
from instances.readers.signatures import refuse_known
from instances.sets import SetSystem

_NEITHER = "the file is neither JSON nor a set cover in OR-Library's format"


def system_from_or_library(text: str, request: Request) -> SetSystem:
    """The system on the elements 1 to m. Every set must cost 1."""
    if request.format:
        raise InputError(f"--format: a set system is JSON or OR-Library's, not {request.format}")
    refuse_known(text)
    words = [word for _, line in numbered_lines(without_comments(text)) for word in line.split()]
    if not all(map(COUNT.fullmatch, words)):
        raise InputError(f"{_NEITHER}, which has whole numbers only")
    numbers = map(int, words)

    def take(count: int) -> list[int]:
        if len(taken := list(islice(numbers, count))) < count:
            raise InputError(f"{_NEITHER}: it has fewer numbers than it states")
        return taken

    elements, count = take(2)
    costs = take(count)
    sets: list[list[int]] = [[] for _ in costs]
    for element in range(1, elements + 1):
        for holder in take(take(1)[0]):
            if not 1 <= holder <= count:
                raise InputError(f"{_NEITHER}: there is no set {holder} for element {element}")
            sets[holder - 1].append(element)
    if next(numbers, None) is not None:
        raise InputError(f"{_NEITHER}: it has more numbers than it states")
    for number, cost in enumerate(costs, 1):
        if cost != 1:
            raise InputError(
                f"the sets have costs (set {number} costs {cost}), and this problem only counts "
                "sets; state a cover with costs as a mip"
            )
    request.layout = "OR-Library's set cover"
    return SetSystem(range(1, elements + 1), sets)
