"""3D matching instances."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any

from instances.components import components
from instances.display import Brief
from instances.errors import InputError, quoted
from instances.frozen import FrozenDict, assign, checked_name

Triplet = tuple[str, str, str]
Element = tuple[int, str]
"""A column (0, 1 or 2) and a label: the same label in two columns names two elements."""


@dataclass(frozen=True, init=False)
class MatchingInstance(Brief):
    """`triplets` of labels. A matching is a set of positions whose triplets share no element.

    An element is a label in one of the three columns, and integer labels become text. `optimum` is
    a stated maximum matching size, which no solver reads. A repeated triplet is an InputError.

    >>> import hardmarket as hm
    >>> hm.MatchingInstance([[0, 0, 0], [0, 1, 1]]).holders[0, "0"]
    (0, 1)
    """

    triplets: tuple[Triplet, ...]
    optimum: int | None
    provenance: Mapping[str, Any] | None = field(compare=False, repr=False)

    def __init__(
        self,
        triplets: Iterable[Sequence[str | int]],
        optimum: int | None = None,
        provenance: Mapping[str, Any] | None = None,
    ) -> None:
        positions: dict[Triplet, int] = {}
        for position, labels in enumerate(triplets):
            try:
                triplet = _triplet(labels)
                if positions.setdefault(triplet, position) != position:
                    raise InputError(f"repeats triplets[{positions[triplet]}]")
            except InputError as error:
                raise error.at(f"triplets[{position}]") from None
        if optimum is not None and (type(optimum) is not int or optimum < 0):
            raise InputError(f"optimum: expected a count, found {quoted(optimum)}")
        origin = None if provenance is None else FrozenDict(provenance)
        assign(self, triplets=tuple(positions), optimum=optimum, provenance=origin)

    @cached_property
    def holders(self) -> Mapping[Element, tuple[int, ...]]:
        """The positions of the triplets that hold each element, in order of first appearance."""
        found: dict[Element, list[int]] = {}
        for position, triplet in enumerate(self.triplets):
            for element in enumerate(triplet):
                found.setdefault(element, []).append(position)
        return FrozenDict((element, tuple(held)) for element, held in found.items())

    @property
    def is_3d2m(self) -> bool:
        """Whether this is a 3D-2-Matching instance: every element is in exactly two triplets."""
        return all(len(held) == 2 for held in self.holders.values())

    def components(self) -> list[list[int]]:
        """The positions in each connected component, in breadth-first order."""
        elements = [tuple(enumerate(triplet)) for triplet in self.triplets]
        return list(
            components(range(len(elements)), elements.__getitem__, self.holders.__getitem__)
        )

    def restricted(self, positions: Iterable[int]) -> "MatchingInstance":
        """The instance of these triplets alone, in the order given."""
        return MatchingInstance(self.triplets[position] for position in positions)


def _triplet(labels: Sequence[str | int]) -> Triplet:
    if type(labels) in (tuple, list) and len(labels) == 3:
        a, b, c = labels
        if type(a) is type(b) is type(c) is str and a and b and c and (a + b + c).isascii():
            return a, b, c
    if isinstance(labels, str | Mapping) or not hasattr(labels, "__len__") or len(labels) != 3:
        raise InputError(f"expected three labels, found {quoted(labels)}")
    a, b, c = (
        str(label)
        if isinstance(label, Integral) and not isinstance(label, bool)
        else checked_name(label, "label")
        for label in labels
    )
    return a, b, c
