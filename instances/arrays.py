"""Markets from arrays, data frames and dictionaries. numpy and pandas are never imported."""

from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import suppress
from typing import Any, Unpack

from instances.errors import InputError, quoted
from instances.files import expect
from instances.market import NAMES, Buyer, Market
from instances.readers import headers
from instances.readers.amounts import is_number
from instances.readers.detect import from_table
from instances.readers.headers import role_of
from instances.readers.labelled import Labelled, cell_of, market_from_mapping
from instances.readers.request import ReadOptions, Request
from instances.readers.reshaping import trimmed
from instances.readers.rows import WORKBOOK, Row
from instances.readers.summary import summary
from instances.readers.sums import Suspect, suspects

_NO_GOOD = "column {} is the budgets, and so is no good"
_WORDS = ("", "id", "index")  # headers of row numbers that could also name a good


def market_from_arrays(
    values: Any,
    budgets: Any = None,
    *,
    buyers: Iterable[str] | None = None,
    goods: Iterable[str] | None = None,
    **options: Unpack[ReadOptions],
) -> Market:
    """The market in which buyer i has `budgets[i]`, and the value `values[i][j]` for good j.

    `values` is a numpy array or nested lists, whose names are `buyers` and `goods`, or else b1, b2,
    ... and g1, g2, ... It may be a dictionary of each buyer's values by good, or a data frame.
    `budgets` is one number for all, one for each row, or a series or dictionary by name.

    A frame of numbers, given with `budgets`, has a buyer in each row and a good in each column,
    apart from a column of budgets and a "total" that does sum up the others. Any other frame is
    read as its CSV would be, with the `options` of `read_market`. NaN is no bid. Giving `goods`
    says that every column is a good.

    A float means its shortest decimal, in its own precision. What cannot be read is an InputError.
    The time is linear in the number of values.

    >>> import hardmarket as hm
    >>> hm.market_from_arrays([[8, 0.1], [2, 0]], [2, 6]).buyers[0].values["g2"]
    Fraction(1, 10)
    >>> hm.market_from_arrays({"ann": {"car": 8}, "bob": {"bus": 2}}, {"ann": 2, "bob": 6}).goods
    ('car', 'bus')
    """
    if getattr(budgets, "ndim", None) == 0:
        budgets = budgets[()]
    request = Request.of(options, wants_market=True)
    is_frame = hasattr(values, "columns") and hasattr(values, "index")
    if hasattr(budgets, "columns"):
        raise InputError("budgets: expected one column, found a data frame")
    if any(isinstance(it, set | frozenset) and len(it) > 1 for it in (buyers, goods)):
        raise InputError("a set of names has no order; give buyers and goods as lists")
    buyers = None if buyers is None else list(buyers)
    if isinstance(values, Mapping):
        if buyers is not None or goods is not None:
            raise InputError("a dictionary names its own buyers and goods")
        if _is_list(budgets):
            budgets = dict(zip(values, _by_row(budgets, len(values)), strict=True))
        if budgets is not None:
            request.take_budgets(budgets, "budgets")
        market: object = market_from_mapping(values, request)
    elif is_frame and goods is None:
        market = None
        if buyers is None and _is_indexed_by_bid(values):
            if hasattr(budgets, "reindex") and budgets.index.nlevels > 1:
                budgets = _cells(_aligned(budgets, values.index))
            values = values.reset_index(allow_duplicates=True)
        if options.keys() <= {"as_is", "report"}:
            with suppress(InputError):  # the table reader reads it, or says why not
                market = _as_it_stands(values, budgets, buyers, request)
        if market is None:
            grid = trimmed(_grid(values, budgets, buyers, request), request)
            market = from_table(grid, None, request)
    elif options:
        raise InputError(f"{min(options)}: the option is for a data frame or a dictionary")
    else:
        if not is_frame and buyers is not None and _has_names(budgets, buyers):
            request.take_budgets(budgets, "budgets")
            budgets = _aligned(request.budgets, buyers)
        return (_from_frame if is_frame else _from_rows)(values, budgets, buyers, goods)
    request.tell("values", summary(market, request))
    return expect(market, Market)


def _is_indexed_by_bid(frame: Any) -> bool:
    """Whether the index has the buyer and the good of a value, as `groupby` leaves them."""
    levels, roles = ([role_of(str(it)) for it in names] for names in (frame.index.names, frame))
    return len(levels) > 1 and "good" in levels and ("value" in roles or len(roles) == 1)


def _as_it_stands(
    frame: Any, budgets: Any, buyers: Iterable[str] | None, request: Request
) -> Market | None:
    """The market with a buyer for each row and a good for each column, whatever they are called.

    Only a column of budgets is no good. None if the frame is surely another kind of table.
    """
    header = [str(it) for it in frame.columns]
    rows, columns = getattr(frame, "attrs", {}).get(NAMES, ((), ()))
    ours = header[:1] == ["budget"] and {*frame.index} <= {*rows} and {*header} <= {*columns}
    if not ours and (budgets is None or (buyers is None and _has_keys(frame, header, budgets))):
        return None
    stated = [0] if ours else [at for at, it in enumerate(header) if role_of(it) == "budget"]
    if not stated and (name := _column_named(frame, budgets)) is not None:
        stated = [header.index(name)]
    values = frame.iloc[:, [at for at in range(len(header)) if at not in stated]]
    sources = [budgets] * (budgets is not None) + [frame.iloc[:, at] for at in stated]
    market, *others = (_from_frame(values, it, buyers, None) for it in sources)
    if any(it != market for it in others):
        return None
    if not ours and not request.as_is:
        by_buyer = {it.name: it.values for it in market.buyers}
        found = suspects(by_buyer, list(market.goods), {it.name: it.budget for it in market.buyers})
        if any(it.adds_up and headers.hints_at_total(it.name) for it in found):
            return None
        request.doubts += _second_readings(frame, market, found)
        if stated and role_of(name := header[stated[0]]) != "budget":
            request.doubts.append(_NO_GOOD.format(quoted(name)))
    request.layout = "a row for each buyer"
    request.budgets_from = "column 'budget'" if budgets is None else "budgets"
    return market


def _second_readings(frame: Any, market: Market, found: list[Suspect]) -> Iterator[str]:
    for it in found:
        if it.adds_up or headers.hints_at_total(it.name):
            yield f"{it.role} {quoted(it.name)} may sum up the others; it is kept"
    for good in market.goods if frame.index.dtype.kind == "i" else ():
        if role_of(good) == "buyer" or headers.is_index(good):
            yield f"good {quoted(good)} may number the buyers; it is kept"
    roles = (role_of(it.name) for it in market.buyers)
    if role_of(str(frame.index.name)) == "good" or "budget" in roles:
        yield "the rows are taken as buyers; give transpose=True if they are goods"


def _has_keys(frame: Any, header: list[str], budgets: Any) -> bool:
    """Whether the buyers are not the index, though every cell may be a number."""
    across = headers.key(str(frame.columns.name))
    if across.startswith(("buyer", "bidder", "advertiser")) and not _is_list(budgets):
        return True
    if frame.index.name is not None or frame.index.dtype.kind != "i":
        return False
    whole = [it for it, kind in zip(header, frame.dtypes, strict=True) if kind.kind in "iu"]
    keys, roles = {*map(role_of, whole)}, {*map(role_of, header)}
    if "buyer" in keys and ("budget" in roles or ("good" in keys and "value" in roles)):
        return True
    return any(headers.is_index(it) and headers.key(it) not in _WORDS for it in whole)


def _column_named(frame: Any, budgets: Any) -> str | None:
    """The name of the frame's column that these budgets are, if any."""
    if hasattr(budgets, "reindex") and getattr(budgets, "name", None) is not None:
        for name, column in frame.items():
            if name == budgets.name and _cells(column) == _cells(_aligned(budgets, frame.index)):
                return str(name)
    return None


def _has_names(budgets: Any, buyers: Iterable[str]) -> bool:
    """Whether a series or a dictionary names a buyer. Numbers do only in an index with a name."""
    labels = [name for name, _ in budgets.items()] if hasattr(budgets, "items") else []
    named = getattr(getattr(budgets, "index", None), "name", None) is not None
    return bool({*buyers} & {*labels}) or (named and {*buyers} <= {*map(str, labels)})


def _aligned(budgets: Any, index: Any) -> Any:
    """A series or a dictionary is matched by label, not by position."""
    if hasattr(budgets, "reindex"):
        if not budgets.index.is_unique and not budgets.index.equals(index):
            raise InputError("budgets: a buyer is listed twice")
        return budgets.reindex(index)
    if isinstance(budgets, Mapping):
        by_name = {str(name): budget for name, budget in budgets.items()}
        return [by_name.get(str(it)) for it in index]
    return budgets


def _from_frame(
    frame: Any, budgets: Any, buyers: Iterable[str] | None, goods: Iterable[str] | None
) -> Market:
    columns = [_filled(column, 0) for _, column in frame.items()]
    return _from_rows(
        [[column[at] for column in columns] for at in range(len(frame.index))],
        _aligned(budgets, frame.index),
        map(str, frame.index) if buyers is None else buyers,
        map(str, frame.columns) if goods is None else goods,
    )


def _grid(frame: Any, budgets: Any, buyers: Iterable[str] | None, request: Request) -> Labelled:
    """The frame as a table. Its index comes first, unless that only numbers the rows."""
    header, columns = [str(it) for it in frame.columns], _columns(frame)
    _add_budgets(frame, budgets, header, columns, request)
    labels = [str(it) for it in (frame.index if buyers is None else buyers)]
    if len(labels) != len(frame.index):
        raise InputError(f"buyers: found {len(labels)} for {len(frame.index)} rows of values")
    corner = str(frame.index.name or "") if buyers is None else "buyer"
    roles = {*request.columns, *(role_of(it) for it in header if headers.key(it) != "id")}
    worded = any(it and not is_number(it) for column in columns for it in column[:1])
    keyed = worded or not roles.isdisjoint(("buyer", "good"))
    if not keyed and not role_of(corner):
        corner = "good" if role_of(str(frame.columns.name)) == "buyer" else "buyer"
    if corner or not all(map(str.isdigit, labels)):
        header, columns = [corner, *header], [labels, *columns]
    request.header = True
    rows = [Row(at, [*cells]) for at, cells in enumerate([header, *zip(*columns, strict=True)], 1)]
    return Labelled([row for row in rows if any(row.cells)], WORKBOOK, header)


def _add_budgets(
    frame: Any, budgets: Any, header: list[str], columns: list[list[str]], request: Request
) -> None:
    """Make a column of budgets for each row, unless it is there. Any others go to the request."""
    index = frame.index
    by_row = hasattr(budgets, "reindex") and index.isin(budgets.index).all()
    if by_row and (budgets.index.name == index.name or budgets.index.name not in header):
        name = _column_named(frame, budgets)
        if name is not None and role_of(name) != "budget":
            request.doubts.append(_NO_GOOD.format(quoted(name)))
            header[header.index(name)] = "budget"
        labels = [str(it) for it in index]
        keys = (it for head, it in zip(header, columns, strict=True) if role_of(head) == "buyer")
        if name is None and any(it != labels and {*it} == {*labels} for it in keys):
            request.doubts.append("the budgets follow the rows; a dictionary follows the buyers")
        budgets = _cells(_aligned(budgets, index))
    if _is_list(budgets):
        given = [cell_of(it) for it in _by_row(budgets, len(index))]
        stated = [at for at, name in enumerate(header) if role_of(name) == "budget"]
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
    return [cell_of(it) for it in _filled(series, None)]


def _filled(series: Any, blank: int | None) -> list[Any]:
    cells = zip(_listed(series, "values"), series.isna().tolist(), strict=True)
    return [blank if missing else value for value, missing in cells]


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
    given = _listed(values, "values")
    rows = [_listed(row, f"values[{at}]") for at, row in enumerate(given)]
    buyer_names = _names(buyers, "b", len(rows))
    good_names = _names(goods, "g", len(rows[0]) if rows else 0)
    places: dict[Any, int] = {} if goods is None else {it: at for at, it in enumerate(good_names)}
    for labels in (row.index for row in given if hasattr(row, "reindex") and row.index.is_unique):
        if any(places.setdefault(label, at) != at for at, label in enumerate(labels)):
            raise InputError("values: the series have their goods in two orders; give a data frame")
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
