"""The feasible outcomes of a market as a model, and as an `Outcome` of traced numbers.

The unknowns are each good's price and each bid's payment, in which feasibility is linear. A share
is a payment over a price. A good of price 0 can be given to anyone, and those shares are unknowns
too, but optional ones: most functions never ask for them.
"""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache, partial
from typing import Any, NoReturn

from exact.models.model import Model, Range, Values, compared
from instances.frozen import FrozenDict, assign
from instances.market import Market
from instances.numbers import ZERO
from instances.outcome import Outcome
from reductions.tracing.numbers import unknown
from reductions.tracing.trace import Question, Trace, question

_FROM_ZERO = Range(0, None, integer=False)


class Unknowns:
    """The numbers of a market's unknowns: the prices, then the payments, then the free shares."""

    def __init__(self, market: Market) -> None:
        self.market = market
        self.price = {good: number for number, good in enumerate(market.goods, 1)}
        bids = [(it.name, good) for it in market.buyers for good in it.values]
        self.paid = {bid: number for number, bid in enumerate(bids, len(self.price) + 1)}
        self.buyer = {it.name: position for position, it in enumerate(market.buyers)}

    def free(self, buyer: str, good: str) -> int:
        """The buyer's share of the good while its price is 0."""
        return len(self.paid) + len(self.price) * (1 + self.buyer[buyer]) + self.price[good]

    def model(self) -> Model:
        """Every feasible outcome, with the revenue as its value."""
        count = len(self.price) + len(self.paid)
        model = Model(count=count, decode=self.outcome, optional=self._free_shares)
        model.ranges = dict.fromkeys(range(1, count + 1), _FROM_ZERO)
        model.objective = dict.fromkeys(self.paid.values(), 1)
        earned = {good: {price: -1} for good, price in self.price.items()}
        for buyer in self.market.buyers:
            own = {good: self.paid[buyer.name, good] for good in buyer.values}
            model.require(dict.fromkeys(own.values(), 1), "<=", buyer.budget)
            for good, paid in own.items():
                earned[good][paid] = 1
                cheap = compared({self.price[good]: 1}, "<=", buyer.values[good])
                model.rows.append([compared({paid: 1}, "<=", 0), cheap])
        for terms in earned.values():
            model.require(terms, "<=", 0)
        return model

    def outcome(self, values: Values) -> Outcome:
        """The outcome that the values stand for, in the market's order."""
        prices = {good: Fraction(values.get(it, 0)) for good, it in self.price.items()}
        shares: dict[str, dict[str, Any]] = {buyer: {} for buyer in self.buyer}
        for good, price in prices.items():
            for buyer, row in shares.items():
                at = self.paid.get((buyer, good)) if price else self.free(buyer, good)
                if at is not None and at in values:
                    row[good] = values[at] / (price or 1)
        return Outcome(prices, shares)

    def __call__(self, trace: Trace) -> Outcome:
        return _TracedOutcome(self, trace)

    def _free_shares(self) -> Model:
        model = Model(count=len(self.paid) + len(self.price) * (1 + len(self.buyer)))
        for good, price in self.price.items():
            shares = {self.free(buyer, good): 1 for buyer in self.buyer}
            model.ranges |= dict.fromkeys(shares, _FROM_ZERO)
            model.require(shares, "<=", 1)
            model.rows.append([compared(shares, "<=", 0), compared({price: 1}, "<=", 0)])
        return model


class _Sparse(Mapping[str, Any]):
    """A mapping whose keys depend on the unknowns. Which it has is asked as late as can be.

    `entry` gives a key's value, which is empty or 0 where `has` says that the key is absent. So
    `get` with such a default asks nothing.
    """

    def __init__(
        self, keys: Mapping[str, int], has: Callable[[str], bool], entry: Callable[[str], Any]
    ) -> None:
        self._keys, self._has, self._entry = keys, has, entry

    def __getitem__(self, key: str) -> Any:
        if key not in self:
            raise KeyError(key)
        return self._entry(key)

    def __contains__(self, key: object) -> bool:
        return isinstance(key, str) and key in self._keys and self._has(key)

    def __iter__(self) -> Iterator[str]:
        return filter(self._has, self._keys)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        return repr(dict(self))

    def __or__(self, other: Mapping[str, Any]) -> dict[str, Any]:
        return {**self, **other}

    def __ror__(self, other: Mapping[str, Any]) -> dict[str, Any]:
        return {**other, **self}

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return FrozenDict

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return FrozenDict, (dict(self.items()),)

    def copy(self) -> dict[str, Any]:
        """A plain dictionary, as `dict.copy` gives."""
        return dict(self.items())

    def get(self, key: str, default: Any = None) -> Any:
        if key not in self._keys:
            return default
        entry = self._entry(key)
        if type(entry) is _Sparse:
            blank = type(default) is dict and not default
        else:
            blank = default is ZERO or (type(default) in (int, Fraction) and not default)
        return entry if blank or self._has(key) else default


class _TracedOutcome(Outcome):
    """`feasible_in` is the market in which every outcome that it stands for is feasible."""

    feasible_in: Market
    _unknowns: Unknowns
    _trace: Trace
    _number: Callable[[int], Fraction]

    def __init__(self, unknowns: Unknowns, trace: Trace) -> None:
        assign(self, _unknowns=unknowns, _trace=trace, _number=cache(partial(unknown, trace)))
        prices = FrozenDict((good, self._number(it)) for good, it in unknowns.price.items())
        # A payment is the same number in every run. A share depends on whether its price is 0.
        shares = self._table(lambda buyer: partial(self._share, buyer))
        payments = self._table(lambda buyer: cache(partial(self._payment, buyer)))
        assign(self, prices=prices, allocation=shares, payments=payments)
        assign(self, multipliers=None, stated_revenue=None, feasible_in=unknowns.market)

    @property
    def revenue(self) -> Fraction:
        return sum(map(self._number, self._unknowns.paid.values()), ZERO)

    def __eq__(self, other: object) -> NoReturn:
        self._trace.leave("compares or hashes a whole outcome")
        raise TypeError("a traced outcome cannot be compared")

    def __hash__(self) -> int:
        return hash(self == self)

    def _table(self, entries: Callable[[str], Callable[[str], Any]]) -> _Sparse:
        """`entries` gives, for a buyer, the entry for each good."""
        goods, ask, holds = self._unknowns.price, self._trace.ask, cache(self._holds)

        @cache
        def row(buyer: str) -> _Sparse:
            return _Sparse(goods, lambda good: ask(holds(buyer, good)), entries(buyer))

        return _Sparse(self._unknowns.buyer, lambda buyer: ask(holds(buyer, *goods)), row)

    def _holds(self, buyer: str, *goods: str) -> Question:
        """Whether the buyer has a share of one of the goods. No unknown is negative."""
        unknowns = self._unknowns
        paid = (unknowns.paid.get((buyer, good), 0) for good in goods)
        terms = [*filter(None, paid), *(unknowns.free(buyer, good) for good in goods)]
        return question(dict.fromkeys(terms, -1), "<")

    def _payment(self, buyer: str, good: str) -> Fraction:
        variable = self._unknowns.paid.get((buyer, good))
        return ZERO if variable is None else self._number(variable)

    def _share(self, buyer: str, good: str) -> Fraction:
        if self.prices[good] <= 0:
            return self._number(self._unknowns.free(buyer, good))
        if (buyer, good) not in self._unknowns.paid:
            return ZERO
        return self._payment(buyer, good) / self.prices[good]
