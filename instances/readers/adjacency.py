"""Graphs that announce themselves by a banner or by their shape, such as METIS and matrices."""

import io
import re
from collections import Counter
from collections.abc import Iterator

from instances import limits
from instances.errors import InputError, quoted
from instances.readers import headers, rows
from instances.readers.amounts import is_number
from instances.readers.graph_formats import COUNT, Listing, counted, is_mirrored, lists_twice
from instances.readers.graphs import in_order
from instances.readers.lists import check_widths
from instances.readers.request import Request
from instances.readers.rows import SPACES, Grid, Row

_BANNER = re.compile(r"\s*%(?:%\s*(matrixmarket)|\s*(sym|asym|bip))\b([^\r\n]*)", re.IGNORECASE)
_KONECT_COUNTS = re.compile(r"\s+%\s*([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]+\2\b")
_METIS = re.compile(r"([0-9]{1,9})\s+([0-9]{1,9})(?:\s+([01]{1,3})(?:\s+([0-9]{1,3}))?)?")
_NEIGHBOURS = re.compile(r"([0-9]{1,18}) ?:((?:[\s,]++[0-9]{1,18})*+)")
_TGF = re.compile(r"(?<![^\r\n])#[ \t]*(?![^\r\n])")
_NO_EDGE = re.compile(r"[-+0.,eE]*")


def announced(text: str, request: Request) -> Listing | None:
    """The graph, if a banner or the structure of the text shows one of these formats."""
    if request.format is not None:
        read = {"metis": _metis, "adjlist": _adjacency_list, "tgf": _tgf}.get(request.format)
        return read(text, request) if read else None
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
    readers = () if request.as_is else (_colon_lists, _evident_metis, _adjacency_list, _tgf)
    return next(filter(None, (read(text, request) for read in readers)), None)


def matrix_listing(grid: Grid, request: Request) -> Listing | None:
    """A square table of weights, perhaps with names. Only a symmetric one is told unasked."""
    if request.format not in (None, "matrix") or request.columns or not grid.rows:
        return None
    table = grid.rows[grid.rows[0].cells == [str(len(grid.rows) - 1)] != ["0"] :]  # below its size
    top = table[0].cells
    headed = not all(map(is_number, top)) if request.header is None else request.header
    body = table[headed:]
    size = len(body)
    names = top[-size:] if headed else [str(it + 1) for it in range(size)]
    square = len({*names}) == size and all(
        len(row.cells) >= size and row.cells[:-size] in ([], [name])
        for row, name in zip(body, names, strict=True)
    )
    if not square and request.format:
        raise InputError("--format: a graph's matrix is square, with any names above and beside")
    if not square or not (body or request.format):
        return None
    listing = _entries(grid, body, names, zeros=False)
    if not request.format and not (listing.halved and len(body[-1].cells) > 3):
        diagonal = {row.cell(len(row.cells) - size + at) for at, row in enumerate(body)}
        evident = all(map(_NO_EDGE.fullmatch, diagonal)) or (listing.halved and len(diagonal) == 1)
        if size > 2 and evident and not headers.edge_columns(table[0]):
            raise InputError("the rows may be a matrix; give --format matrix or --format edges")
        return None
    if request.zero_edges or (request.distances and request.zero_edges is None):
        full = _entries(grid, body, names, zeros=True)
        zero = next((it for it in full.grid.rows if _NO_EDGE.fullmatch(it.cells[2])), None)
        if zero and not request.zero_edges:
            doubt = f"{grid.lines(zero)}: a 0 off the diagonal may be an edge of length 0"
            request.doubt(doubt, "", "--zero-edges", "--no-zero-edges", sure=True)
        return full
    return listing._replace(layout=f"{listing.layout}, with 0 for no edge")


def _entries(grid: Grid, body: list[Row], names: list[str], *, zeros: bool) -> Listing:
    """A matrix as edges. `zeros` are edges too, but not on the diagonal or in a blank triangle."""

    def cells() -> Iterator[tuple[int, int, str]]:
        for one, row in enumerate(body):
            yield from ((one, other, it) for other, it in enumerate(row.cells[-len(names) :]))

    sides = set[bool]()  # whether above the diagonal, for each triangle whose zeros are edges
    if zeros:
        sides = {a < b for a, b, cell in cells() if a != b and not _NO_EDGE.fullmatch(cell)}
        sides = sides or {True}
    edges = [
        Row(body[a].line, [names[a], names[b], cell])
        for a, b, cell in cells()
        if not _NO_EDGE.fullmatch(cell) or ("0" in cell and a != b and (a < b) in sides)
    ]
    listing = Listing("an adjacency matrix", Grid(edges, grid.separator), (0, 1, 2), names)
    return listing._replace(halved=is_mirrored(listing), matrix=True)


def _evident_metis(text: str, request: Request) -> Listing | None:
    """METIS has no banner, but little else lists every edge from both ends under a right count."""
    try:
        listing = _metis(text, trial := Request())
    except InputError:
        return None
    widths = {*Counter(row.line for row in listing.grid.rows).values()}
    if not widths or (len(widths) == 1 and any(a == b for a, b in listing.edges)):
        return None
    if len(listing.columns) == 2 and widths == {2}:
        raise InputError("the rows may list neighbours; give --format rudy or --format metis")
    note = "each row lists a vertex's neighbours, as in METIS; --format overrules that"
    request.notes += [note, *trial.notes]
    return listing


def _matrix_market(grid: Grid, kind: str) -> Listing:
    words = kind.lower().split()
    if words[:2] != ["matrix", "coordinate"] or words[3:] not in (["general"], ["symmetric"]):
        raise InputError("line 1: expected `matrix coordinate`, and general or symmetric")
    counts, *body = grid.rows or [Row(1, [])]
    sizes = [int(it) for it in counts.cells if COUNT.fullmatch(it)]
    if len(sizes) != 3 or sizes[0] != sizes[1]:
        raise InputError(f"{grid.lines(counts)}: expected `N N ENTRIES`, for a square matrix")
    width = 2 if words[2] == "pattern" else 3
    check_widths(grid, body, width, width)
    listing = Listing("a Matrix Market graph", Grid(body, SPACES), tuple(range(width)))
    listing = counted(listing, counts, range(1, sizes[0] + 1), sizes[2])
    general = words[3] == "general"
    return listing._replace(halved=general and is_mirrored(listing), matrix=general)


def _konect(grid: Grid, banner: re.Match[str], text: str) -> Listing:
    if banner[2].lower() == "bip":
        raise InputError("line 1: the two sides are numbered apart; give each vertex its own name")
    width = 2 if not grid.rows or "unweighted" in banner[3] else min(len(grid.rows[0].cells), 3)
    check_widths(grid, grid.rows, max(width, 2), 4)  # a time may follow the weight
    listing = Listing("a KONECT graph", grid, tuple(range(max(width, 2))))
    listing = listing._replace(directed=banner[2].lower() == "asym")
    if counts := _KONECT_COUNTS.match(text, banner.end()):
        return counted(listing, Row(2, []), range(1, int(counts[2]) + 1), int(counts[1]))
    return listing


def _metis(text: str, request: Request) -> Listing:
    """`N M` and any flags, then a line of neighbours for each vertex, which may be empty."""
    numbered = enumerate(map(str.strip, io.StringIO(text, newline=None)), 1)
    lines = ((at, line) for at, line in numbered if not line.startswith(("%", "#")))
    at, line = next((it for it in lines if it[1]), (1, ""))
    if not (top := _METIS.fullmatch(line)):
        raise InputError(f"line {at}: expected `VERTICES EDGES` and flags, found {quoted(line)}")
    size, stated, flags = int(top[1]), int(top[2]), int(top[3] or "0", 2)
    step, own = 1 + flags % 2, flags // 4 + flags // 2 % 2 * int(top[4] or 1)
    limits.enforce(stated, limits.MAX_EDGES, "edges in a graph")
    request.notes += ["the weights of the vertices are not used"] * bool(own)
    edges: list[Row] = []
    vertex = 0
    for vertex, (number, line) in enumerate(lines, 1):
        words = line.split()[own:]
        too_many = len(edges) + len(words) // step > 2 * stated + vertex
        if len(words) % step or (line and vertex > size) or too_many:
            raise InputError(f"line {number}: this does not fit the counts on line {at}")
        edges += [
            Row(number, [str(vertex), *words[it : it + step]]) for it in range(0, len(words), step)
        ]
    listing = Listing("a METIS graph", Grid(edges, SPACES), tuple(range(1 + step)))
    if not is_mirrored(listing) or vertex < size - 1:
        raise InputError("METIS has a line for each vertex, and lists each edge from both its ends")
    if not lists_twice(listing, stated):
        raise InputError(f"line {at}: {stated} edges are stated, but {len(edges) // 2} follow")
    return counted(listing, Row(at, []), range(1, size + 1), stated)._replace(halved=True)


def _adjacency_list(text: str, request: Request) -> Listing | None:
    """A row for each vertex, with its neighbours. As networkx writes it, the last has none left."""
    heads: dict[str, Row] = {}
    for number, line in rows.numbered_lines(text):
        if (words := line.partition("#")[0].split()) and words[0] in heads:
            if request.format:
                raise InputError(f"line {number}: vertex {quoted(words[0])} has a second row")
            return None
        heads.update({head: Row(number, words) for head in words[:1]})
    widths = [len(row.cells) for row in heads.values()]
    closed = all(it in heads for row in heads.values() for it in row.cells)
    if not request.format and not (closed and max(widths, default=0) > 1):
        return None
    import networkx as nx

    limits.enforce(sum(widths) - len(widths), 2 * limits.MAX_EDGES, "edges in a graph")
    lines = (" ".join(row.cells) for row in heads.values())
    graph = nx.parse_adjlist(lines, create_using=nx.MultiDiGraph)
    edges = [Row(heads[one].line, [one, other]) for one, other in graph.edges(heads)]
    listing = Listing("an adjacency list", Grid(edges, SPACES), (0, 1), in_order(graph))
    listing = listing._replace(halved=is_mirrored(listing))
    if request.format or widths[-1] == 1:
        return listing
    if len({*widths[1:]}) > 1 or (listing.halved and widths[-1] > 2 and len(widths) > 3):
        doubt, other = "the rows may list neighbours", "--format edges or --format triplets"
        request.doubt(doubt, "", "--format adjlist", other, sure=True)
    return None


def _tgf(text: str, request: Request) -> Listing | None:
    """The Trivial Graph Format: vertices, a lone `#`, and edges. Each may have a label."""
    mark = _TGF.search(text) if "#" in text else None
    if not mark and not request.format:
        return None
    above = text[: mark.start()] if mark else text
    names = [line.split()[0] for _, line in rows.numbered_lines(above)]
    lines = list(rows.numbered_lines(text))[len(names) + 1 :]
    edges = [Row(number, line.split()) for number, line in lines]
    ends = {it for row in edges for it in (row.cell(0), row.cell(1))}
    if request.format:
        request.notes += ["the edges' labels are not used"] * any(it.cell(2) for it in edges)
        check_widths(grid := Grid(edges, SPACES), edges, 2, limits.MAX_CELLS)
        return Listing("a TGF graph", grid, (0, 1), names)
    if edges and len({*names}) == len(names) and ends <= {*names}:
        raise InputError("the rows above `#` may be vertices; give --format tgf or --format edges")
    return None


def _colon_lists(text: str, _: Request) -> Listing | None:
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
