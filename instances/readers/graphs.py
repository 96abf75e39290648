"""Graphs of any degree, perhaps with weights: from rows to a listing, and on to a Graph."""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction

from instances import limits
from instances.boolean import Graph
from instances.errors import InputError, quoted
from instances.numbers import ONE, text
from instances.readers import headers, lists
from instances.readers.amounts import Amounts, is_number
from instances.readers.graph_formats import COUNT, Listing, counted, is_mirrored
from instances.readers.request import Request
from instances.readers.rows import Grid, Row


def graph_of(listing: Listing, request: Request, *, weighted: bool) -> Graph:
    """The graph of a listing. An edge counts once if all are listed from both ends."""
    grid, edges = listing.grid, listing.edges
    for row, (one, other) in zip(grid.rows, edges, strict=True):
        if one == other:
            raise InputError(f"{grid.lines(row)}: vertex {quoted(one)} has a loop")
    weights = weights_of(listing, request, weighted=weighted)
    names: Collection[str] = [str(it) for it in listing.vertices or ()] or in_order(
        dict.fromkeys(vertex for edge in edges for vertex in edge)
    )
    limits.enforce(len(names), limits.MAX_VERTICES, "vertices in a graph")
    kept: Sequence[int] = range(len(edges))
    if len(set(map(frozenset, edges))) < len(edges):
        if listing.halved or is_mirrored(listing):
            rank = {name: at for at, name in enumerate(names)}
            kept = [at for at in kept if rank[edges[at][0]] < rank[edges[at][1]]]
            if not listing.halved:
                request.notes.append("every edge is listed from both ends, and counts once")
        elif weighted:
            request.notes.append(f"{_first_repeat(listing)} join the same vertices; both count")
    return Graph(names, [edges[at] for at in kept], [weights[at] for at in kept])


def in_order(vertices: Collection[str]) -> list[str]:
    """By number if all are numbers, and else as they come."""
    return sorted(vertices, key=int) if all(map(COUNT.fullmatch, vertices)) else list(vertices)


def weights_of(listing: Listing, request: Request, *, weighted: bool) -> list[Fraction]:
    """The weight in each row. Unless `weighted`, all must be 1."""
    grid = listing.grid
    if len(listing.columns) < 3:
        return [ONE] * len(grid.rows)
    column = listing.columns[2]
    amounts = Amounts(grid, (row.cell(column) for row in grid.rows), request)
    weights = [amounts.at(row, column) for row in grid.rows]
    if not weighted:
        refuse_weights(weights, lambda at: grid.lines(grid.rows[at]))
    return weights


def refuse_weights(weights: Sequence[Fraction], place: Callable[[int], str]) -> None:
    """Refuse the first weight other than 1; `place` names an edge by its position."""
    for at, weight in enumerate(weights):
        if weight != 1:
            raise InputError(
                f"{place(at)}: the edge has the weight {quoted(text(weight))}, and this problem "
                "has no weights; they are for --problem max-cut"
            )


def listing_of(grid: Grid, request: Request) -> Listing:
    """An edge list. Rudy is one whose first line counts the vertices and the edges."""
    grid = lists.labels_only(grid)
    if not grid.rows:
        raise InputError("the file has no rows")
    first, rest = grid.rows[0], Grid(grid.rows[1:], grid.separator)
    if request.format == "rudy" or (request.format is None and _has_counts(grid, request)):
        if not _is_counts(first):
            found = quoted(" ".join(first.cells))
            raise InputError(f"{grid.lines(first)}: expected `VERTICES EDGES`, found {found}")
        listing, (size, stated) = _plain(rest), map(int, first.cells)
        start = 0 if any("0" in edge for edge in listing.edges) else 1
        return counted(listing, first, range(start, start + size), stated)
    if not _has_header(grid, request):
        return _plain(grid)
    ends, weight = headers.edge_columns(first), headers.weight_column(first)
    if ends is None:
        ends = [at for at, name in enumerate(first.cells) if name and at != weight]
        if weight is None and len(ends) == 3:
            weight = ends.pop()
        if len(ends) != 2:
            raise InputError(f'{grid.lines(first)}: head the two ends "source" and "target"')
    columns = (*ends, weight) if weight is not None else tuple(ends)
    lists.check_widths(grid, rest.rows, 1, len(first.cells))
    lists.check_widths(grid, [Row(r.line, [*map(r.cell, ends)]) for r in rest.rows], 2, 2)
    request.note_unused([it for at, it in enumerate(first.cells) if it and at not in columns])
    return Listing(rest, columns)


def _plain(grid: Grid) -> Listing:
    """Rows that are all two ends, or all two ends and a weight."""
    width = 3 if grid.rows and len(grid.rows[0].cells) == 3 else 2
    lists.check_widths(grid, grid.rows, width, width)
    return Listing(grid, tuple(range(width)))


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
    agrees = len(rest) == stated or (
        len(rest) == 2 * stated and is_mirrored(Listing(Grid(rest, grid.separator), (0, 1)))
    )
    highest = max(map(int, ends), default=0)
    if size == stated:  # as an edge, it would be a loop
        return agrees or highest <= size
    doubt = (
        f"{grid.lines(first)}: '{size} {stated}' may count the vertices and edges, or be an edge"
    )
    fits, beyond = highest + ("0" in ends) <= size, stated > max(size, highest) + 1
    if agrees and fits and beyond:
        request.notes.append(f"{doubt}; took it for counts, which --format edges undoes")
        return True
    if (agrees and fits) or (beyond and (agrees or fits)):
        slip = f" (as counts, they do not fit the {len(rest)} edges below)" * (agrees != fits)
        raise InputError(f"{doubt}{slip}; give --format rudy or --format edges")
    if fits:
        request.notes.append(f"{doubt}; took it for an edge, as {len(rest)} edges follow")
    return False


def _has_header(grid: Grid, request: Request) -> bool:
    """Whether the first row names the columns. A doubt is reported."""
    if request.header is not None:
        return request.header
    first, rest = grid.rows[0], grid.rows[1:]
    if len(first.cells) > 2 and not any(map(is_number, first.cells[2:])):
        return True
    doubt = f"{grid.lines(first)}: {quoted(' '.join(first.cells))} may be a header or an edge"
    if grid.separator == "," and first.cells in (["0", "1"], ["0", "1", "2"]):  # as pandas writes
        request.notes.append(f"{doubt}; took it for an edge, which --header undoes")
    names = {cell for row in rest for cell in row.cells[:2]}
    if any(map(is_number, first.cells)) or not names.isdisjoint(first.cells):
        return False
    if headers.edge_columns(first) or (names and all(map(is_number, names))):
        return True
    if rest:
        request.notes.append(f"{doubt}; took it for an edge, which --header undoes")
    return False


def _first_repeat(listing: Listing) -> str:
    seen: dict[frozenset[str], Row] = {}
    rows = zip(map(frozenset, listing.edges), listing.grid.rows, strict=True)
    pairs = ((seen.setdefault(ends, row), row) for ends, row in rows)
    return listing.grid.lines(*next(pair for pair in pairs if pair[0] is not pair[1]))
