"""Edge lists: which row is a header or a line of counts, and which column holds what.

Rows that may be points are refused: under a header such as `id,x,y` or `lat,lon`, or with decimal
fractions for vertices and too few to connect them. For a tour, so are rows of two numbers, which as
edges have no lengths, and rows of three cells that as edges have no tour: they are fewer than the
vertices, or each starts with another vertex and some vertex has only one edge. A header such as
`source,target`, or a weight's header beside other names than `x` and `y`, shows that the rows are
edges.
"""

import re
from collections import Counter
from dataclasses import replace

from instances.errors import InputError, quoted
from instances.readers import headers, keys, lists
from instances.readers.amounts import is_number
from instances.readers.graph_formats import COUNT, Listing, counted, is_mirrored
from instances.readers.request import Request
from instances.readers.reshaping import stated_columns
from instances.readers.rows import HEAD, SPACES, Grid, Row

_ROLES = ("source", "target", "weight")
_LIST = "an edge list"
_AXES = re.compile(r"[xy](coord(inate)?)?|lat|latitude|lon|long|lng|longitude")
_FRACTIONAL = re.compile(r"[-+]?[0-9]*[.,]0*[1-9][0-9]*([eE].*)?")


def listing_of(grid: Grid, request: Request, *, cubic: bool = False) -> Listing:
    """An edge list. Rudy is one whose first line counts the vertices and the edges.

    A graph that must be `cubic` leaves no doubts, as one edge more or less would show.
    """
    grid = lists.labels_only(grid)
    position, stated = stated_columns(grid, request, _ROLES)
    if not grid.rows:
        raise InputError("the file has no rows")
    start = max(position, _start(grid.rows))
    count = lists.counts_above(grid, grid.rows[:start], grid.rows[start:], 2, request)
    grid = replace(grid, rows=grid.rows[start:])
    first, rest = grid.rows[0], replace(grid, rows=grid.rows[1:])
    unsaid = not request.format and not stated and not cubic
    if request.format == "rudy" or (unsaid and _has_counts(grid, request)):
        return _rudy(first, rest)
    by_name = not all(map(str.isdigit, request.columns.values()))
    if by_name or _has_header(grid, request, cubic):
        listing = _named(rest, first, stated, request)
        if cubic and headers.edge_columns(first):
            weighty = (at for at in listing.columns[2:] for it in rest.rows if it.cell(at) != "1")
            request.note_unused([first.cells[at] for at in set(weighty)])
            listing = listing._replace(columns=listing.columns[:2])
    elif stated:
        listing = _named(grid, Row(first.line, [""] * len(first.cells)), stated, request)
    else:
        listing = _plain(grid)
        if unsaid and not request.as_is:
            lists.refuse_neighbours(grid.rows, "edges")
    if not listing.grid.rows:
        raise InputError("there is no row below the header")
    edges = listing.edges
    if cubic and len(edges) % 3 == 1 and edges[0] == _sizes(edges[1:]):
        return listing._replace(grid=replace(grid, rows=listing.grid.rows[1:]))
    if count is not None and not {*map(int, count.cells)} <= {*map(int, _sizes(edges))}:
        raise InputError(f"{grid.lines(count)}: the counts are not those of the edges below")
    if unsaid and not request.as_is and not headers.edge_columns(first):
        if _may_be_points(listing, first, request):
            raise InputError(
                "the rows may be the coordinates of points, which are not read; if so, give a "
                "matrix of their distances, and if they are edges give --format edges"
            )
        _second_readings(listing, grid, request)
    return listing


def _sizes(edges: list[tuple[str, str]]) -> tuple[str, str]:
    """The number of vertices and of edges, as a line of counts has them."""
    return str(len({end for edge in edges for end in edge})), str(len(edges))


def _rudy(counts: Row, grid: Grid) -> Listing:
    """The edges below a line of counts. The vertices are numbered from 1, unless one is 0."""
    if not _is_counts(counts):
        found = quoted(" ".join(counts.cells))
        raise InputError(f"{grid.lines(counts)}: expected `VERTICES EDGES`, found {found}")
    listing, (size, edges) = _plain(grid)._replace(layout="a rudy graph"), map(int, counts.cells)
    lowest = 0 if any("0" in edge for edge in listing.edges) else 1
    return counted(listing, counts, range(lowest, lowest + size), edges)


def _start(rows: list[Row]) -> int:
    """Where the list starts: below titles, which fit neither its rows nor a line of counts."""
    for at, row in enumerate(rows[:HEAD]):
        if headers.edge_columns(row):
            return at
    width = Counter(len(row.cells) for row in rows[-HEAD:]).most_common(1)[0][0]
    return next(at for at, it in enumerate(rows) if len(it.cells) == width or _is_counts(it))


def _named(grid: Grid, header: Row, stated: dict[str, int], request: Request) -> Listing:
    """The rows below a header, whose columns have the roles that the user or the header gives."""
    weight = stated.get("weight", headers.weight_column(header))
    if {"source", "target"} <= stated.keys():
        ends = [stated["source"], stated["target"]]
    elif {"source", "target"} & stated.keys():
        raise InputError("--column: give both source and target")
    elif (known := headers.edge_columns(header)) is not None:
        ends = known
    else:
        ends = [at for at, name in enumerate(header.cells) if name and at != weight]
        ends = [at for at in ends if len(ends) < 3 or not _numbers_rows(header.cells[at])]
        if weight is None and len(ends) == 3:
            weight = ends.pop()
            name = quoted(header.cells[weight])
            request.notes.append(f"took column {name} for the weights; --column names the roles")
    if len(ends) != 2:
        raise InputError(f"{grid.lines(header)}: give --column source=NAME --column target=NAME")
    columns = (*ends, weight) if weight is not None and weight not in ends else tuple(ends)
    lists.check_widths(grid, grid.rows, 1, len(header.cells))
    lists.check_widths(grid, [Row(it.line, [*map(it.cell, ends)]) for it in grid.rows], 2, 2)
    request.note_unused([it for at, it in enumerate(header.cells) if it and at not in columns])
    return Listing(_LIST, grid, columns, table=True)


def _numbers_rows(name: str) -> bool:
    """True of "id" and "index", but "user_id" is an end."""
    return headers.key(name) == "id" or (headers.is_index(name) and not headers.role_of(name))


def _plain(grid: Grid) -> Listing:
    """Rows that are all two ends, or all two ends and a weight."""
    width = 3 if grid.rows and len(grid.rows[0].cells) == 3 else 2
    lists.check_widths(grid, grid.rows, width, width)
    return Listing(_LIST, grid, tuple(range(width)), table=True)


def _may_be_points(listing: Listing, first: Row, request: Request) -> bool:
    """Whether rows that pass for edges may be `X Y`, `NAME X Y` or `X Y Z`."""
    ones, others = ({*ends} for ends in zip(*listing.edges, strict=True))
    axes = [it for it in map(headers.key, first.cells) if _AXES.fullmatch(it)]
    weighted = headers.weight_column(first) is not None
    if (weighted and not axes) or not all(map(is_number, others)):
        return False
    if len(axes) == 2 and (axes != ["x", "y"] or len(first.filled) > 2 + weighted):
        return True  # but `x,y` and `x,y,weight` may head edges
    size, spare = len(listing.grid.rows), len(ones | others) - len(listing.grid.rows)
    if not request.distances:
        return spare > 1 and any(map(_FRACTIONAL.fullmatch, others))
    if len(listing.columns) == 2:  # as edges, they would have no lengths
        return all(map(is_number, ones))
    return spare > 0 or (len(ones) == size and ones != others)  # as edges, they have no tour


def _second_readings(listing: Listing, whole: Grid, request: Request) -> None:
    """What else the cells that pass for edges may be. `whole` still has any header."""
    rows, (ones, others) = listing.grid.rows, zip(*listing.edges, strict=True)
    weighted = len(listing.columns) == 3 and len(rows) == len(whole.rows)  # and no header says so
    numbered = len(rows) >= keys.SURE_COUNT and keys.counts(ones)
    if weighted and numbered and not keys.counts(others[:-1], ("1", "2")):  # as a path's ends do
        doubt = f"{whole.column(0)} may be row numbers"
        request.doubt(doubt, "vertices", whole.skipping_column(0), sure=False)
    if others[0] == str(len(rows) - 1) != "0" and _are_within({*ones[1:], *others[1:]}, ones[0]):
        doubt = f"{whole.lines(rows[0])} may count the vertices and edges"
        request.doubt(doubt, "an edge", whole.skipping(rows[0]), sure=False)
    for column, names, across in zip(listing.columns, (ones, others), (others, ones), strict=False):
        if all(map(str.isdigit, across)) and not any(map(str.isdigit, names)):
            doubt = f"{whole.lines(rows[0])}: {quoted(names[0])} may be no vertex"
            if weighted and len(set(names)) == 1 and len(names[0]) <= 2:  # `e 1 2` or `1 -- 2`
                request.doubt(doubt, "", whole.skipping_column(column), sure=True)
            request.doubts.append(f"{doubt}, unlike the numbers; check what separates the cells")


def _are_within(ends: set[str], size: str) -> bool:
    """Whether the ends fit a graph of `size` vertices, numbered from 0 or from 1."""
    numbered = all(map(COUNT.fullmatch, (size, *ends)))
    return numbered and max(map(int, ends), default=0) + ("0" in ends) <= int(size)


def _is_counts(row: Row) -> bool:
    return len(row.cells) == 2 and all(map(COUNT.fullmatch, row.cells))


def _has_counts(grid: Grid, request: Request) -> bool:
    """Whether the first row counts the vertices and the edges. A doubt is reported, or refused."""
    first, rest = grid.rows[0], grid.rows[1:]
    if not _is_counts(first) or request.header:
        return False
    size, stated = map(int, first.cells)
    if not rest and stated:
        return False
    if rest and len(rest[0].cells) != 2:
        return True
    ends = {cell for row in rest for cell in row.cells}
    if not all(map(COUNT.fullmatch, ends)):
        return False
    edges = Listing(_LIST, replace(grid, rows=rest), (0, 1))
    agrees = len(rest) == stated or (len(rest) == 2 * stated and is_mirrored(edges))
    highest = max(map(int, ends), default=0)
    if size == stated:  # as an edge, it would be a loop
        return agrees or highest <= size
    doubt = f"{grid.lines(first)}: '{size} {stated}' may be an edge or count vertices and edges"
    fits, beyond = _are_within(ends, first.cells[0]), stated > max(size, highest) + 1
    if agrees and fits and beyond:
        request.notes.append(f"{doubt}; took it for counts, which --format edges undoes")
        return True
    if (agrees and fits) or (beyond and (agrees or fits)):
        slip = f" (as counts, they do not fit the {len(rest)} edges below)" * (agrees != fits)
        raise InputError(f"{doubt}{slip}; give --format rudy or --format edges")
    if fits:
        request.notes.append(f"{doubt}; took it for an edge, as {len(rest)} edges follow")
    return False


def _has_header(grid: Grid, request: Request, cubic: bool) -> bool:
    """Whether the first row names the columns. A doubt is reported."""
    if request.header is not None:
        return request.header
    first, rest = grid.rows[0], grid.rows[1:]
    names = {cell for row in rest for cell in row.cells[:2]}
    known, fresh = bool(headers.edge_columns(first)), names.isdisjoint(first.cells[:2])
    doubt = f"{grid.lines(first)}: {quoted(' '.join(first.cells))} may be a header or an edge"
    if len(first.cells) > 2 and not any(map(is_number, first.cells[2:])):
        return known or fresh
    if any(map(is_number, first.cells)):
        numbered = first.cells in (["0", "1"], ["0", "1", "2"])  # as pandas writes
        if numbered and grid.separator != SPACES and not cubic:
            told = request.notes if grid.separator == "," else request.doubts
            told.append(f"{doubt}; took it for an edge, which --header undoes")
        return False
    if fresh and (cubic or known or (names and all(map(is_number, names)))):
        return True
    if rest and (fresh or known) and not cubic:
        request.notes.append(f"{doubt}; took it for an edge, which --header undoes")
    return False
