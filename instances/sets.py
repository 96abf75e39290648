"""Families of sets: the instances of set cover and exact cover."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from instances.display import Brief
from instances.documents import Documented, header, listed, member, opened
from instances.errors import InputError, quoted
from instances.frozen import assign, labels
from instances.jsontext import Document


@dataclass(frozen=True, init=False)
class SetSystem(Brief, Documented):
    """`elements`, which are any hashable things, and `sets` of them, each a frozenset.

    A set may be empty, and two may be equal. An element that is listed twice, or a member that is
    no element, is an InputError.

    >>> import hardmarket as hm
    >>> hm.SetSystem([1, 2, 3], [[1, 2], [3]]).sets
    (frozenset({1, 2}), frozenset({3}))
    """

    elements: tuple[Any, ...]
    sets: tuple[frozenset[Any], ...]

    def __init__(self, elements: Iterable[Hashable], sets: Iterable[Iterable[Hashable]]) -> None:
        ground = tuple(listed(elements, "elements"))
        try:
            known = frozenset(ground)
            rows = enumerate(listed(sets, "sets"))
            family = tuple(frozenset(listed(it, f"sets[{at}]")) for at, it in rows)
        except TypeError as error:
            raise InputError(f"an element must be a number, a text or a tuple: {error}") from None
        if len(known) < len(ground):
            raise InputError(f"element {quoted(max(ground, key=ground.count))} is listed twice")
        for position, members in enumerate(family):
            for stranger in sorted(members - known, key=str):
                raise InputError(f"sets[{position}]: unknown element {quoted(stranger)}")
        assign(self, elements=ground, sets=family)

    @cached_property
    def holders(self) -> Mapping[Any, list[int]]:
        """The positions of the sets that hold each element."""
        found: dict[Any, list[int]] = {element: [] for element in self.elements}
        for position, members in enumerate(self.sets):
            for element in members:
                found[element].append(position)
        return found

    def document(self) -> Document:
        """The system as JSON. An element that is no whole number is written as text."""
        pairs = zip(self.elements, labels(self.elements), strict=True)
        shown = {it: it if type(it) is int else label for it, label in pairs}
        place = {it: position for position, it in enumerate(self.elements)}
        sets = [[shown[it] for it in sorted(row, key=place.__getitem__)] for row in self.sets]
        return header("sets") | {"elements": list(shown.values()), "sets": sets}

    @classmethod
    def from_document(cls, document: Document) -> "SetSystem":
        """The system that the document describes."""
        opened(document, "sets", ("elements", "sets"))
        return cls(member(document, "elements", list), member(document, "sets", list))
