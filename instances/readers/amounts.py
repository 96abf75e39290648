"""Numbers as people type them: currency signs, thousands separators and decimal commas.

One cell such as `1,234` may be either of two numbers. The rest of the table can settle that, or
`--decimal`; failing both it is refused.

The point in `1.234` is taken as decimal, unless the file looks European: it is refused if the cells
are separated by semicolons, or if the currency is not `$` or `£`.
"""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from instances.errors import InputError, quoted
from instances.numbers import amount, rational
from instances.readers.request import Request
from instances.readers.rows import Grid, Row, Stored

_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x2212: ord("-")}
_CODES = (
    "USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|DKK|SEK|NOK|PLN|CZK|BRL|RUB|KRW|kr\\.?|zł|Kč|円|元"
)
_SIGNS = "".join(c for c in map(chr, range(0x24, 0x20C1)) if unicodedata.category(c) == "Sc")
_CURRENCY = rf"(?:US|CA|AU|NZ|HK|[ACR])?[{_SIGNS}￥]|{_CODES}"
_BEFORE, _AFTER = re.compile(rf"([+-]?)({_CURRENCY})"), re.compile(rf"({_CURRENCY})\Z")
_SAME_CURRENCY = {
    "USD": "$",
    "US$": "$",
    "EUR": "€",
    "GBP": "£",
    "JPY": "¥",
    "￥": "¥",
    "kr.": "kr",
}
_GAPS = " \xa0\u2009\u202f'’"
_OTHER = {".": ",", ",": "."}
_NAMES = {".": "point", ",": "comma"}
_SPELLINGS = {
    mark: re.compile(
        rf"(?P<sign>[+-]?)(?=[{mark}]?\d)"
        rf"(?P<whole>[1-9]\d{{0,2}}(?P<gap>[{other}{_GAPS}])\d{{3}}(?:(?P=gap)\d{{3}})*"
        rf"|[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}}|\d*)"  # India groups as 12,34,567
        rf"(?:[{mark}](?P<places>\d*))?(?P<power>[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, other in _OTHER.items()
}
_RATIO = re.compile(r"[+-]?\d+ */ *\d+", re.ASCII)


class NoNumberError(InputError):
    """A cell holds something else than a number."""


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return bool(_readings(_bare(cell)[0]))


def holds_values(row: Row) -> bool:
    """Whether the row is numbers, after at most one name."""
    cells = row.filled
    return all(map(is_number, cells[1:])) and (len(cells) > 1 or is_number(cells[0]))


class Amounts:
    """Reads the budgets and values of one table; `cells` are all of them."""

    def __init__(
        self, grid: Grid, cells: Iterable[str], request: Request, *, signed: bool = False
    ) -> None:
        self._grid, self._request, self._read = grid, request, rational if signed else amount
        self._known: dict[str, Fraction] = {}
        self._currency: tuple[str, str] | None = None
        self._cells = cells
        self._noted = False

    @cached_property
    def _marks(self) -> set[str]:
        """The decimal mark that was stated, or else those that the table shows."""
        return {self._request.decimal} if self._request.decimal else _marks_shown(self._cells)

    def at(self, row: Row, column: int) -> Fraction:
        """The amount in a cell; an error names the cell."""
        cell = row.cell(column)
        try:
            if type(cell) is Stored:
                return self._read(cell)
            if (number := self._known.get(cell)) is None:
                number = self._known[cell] = self._read(self._plain(cell, row, column))
        except InputError as error:
            raise error.at(self._grid.place(row, column)) from None
        return number

    def _plain(self, cell: str, row: Row, column: int) -> str:
        if cell.isdigit() and cell.isascii():
            return cell
        bare, currency = _bare(cell)
        if currency:
            self._currency = self._currency or (currency, self._grid.place(row, column))
            if currency != self._currency[0]:
                raise InputError(f"{quoted(cell)} is in another currency than {self._currency[1]}")
        if currency and bare == "-":  # zero, in the accounting format
            return "0"
        readings = _readings(bare)
        if not readings:
            raise NoNumberError(f"{quoted(cell)} is not a number" if cell else "the cell is empty")
        if (stated := self._request.decimal) and stated not in readings:
            raise InputError(f"{quoted(cell)} is not a number with --decimal {_NAMES[stated]}")
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        if len(self._marks) == 1:
            return readings[min(self._marks)]
        if not self._marks and "." in bare and self._point_is_usual(currency):
            if self._grid.separator == "\t" and not self._noted:
                self._noted = True
                self._request.notes.append(
                    f"{self._grid.place(row, column)}: took the point in {quoted(cell)} for a "
                    "decimal point; with --decimal comma it separates thousands"
                )
            return readings["."]
        raise InputError(
            f"{quoted(cell)} is ambiguous: --decimal point reads it as {readings['.']}, "
            f"and --decimal comma as {readings[',']}"
        )

    def _point_is_usual(self, currency: str) -> bool:
        """Semicolons, and most currencies, come from places where 1.234 is over a thousand."""
        return self._grid.separator != ";" and currency in ("", "$", "£")


def _marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal marks of the cells that can be read in one way only."""
    marks: set[str] = set()
    for cell in {cell for cell in cells if type(cell) is not Stored and not cell.isdigit()}:
        if len(readings := _readings(_bare(cell)[0])) == 1:
            marks.update(readings)
    return marks


def _bare(cell: str) -> tuple[str, str]:
    """The cell without its currency, and the currency."""
    if not cell.isascii():
        cell = cell.translate(_NARROW)
    if cell[:1].isdigit() and cell[-1].isdigit():
        return cell, ""
    if found := _BEFORE.match(cell):
        cell, currency = found[1] + cell[found.end() :].lstrip(), found[2]
    elif found := _AFTER.search(cell, max(0, len(cell) - 4)):
        cell, currency = cell[: found.start()].rstrip(), found[1]
    else:
        return cell, ""
    return cell, _SAME_CURRENCY.get(currency, currency)


def _readings(bare: str) -> dict[str, str]:
    """For each decimal mark under which this is a number, its plain spelling."""
    whole, point, places = bare.partition(".")
    if point and len(places) != 3 and bare.isascii() and whole.isdigit() and places.isdigit():
        return {".": bare}
    if "/" in bare:
        return dict.fromkeys(_OTHER, bare) if _RATIO.fullmatch(bare) else {}
    readings = {}
    for mark, spelling in _SPELLINGS.items():
        if found := spelling.fullmatch(bare):
            sign, whole, _, places, power = found.groups("")
            if whole and not whole.isdigit():
                if power:
                    continue
                whole = re.sub(r"\D", "", whole)
            readings[mark] = f"{sign}{whole}{'.' * bool(places)}{places}{power}"
    return readings
