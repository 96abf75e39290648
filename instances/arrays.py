"""Markets from arrays, data frames and dictionaries. numpy and pandas are never imported."""

from collections.abc import Iterable, Mapping, Set
from typing import Any, Unpack

from instances.errors import InputError, quoted
from instances.files import expect
from instances.market import Buyer, Market
from instances.readers import headers
from instances.readers.amounts import is_number
from instances.readers.detect import from_table
from instances.readers.labelled import Labelled, cell_of, market_from_mapping
from instances.readers.request import ReadOptions, Request
from instances.readers.reshaping import trimmed
from instances.readers.rows import WORKBOOK, Row
from instances.readers.summary import summary


def market_from_arrays(
    values: Any,
    budgets: Any = None,
    *,
    buyers: Iterable[str] | None = None,
    goods: Iterable[str] | None = None,
    **options: Unpack[ReadOptions],
) -> Market:
    """The market in which buyer i has `budgets[i]`, and the value `values[i][j]` for good j.

    `values` is a numpy array or nested lists, whose names are `buyers` and `goods`, or else b1,
    b2, ... and g1, g2, ... Or it is a data frame, or a dictionary of each buyer's values by good.
    These are read as the same table in a file would be, with the `options` of `read_market`: a
    column "budget" holds the budgets, NaN is no bid, and what is in doubt is an InputError. Giving
    `goods` says that every column of a frame is a good.

    `budgets` is one number for all, one for each row, or a series or dictionary by name. A float
    means its shortest decimal, in its own precision. The time is linear in the number of values.

    >>> market_from_arrays([[8, 0.1], [2, 0]], [2, 6]).buyers[0].values["g2"]
    Fraction(1, 10)
    >>> market_from_arrays({"ann": {"car": 8}, "bob": {"bus": 2}}, {"ann": 2, "bob": 6}).goods
    ('car', 'bus')
    """
    if getattr(budgets, "ndim", None) == 0:
        budgets = budgets[()]
    request = Request.of(options, wants_market=True)
    is_frame = hasattr(values, "columns") and hasattr(values, "index")
    if isinstance(values, Mapping):
        if buyers is not None or goods is not None:
            raise InputError("a dictionary names its own buyers and goods")
        if _is_list(budgets):
            budgets = dict(zip(values, _by_row(budgets, len(values)), strict=True))
        if budgets is not None:
            request.take_budgets(budgets, "budgets")
        market: object = market_from_mapping(values, request)
    elif is_frame and goods is None:
        grid = trimmed(_grid(values, budgets, buyers, request), request)
        market = from_table(grid, None, request)
    else:
        if options:
            raise InputError(f"{min(options)}: the option is for a data frame or a dictionary")
        if is_frame:
            buyers = map(str, values.index) if buyers is None else buyers
            budgets = budgets.reindex(values.index) if hasattr(budgets, "reindex") else budgets
            values = [[it or 0 for it in row] for row in zip(*_columns(values), strict=True)]
        return _from_rows(values, budgets, buyers, goods)
    request.tell("values", summary(market, request))
    return expect(market, Market)


def _grid(frame: Any, budgets: Any, buyers: Iterable[str] | None, request: Request) -> Labelled:
    """The frame as a table. Its index comes first, unless that only numbers the rows."""
    header, columns = [str(it) for it in frame.columns], _columns(frame)
    _add_budgets(frame.index, budgets, header, columns, request)
    labels = [str(it) for it in (frame.index if buyers is None else buyers)]
    if len(labels) != len(frame.index):
        raise InputError(f"buyers: found {len(labels)} for {len(frame.index)} rows of values")
    corner = str(frame.index.name or "") if buyers is None else "buyer"
    roles = {*request.columns, *(headers.role_of(it) for it in header if headers.key(it) != "id")}
    worded = any(it and not is_number(it) for column in columns for it in column[:1])
    keyed = worded or not roles.isdisjoint(("buyer", "good"))
    if not keyed and not headers.role_of(corner):
        corner = "good" if headers.role_of(str(frame.columns.name)) == "buyer" else "buyer"
    if corner or not all(map(str.isdigit, labels)):
        header, columns = [corner, *header], [labels, *columns]
    request.header = True
    rows = [Row(at, [*cells]) for at, cells in enumerate([header, *zip(*columns, strict=True)], 1)]
    return Labelled([row for row in rows if any(row.cells)], WORKBOOK, header)


def _add_budgets(
    index: Any, budgets: Any, header: list[str], columns: list[list[str]], request: Request
) -> None:
    """Make a column of budgets for each row, unless it is there. Any others go to the request."""
    if hasattr(budgets, "reindex") and index.isin(budgets.index).all():
        name = str(budgets.name)  # a series is matched by label, not by position
        budgets = _cells(budgets if budgets.index.equals(index) else budgets.reindex(index))
        is_column = name in header and columns[header.index(name)] == budgets
        if is_column and headers.role_of(name) != "budget":
            request.doubts.append(f"column {quoted(name)} is the budgets, and so is no good")
            header[header.index(name)] = "budget"
    if _is_list(budgets):
        given = [cell_of(it) for it in _by_row(budgets, len(index))]
        stated = [at for at, name in enumerate(header) if headers.role_of(name) == "budget"]
        if not stated:
            header.append("budget")
            columns.append(given)
        elif columns[stated[0]] != given:
            raise InputError(f"budgets: they differ from the column {quoted(header[stated[0]])}")
    elif budgets is not None:
        request.take_budgets(budgets, "budgets")


def _columns(frame: Any) -> list[list[str]]:
    return [_cells(column) for _, column in frame.items()]


def _cells(series: Any) -> list[str]:
    cells = zip(_listed(series, "values"), series.isna().tolist(), strict=True)
    return ["" if missing else cell_of(value) for value, missing in cells]


def _is_list(budgets: Any) -> bool:
    return isinstance(budgets, Iterable) and not (
        isinstance(budgets, str) or hasattr(budgets, "items")
    )


def _by_row(budgets: Any, count: int) -> list[Any]:
    single = isinstance(budgets, str) or not isinstance(budgets, Iterable)
    funds = [budgets] * count if single else _listed(budgets, "budgets")
    if len(funds) != count:
        raise InputError(f"budgets: found {len(funds)} for {count} rows of values")
    return funds


def _from_rows(
    values: Any, budgets: Any, buyers: Iterable[str] | None, goods: Iterable[str] | None
) -> Market:
    if budgets is None:
        raise InputError("budgets: give one for all buyers, or one for each")
    rows = [_listed(row, f"values[{at}]") for at, row in enumerate(_listed(values, "values"))]
    buyer_names = _names(buyers, "b", len(rows))
    good_names = _names(goods, "g", len(rows[0]) if rows else 0)
    funds = _by_row(budgets, len(rows))
    if len(buyer_names) != len(rows):
        raise InputError(f"buyers: found {len(buyer_names)} for {len(rows)} rows of values")
    for at, row in enumerate(rows):
        if len(row) != len(good_names):
            raise InputError(f"values[{at}]: found {len(row)} values for {len(good_names)} goods")
    return Market(
        good_names,
        (
            Buyer(name, budget, dict(zip(good_names, row, strict=True)))
            for name, budget, row in zip(buyer_names, funds, rows, strict=True)
        ),
    )


def _listed(items: Any, what: str) -> list[Any]:
    dtype = getattr(items, "dtype", None)
    if hasattr(items, "tolist") and getattr(items, "ndim", None):
        # tolist() would widen a float32, and 0.1 would become 0.10000000149011612.
        narrow = str(dtype).lower().startswith("float") and not str(dtype).endswith("64")
        return list((items.astype(str) if narrow else items).tolist())
    unordered = isinstance(items, str | bytes | Mapping | Set)
    if unordered or dtype is not None or not isinstance(items, Iterable):
        raise InputError(f"{what}: expected a list or a dense array, found {quoted(items)}")
    return list(items)


def _names(given: Iterable[str] | None, letter: str, count: int) -> list[str]:
    if given is None:
        return [f"{letter}{number}" for number in range(1, count + 1)]
    return [str(name) if isinstance(name, str) else name for name in given]
