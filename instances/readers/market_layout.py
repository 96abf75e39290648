"""Where a market's table starts, and which column holds what."""

import re
from dataclasses import dataclass

from instances.errors import InputError, quoted
from instances.readers import headers
from instances.readers.amounts import is_number
from instances.readers.request import Request
from instances.readers.rows import HEAD, SPACES, WORKBOOK, Grid, Row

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


def headed_layout(grid: Grid, position: int, request: Request) -> Layout:
    """The layout of a wide or long table whose header is at this position."""
    header, body = grid.rows[position], _body(grid.rows[position + 1 :])
    header = _unmarked(grid, header)
    _refuse_data_above(grid, grid.rows[:position])
    _check_widths(grid, header, body)
    found = headers.roles(header)
    long = request.format == "long" or (request.format is None and "good" in found)
    if not long:
        found = {role: at for role, at in found.items() if role not in ("good", "value")}
    for role, other in (("start", "end"), ("end", "start")):  # "first" alone may well be a good
        if role in found and other not in found and headers.is_vague(header.cells[found[role][0]]):
            del found[role]
    for role, (first, *others) in found.items():
        if others:
            names = f"{quoted(header.cells[first])} and {quoted(header.cells[others[0]])}"
            raise InputError(f"{grid.lines(header)}: both {names} may be the {role}; rename one")
        if headers.is_scaled(header.cells[first]):
            raise InputError(
                f"{grid.place(header, first)}: {quoted(header.cells[first])} has a scale; "
                "give budgets and values in one unit, and take it out of the header"
            )
    columns = {role: at[0] for role, at in found.items()}
    if not long:
        if "buyer" not in columns and 0 not in columns.values() and _has_names(header, body):
            columns["buyer"] = 0
        return Layout(body, columns, _goods(grid, header, body, columns, request))
    if "buyer" not in columns or headers.key(header.cells[columns["buyer"]]) == "id":
        # Row numbers taken for buyers would give each bid a budget of its own.
        columns.pop("buyer", None)
        spare = {at for row in body[:HEAD] for at, cell in enumerate(row.cells) if cell}
        spare -= {*columns.values(), *_remark_columns(header, body)} - {*found.get("buyer", ())}
        if len(spare) == 1 or not body:
            columns["buyer"] = min(spare, default=0)
    if missing := [role for role in ("good", "value", "buyer") if role not in columns]:
        raise InputError(
            f'{grid.lines(header)}: a row for each bid needs a column headed "{missing[0]}"; '
            "if there is a row for each buyer, give --format wide"
        )
    unused = [it for at, it in enumerate(header.cells) if it and at not in columns.values()]
    request.note_unused(unused)
    return Layout(body, columns, None)


def matrix_layout(grid: Grid, request: Request) -> Layout:
    """The layout of bare values, with or without the names of goods above and of buyers beside."""
    header, body = _matrix_parts(grid, request)
    if not body:
        raise InputError("there is no row below the header")
    named = _is_named(body)
    if header is None:
        for row in body if grid.separator != WORKBOOK else ():
            if len(row.cells) != len(body[0].cells):
                raise InputError(f"{grid.lines(body[0], row)}: the rows differ in length")
        used = {at for row in body for at, cell in enumerate(row.cells) if cell}
        first = named or (min(used) if grid.separator == WORKBOOK else 0)
        goods = {at: f"g{number}" for number, at in enumerate(range(first, max(used) + 1), 1)}
        return Layout(body, {"buyer": 0} if named else {}, goods)
    if named and len(header.cells) == len(body[0].cells) - 1:  # R writes no corner cell
        header = Row(header.line, ["", *header.cells])
    _check_widths(grid, header, body)
    named = named or (not header.cells[0] and any(row.cells[0] for row in body))
    columns = {"buyer": 0} if named else {}
    return Layout(body, columns, _goods(grid, header, body, columns, request))


def _matrix_parts(grid: Grid, request: Request) -> tuple[Row | None, list[Row]]:
    """The row that names the goods if there is one, and the rows of values."""
    rows = _body(grid.rows)
    start = next((at for at, row in enumerate(rows) if _holds_values(row)), None)
    if start is None:
        start = next((at for at, row in enumerate(rows) if any(map(is_number, row.cells))), None)
    if start is None:
        raise InputError("found neither a header with a budget column nor rows of numbers")
    titles, body, header = rows[:start], rows[start:], None
    if titles and (len(titles[-1].filled) > 1 or len(body[0].filled) - _is_named(body) == 1):
        header = titles.pop()
        if request.header is False:
            body, header = rows[start - 1 :], None
        elif request.header is None and header.cells[0] and any(map(is_number, header.filled)):
            raise InputError(
                f"{grid.lines(header)}: the row has both names and numbers; "
                "give --header if it names the goods"
            )
    elif request.header or (request.header is None and _is_numbered_header(body)):
        header, body = body[0], body[1:]
    elif request.header is None:
        if body[0].cells == _counting(max(len(body[0].cells), 3)):
            request.notes.append(f"read {grid.lines(body[0])} as values; --header makes it names")
        elif len(body) > 1 and _is_named(body[:1]) and not _is_named(body):
            raise InputError(
                f"{grid.lines(body[0])}: the row has both names and numbers; "
                "give --header if it names the goods"
            )
    _refuse_data_above(grid, titles)
    request.notes.extend(f"took {grid.lines(row)} for a title" for row in titles[:12])
    return header, body


def _is_named(body: list[Row]) -> bool:
    """Whether the first column has words, and no number."""
    firsts = [row.cells[0] for row in body if row.cells[0]]
    return bool(firsts) and not any(map(is_number, firsts))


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


def _holds_values(row: Row) -> bool:
    """Whether the row is numbers, after at most one name."""
    cells = row.filled
    return all(map(is_number, cells[1:])) and (len(cells) > 1 or is_number(cells[0]))


def _counting(count: int) -> list[str]:
    return [str(number) for number in range(count)]


def _is_numbered_header(rows: list[Row]) -> bool:
    """Whether numbers beside an empty corner name the goods, as in pandas' `,0,1`."""
    top, side = rows[0].cells, [row.cells[0] for row in rows[1:]]
    counted = top[1:] == _counting(len(top) - 1) and side == _counting(len(side))
    return bool(side) and not top[0] and (counted or _is_named(rows[1:]))


def _has_names(header: Row, body: list[Row]) -> bool:
    """Whether a first column with an unknown header holds the buyers."""
    return any(row.cells[0] for row in body) and (not header.cells[0] or _is_named(body))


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
        elif headers.is_total(name):
            raise InputError(
                f"{grid.place(header, at)}: {quoted(name)} looks like a column of sums; "
                "delete it, or rename the good"
            )
        elif places.setdefault(name, at) != at:
            raise InputError(f"{grid.place(header, at)}: good {quoted(name)} is listed twice")
    if 0 in unnamed and columns.get("buyer") == 1:  # the row numbers that pandas and R write
        unnamed.remove(0)
    for row in body if unnamed else ():
        for at, cell in enumerate(row.cells):
            if cell and at in unnamed:
                raise InputError(f"{grid.place(row, at)}: {quoted(cell)} is under no header")
    request.note_unused(unused)
    if "buyer" not in columns and "budget" in columns and places:
        first = quoted(next(iter(places)))
        request.notes.append(f'no column is headed "buyer", so {first} is a good')
    return {at: name for name, at in places.items()}
