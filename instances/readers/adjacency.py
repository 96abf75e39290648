"""Graphs that announce themselves: Matrix Market, KONECT, METIS and lists such as `1: 2 5 6`."""

import io
import re
from collections import Counter

from instances import limits
from instances.errors import InputError, quoted
from instances.readers import rows
from instances.readers.graph_formats import COUNT, Listing, counted, is_mirrored
from instances.readers.lists import check_widths
from instances.readers.request import Request
from instances.readers.rows import SPACES, Grid, Row

_BANNER = re.compile(r"\s*%(?:%\s*(matrixmarket)|\s*(sym|asym|bip))\b([^\r\n]*)", re.IGNORECASE)
_KONECT_COUNTS = re.compile(r"\s+%\s*([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]+\2\b")
_METIS = re.compile(r"([0-9]{1,9})\s+([0-9]{1,9})(?:\s+([01]{1,3})(?:\s+[0-9]+)?)?")
_NEIGHBOURS = re.compile(r"([0-9]{1,18}) ?:((?:[\s,]++[0-9]{1,18})*+)")


def announced(text: str, request: Request) -> Listing | None:
    """The graph, if a banner or the structure of the text shows one of these formats."""
    if request.format == "metis":
        return _metis(text)
    if request.format is not None:
        return None
    banner = _BANNER.match(text)
    if request.wants_market or request.budget is not None:
        if banner:
            raise InputError(
                "the first line says that the file is a graph or a sparse matrix; "
                "for a market, save the values as CSV, or call market_from_arrays"
            )
        return None
    if banner:
        grid = rows.split(re.sub(r"%[^\r\n]*", "", text), SPACES)
        return _matrix_market(grid, banner[3]) if banner[1] else _konect(grid, banner, text)
    return None if request.as_is else _colon_lists(text) or _evident_metis(text, request)


def _evident_metis(text: str, request: Request) -> Listing | None:
    """METIS has no banner, but little else lists every edge from both ends under a right count."""
    try:
        listing = _metis(text)
    except InputError:
        return None
    widths = Counter(row.line for row in listing.grid.rows)
    if not widths:
        return None
    if len(listing.columns) == 2 and set(widths.values()) == {2}:
        raise InputError(
            "the rows may be edges or lists of neighbours; give --format rudy or --format metis"
        )
    request.notes.append(
        "each row lists a vertex's neighbours, as in METIS; --format overrules that"
    )
    return listing


def _matrix_market(grid: Grid, kind: str) -> Listing:
    words = kind.lower().split()
    if words[:2] != ["matrix", "coordinate"] or words[3:] not in (["general"], ["symmetric"]):
        raise InputError(
            f"line 1: expected `matrix coordinate`, general or symmetric; found {quoted(kind)}"
        )
    counts, *body = grid.rows or [Row(1, [])]
    sizes = [int(it) for it in counts.cells if COUNT.fullmatch(it)]
    if len(sizes) != 3 or sizes[0] != sizes[1]:
        raise InputError(
            f"{grid.lines(counts)}: expected the sizes of a square matrix, as `N N ENTRIES`"
        )
    width = 2 if words[2] == "pattern" else 3
    check_widths(grid, body, width, width)
    listing = Listing("a Matrix Market graph", Grid(body, SPACES), tuple(range(width)))
    listing = counted(listing, counts, range(1, sizes[0] + 1), sizes[2])
    return listing._replace(halved=words[3] == "general" and is_mirrored(listing))


def _konect(grid: Grid, banner: re.Match[str], text: str) -> Listing:
    if banner[2].lower() == "bip":
        raise InputError(
            "line 1: the graph numbers its two sides apart; give each vertex a name of its own"
        )
    width = 2 if not grid.rows or "unweighted" in banner[3] else min(len(grid.rows[0].cells), 3)
    check_widths(grid, grid.rows, max(width, 2), 4)  # a time may follow the weight
    listing = Listing("a KONECT graph", grid, tuple(range(max(width, 2))))
    if counts := _KONECT_COUNTS.match(text, banner.end()):
        return counted(listing, Row(2, []), range(1, int(counts[2]) + 1), int(counts[1]))
    return listing


def _metis(text: str) -> Listing:
    """`N M`, then a line of neighbours for each vertex, which may be empty."""
    numbered = enumerate(map(str.strip, io.StringIO(text, newline=None)), 1)
    lines = ((at, line) for at, line in numbered if not line.startswith(("%", "#")))
    at, line = next((it for it in lines if it[1]), (1, ""))
    if not (top := _METIS.fullmatch(line)) or int(top[3] or 0) > 1:
        raise InputError(
            f"line {at}: expected `VERTICES EDGES`, and 1 if edges have weights; "
            f"found {quoted(line)}"
        )
    size, stated, step = int(top[1]), int(top[2]), 1 + int(top[3] or 0)
    limits.enforce(stated, limits.MAX_EDGES, "edges in a graph")
    edges: list[Row] = []
    vertex = 0
    for vertex, (number, line) in enumerate(lines, 1):
        words = line.split()
        if (
            len(words) % step
            or (words and vertex > size)
            or len(edges) + len(words) // step > 2 * stated
        ):
            raise InputError(f"line {number}: this does not fit the counts on line {at}")
        if str(vertex) in words[::step]:
            raise InputError(f"line {number}: vertex '{vertex}' has a loop")
        edges += [
            Row(number, [str(vertex), *words[it : it + step]]) for it in range(0, len(words), step)
        ]
    listing = Listing("a METIS graph", Grid(edges, SPACES), tuple(range(1 + step)))
    if not is_mirrored(listing) or vertex < size - 1:
        raise InputError("METIS has a line for each vertex, and lists each edge from both its ends")
    if len(edges) != 2 * stated:
        raise InputError(f"line {at}: {stated} edges are stated, but {len(edges) // 2} follow")
    return counted(listing, Row(at, []), range(1, size + 1), stated)


def _colon_lists(text: str) -> Listing | None:
    vertices, edges, heads, block, last = set[int](), [], dict[int, int](), 0, 0
    for number, line in rows.numbered_lines(text):
        if line[0] in "#%":
            continue
        if not (found := _NEIGHBOURS.fullmatch(line)):
            return None
        vertex, *others = map(int, (found[1], *found[2].replace(",", " ").split()))
        block, last = block + (number > last + 1), number  # an empty line parts two graphs
        if heads.setdefault(vertex, block) != block:
            raise InputError(f"line {number}: vertex {vertex} comes again; give each graph a file")
        vertices.update((vertex, *others))
        edges += [Row(number, [str(vertex), str(other)]) for other in others]
        limits.enforce(len(edges), 2 * limits.MAX_EDGES, "edges in a graph")
    listing = Listing("lists of neighbours", Grid(edges, SPACES), (0, 1), sorted(vertices))
    return listing._replace(halved=is_mirrored(listing)) if edges else None
