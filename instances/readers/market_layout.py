"""Where a market's table starts, and which column holds what.

The reader of tables refuses:

- a row that is longer than the header, numbers above the header, or a stray quotation mark;
- a buyer of a wide table, or a bid of a long one, that is listed twice;
- two budgets for one buyer;
- names in a long table that differ only in case, spacing or a final full stop;
- a scale such as `(thousands)`, or two currencies.
"""

import re
from dataclasses import dataclass
from itertools import count

from instances.errors import InputError, quoted
from instances.readers import headers, keys
from instances.readers.amounts import holds_values, is_number
from instances.readers.request import Request
from instances.readers.reshaping import stated_columns
from instances.readers.rows import HEAD, SPACES, WORKBOOK, Grid, Row

ROLES = ("buyer", "good", "value", "budget", "start", "end")

_SPLIT_NUMBER = re.compile(r"\d,\d{3}(?!\d)")


@dataclass(frozen=True)
class Layout:
    """A table's body, with the column of each role. `goods` is None in a long table."""

    body: list[Row]
    columns: dict[str, int]
    goods: dict[int, str] | None


def header_position(grid: Grid) -> int | None:
    """The position of the first row that is surest to be a market's header."""
    evidence = []
    for row in grid.rows[:HEAD]:
        evidence.append(0 if _is_comment(grid, row) else headers.market_evidence(row))
        if evidence[-1] == 3:
            break
    best = max(evidence, default=0)
    if not best:
        return None
    position = evidence.index(best)
    # A lone "user" or "budget" among other rows may be a name in some other kind of table.
    width = len(grid.rows[position].filled)
    if best < 3 and any(len(row.filled) >= max(width, 3) for row in grid.rows[:position]):
        return None
    return position


def stated_layout(grid: Grid, request: Request) -> Layout:
    """The layout of a table to whose columns the user gives roles. It need not have a header."""
    position, stated = stated_columns(grid, request, ROLES)
    position = max(position, header_position(grid) or 0)
    first, labels = grid.rows[position], {stated.get("buyer"), stated.get("good")}
    bare = all(map(str.isdigit, request.columns.values())) and all(
        bool(cell) if at in labels else not cell or is_number(cell)
        for at, cell in enumerate(first.cells)
    )
    if request.header is False or (request.header is None and bare):
        names = (f"g{number}" for number in count(1))
        width = max(len(row.cells) for row in grid.rows)
        header = ["" if at in stated.values() else next(names) for at in range(width)]
        return _layout(grid, Row(first.line, header), grid.rows[position:], stated, request)
    return headed_layout(grid, position, request, stated)


def headed_layout(
    grid: Grid, position: int, request: Request, stated: dict[str, int] | None = None
) -> Layout:
    """The layout of a wide or long table whose header is at this position."""
    header, body = _unmarked(grid, grid.rows[position]), _body(grid.rows[position + 1 :])
    _refuse_data_above(grid, grid.rows[:position])
    stated = stated or {}
    if _lacks_corner(grid, header, body):
        request.notes.append("the header is one cell short, so the first column labels the rows")
        header = Row(header.line, ["", *header.cells])
        stated = {role: at + (not request.columns[role].isdigit()) for role, at in stated.items()}
    return _layout(grid, header, body, stated, request)


def _lacks_corner(grid: Grid, header: Row, body: list[Row]) -> bool:
    """Whether every row starts with a label that has no header, as R's write.table has it."""
    if grid.separator == WORKBOOK or {len(row.cells) for row in body} != {len(header.cells) + 1}:
        return False
    if not any(row.cells[-1] for row in body):
        return False
    role = headers.role_of(header.cells[0])
    if keys.counts([row.cells[0] for row in body]):
        return not any(is_number(row.cells[1]) for row in body)
    # A comma or a space within each row's budget would make it one cell longer, too.
    return keys.is_named(body) and (role == "budget" or (role is None and grid.separator != ","))


def _layout(
    grid: Grid, header: Row, body: list[Row], stated: dict[str, int], request: Request
) -> Layout:
    _check_widths(grid, header, body)
    free = ["" if at in stated.values() else it for at, it in enumerate(header.cells)]
    found = headers.roles(Row(header.line, free)) | {role: [at] for role, at in stated.items()}
    # Several columns such as "lot (1)" and "lot (2)" are goods, unless a value stands beside them.
    keyed = len(found.get("good", ())) == 1 or {"good", "value"} <= found.keys()
    long = request.format == "long" or "good" in stated or (not request.format and keyed)
    if not long:
        found = {role: at for role, at in found.items() if role not in ("good", "value")}
    for role, other in (("start", "end"), ("end", "start")):  # "first" alone may well be a good
        alone = role in found and role not in stated and other not in found
        if alone and headers.is_vague(header.cells[found[role][0]]):
            del found[role]
    for role, (first, *others) in found.items():
        if others:
            names = f"{quoted(header.cells[first])} and {quoted(header.cells[others[0]])}"
            raise InputError(
                f"{grid.lines(header)}: both {names} may be the {role}; "
                f"choose with --column {role}=NAME" + ", or give --format wide" * (role == "good")
            )
        if role not in stated and headers.is_scaled(header.cells[first]):
            raise InputError(
                f"{grid.place(header, first)}: {quoted(header.cells[first])} has a scale; "
                "give budgets and values in one unit, and take it out of the header"
            )
    columns = {role: at[0] for role, at in found.items()}
    if not long:
        if "buyer" not in stated and keys.is_good(grid, header, body, columns, request):
            del columns["buyer"]
        named = keys.is_named(body) if header.cells[0] else any(row.cells[0] for row in body)
        if "buyer" not in columns and 0 not in columns.values() and named:
            columns["buyer"] = 0
        return _wide(grid, header, body, columns, request)
    if "buyer" not in columns or headers.key(free[columns["buyer"]]) == "id":
        # Row numbers taken for buyers would give each bid a budget of its own.
        columns.pop("buyer", None)
        spare = {at for row in body[:HEAD] for at, cell in enumerate(row.cells) if cell}
        spare -= {*columns.values(), *_remark_columns(header, body)} - {*found.get("buyer", ())}
        if len(spare) == 1 or not body:
            columns["buyer"] = min(spare, default=0)
    if missing := [role for role in ("good", "value", "buyer") if role not in columns]:
        raise InputError(
            f'{grid.lines(header)}: a row for each bid needs a column headed "{missing[0]}", '
            f"or --column {missing[0]}=NAME; if there is a row for each buyer, give --format wide"
        )
    unused = [it for at, it in enumerate(header.cells) if it and at not in columns.values()]
    request.note_unused(unused)
    return Layout(body, columns, None)


def matrix_layout(grid: Grid, request: Request) -> Layout:
    """The layout of bare values, with or without the names of goods above and of buyers beside."""
    header, body = _matrix_parts(grid, request)
    if not body:
        raise InputError("there is no row below the header")
    named = keys.is_named(body)
    if header is None:
        for row in body if grid.separator != WORKBOOK else ():
            if len(row.cells) != len(body[0].cells):
                raise InputError(f"{grid.lines(body[0], row)}: the rows differ in length")
        used = {at for row in body for at, cell in enumerate(row.cells) if cell}
        first = named or (min(used) if grid.separator == WORKBOOK else 0)
        header = Row(0, [""] * first + [f"g{it + 1}" for it in range(max(used) + 1 - first)])
        return _wide(grid, header, body, {"buyer": 0} if named else {}, request)
    if named and len(header.cells) == len(body[0].cells) - 1:  # R writes no corner cell
        header = Row(header.line, ["", *header.cells])
    _check_widths(grid, header, body)
    named = named or (not header.cells[0] and any(row.cells[0] for row in body))
    return _wide(grid, header, body, {"buyer": 0} if named else {}, request)


def _wide(
    grid: Grid, header: Row, body: list[Row], columns: dict[str, int], request: Request
) -> Layout:
    """The layout with a row for each buyer, unless the cells show that some goods are none."""
    buyer, goods = columns.get("buyer"), _goods(grid, header, body, columns, request)
    if request.format is None and not request.as_is and body:
        known = headers.role_of(header.cell(buyer)) or "buyer" in request.columns
        if known and buyer is not None and (bids := keys.bid_columns(body, buyer, goods, request)):
            return Layout(body, columns | bids, None)
        keys.doubt_bids(body, buyer, goods, request)
    numbers = keys.row_numbers(grid, body, buyer, goods, request)
    goods = {at: name for at, name in goods.items() if at not in numbers}
    if buyer is None and "budget" in columns and goods and not request.columns:
        first = quoted(next(iter(goods.values())))
        request.notes.append(f'no column is headed "buyer", so {first} is a good')
    return Layout(body, columns, goods)


def _matrix_parts(grid: Grid, request: Request) -> tuple[Row | None, list[Row]]:
    """The row that names the goods if there is one, and the rows of values."""
    rows = _body(grid.rows)
    start = next((at for at, row in enumerate(rows) if holds_values(row)), None)
    if start is None:
        start = next((at for at, row in enumerate(rows) if any(map(is_number, row.cells))), None)
    if start is None:
        raise InputError("found neither a header with a budget column nor rows of numbers")
    titles, body, header = rows[:start], rows[start:], None
    named, mixed = keys.is_named(body), None
    if titles and (len(titles[-1].filled) > 1 or len(body[0].filled) - named == 1):
        header = titles.pop()
        if request.header is False:
            body, header = rows[start - 1 :], None
        elif header.cells[0] and any(map(is_number, header.filled)):
            mixed = header
    elif request.header or (request.header is None and _is_numbered_header(body)):
        header, body = body[0], body[1:]
    elif len(body) > 1 and not named and keys.is_named(body[:1]):
        mixed = body[0]
    elif len(body) > 1 and request.header is None:
        keys.doubt_numbered_goods(grid, body, named, request)
    if mixed and request.header is None:
        raise InputError(
            f"{grid.lines(mixed)}: the row has both names and numbers; "
            "give --header if it names the goods"
        )
    _refuse_data_above(grid, titles)
    request.notes.extend(f"took {grid.lines(row)} for a title" for row in titles[:12])
    return header, body


def _unmarked(grid: Grid, row: Row) -> Row:
    """The row without the `#` that numpy puts in front of a header."""
    marked = grid.separator == SPACES and row.cells[0] == "#" and len(row.cells) > 1
    return Row(row.line, row.cells[1:]) if marked else row


def _is_comment(grid: Grid, row: Row) -> bool:
    """Whether the row starts with `#`, and is not a market's header that fits the rows below."""
    if not row.cells[0].startswith("#") or (row.cells[0] == "#" and grid.separator != SPACES):
        return False
    fits = len(_unmarked(grid, row).cells) == len(grid.rows[-1].cells)
    return headers.market_evidence(row) < 2 or not fits


def _body(rows: list[Row]) -> list[Row]:
    """The rows but for comments. A row such as `#1,2,8` is a buyer's."""
    return [row for row in rows if not (row.cells[0].startswith("# ") and len(row.filled) == 1)]


def _is_numbered_header(rows: list[Row]) -> bool:
    """Whether numbers beside an empty corner name the goods, as in pandas' `,0,1`."""
    top, side = rows[0].cells, [row.cells[0] for row in rows[1:]]
    counted = keys.counts(top[1:], ["0"]) and keys.counts(side, ["0"])
    return bool(side) and not top[0] and (counted or keys.is_named(rows[1:]))


def _remark_columns(header: Row, body: list[Row]) -> set[int]:
    """The columns that number the rows, or that are headed as remarks and hold no number."""
    remarks = {at for at, name in enumerate(header.cells) if headers.is_remark(name)}
    for row in body if remarks else ():
        remarks -= {at for at, it in enumerate(row.cells) if at in remarks and is_number(it)}
    return remarks | {at for at, name in enumerate(header.cells) if headers.is_index(name)}


def _refuse_data_above(grid: Grid, titles: list[Row]) -> None:
    for row in titles:
        numbers = sum(map(is_number, row.filled))
        if numbers > 1 and 2 * numbers >= len(row.filled) and not row.cells[0].startswith("#"):
            raise InputError(f"{grid.lines(row)}: a row of numbers stands above the header")


def _check_widths(grid: Grid, header: Row, body: list[Row]) -> None:
    """Refuse a row whose cells may have slipped out of their columns."""
    width = len(header.cells)
    for row in body:
        slipped = any(row.cells[width:])
        if grid.separator == "," and len(row.cells) > width:
            uneven = len(row.cells) != len(body[0].cells) or len(row.cells) != len(body[-1].cells)
            slipped = slipped or uneven or bool(_SPLIT_NUMBER.search(",".join(row.cells)))
        if slipped or (grid.separator == SPACES and len(row.cells) < width):
            hint = "; a cell that holds a comma needs quotation marks" * (grid.separator == ",")
            raise InputError(
                f"{grid.lines(row)}: {len(row.cells)} cells under a header of {width}{hint}"
            )


def _goods(
    grid: Grid, header: Row, body: list[Row], columns: dict[str, int], request: Request
) -> dict[int, str]:
    """The good of each column that has no other role."""
    places: dict[str, int] = {}
    unused, unnamed, remarks = [], set(), _remark_columns(header, body)
    for at, name in enumerate(header.cells):
        if at in columns.values():
            continue
        if not name:
            unnamed.add(at)
        elif at in remarks:
            unused.append(name)
        elif places.setdefault(name, at) != at:
            raise InputError(f"{grid.place(header, at)}: good {quoted(name)} is listed twice")
    numbered = "buyer" in columns and all(row.cells[0].isdigit() for row in body)
    if columns.get("buyer") == 1 or numbered:  # as pandas and R write them
        unnamed.discard(0)
    for row in body if unnamed else ():
        for at, cell in enumerate(row.cells):
            if cell and at in unnamed:
                raise InputError(f"{grid.place(row, at)}: {quoted(cell)} is under no header")
    request.note_unused(unused)
    return {at: name for name, at in places.items()}
