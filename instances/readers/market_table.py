"""A market from a table: a row for each buyer, a row for each bid, or bare values."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from instances import limits
from instances.errors import InputError, quoted
from instances.market import Buyer, Market
from instances.numbers import text
from instances.online import OnlineMarket
from instances.readers import headers
from instances.readers.amounts import Amounts
from instances.readers.market_layout import Layout
from instances.readers.request import Request
from instances.readers.rows import Grid, Row

NEEDS_BUDGET = 'there is no column headed "budget"; give every buyer one with --budget'
HAS_BUDGETS = "--budget is for buyers without a budget, and this file gives each of them one"


@dataclass
class _Entry:
    """What the rows so far say of one buyer. `facts` are its budget, start and end."""

    row: Row
    values: dict[str, Fraction] = field(default_factory=dict)
    facts: dict[str, tuple[Fraction, Row]] = field(default_factory=dict)


def market_from_table(grid: Grid, layout: Layout, request: Request) -> Market | OnlineMarket:
    """The market in the table. Every row of the body is used, or else refused."""
    if "budget" not in layout.columns and request.budget is None:
        raise InputError(NEEDS_BUDGET)
    if not layout.body:
        raise InputError("there is no row below the header")
    last = layout.body[-1]
    if headers.is_total(name := last.cell(layout.columns.get("buyer"))):
        raise InputError(
            f"{grid.lines(last)}: {quoted(name)} looks like a row of sums; "
            "delete it, or rename the buyer"
        )
    table = _Table(grid, layout, request)
    goods = table.read_bids() if layout.goods is None else table.read_buyers(layout.goods)
    market = Market(goods, table.buyers())
    return table.online(market) if {"start", "end"} & layout.columns.keys() else market


class _Table:
    """Gathers each buyer's entry from the rows."""

    def __init__(self, grid: Grid, layout: Layout, request: Request) -> None:
        self.grid, self.body, self.columns = grid, layout.body, layout.columns
        self.budget = request.budget
        money = {at for role, at in self.columns.items() if role in ("budget", "value")}
        money.update(layout.goods or ())
        cells = (cell for row in self.body for at, cell in enumerate(row.cells) if at in money)
        self.amounts = Amounts(grid, cells, request)
        self.entries: dict[str, _Entry] = {}

    def read_buyers(self, goods: dict[int, str]) -> list[str]:
        """Read a row for each buyer, in which an empty cell is no bid. Returns the goods."""
        for number, row in enumerate(self.body, 1):
            name = self._name(row, "buyer") if "buyer" in self.columns else f"b{number}"
            if name in self.entries:
                both = self.grid.lines(self.entries[name].row, row)
                raise InputError(f"{both}: buyer {quoted(name)} is listed twice")
            self._entry(name, row).values = {
                goods[at]: self.amounts.at(row, at)
                for at, cell in enumerate(row.cells)
                if cell and at in goods
            }
        return list(goods.values())

    def read_bids(self) -> list[str]:
        """Read a row for each bid; one with no good and no value just lists a buyer."""
        goods: dict[str, Row] = {}
        good_at, value_at = self.columns["good"], self.columns["value"]
        for row in self.body:
            name = self._name(row, "buyer")
            entry = self._entry(name, row)
            if not row.cell(good_at) and not row.cell(value_at):
                continue
            good = self._name(row, "good")
            if good in entry.values:
                buyer_at = self.columns["buyer"]
                bids = (r for r in self.body if (r.cell(buyer_at), r.cell(good_at)) == (name, good))
                raise InputError(
                    f"{self.grid.lines(next(bids), row)}: "
                    f"buyer {quoted(name)} has two values for {quoted(good)}"
                )
            entry.values[good] = self.amounts.at(row, value_at)
            goods.setdefault(good, row)
        self._refuse_lookalikes({name: it.row for name, it in self.entries.items()}, "buyer")
        self._refuse_lookalikes(goods, "good")
        return list(goods)

    def buyers(self) -> Iterator[Buyer]:
        """The buyers, in the order of their first rows."""
        if self.budget is not None and all("budget" in it.facts for it in self.entries.values()):
            raise InputError(HAS_BUDGETS)
        for name, entry in self.entries.items():
            budget = entry.facts["budget"][0] if "budget" in entry.facts else self.budget
            if budget is None:
                raise InputError(
                    f"{self.grid.lines(entry.row)}: buyer {quoted(name)} has no budget; "
                    "fill it in, or give --budget"
                )
            yield Buyer(name, budget, entry.values)

    def online(self, market: Market) -> OnlineMarket:
        """The market played up to the last round named. An empty start or end is no bound."""
        ends = [
            {role: int(fact[0]) for role, fact in entry.facts.items() if role != "budget"}
            for entry in self.entries.values()
        ]
        rounds = max((end for window in ends for end in window.values()), default=1)
        active = {}
        for (name, entry), window in zip(self.entries.items(), ends, strict=True):
            first, last = active[name] = window.get("start", 1), window.get("end", rounds)
            if first > last:
                raise InputError(
                    f"{self.grid.lines(entry.row)}: buyer {quoted(name)} starts in round {first}, "
                    f"after its end in round {last}"
                )
        return OnlineMarket(market, rounds, active)

    def _name(self, row: Row, role: str) -> str:
        if not (name := row.cell(self.columns[role])):
            raise InputError(f"{self.grid.place(row, self.columns[role])}: the {role} has no name")
        return str(name)

    def _entry(self, name: str, row: Row) -> _Entry:
        """The buyer's entry, with this row's facts added. They may be repeated, but not changed."""
        if (entry := self.entries.get(name)) is None:
            entry = self.entries[name] = _Entry(row)
        for role in ("budget", "start", "end"):
            if row.cell(self.columns.get(role)):
                read = self.amounts.at if role == "budget" else self._round
                number = read(row, self.columns[role])
                stated, where = entry.facts.setdefault(role, (number, row))
                if stated is not number and stated != number:
                    raise InputError(
                        f"buyer {quoted(name)} has two {role}s: {quoted(text(stated))} on "
                        f"{self.grid.lines(where)} and {quoted(text(number))} on "
                        f"{self.grid.lines(row)}"
                    )
        return entry

    def _round(self, row: Row, column: int) -> Fraction:
        number = self.amounts.at(row, column)
        try:
            if number.denominator != 1 or number < 1:
                raise InputError(f"expected a round from 1, found {quoted(row.cell(column))}")
            limits.enforce(number.numerator, limits.MAX_ROUNDS, "rounds")
        except InputError as error:
            raise error.at(self.grid.place(row, column)) from None
        return number

    def _refuse_lookalikes(self, rows: dict[str, Row], role: str) -> None:
        """Rows are joined by name, so "Ann" beside "ann" would quietly make a second buyer."""
        seen: dict[str, str] = {}
        for name, row in rows.items():
            if (other := seen.setdefault(headers.folded(name), name)) != name:
                raise InputError(
                    f"{self.grid.lines(rows[other], row)}: {quoted(other)} and {quoted(name)} "
                    f"may be one {role} or two; spell them alike, or further apart"
                )
