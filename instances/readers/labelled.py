"""Data frames and dictionaries of values, as tables for the reader of spreadsheets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

from instances.errors import InputError, quoted
from instances.jsontext import Document
from instances.market import Market
from instances.numbers import text
from instances.online import OnlineMarket
from instances.readers import headers
from instances.readers.market_layout import Layout
from instances.readers.market_table import market_from_table
from instances.readers.request import Request
from instances.readers.rows import WORKBOOK, Grid, Row, Stored, tidy


@dataclass(frozen=True)
class Labelled(Grid):
    """A grid from no file, whose places are named by their labels. `keys` columns label a row."""

    header: Sequence[str]
    keys: int = 1

    def lines(self, *rows: Row) -> str:
        """Rows by their labels."""
        return " and ".join(f"[{', '.join(map(quoted, row.cells[: self.keys]))}]" for row in rows)

    def place(self, row: Row, column: int) -> str:
        """A cell by the labels of its row and its column."""
        return f"{self.lines(row)}, {self.column(column)}" if self.header else self.lines(row)

    def column(self, column: int) -> str:
        """A column by its label."""
        return f"column {quoted(self.header[self.number(column) - 1])}"


def cell_of(value: object) -> str:
    """A value as a table's cell. None and NaN are an empty one."""
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return "" if value is None else quoted(value)
    typed = text(value) if isinstance(value, Fraction | int) else str(value)
    return "" if typed.lower() == "nan" else Stored(typed.removesuffix(".0"))


def market_from_mapping(values: Mapping[Any, Any], request: Request) -> Market | OnlineMarket:
    """The market with the value `values[buyer][good]`. A key such as "budget" holds budgets."""
    request.refuse_options("a dictionary", "columns", "skip_rows", "skip_columns")
    sideways = request.transpose
    if sideways is None:
        sideways = any(headers.role_of(str(key)) == "budget" for key in values)
    rows = []
    for outer, line in values.items():
        if not hasattr(line, "items"):
            raise InputError(f"{quoted(outer)}: expected values by name, found {quoted(line)}")
        for inner, value in line.items():
            names = [str(inner), str(outer)] if sideways else [str(outer), str(inner)]
            rows.append(Row(0, [*names, cell_of(value)]))
        if not sideways and not len(line):
            rows.append(Row(0, [str(outer)]))
    layout = Layout(rows, {"buyer": 0, "good": 1, "value": 2}, None)
    market = market_from_table(Labelled(rows, WORKBOOK, (), 2), layout, request)
    request.layout = "values by " + ("good and buyer" if sideways else "buyer and good")
    return market


def market_from_json(document: Document, request: Request) -> Market | OnlineMarket | None:
    """The market in JSON that is not ours, if it has values by buyer and good.

    They are the whole document, or its field "values" or "valuations", perhaps beside "budgets".
    """
    tables = [name for name, it in document.items() if _is_table(it)]
    if (field := _surest("value", tables)) is None:
        return market_from_mapping(document, request) if _is_table(document) else None
    if (funds := _surest("budget", list(document))) is not None:
        request.take_budgets(document[funds], quoted(funds))
    request.note_unused([name for name in document if name not in (field, funds)], "fields")
    return market_from_mapping(document[field], request)


def _is_table(thing: object) -> bool:
    return isinstance(thing, dict) and {*map(type, thing.values())} == {dict}


def _surest(role: str, names: list[str]) -> str | None:
    return next((names[at] for at in headers.roles(Row(0, names)).get(role, ())), None)
