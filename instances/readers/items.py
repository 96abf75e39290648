"""Items from a table: under a header, or as bare numbers below their count and the capacity."""

from collections.abc import Sequence
from fractions import Fraction

from instances.errors import InputError, quoted
from instances.items import Items
from instances.readers import headers
from instances.readers.amounts import Amounts, is_number
from instances.readers.request import Request
from instances.readers.reshaping import stated_columns
from instances.readers.rows import HEAD, Grid, Row

_NAMES = {
    "weight": "weight w wt size mass volume gewicht poids peso",
    "value": "value v val profit p utility benefit price worth wert valeur valor",
    "capacity": "capacity",
    "copies": "copies quantity qty count",
}
_ROLES = {
    name + ending: role
    for role, names in _NAMES.items()
    for name in names.split()
    for ending in ("", "s")
}
_Columns = dict[str, int]


def header_evidence(row: Row) -> int:
    """2 for a header that names the weights and another column, 1 for them alone, else 0."""
    named = any(_role(cell) == "weight" for cell in row.cells)
    return min(2, len(row.filled)) if named else 0


def items_from_table(grid: Grid, request: Request, fields: Sequence[str]) -> Items:
    """The items, with weights and these other `fields`. Columns are never guessed."""
    needed = ["value", "weight"] if "values" in fields else ["weight"]
    if not grid.rows:
        raise InputError("the file has no rows")
    top = _header_position(grid, request)
    if top is None:
        columns, rows, capacities = _bare(grid, request, needed, "capacity" in fields)
    else:
        columns, rows = _headed(grid, top, request, needed), grid.rows[top + 1 :]
        column = columns.pop("capacity", None)
        capacities = [(row, column) for row in rows if column is not None and row.cell(column)]
    places = [(row, column) for row in rows for column in columns.values()] + capacities
    amounts = Amounts(grid, (row.cell(column) for row, column in places), request)
    numbers = {role: [amounts.at(row, columns[role]) for row in rows] for role in needed}
    if not request.as_is:
        _refuse_totals(grid, rows, columns, numbers)
    stated = {amounts.at(row, column) for row, column in capacities}
    if len(stated) > 1:
        raise InputError("the file has several capacities, and a knapsack has one")
    if stated:
        request.refuse_options("a file that has a capacity", "capacity")
    elif request.capacity is None and "capacity" in fields:
        raise InputError("the file has no capacity; give --capacity")
    shown = (f"{role}s in {grid.column(columns[role])}" for role in needed)
    request.layout = f"a table with {' and '.join(shown)}"
    return Items(numbers["weight"], numbers.get("value"), min(stated, default=request.capacity))


def _role(cell: str) -> str | None:
    return _ROLES.get(headers.key(cell)) if cell and not cell[0].isdigit() else None


def _header_position(grid: Grid, request: Request) -> int | None:
    """The row that names the columns. What stands above it is a title."""
    if request.header is False:
        return None
    if not all(map(str.isdigit, request.columns.values())):
        return stated_columns(grid, request, ("value", "weight"))[0]
    evidence = [header_evidence(row) for row in grid.rows[:HEAD]]
    if any(evidence):
        return evidence.index(max(evidence))
    return 0 if request.header or not any(map(is_number, grid.rows[0].cells)) else None


def _headed(grid: Grid, top: int, request: Request, needed: Sequence[str]) -> _Columns:
    header = grid.rows[top]
    for row in grid.rows[:top]:
        if any(_role(cell) == "capacity" for cell in row.cells) or all(map(is_number, row.filled)):
            leave = f"leave it out with {grid.skipping(row)}, and give any capacity by --capacity"
            raise InputError(f"{grid.lines(row)}: this stands above the header; {leave}")
    columns = stated_columns(grid, request, needed)[1] if request.columns else {}
    stated, unused = dict(columns), []
    for column, cell in enumerate(header.cells):
        role = _role(cell)
        if column in stated.values():
            continue
        if role == "copies":
            skip = grid.skipping_column(column)
            raise InputError(f"{quoted(cell)} may count copies, and an item is taken once; {skip}")
        if role in stated or role not in (*needed, "capacity"):
            unused += [cell] if cell and is_number(grid.rows[-1].cell(column)) else []
        elif columns.setdefault(role, column) != column:
            raise InputError(f"several columns may hold the {role}; give --column {role}=NAME")
    for role in needed:
        if role not in columns:
            raise InputError(f"{grid.lines(header)}: no {role} column; give --column {role}=NAME")
    for row in grid.rows[top + 1 :]:
        if any(row.cells[len(header.cells) :]):
            raise InputError(f"{grid.lines(row)}: the row has more cells than the header")
    request.note_unused(unused)
    return columns


def _bare(
    grid: Grid, request: Request, needed: Sequence[str], has_capacity: bool
) -> tuple[_Columns, list[Row], list[tuple[Row, int]]]:
    """The columns, the items' rows, and the place of any capacity.

    The usual benchmarks state the count and the capacity on one line or on two, and then give each
    item's value and weight. Some end with a line of an optimal choice.
    """
    first, rows = grid.rows[0], grid.rows
    columns = stated_columns(grid, request, needed)[1] if request.columns else {}
    count = int(first.cells[0]) if first.cells[0].isdecimal() and len(first.cells[0]) < 19 else -1
    width = 1 + has_capacity
    top = 2 if has_capacity and len(first.filled) == 1 and len(rows) > 1 else 1
    head = [(row, at) for row in rows[:top] for at, cell in enumerate(row.cells) if cell]
    if count > 2 and len(rows) == top + count + 1 and _is_choice(rows[-1], count):
        rows = rows[:-1]
    counted = request.header is None and len(head) == width and len(rows) == top + count
    needs_head = request.capacity is None and has_capacity and top == 1
    if counted and len(first.filled) == len(needed) and not needs_head:
        raise InputError(
            f"{grid.lines(first)} may count the items; give --no-header if it is an item, "
            f"or else {grid.skipping(first)}"
        )
    if counted:
        rows = rows[top:]
    elif len(needed) > 1 and not columns:
        raise InputError(
            f"{grid.lines(first)}: expected a header, or the number of items ({len(rows) - 1}) and "
            "the capacity; for bare items, give --capacity, --column value=N and --column weight=N"
        )
    if not columns:
        columns = {role: at for at, role in enumerate(needed)}
    elif len(columns) < len(needed):
        raise InputError("--column: give both value and weight")
    for row in rows:
        if len(row.filled) != len(rows[0].filled if request.columns else needed):
            raise InputError(f"{grid.lines(row)}: expected the {' and the '.join(needed)}")
    return columns, rows, head[1:] if counted else []


def _is_choice(row: Row, count: int) -> bool:
    return len(row.filled) == count and set(row.filled) <= {"0", "1"}


def _refuse_totals(
    grid: Grid, rows: Sequence[Row], columns: _Columns, numbers: dict[str, list[Fraction]]
) -> None:
    """Refuse a row that is labelled as a total, or that lacks a label and adds up the others."""
    sums = {role: sum(column) for role, column in numbers.items()}
    for position, row in enumerate(rows):
        labels = [cell for at, cell in enumerate(row.cells) if at not in columns.values() and cell]
        adds_up = all(2 * numbers[role][position] == sums[role] for role in numbers)
        unlabelled = not labels and len(rows[position - 1].filled) > len(columns)
        if any(map(headers.is_total, labels)) or (adds_up and unlabelled and len(rows) > 2):
            skip = grid.skipping(row)
            raise InputError(
                f"{grid.lines(row)} may be a total; give {skip} if so, or else --as-is"
            )
