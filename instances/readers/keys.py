"""Columns that pass for goods and hold no values: row numbers, and the keys of a list of bids.

- A column before the buyers' names that counts 1, 2, 3, 4, or counts under a short header such as
  `X`, is left out with a note. If the buyers have no names it may be a good, so it is refused.
- A matrix that starts with a row such as `firm,101,102` or `0,1,2,3` is refused, since these may
  name the goods. So is a first column with numbers such as 4711 and 4712 beside smaller values.
- A column of numbers with a plural header such as `players` is a good if the first column has
  names, and it is the buyers if it counts. Otherwise it is refused.
- Weaker signs, such as whole numbers that merely rise, give a note.

A table can also be long although no header names the goods. A `value` column shows that, and so do
buyers that repeat. It is read as long if only one column can hold the goods. Otherwise it is
refused or noted.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from instances.errors import InputError, quoted
from instances.readers import headers
from instances.readers.amounts import is_number
from instances.readers.graph_formats import COUNT
from instances.readers.request import Request
from instances.readers.rows import Grid, Row

SURE_COUNT = 4
"""From this many cells on, counting is no accident."""

_NO_GOOD = re.compile(r".{0,2}|row.*")  # such as R's "X" and "...1", or "No."
_BIDS = (
    "the table may have a row for each bid; if so, name its columns with --column buyer=NAME "
    "--column good=NAME --column value=NAME, and if not give --as-is"
)


def counts(cells: Sequence[str], starts: Sequence[str] = ("0", "1")) -> bool:
    """Whether the cells are 0, 1, 2 and so on, or 1, 2, 3."""
    first = int(cells[0]) if cells and cells[0] in starts else None
    return first is not None and all(it == str(at) for at, it in enumerate(cells, first))


def is_named(body: list[Row]) -> bool:
    """Whether the first column has words, and no number."""
    firsts = [row.cells[0] for row in body if row.cells[0]]
    return bool(firsts) and not any(map(is_number, firsts))


def row_numbers(
    grid: Grid, body: list[Row], buyer: int | None, goods: dict[int, str], request: Request
) -> set[int]:
    """The columns that number the rows in front of the buyers. Any other that counts is a doubt."""
    if request.as_is or len(goods) < 2 or not body:
        return set()
    last = (at for at in goods if body[-1].cell(at) in (str(len(body) - 1), str(len(body))))
    counting = {at for at in last if counts([row.cell(at) for row in body])}
    ahead = {at for at in goods if buyer is not None and at < buyer}
    long = len(body) >= SURE_COUNT
    sure = long or all(_NO_GOOD.fullmatch(headers.key(goods[at])) for at in ahead)
    if ahead and ahead <= counting and len(ahead) < len(goods) and len(body) > 1 and sure:
        names = ", ".join(quoted(goods[at]) for at in sorted(ahead))
        request.notes.append(f"left out {names}, which numbers the rows; --as-is keeps it")
        return ahead
    first, second, *_ = sorted(goods)
    if ahead == {first} and min(_steps(body, first), default=0) > 0:
        counting.add(first)  # some rows of a larger table keep their numbers
    if counting:
        unnamed = (at := min(counting)) == first and buyer is None and len(body) > 1
        # A table made from a formula goes up in equal steps in its next column too.
        uneven = len(steps := _steps(body, second)) != 1 or 0 in steps
        sure = unnamed and ((long and uneven) or goods[at] in ("X", "...1"))
        if unnamed or long or at in ahead:
            doubt = f"{grid.column(at)} may be row numbers"
            request.doubt(doubt, "a good", grid.skipping_column(at), sure=sure)
    elif buyer is None:
        values = (row.cell(at) for row in body for at in goods if at != first)
        if (named := _are_names([row.cell(first) for row in body], values)) is not None:
            doubt = f"{grid.column(first)} may number the buyers"
            request.doubt(doubt, "a good", f"--column buyer={grid.number(first)}", sure=named)
    return set()


def doubt_numbered_goods(grid: Grid, body: list[Row], named: bool, request: Request) -> None:
    """Refuse or report a first row of values that may name the goods, as years or pandas do."""
    cells = body[0].cells[named:]
    sure = _are_names(cells, (cell for row in body[1:] for cell in row.cells[named:]))
    if len(cells) >= SURE_COUNT and counts(cells, ("0", "1")[: 1 + named]):
        sure = True
    if sure is not None:
        doubt = f"{grid.lines(body[0])} may number the goods"
        request.doubt(doubt, "values", "--header", "--no-header", sure=sure and not request.as_is)


def is_good(
    grid: Grid, header: Row, body: list[Row], columns: dict[str, int], request: Request
) -> bool:
    """Whether the column that is headed like buyers, as by "players", holds a good's values."""
    name, at = header.cell(columns.get("buyer")), columns.get("buyer", 0)
    cells = [row.cell(at) for row in body]
    if not headers.key(name).endswith("s") or not all(map(is_number, filter(None, cells))):
        return False
    if 0 not in columns.values() and header.cells[0] and is_named(body):
        return True
    if not request.as_is and any(cells) and not counts(cells):
        doubt = f"{grid.place(header, at)}: {quoted(name)} may number the buyers"
        request.doubt(doubt, "", f"--column buyer={grid.number(at)}", sure=True)
    return request.as_is


def _are_names(cells: list[str], values: Iterable[str]) -> bool | None:
    """None unless they are different whole numbers that are long or rise. True if they are long,
    not all round, and either count or dwarf the values."""
    if len({*cells}) < max(len(cells), 1) or not all(map(COUNT.fullmatch, cells)):
        return None
    numbers, length = [int(it) for it in cells], min(map(len, cells))
    if length < 3:
        return False if len(cells) > 1 and numbers == sorted(numbers) else None
    digits = max((len(re.split(r"\.|,\d\d?$", it)[0]) for it in {*values}), default=0)
    apart = length > digits or counts(cells, cells[:1])
    return apart and len(cells) > 1 and any(it % 10 for it in numbers)


def bid_columns(
    body: list[Row], buyer: int, goods: dict[int, str], request: Request
) -> dict[str, int] | None:
    """The columns of the good and the value, if the rows must be bids though none is headed "good".

    So it is if a value has one column beside it, and that has words or a buyer comes again.
    """
    values = [at for at, name in goods.items() if headers.role_of(name) == "value"]
    if len(goods) != 2 or len(values) != 1:
        return None
    (good,) = goods.keys() - values
    worded = all(row.cell(good) and not is_number(row.cell(good)) for row in body)
    repeats = len({row.cell(buyer) for row in body}) < len(body)
    if not worded and not (repeats and _are_labels(body, good)):
        return None
    request.notes.append(f"read a row for each bid, with the goods in {quoted(goods[good])}")
    return {"good": good, "value": values[0]}


def doubt_bids(body: list[Row], buyer: int | None, goods: dict[int, str], request: Request) -> None:
    """Refuse or report a table whose first two columns may name the buyer and the good of a bid."""
    values = [at for at, name in goods.items() if headers.role_of(name) == "value"]
    if len(goods) > 2 and buyer is not None and counts([row.cell(buyer) for row in body], ["0"]):
        buyer = None  # it may only number the rows
    others = [*([] if buyer is None else [buyer]), *(at for at in goods if at not in values)]
    if len(others) < 2 or not (values or len(others) == 3):
        return
    if not all(_are_labels(body, at) for at in others[:2]):
        return
    pairs = [(row.cell(others[0]), row.cell(others[1])) for row in body]
    firsts, seconds = len({it[0] for it in pairs}), len({it[1] for it in pairs})
    if buyer is not None and firsts < len(set(pairs)) and not is_number(pairs[0][1]):
        sure = True
    elif values:
        sure = not headers.is_vague(goods[values[0]])
    elif len(set(pairs)) == len(pairs) >= 2 * firsts and seconds < len(pairs):
        grouped = 1 + sum(above[0] != below[0] for above, below in pairwise(pairs)) == firsts
        expected = len(pairs) ** 2 / (2 * firsts * seconds)  # equal pairs, were these values
        sure = expected > 7 or (grouped and len(pairs) >= 2 * SURE_COUNT)
    else:
        return
    if sure or (buyer is not None and firsts < len(pairs)):
        raise InputError(_BIDS)
    request.doubts.append(_BIDS)


def _are_labels(body: list[Row], column: int) -> bool:
    """Whether a column is full of words or whole numbers."""
    cells = {row.cell(column) for row in body}
    return all(it and (it.isdigit() or not is_number(it)) for it in cells)


def _steps(body: list[Row], column: int) -> set[int]:
    """The differences from row to row, if the column has only whole numbers."""
    cells = [row.cell(column) for row in body]
    whole = all(map(COUNT.fullmatch, cells))
    return {int(below) - int(above) for above, below in pairwise(cells)} if whole else set()
