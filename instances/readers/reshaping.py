"""A table with rows or columns left out, or transposed. Messages still name the file's cells."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from instances import limits
from instances.errors import InputError, quoted
from instances.readers import headers
from instances.readers.amounts import holds_values, is_number
from instances.readers.graph_formats import COUNT
from instances.readers.request import Request
from instances.readers.rows import HEAD, Grid, Row


@dataclass(frozen=True)
class _Transposed(Grid):
    """A row's `line` is its column in the source, from 0."""

    source: Grid
    columns: Sequence[Row]

    def lines(self, *rows: Row) -> str:
        return " and ".join(self.source.column(row.line) for row in rows)

    def place(self, row: Row, column: int) -> str:
        return self.source.place(self.columns[column], row.line)

    def column(self, column: int) -> str:
        return self.source.lines(self.columns[column])

    def skipping(self, row: Row) -> str:
        return self.source.skipping_column(row.line)

    def skipping_column(self, column: int) -> str:
        return self.source.skipping(self.columns[column])


def trimmed(grid: Grid, request: Request) -> Grid:
    """The grid without the rows and columns that the user leaves out."""
    if not request.skip_rows and not request.skip_columns:
        return grid
    lines: set[int] = set()
    for name in request.skip_rows:
        if COUNT.fullmatch(name):
            found = {row.line for row in grid.rows} & {int(name)}
        else:
            found = {row.line for row in grid.rows if _is_labelled(row, name, grid.rows[-1])}
        if not found:
            raise InputError(f"--skip-row: there is no row {quoted(name)}")
        lines |= found
    dropped = {column_named(grid, name, "--skip-column")[1] for name in request.skip_columns}
    rows = (
        Row(line, [cell for at, cell in enumerate(cells) if at not in dropped])
        for line, cells in grid.rows
        if line not in lines
    )
    return replace(grid, rows=[it for it in rows if any(it.cells)], dropped=tuple(sorted(dropped)))


def _is_labelled(row: Row, name: str, last: Row) -> bool:
    """Whether the name labels the row, and does not only head a column of numbers."""
    if name not in row.filled[:2]:
        return False
    at = row.cells.index(name)
    return not at or not is_number(last.cell(at)) or any(map(is_number, row.cells))


def column_named(grid: Grid, name: str, option: str) -> tuple[int, int]:
    """The first row, and the column in it, that a header's name or a number from 1 stands for."""
    for position, row in enumerate(grid.rows[:HEAD]):
        if COUNT.fullmatch(name):
            found = [at for at in range(len(row.cells)) if grid.number(at) == int(name)]
        else:
            found = [at for at, it in enumerate(row.cells) if it == name] or [
                at for at, it in enumerate(row.cells) if headers.folded(it) == headers.folded(name)
            ]
        if len(found) > 1:
            raise InputError(f"{option}: several columns are headed {quoted(name)}; give a number")
        if found:
            return position, found[0]
    raise InputError(f"{option}: there is no column {quoted(name)}, or the column is empty")


def stated_columns(
    grid: Grid, request: Request, roles: Sequence[str]
) -> tuple[int, dict[str, int]]:
    """The first row that has all the columns to which the user gives a role, and those columns."""
    if stray := [role for role in request.columns if role not in roles]:
        raise InputError(f"--column: expected {', '.join(roles)}; found {quoted(stray[0])}")
    found = {role: column_named(grid, name, "--column") for role, name in request.columns.items()}
    columns = {role: column for role, (_, column) in found.items()}
    if len(set(columns.values())) < len(columns):
        raise InputError("--column: one column is given two roles")
    return max((position for position, _ in found.values()), default=0), columns


def transposed(grid: Grid, request: Request) -> Grid | None:
    """The table with a row for each buyer, if the file has a column for each."""
    if not request.transpose and (request.transpose is False or request.columns):
        return None
    start = _top(grid.rows)
    rows = grid.rows[start:]
    if not rows or not (request.transpose or _lies_sideways(grid, rows, request)):
        return None
    request.notes.extend(f"took {grid.lines(row)} for a title" for row in grid.rows[:start])
    width = max(len(row.cells) for row in rows)
    limits.enforce(width * len(rows), limits.MAX_CELLS, "cells in a table")
    top = rows[0]
    if len(top.cells) == width - 1 and top.cells[0] and not headers.role_of(top.cells[0]):
        rows[0] = Row(top.line, ["", *top.cells])  # R writes no corner cell
    turned = [Row(at, [row.cell(at) for row in rows]) for at in range(width)]
    turned = [row for row in turned if any(row.cells)]
    names = turned[0].cells
    if headers.role_of(names[0]) == "good" and "buyer" not in headers.roles(turned[0]):
        names[0] = "buyer"
    return _Transposed(turned, grid.separator, grid, rows)


def _top(rows: list[Row]) -> int:
    """Where the table starts: at its first values, or at the rows of names just above them."""
    values = (at for at, row in enumerate(rows[:HEAD]) if holds_values(row) and not _is_title(row))
    top = first = next(values, 0)
    while top and not _is_title(above := rows[top - 1]):
        if len(above.cells) < len(rows[first].cells) - (top == first):
            break
        top -= 1
    return top


def _is_title(row: Row) -> bool:
    """Whether the row is one lone text, a comment, or a figure such as "Budget:,1000"."""
    lone = row.filled == row.cells[:1] and not is_number(row.cells[0])
    return lone or row.filled[0].endswith(":") or row.cells[0].startswith("# ")


def _lies_sideways(grid: Grid, rows: list[Row], request: Request) -> bool:
    """Whether a row holds the budgets. A word for goods above the first column settles nothing."""
    top, roles = rows[0], headers.roles(rows[0])
    margin = min(row.cells.index(row.filled[0]) for row in rows[:HEAD])
    names = [row.cell(margin) for row in rows[1:]]
    if "value" in roles or not names:
        return False
    if "budget" in roles and (roles["budget"] != [margin] or any(map(is_number, names))):
        return False
    for row in rows:
        name = row.cell(margin)
        if headers.role_of(name) != "budget" or _is_title(row):
            continue
        if holds_values(row) or (row is not top and holds_values(rows[-1])):
            if request.budget is not None:
                raise InputError(
                    f"{grid.lines(row)}: {quoted(name)} may be the budgets of a transposed "
                    "table, which needs no --budget; if it is a buyer, give --no-transpose"
                )
            note = "holds the budgets, so each column is a buyer; --no-transpose undoes that"
            request.notes.append(f"{grid.lines(row)} {note}")
            return True
    if roles != {"good": [margin]} or not (request.wants_market or request.budget is not None):
        return False
    if len(set(names)) == len(names) and all(it.isdigit() or not is_number(it) for it in names):
        raise InputError(
            f"{grid.place(top, margin)}: {quoted(top.cells[margin])} heads the first column; "
            "give --transpose if the rows are goods, or --no-transpose if they are buyers"
        )
    return False
