"""A market from a table: a row for each buyer, a row for each bid, or bare values."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from instances import limits
from instances.errors import InputError, quoted, within
from instances.market import Buyer, Market
from instances.numbers import ZERO, amount, text
from instances.online import OnlineMarket
from instances.readers import headers, sums
from instances.readers.amounts import Amounts, NoNumberError
from instances.readers.market_layout import Layout
from instances.readers.request import HAS_BUDGETS, Request
from instances.readers.rows import WORKBOOK, Grid, Row

NEEDS_BUDGET = 'there is no column headed "budget"; give every buyer one with --budget'

_NO_BID = "an empty cell means no bid"
_OF_GOODS = {"supply", "quantity", "units", "stock", "capacity", "price", "prices", "reserve"}
_APART = Row(0, [])  # where a budget stands that is given beside the table


@dataclass
class _Entry:
    """What the rows so far say of one buyer. `facts` are its budget, start and end."""

    row: Row
    values: dict[str, Fraction] = field(default_factory=dict)
    facts: dict[str, tuple[Fraction, Row]] = field(default_factory=dict)


def market_from_table(grid: Grid, layout: Layout, request: Request) -> Market | OnlineMarket:
    """The market in the table. Every row of the body is used, refused, or left out with a note."""
    if not layout.body:
        raise InputError("there is no row below the header")
    table = _Table(grid, layout, request)
    goods = table.read_bids() if layout.goods is None else table.read_buyers(layout.goods)
    if not request.as_is:
        goods = table.without_totals(goods)
        _doubt_names(table.entries, goods, request)
    request.layout = f"a row for each {'bid' if layout.goods is None else 'buyer'}"
    market = Market(goods, table.buyers())
    return table.online(market) if {"start", "end"} & layout.columns.keys() else market


def _doubt_names(buyers: Iterable[str], goods: list[str], request: Request) -> None:
    if name := next((it for it in buyers if it[0] == "#" and not it[1:2].isdigit()), None):
        request.doubt(f"{quoted(name)} may open a comment", "a buyer", "--skip-row", sure=False)
    if name := next((it for it in buyers if headers.key(it) in _OF_GOODS), None):
        doubt = f"{quoted(name)} may describe the goods, which are single units with no set price"
        request.doubt(doubt, "a buyer", "--skip-row", sure=False)
    if name := next((it for it in goods if "budget" in it.lower()), None):
        request.doubts.append(f"{quoted(name)} may hold budgets; read it as a good")


class _Table:
    """Gathers each buyer's entry from the rows."""

    def __init__(self, grid: Grid, layout: Layout, request: Request) -> None:
        self.grid, self.body, self.columns = grid, layout.body, layout.columns
        self.request, self.budget, self.goods = request, request.budget, layout.goods
        money = {at for role, at in self.columns.items() if role in ("budget", "value")}
        money.update(layout.goods or ())
        cells = (cell for row in self.body for at, cell in enumerate(row.cells) if at in money)
        self.amounts = Amounts(grid, cells, request)
        self.entries: dict[str, _Entry] = {}
        self.first_bids: dict[str, Row] = {}

    def read_buyers(self, goods: dict[int, str]) -> list[str]:
        """Read a row for each buyer, in which an empty cell is no bid. Returns the goods."""
        for number, row in enumerate(self.body, 1):
            name = self._name(row, "buyer") if "buyer" in self.columns else f"b{number}"
            if name in self.entries:
                both = self.grid.lines(self.entries[name].row, row)
                raise InputError(
                    f"{both}: buyer {quoted(name)} is listed twice; "
                    "if there is a row for each bid, name the goods' column with --column good=NAME"
                )
            entry = self._entry(name, row)
            bids = (at for at, cell in enumerate(row.cells) if cell and at in goods)
            try:
                entry.values = {goods[at]: self.amounts.at(row, at) for at in bids}
            except NoNumberError as error:
                hint = "and --skip-column leaves a column out"
                raise InputError(f"{error}; {_NO_BID}, {hint}") from None
        return list(goods.values())

    def read_bids(self) -> list[str]:
        """Read a row for each bid; one with no good and no value just lists a buyer."""
        goods = self.first_bids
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
            try:
                entry.values[good] = self.amounts.at(row, value_at) if row.cell(value_at) else ZERO
            except NoNumberError as error:
                raise InputError(f"{error}; {_NO_BID}") from None
            goods.setdefault(good, row)
        blank = next((it for it in self.body if it.cell(good_at) and not it.cell(value_at)), None)
        if blank and self.grid.separator != WORKBOOK:  # a text may have been cut short
            self.request.doubts.append(f"{self.grid.place(blank, value_at)}: {_NO_BID}")
        self._refuse_lookalikes({name: it.row for name, it in self.entries.items()}, "buyer")
        self._refuse_lookalikes(goods, "good")
        return [it for it in goods if not self._took_budgets(it)]

    def without_totals(self, goods: list[str]) -> list[str]:
        """Leave out the buyers and the goods that sum up the others. Returns the other goods."""
        entries, grid = self.entries, self.grid
        values = {name: it.values for name, it in entries.items()}
        budgets = {n: it.facts["budget"][0] for n, it in entries.items() if "budget" in it.facts}
        found = sums.suspects(values, goods, budgets)
        columns = {name: at for at, name in (self.goods or {}).items()}
        last = next(reversed(entries))
        for suspect in found:
            role, name, _ = suspect
            row = entries[name].row if role == "buyer" else self.first_bids.get(name)
            if row is None:
                place, skip = grid.column(columns[name]), grid.skipping_column(columns[name])
            else:
                by_name = self.goods is None and not name.isdigit()
                place = grid.lines(row)
                skip = f"--skip-row {quoted(name)}" if by_name else grid.skipping(row)
            if not sums.is_total(suspect, found, place, skip, self.request, last=name == last):
                continue
            if role == "buyer":
                del entries[name]
            else:
                goods = [it for it in goods if it != name]
                for line in values.values():
                    line.pop(name, None)
        return goods

    def buyers(self) -> Iterator[Buyer]:
        """The buyers, in the order of their first rows."""
        stated = sum("budget" in it.facts for it in self.entries.values())
        given = self.request.budgets
        if self.budget is not None and stated == len(self.entries):
            raise InputError(HAS_BUDGETS)
        if given and stated and given.keys().isdisjoint(self.entries):
            raise InputError(f"{self.request.budgets_from}: they name none of the buyers")
        if self.budget is None and not stated and not given and "budget" not in self.columns:
            raise InputError(NEEDS_BUDGET)
        if stated:
            at = self.columns.get("budget")
            source = "the table" if at is None else self.grid.column(at)
            rest = f" and {self.request.budgets_from}" * (stated < len(self.entries))
            self.request.budgets_from = source + rest
        for name, entry in self.entries.items():
            if name in given:
                with within(f"buyer {quoted(name)}: budget"):
                    apart = amount(given[name])
                self._state(name, "budget", apart, _APART)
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
                self._state(name, role, read(row, self.columns[role]), row)
        return entry

    def _state(self, name: str, role: str, number: Fraction, row: Row) -> None:
        stated, where = self.entries[name].facts.setdefault(role, (number, row))
        if stated is not number and stated != number:
            second = "apart" if row is _APART else f"on {self.grid.lines(row)}"
            raise InputError(
                f"buyer {quoted(name)} has two {role}s: {quoted(text(stated))} on "
                f"{self.grid.lines(where)} and {quoted(text(number))} {second}"
            )

    def _took_budgets(self, good: str) -> bool:
        """Whether a good is the budgets, as when all columns of a wide table have become rows."""
        if "budget" in self.columns or headers.role_of(good) != "budget":
            return False
        if self.budget is not None:
            if self.request.as_is:
                return False
            raise InputError(
                f"{self.grid.lines(self.first_bids[good])}: {quoted(good)} may be the budgets, "
                "and then --budget is not needed; if it is a good, give --as-is"
            )
        for row in self.body:
            if row.cell(self.columns["good"]) == good:
                name = row.cell(self.columns["buyer"])
                budget = self.entries[name].values.pop(good)
                if row.cell(self.columns["value"]):
                    self._state(name, "budget", budget, row)
        return True

    def _round(self, row: Row, column: int) -> Fraction:
        number = self.amounts.at(row, column)
        if number.denominator != 1 or not 1 <= number <= limits.MAX_ROUNDS:
            with within(self.grid.place(row, column)):
                limits.enforce(int(number), limits.MAX_ROUNDS, "rounds")
                raise InputError(f"expected a round from 1, found {quoted(row.cell(column))}")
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
