"""Is this a matching?"""

from collections import Counter
from collections.abc import Iterable
from typing import Protocol

from checkers.arguments import answer_in, require_kind
from checkers.report import Audit, Report, rejected
from instances.errors import quoted
from instances.matching import MatchingInstance


class Selection(Protocol):
    """A solver's result, such as `solve_matching` returns."""

    @property
    def selected(self) -> Iterable[int]: ...


def check_matching(
    instance: MatchingInstance, selected: Iterable[int] | Selection, stated_size: object = None
) -> Report:
    """Are these triplets a matching? Exact, in linear time. It need not be a maximum one.

    `selected` holds positions in `instance.triplets`, from 0, or is the result of `solve_matching`.
    The Report's violations are `position` for what is no such position, `size` if `stated_size` is
    given and is not their number, and `disjoint` for each element that is used twice.

    Raises InputError for an argument of another kind.

    >>> import hardmarket as hm
    >>> instance = hm.MatchingInstance([("a", "b", "c"), ("a", "d", "e")])
    >>> print(hm.check_matching(instance, [0, 1]))
    disjoint: element a of set 1 is in 2 selected triplets
    >>> hm.check_matching(instance, hm.solve_matching(instance)).ok
    True
    """
    require_kind(instance, MatchingInstance)
    uses: Counter[tuple[int, str]] = Counter()
    for position in answer_in(selected, "selected", Iterable):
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
