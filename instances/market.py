"""Markets: divisible goods, and buyers with budgets and linear values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from instances.errors import InputError, quoted
from instances.frozen import FrozenDict, assign, checked_name, distinct, number_map
from instances.numbers import Number, amount


@dataclass(frozen=True, init=False, slots=True)
class Buyer:
    """A budget, and a value for the whole of each wanted good. Only positive values are kept."""

    name: str
    budget: Fraction
    values: Mapping[str, Fraction]

    def __init__(self, name: str, budget: Number, values: Mapping[str, Number]) -> None:
        checked_name(name, "buyer")
        try:
            funds = amount(budget)
        except InputError as error:
            raise error.at(f"buyer {quoted(name)}: budget") from None
        try:
            wanted = number_map(values, amount, "value", sparse=True)
        except InputError as error:
            raise error.at(f"buyer {quoted(name)}") from None
        assign(self, name=name, budget=funds, values=wanted)


@dataclass(frozen=True, init=False)
class Market:
    """One unit of each good, and the buyers.

    `optimum` is a stated RMFUP optimum; no solver reads it.

    >>> Market(["g"], [Buyer("ann", 6, {"g": 10}), Buyer("bob", 4, {"g": 4})]).buyers[0].budget
    Fraction(6, 1)
    """

    goods: tuple[str, ...]
    buyers: tuple[Buyer, ...]
    optimum: Fraction | None
    provenance: Mapping[str, Any] | None = field(compare=False, repr=False)

    def __init__(
        self,
        goods: Iterable[str],
        buyers: Iterable[Buyer],
        optimum: Number | None = None,
        provenance: Mapping[str, Any] | None = None,
    ) -> None:
        goods, buyers = tuple(checked_name(good, "good") for good in goods), tuple(buyers)
        known = distinct(goods, "good")
        distinct((buyer.name for buyer in buyers), "buyer")
        for buyer in buyers:
            require_goods(buyer.name, buyer.values, known)
        try:
            stated = None if optimum is None else amount(optimum)
        except InputError as error:
            raise error.at("optimum") from None
        origin = None if provenance is None else FrozenDict(provenance)
        assign(self, goods=goods, buyers=buyers, optimum=stated, provenance=origin)


def require_goods(buyer: str, wanted: Iterable[str], known: frozenset[str]) -> None:
    """Refuse a buyer who names a good that the market does not have."""
    if not known.issuperset(wanted):
        unknown = next(good for good in wanted if good not in known)
        raise InputError(f"buyer {quoted(buyer)}: unknown good {quoted(unknown)}")
