"""Columns that pass for goods and hold no values: row numbers, and the keys of a list of bids."""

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
    if not cells or cells[0] not in starts:
        return False
    return all(cell == str(number) for number, cell in enumerate(cells, int(cells[0])))


def row_numbers(
    grid: Grid, body: list[Row], buyer: int | None, goods: dict[int, str], request: Request
) -> set[int]:
    """The columns that number the rows in front of the buyers. Any other that counts is a doubt."""
    if request.as_is or len(goods) < 2 or not body:
        return set()
    counting = {
        at
        for at in goods
        if body[-1].cell(at) in (str(len(body) - 1), str(len(body)))
        if counts([row.cell(at) for row in body])
    }
    ahead = {at for at in goods if buyer is not None and at < buyer}
    sure = len(body) >= SURE_COUNT or all(
        _NO_GOOD.fullmatch(headers.key(goods[at])) for at in ahead
    )
    if ahead and ahead <= counting and len(ahead) < len(goods) and len(body) > 1 and sure:
        names = ", ".join(quoted(goods[at]) for at in sorted(ahead))
        request.notes.append(f"left out {names}, which numbers the rows; --as-is keeps it")
        return ahead
    first, second, *_ = sorted(goods)
    if ahead == {first} and min(_steps(body, first), default=0) > 0:
        counting.add(first)  # some rows of a larger table keep their numbers
    if not counting:
        if buyer is None and headers.role_of(goods[first]) != "value":
            cells, rest = [it.cell(first) for it in body], goods.keys() - {first}
            doubt = f"{grid.column(first)} may number the buyers"
            undo = f"--column buyer={grid.number(first)}"
            values = (row.cell(at) for row in body for at in rest)
            _doubt_labels(cells, values, doubt, undo, "--as-is", request)
        return set()
    at = min(counting)
    doubt, skip = f"{grid.column(at)} may be row numbers", grid.skipping_column(at)
    unnamed, long = at == first and buyer is None and len(body) > 1, len(body) >= SURE_COUNT
    # A table made from a formula goes up in equal steps in its next column too.
    if unnamed and long and (len(steps := _steps(body, second)) != 1 or 0 in steps):
        raise InputError(f"{doubt}; give {skip} if so, or --as-is if it is a good")
    if unnamed or long or at in ahead:
        request.doubts.append(f"{doubt}; read it as a good, which {skip} undoes")
    return set()


def doubt_numbered_header(grid: Grid, row: Row, request: Request) -> None:
    """Report a first row of values that counts, or refuse it if it is just what pandas writes."""
    doubt = f"{grid.lines(row)} may number the goods"
    if row.cells[0] == "0" and len(row.cells) >= SURE_COUNT and not request.as_is:
        raise InputError(f"{doubt}; give --header or --no-header")
    if row.cells[0] == "0" or len(row.cells) >= SURE_COUNT:
        request.doubts.append(f"{doubt}; read it as values, which --header undoes")


def doubt_numbered_goods(grid: Grid, body: list[Row], request: Request) -> None:
    """Refuse or report a first buyer whose values may be the names of goods, such as years."""
    values = (cell for row in body[1:] for cell in row.cells[1:])
    doubt = f"{grid.lines(body[0])} may number the goods"
    _doubt_labels(body[0].cells[1:], values, doubt, "--header", "--no-header", request)


def is_good(
    grid: Grid, header: Row, body: list[Row], columns: dict[str, int], request: Request
) -> bool:
    """Whether the column that is headed like buyers, as by "players", holds a good's values."""
    name, at = header.cell(columns.get("buyer")), columns.get("buyer", 0)
    cells = [row.cell(at) for row in body]
    if not headers.key(name).endswith("s") or not all(map(is_number, filter(None, cells))):
        return False
    if (
        0 not in columns.values()
        and header.cells[0]
        and not any(is_number(it.cells[0]) for it in body)
    ):
        return True
    if request.as_is or counts(cells) or not any(cells):
        return request.as_is
    raise InputError(
        f"{grid.place(header, at)}: {quoted(name)} may number the buyers or be a good; "
        f"give --column buyer={grid.number(at)} or --as-is"
    )


def _doubt_labels(
    cells: list[str], values: Iterable[str], doubt: str, yes: str, no: str, request: Request
) -> None:
    """Different whole numbers may be names. They are refused if they dwarf the values."""
    if request.as_is or len({*cells}) < len(cells) or not all(map(COUNT.fullmatch, cells)):
        return
    numbers = [int(it) for it in cells]
    digits = max((len(re.split(r"[.,]\d\d?$|\.", it)[0]) for it in values), default=0)
    run = len(cells) > 1 and counts(cells, cells[:1])
    if min(numbers) >= 100 and (run or min(map(len, cells)) > digits):
        raise InputError(f"{doubt}; give {yes} if so, or {no} if they are values")
    if len(cells) > 1 and (numbers == sorted(numbers) or min(map(len, cells)) >= max(digits, 3)):
        request.doubts.append(f"{doubt}; read it as values, which {yes} undoes")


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
    if not worded and not (_repeats(body, buyer) and _are_labels(body, good)):
        return None
    request.notes.append(
        f"read a row for each bid, with the goods in {quoted(goods[good])}; "
        "--column good=NAME says so outright"
    )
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


def _repeats(body: list[Row], column: int) -> bool:
    return len({row.cell(column) for row in body}) < len(body)


def _are_labels(body: list[Row], column: int) -> bool:
    """Whether a column is full of words or whole numbers."""
    return all(
        it and (it.isdigit() or not is_number(it)) for it in {row.cell(column) for row in body}
    )


def _steps(body: list[Row], column: int) -> set[int]:
    """The differences from row to row, if the column has only whole numbers."""
    cells = [row.cell(column) for row in body]
    whole = all(map(COUNT.fullmatch, cells))
    return {int(below) - int(above) for above, below in pairwise(cells)} if whole else set()
