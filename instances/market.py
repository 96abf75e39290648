"""Markets: divisible goods, and buyers with budgets and linear values."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any

from instances import limits
from instances.display import Brief, Sheet, Tabular, counted
from instances.errors import InputError, quoted, within
from instances.frozen import FrozenDict, assign, checked_name, distinct, number_map
from instances.numbers import ZERO, Number, amount

NAMES = "hardmarket.names"
"""Under this key a market's frame keeps its labels, so that none is taken for a header word."""

_MANY_GOODS = 5_000


@dataclass(frozen=True, init=False, slots=True)
class Buyer(Brief):
    """A `name`, a `budget`, and `values`: what the whole of each good is worth, by the good's name.

    A number is an int, a Fraction, text such as "1/3", or a float, which means its shortest
    decimal. Only positive values are kept. A negative number or an empty name is an InputError.

    >>> import hardmarket as hm
    >>> hm.Buyer("ann", 0.1, {"car": "1/3", "bus": 0})
    Buyer(name='ann', budget=Fraction(1, 10), values={'car': Fraction(1, 3)})
    """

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
class Market(Tabular):
    """One divisible unit of each of the named `goods`, and the `buyers`, each a `Buyer`.

    `optimum` is a stated RMFUP optimum, which no solver reads, and `provenance` says how the market
    was made. A name that comes twice, or a value for an unknown good, is an InputError.

    >>> import hardmarket as hm
    >>> market = hm.Market(["g"], [hm.Buyer("ann", 6, {"g": 10}), hm.Buyer("bob", 4, {"g": 4})])
    >>> market.buyers[0].budget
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
        with within("optimum"):
            stated = None if optimum is None else amount(optimum)
        origin = None if provenance is None else FrozenDict(provenance)
        assign(self, goods=goods, buyers=buyers, optimum=stated, provenance=origin)

    @classmethod
    def deferred(
        cls,
        goods: Iterable[str],
        make_buyers: Callable[[], Iterable[Buyer]],
        optimum: Number | None = None,
        provenance: Mapping[str, Any] | None = None,
    ) -> "Market":
        """A market whose `buyers`, if it has many goods, are made and checked on first use.

        Until then `each_buyer` makes them anew, so a pass over millions takes no memory.
        """
        if len(goods := tuple(goods)) < _MANY_GOODS:
            return cls(goods, make_buyers(), optimum, provenance)
        market = cls(goods, (), optimum, provenance)
        del vars(market)["buyers"]
        assign(market, _make_buyers=make_buyers)
        return market

    def each_buyer(self) -> Iterable[Buyer]:
        """The `buyers`, for one pass."""
        make = vars(self).get("_make_buyers")
        return make() if make else self.buyers

    def __getstate__(self) -> dict[str, Any]:
        return {"buyers": self.buyers} | vars(self)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name != "buyers" or "_make_buyers" not in vars(self):
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
            assign(self, buyers=Market(self.goods, self.each_buyer()).buyers)
            vars(self).pop("_make_buyers", None)
            return self.buyers

    def to_frame(self, *, floats: bool = False, long: bool = False) -> Any:
        """A pandas DataFrame, which `market_from_arrays` reads back: budgets, then values by good.

        Its index is the buyers. Numbers are Fractions unless `floats`. With `long`, which suits a
        sparse market, it has a row for each positive value: buyer, budget, good and value. Raises
        InputError above 20,000,000 cells, and ModuleNotFoundError without pandas.
        """
        if long:
            bids = ((it.name, it.budget, *bid) for it in self.buyers for bid in it.values.items())
            return Sheet("", ("buyer", "budget", "good", "value"), bids).frame(floats)
        cells = len(self.buyers) * (len(self.goods) + 2)
        limits.enforce(cells, limits.MAX_CELLS, "cells in a table; give long=True")
        table = self._sheet().frame(floats)
        frame = table.iloc[:, 1:].set_axis(table.iloc[:, 0], axis=0)  # a good may be called "buyer"
        frame.attrs[NAMES] = [frame.index.tolist(), frame.columns.tolist()]
        return frame

    def _sheet(self) -> Sheet:
        rows = (
            chain((it.name, it.budget), map(it.values.get, self.goods, repeat(ZERO)))
            for it in self.buyers
        )
        caption = f"Market: {counted(buyer=len(self.buyers), good=len(self.goods))}"
        return Sheet(caption, ("buyer", "budget", *self.goods), rows)


def require_goods(buyer: str, wanted: Iterable[str], known: frozenset[str]) -> None:
    """Refuse a buyer who names a good that the market does not have."""
    if not known.issuperset(wanted):
        unknown = next(good for good in wanted if good not in known)
        raise InputError(f"buyer {quoted(buyer)}: unknown good {quoted(unknown)}")
