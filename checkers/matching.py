"""Is this a matching?"""

from collections import Counter
from collections.abc import Iterable

from checkers.report import Audit, Report, rejected
from instances.errors import quoted
from instances.matching import MatchingInstance


def check_matching(
    instance: MatchingInstance, selected: Iterable[int], stated_size: object = None
) -> Report:
    """Check that `selected` holds positions of triplets, and that no element is used twice.

    Exact, in linear time. It says nothing of whether the matching is maximum.
    """
    uses: Counter[tuple[int, str]] = Counter()
    for position in selected:
        if type(position) is not int or not 0 <= position < len(instance.triplets):
            return rejected("position", f"{quoted(position)} is not the position of a triplet")
        uses.update(enumerate(instance.triplets[position]))
    size = uses.total() // 3
    if stated_size is not None and (type(stated_size) is not int or stated_size != size):
        return rejected(
            "size", f"the stated size is {quoted(stated_size)}, but {size} are selected"
        )
    audit = Audit()
    for (column, label), count in uses.items():
        wording = f"element {{good}} of set {column + 1} is in {{left}} selected triplets"
        audit.require("disjoint", count, "<=", 1, wording, good=label)
    return audit.report()
