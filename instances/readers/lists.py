"""Lists of triplets, and what they share with the lists of edges in `edge_list`.

In a list of triplets, the counts on a first line can be the number of triplets, the size of each
set, both of these, or the three sets' sizes and then the number of triplets.
"""

import re
from collections import Counter
from dataclasses import replace

from instances.errors import InputError, quoted
from instances.matching import MatchingInstance
from instances.readers import headers
from instances.readers.amounts import is_number
from instances.readers.graph_formats import COUNT
from instances.readers.request import Request
from instances.readers.rows import HEAD, SPACES, WORKBOOK, Grid, Row

_DIGIT = re.compile(r"[0-9]")
_COUNTS = re.compile(r"[0-9]+( +[0-9]+){1,3}")


def labels_only(grid: Grid) -> Grid:
    """The grid without empty margins, brackets around a row, and a workbook's comments."""
    kept = [it for it in grid.rows if grid.separator != WORKBOOK or it.filled[0][:2] != "# "]
    margin, trimmed = min((it.cells.index(it.filled[0]) for it in kept), default=0), []
    for line, cells in kept:
        cells = cells[margin:]
        while not cells[-1]:
            cells.pop()
        if len(cells) == 1 and _COUNTS.fullmatch(cells[0]):  # spaced, above a list with commas
            cells = cells[0].split()
        elif cells[0][:1] + cells[-1][-1] in ("()", "[]", "{}") and cells[0][-1] not in ")]}":
            cells[0] = cells[0][1:].strip()
            cells[-1] = cells[-1][:-1].strip()
        trimmed.append(Row(line, cells))
    dropped = {*grid.dropped, *(grid.number(at) - 1 for at in range(margin))}
    return replace(grid, rows=trimmed, dropped=tuple(sorted(dropped)))


def usual_width(grid: Grid) -> int:
    """The number of labels in a row: what a known header says, or else what most rows have."""
    for row in grid.rows[:HEAD]:
        if len(row.cells) > 3 and headers.triplet_columns(row):
            return 3
        if headers.edge_columns(row):
            return 2
    widths = Counter(len(row.cells) for row in grid.rows[-10 * HEAD :])
    return max(widths, key=lambda width: (widths[width], width == 3, width == 2))


def triplets_from(grid: Grid, request: Request) -> MatchingInstance:
    """The instance with these triplets. A line of counts must agree with them."""
    counts, body = _parts(grid, request)
    if not body:
        raise InputError("there are no triplets")
    if request.format is None and not request.as_is:
        _refuse_graphs(body)
        refuse_neighbours(body, "triplets")
        _doubt_weighted_edges(counts, body, request)
    request.layout = "a list of triplets"
    rows: dict[tuple[str, ...], Row] = {}
    for row in body:
        if (first := rows.setdefault(tuple(map(str, row.cells)), row)) is not row:
            raise InputError(f"{grid.lines(first, row)}: the triplet is listed twice")
    if counts is not None:
        _check_triplet_counts(grid, counts, body)
    instance = MatchingInstance(rows)
    _refuse_lookalikes(body)
    return instance


def refuse_neighbours(body: list[Row], form: str) -> None:
    """Refuse rows that list each vertex's neighbours, and pass for those of the format `form`."""
    if len(body) < 4 or not all(COUNT.fullmatch(it) for it in body[0].cells):
        return
    for first in (0, 1):
        rows = {str(vertex): row.cells for vertex, row in enumerate(body, first)}
        if all(it != at and at in rows.get(it, ()) for at in rows for it in rows[at]):
            raise InputError(
                "each row may list the neighbours of a vertex; if so, start it with the vertex "
                f"and a colon, as in `1: 2 5 6`, and if not give --format {form}"
            )


def _parts(grid: Grid, request: Request) -> tuple[Row | None, list[Row]]:
    """The line of counts if there is one, and the rows below any titles and header."""
    rows = grid.rows
    start = next((at for at, row in enumerate(rows) if len(row.cells) == 3), 0)
    headed = False
    for at, row in enumerate(rows[:HEAD] if request.header is not False else ()):
        if len(row.cells) > 3 and (columns := headers.triplet_columns(row)):
            check_widths(grid, rows[at + 1 :], 1, len(row.cells))
            picked = [Row(it.line, [it.cell(c) for c in columns]) for it in rows[at + 1 :]]
            rows, start, headed = rows[:at] + picked, at, True
            break
    above, body = rows[:start], rows[start:]
    if not headed and request.header is not False and _has_title(body):
        above, body = rows[: start + 1], body[1:]
    check_widths(grid, body, 3, 3)
    if not headed and body:
        order = headers.triplet_columns(body[0])
        if _is_header(grid, body, bool(order), request):
            body = [Row(it.line, [it.cells[at] for at in order or range(3)]) for it in body[1:]]
    return counts_above(grid, above, body, 3, request), body


def _has_title(rows: list[Row]) -> bool:
    """Whether three words stand above a header. `d e f` above `a b c` is one triplet of two."""
    if len(rows) < 3 or not headers.triplet_columns(rows[1]) or not _is_fresh(rows[1], rows[2:]):
        return False
    return [*map(_shape, rows[0].cells)] != [*map(_shape, rows[1].cells)]


def counts_above(
    grid: Grid, above: list[Row], body: list[Row], width: int, request: Request
) -> Row | None:
    """The line of counts among the rows above a list. The others are titles, or are refused."""
    counts = None
    labels = {label for row in body for label in row.filled} if above else set()
    for row in above:
        if counts is None and all(map(COUNT.fullmatch, row.cells)):
            counts = row
        elif not labels.isdisjoint(row.cells):
            raise _misfit(grid, row, width)
        else:
            request.notes.append(f"took {grid.lines(row)} for a title")
    return counts


def check_widths(grid: Grid, rows: list[Row], least: int, most: int) -> None:
    for row in rows:
        if not least <= len(row.cells) <= most or (least == most and not all(row.cells)):
            raise _misfit(grid, row, most)


def _misfit(grid: Grid, row: Row, width: int) -> InputError:
    found = quoted(" ".join(row.filled))
    return InputError(f"{grid.lines(row)}: expected {width} labels, found {found}")


def _is_fresh(first: Row, rest: list[Row]) -> bool:
    """Whether no label of the row comes again in its column."""
    return not any(row.cell(at) == it for row in rest for at, it in enumerate(first.cells))


def _is_header(grid: Grid, body: list[Row], known: bool, request: Request) -> bool:
    """Whether the first row is no triplet. A doubt is reported, or refused."""
    if request.header is not None:
        return request.header
    first, rest = body[0], body[1:]
    if first.cells == ["0", "1", "2"] and rest and grid.separator != SPACES and not request.as_is:
        if _is_paired(rest):
            request.notes.append(f"{grid.lines(first)} numbers the columns; --no-header keeps it")
            return True
        if not _is_paired(body):
            doubt = f"{grid.lines(first)} may number the columns"
            request.doubt(doubt, "a triplet", "--header", sure=False)
    if not rest or not _is_fresh(first, rest):
        return known and not rest and first.cells != ["a", "b", "c"]
    doubt = f"{grid.lines(first)}: {quoted(' '.join(first.cells))} may be a header or a triplet"
    columns = [Counter(row.cells[at] for row in rest) for at in range(3)]
    if all(map(is_number, first.cells)):
        sizes = [str(len(column)) for column in columns]
        if first.cells == sizes and "1" not in sizes:
            raise InputError(f"{doubt}; give --header or --no-header")
        return False
    alike = all(
        _shape(it) in map(_shape, column) for it, column in zip(first.cells, columns, strict=True)
    )
    paired = _is_paired(rest)
    if known and (paired or not alike):
        return True
    if not known and all(map(_DIGIT.search, first.cells)):
        return False
    labels = [label for column in columns for label in column]
    numbered = all(map(_DIGIT.search, labels))
    if numbered and not _DIGIT.search("".join(first.cells)):
        if request.wants_market is None and request.format is None and all(map(is_number, labels)):
            raise InputError(
                "the file may be a matrix of values, which needs --budget, "
                "or a list of triplets, which needs --format triplets"
            )
        request.notes.append(f"{doubt}; took it for a header, which --no-header undoes")
        return True
    if numbered or paired or (known and first.cells != ["a", "b", "c"]):
        raise InputError(f"{doubt}; give --header or --no-header")
    request.notes.append(f"{doubt}; took it for a triplet, which --header undoes")
    return False


def _is_paired(rows: list[Row]) -> bool:
    """Whether every label comes twice in its column, as in 3D-2-Matching."""
    return all(set(Counter(row.cells[at] for row in rows).values()) == {2} for at in range(3))


def _shape(label: str) -> str:
    """What labels of one kind share: "a1" and "b22" give "a0", and any longer word gives "aa"."""
    return re.sub(r"a{2,}", "aa", re.sub(r"[^\W\d]", "a", re.sub(r"\d+", "0", label)))


def _check_triplet_counts(grid: Grid, counts: Row, body: list[Row]) -> None:
    """The counts are those of the triplets, of the elements in a set, or of both."""
    stated = [int(cell) for cell in counts.cells]
    most = max(len({row.cells[at] for row in body}) for at in range(3))
    if stated == [most] or (stated[-1] == len(body) and max(stated[:-1], default=most) >= most):
        return
    if stated[0] == len(body) and max(stated[1:], default=0) >= most:
        return
    raise InputError(
        f"{grid.lines(counts)}: the counts {quoted(' '.join(counts.cells))} do not fit the "
        f"{len(body)} triplets below, with up to {most} elements in a set"
    )


def _refuse_graphs(body: list[Row]) -> None:
    """A cubic graph's edges with a constant beside them would pass for triplets."""
    columns = [Counter(row.cells[at] for row in body) for at in range(3)]
    for at, (one, other) in ((0, columns[1:]), (2, columns[:2])) if len(body) >= 6 else ():
        if len(columns[at]) == 1 and {*(one + other).values()} == {3} and one.keys() & other.keys():
            advice = "delete the weights or give --format edges" if at else "add a `p edge` line"
            raise InputError(f"the rows may be edges: if so {advice}, else give --format triplets")


def _doubt_weighted_edges(counts: Row | None, body: list[Row], request: Request) -> None:
    """Refuse or report triplets that are also the edges of a simple graph, each with a weight."""
    pairs = {frozenset(row.cells[:2]) for row in body}
    rudy = counts is not None and counts.cells[1:] == [str(len(body))]
    if len(body) < 3 - rudy or len(pairs) < len(body) or any(len(it) < 2 for it in pairs):
        return
    ones, others, weights = ({row.cells[at] for row in body} for at in range(3))
    three_sets = ones.isdisjoint(others) and not (rudy and len(weights) == 1)
    if three_sets or not all(map(is_number, weights)) or _is_paired(body):
        return
    doubt = (
        "the rows may be a graph's edges with weights, for `solve max-cut` or `reduce "
        "--problem max-cut`; if not, give --format triplets"
    )
    rising = all((len(a), a) < (len(b), b) for a, b, _ in (row.cells for row in body))
    telling = rising or len(weights) == 1 or not all(map(str.isdigit, weights))
    if telling and (rudy or len(body) >= 6):
        raise InputError(doubt)
    request.doubts.append(doubt)


def _refuse_lookalikes(body: list[Row]) -> None:
    """Refuse "A1" beside "a1" where each comes once, as a slip in one of a pair would leave."""
    for counts in (Counter(row.cells[at] for row in body) for at in range(3)):
        odd = [label for label, count in counts.items() if count != 2]
        alike = len(odd) == 2 < len(body) and len({*map(headers.folded, odd)}) == 1
        if alike and counts[odd[0]] == counts[odd[1]] == 1:
            raise InputError(
                f"{quoted(odd[0])} and {quoted(odd[1])} may be one element or two; "
                "spell them alike, or further apart"
            )
