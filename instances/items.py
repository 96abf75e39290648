"""Items with weights: the instances of subset sum, partition and knapsack."""

from collections.abc import Iterable
from dataclasses import dataclass

from instances.display import Brief
from instances.documents import Documented, header, listed, member, opened, written
from instances.errors import InputError, within
from instances.frozen import assign
from instances.jsontext import Document
from instances.numbers import Exact, Number, amount, plain


@dataclass(frozen=True, init=False)
class Items(Brief, Documented):
    """A weight for each item; and for the problems that have them, `values` and a `capacity`.

    The capacity of subset sum is the sum to be met. A negative number is an InputError.

    >>> import hardmarket as hm
    >>> hm.Items([3, 5], capacity=8)
    Items(weights=(3, 5), values=None, capacity=8)
    """

    weights: tuple[Exact, ...]
    values: tuple[Exact, ...] | None
    capacity: Exact | None

    def __init__(
        self,
        weights: Iterable[Number],
        values: Iterable[Number] | None = None,
        capacity: Number | None = None,
    ) -> None:
        assign(self, weights=_amounts(weights, "weights"))
        assign(self, values=None if values is None else _amounts(values, "values"))
        assign(self, capacity=None if capacity is None else _amounts([capacity], "capacity")[0])
        if self.values is not None and len(self.values) != len(self.weights):
            raise InputError(f"{len(self.weights):,} weights have {len(self.values):,} values")

    def document(self) -> Document:
        """The items as JSON."""
        parts = {"weights": self.weights, "values": self.values, "capacity": self.capacity}
        return header("items") | {k: written(it) for k, it in parts.items() if it is not None}

    @classmethod
    def from_document(cls, document: Document) -> "Items":
        """The items that the document describes."""
        opened(document, "items", ("weights", "values", "capacity"))
        weights = member(document, "weights", list)
        return cls(weights, document.get("values"), document.get("capacity"))


def _amounts(numbers: object, what: str) -> tuple[Exact, ...]:
    given = listed(numbers, what)
    with within(what):
        return tuple(plain(amount(it)) for it in given)
