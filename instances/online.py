"""Online markets: the goods are renewed in every round, and each buyer is active in a window."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from instances import limits
from instances.display import Sheet, Tabular, counted
from instances.errors import InputError, quoted
from instances.frozen import FrozenDict, assign
from instances.market import Market
from instances.numbers import is_integer


@dataclass(frozen=True, init=False)
class OnlineMarket(Tabular):
    """A `market` whose goods are renewed in each of `rounds` rounds; a budget covers them all.

    `active` maps a buyer's name to its first and last round, from 1, inclusive. A buyer that it
    leaves out is active throughout. An unknown buyer or round is an InputError.

    >>> import hardmarket as hm
    >>> hm.OnlineMarket(hm.example_1(), 3, {"bob": (2, 2)}).active
    {'ann': (1, 3), 'bob': (2, 2)}
    """

    market: Market
    rounds: int
    active: Mapping[str, tuple[int, int]]

    def __init__(self, market: Market, rounds: int, active: Mapping[str, Sequence[int]]) -> None:
        if not is_integer(rounds) or rounds < 1:
            raise InputError(f"rounds: expected a whole number from 1, found {quoted(rounds)}")
        limits.enforce(rounds, limits.MAX_ROUNDS, "rounds")
        windows = {buyer.name: (1, int(rounds)) for buyer in market.buyers}
        for name, window in active.items():
            if name not in windows:
                raise InputError(f"active: unknown buyer {quoted(name)}")
            if (
                not isinstance(window, list | tuple)
                or [is_integer(end) for end in window] != [True, True]
                or not 1 <= window[0] <= window[1] <= rounds
            ):
                raise InputError(
                    f"buyer {quoted(name)}: active: expected [first, last] within rounds "
                    f"1 to {rounds}, found {quoted(window)}"
                )
            windows[name] = (int(window[0]), int(window[1]))
        assign(self, market=market, rounds=int(rounds), active=FrozenDict(windows))

    def _sheet(self) -> Sheet:
        caption, (buyer, *header), rows = self.market._sheet()
        windows = zip(self.active.values(), map(iter, rows), strict=True)
        return Sheet(
            f"{caption}, {counted(round=self.rounds)}",
            (buyer, "start", "end", *header),
            (chain([next(row), *window], row) for window, row in windows),
        )
