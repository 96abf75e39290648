"""Tell what a file is by its content, and hand it to its reader."""

import re
from collections.abc import Sequence

from instances import documents, jsontext
from instances.boolean import Graph, XorSystem
from instances.documents import Instance
from instances.errors import InputError, within
from instances.items import Items
from instances.numbers import enforce_denominators, enforce_exponents
from instances.options import FORMATS, GRAPH_FORMATS, MARKET_FORMATS, MATCHING_FORMATS
from instances.readers import adjacency, graph_formats, graphs, headers, lists, market_layout, rows
from instances.readers.amounts import is_number
from instances.readers.cubic_graph import instance_of_listing
from instances.readers.decoding import decode
from instances.readers.edge_list import listing_of
from instances.readers.exchange import OPENINGS, exchange_listing
from instances.readers.graph_formats import Listing
from instances.readers.items import header_evidence, items_from_table
from instances.readers.labelled import market_from_json
from instances.readers.market_table import NEEDS_BUDGET, market_from_table
from instances.readers.request import HAS_BUDGETS, Request
from instances.readers.reshaping import transposed, trimmed
from instances.readers.rows import HEAD, SPACES, Grid
from instances.readers.signatures import TITLES, refuse_known, solver_format
from instances.readers.tsplib import graph_from_tsplib
from instances.readers.workbook import read_workbook
from instances.readers.xor import system_from_dimacs

Codes = dict[int, str]
"""Graphs in graph6 or sparse6, by line."""

_WIDTHS: dict[str | None, int] = {"triplets": 3, "edges": 2, "rudy": 2}
_JSON = re.compile(
    r'\s*(/[/*][^{]{0,999}\{\s*"|\{\s*("|\}|\Z)|\[\s*([\[{"\]]|\Z)|\{[^}\r\n]*([:\r\n]|\Z))'
)


def text_of(content: bytes, request: Request) -> str:
    """The text of a file that is not empty, and whose numbers are within bounds."""
    text = rows.unfenced(decode(content, request))
    if not text or text.isspace():
        raise InputError("the file is empty")
    enforce_exponents(text)
    return text


def is_json(text: str) -> bool:
    """Whether the text sets out to be JSON, even if it then fails."""
    return bool(_JSON.match(text))


def parse(content: bytes, request: Request) -> Instance | Codes:
    """The instance in a file; or for a file of several graphs, their codes by line."""
    if request.format in TITLES:
        raise InputError(f"--format: {request.format} holds no market and no matching instance")
    source = _source(content, request)
    if isinstance(source, Grid):
        return from_table(trimmed(source, request), None, request)
    form = _form(source, request)
    if form == "graph6":
        codes = _codes(source, request)
        return codes if len(codes) > 1 else instance_at(*codes.popitem(), request)
    if form == "json":
        document = jsontext.parse(source)
        if _is_foreign(document) and (market := market_from_json(document, request)):
            return market
        request.refuse_options("JSON")
        if request.budget is not None and "buyers" in document:
            raise InputError(HAS_BUDGETS)
        return documents.instance_from(document, request.notes)
    if listing := _listing(source, form, request):
        return instance_of_listing(listing, request)
    bare = rows.without_comments(source)
    return from_table(_split(source, bare, request), (source, bare), request)


def parse_graph(content: bytes, request: Request, *, weighted: bool) -> Graph | Codes:
    """The graph in a file; or for a file of several, their codes by line."""
    if request.format not in (None, "json", "matrix", *GRAPH_FORMATS, "tsplib"):
        named = ", ".join(GRAPH_FORMATS)
        raise InputError(f"--format: a graph is one of json, matrix, {named}, tsplib")
    request.refuse_options("a graph", "transpose", "budget")
    source = _source(content, request)
    if isinstance(source, Grid):
        grid = trimmed(source, request)
    elif (request.format or solver_format(source)) == "tsplib":
        return graph_from_tsplib(source, request, weighted=weighted)
    elif (form := _form(source, request)) == "graph6":
        codes = _codes(source, request)
        return codes if len(codes) > 1 else graph_at(*codes.popitem(), request)
    elif form == "json":
        return _json_graph(jsontext.parse(source), request, weighted=weighted)
    elif listing := _listing(source, form, request):
        return graphs.graph_of(listing, request, weighted=weighted)
    else:
        bare = rows.without_comments(source := rows.with_edge_weights(source))
        request.doubts += rows.doubtful_comments(source, grid := _split(bare, bare, request))
    listing = adjacency.matrix_listing(grid, request) or listing_of(grid, request)
    return graphs.graph_of(listing, request, weighted=weighted)


def _json_graph(document: jsontext.Document, request: Request, *, weighted: bool) -> Graph:
    graph = Graph.from_document(document, request.notes)
    if not request.takes_weights("JSON"):
        return Graph(graph.vertices, graph.edges)
    if not weighted:
        graphs.refuse_weights(graph.weights, "edges[{}]".format, "--skip-column weight")
    return graph


def parse_xor_system(content: bytes, request: Request) -> XorSystem:
    """The XOR system in a file."""
    if request.format not in (None, "json", "dimacs"):
        raise InputError("--format: an XOR system is json or dimacs")
    request.refuse_options("an XOR system")
    request.refuse_options("an XOR system", "budget")
    if isinstance(source := _source(content, request), Grid):
        raise InputError("the file is a workbook, and an XOR system is JSON or DIMACS")
    if _form(source, request) == "json":
        return XorSystem.from_document(jsontext.parse(source), request.notes)
    request.layout = "DIMACS with XOR lines"
    return system_from_dimacs(source)


def parse_items(content: bytes, request: Request, *, fields: Sequence[str]) -> Items:
    """The items in a file. A table must give their weights and these other `fields`."""
    if request.format not in (None, "json"):
        raise InputError(f"--format: items are JSON or a table, not {request.format}")
    request.refuse_options("items", "budget", "transpose")
    if "capacity" not in fields:
        request.refuse_options("this problem", "capacity")
    source = _source(content, request)
    if isinstance(source, Grid):
        return items_from_table(trimmed(source, request), request, fields)
    if request.format or is_json(source):
        request.refuse_options("JSON")
        items = Items.from_document(jsontext.parse(source))
        if items.capacity is None:
            return Items(items.weights, items.values, request.capacity)
        request.refuse_options("a file that has a capacity", "capacity")
        return items
    refuse_known(source)
    bare = rows.without_comments(source)
    grid = rows.split(source, rows.separator_of(source, header_evidence, bare))
    if grid.separator == SPACES or not any(map(header_evidence, grid.rows[:HEAD])):
        grid = rows.split(bare, grid.separator)  # under a header, `#1` is an item's name
    return items_from_table(trimmed(grid, request), request, fields)


def instance_at(line: int, code: str, request: Request) -> Instance:
    """The instance of one line of graph6 or sparse6."""
    listing = graph_formats.graph6_listing(line, code, cubic=True)
    with within(f"line {line}"):
        return instance_of_listing(listing, request)


def graph_at(line: int, code: str, request: Request) -> Graph:
    """The graph of one line of graph6 or sparse6."""
    listing = graph_formats.graph6_listing(line, code, cubic=False)
    return graphs.graph_of(listing, request, weighted=False)


def _source(content: bytes, request: Request) -> Grid | str:
    """The rows of a workbook, or else the file's text. Its numbers are within bounds."""
    if not content.startswith(b"PK\x03\x04"):
        text = text_of(content, request)
        enforce_denominators(text)
        return text
    if request.format not in (None, *MARKET_FORMATS, *_WIDTHS):
        raise InputError(f"the file is a workbook or an archive, not {request.format}")
    grid = read_workbook(content, request, headers.is_header)
    text = " ".join(cell for row in grid.rows for cell in row.cells)
    enforce_exponents(text)
    enforce_denominators(text)
    return grid


def _form(text: str, request: Request) -> str | None:
    """The format that was stated, or that the text shows; sparse6 counts as graph6."""
    if request.format is not None:
        return "graph6" if request.format == "sparse6" else request.format
    tests = {"graph6": graph_formats.is_graph6, "json": is_json, "dimacs": graph_formats.is_dimacs}
    opened = (form for form, opening in OPENINGS.items() if opening.match(text))
    return next(opened, None) or next((form for form, test in tests.items() if test(text)), None)


def _is_foreign(document: jsontext.Document) -> bool:
    """Whether JSON does not even set out to be in one of our formats."""
    try:
        documents.format_of(document)
    except InputError:
        return not {"format", "version"} & document.keys()
    return False


def _listing(text: str, form: str | None, request: Request) -> Listing | None:
    """The graph in a text that says it is one."""
    if form in OPENINGS:
        listing: Listing | None = exchange_listing(text, form, request)
    elif form == "dimacs":
        listing = graph_formats.dimacs_listing(text, stated=bool(request.format))
    else:
        listing = adjacency.announced(text, request)
    if listing and listing.directed and listing.grid.rows:
        request.notes.append("the graph is directed, and each arc is read as an edge")
    if listing and not request.takes_weights(listing.layout):
        return listing._replace(columns=listing.columns[:2])
    return listing


def _codes(text: str, request: Request) -> Codes:
    request.refuse_options("graph6")
    request.layout = "graph6 or sparse6"
    return {at: line for at, line in rows.numbered_lines(text) if line[0] != "#"} or {1: ""}


def _split(text: str, bare: str, request: Request) -> Grid:
    """The rows of a text; `bare` is that text without its comments."""
    separator = rows.separator_of(text, headers.market_evidence, bare)
    if separator == "," == request.decimal and '"' not in text and not re.search(r"[^\W\d]", text):
        separator = SPACES  # nothing but numbers, whose commas are said to be decimal
    return trimmed(rows.split(text, separator, strict=bare is text), request)


def from_table(grid: Grid, texts: tuple[str, str] | None, request: Request) -> Instance:
    """The instance in a grid. `texts` are its source with and without comments, if that is text."""
    form = request.format
    if form in MATCHING_FORMATS or request.wants_market is False:
        request.refuse_options("a matching instance", "transpose")
    elif turned := transposed(grid, request):
        request.wants_market, request.transpose = True, False
        market = from_table(turned, None, request)
        request.layout = request.layout.replace("a row", "a column")
        return market
    if request.columns.keys() & {"source", "target"}:
        return instance_of_listing(listing_of(grid, request), request)
    if request.columns:
        return market_from_table(grid, market_layout.stated_layout(grid, request), request)
    position = (
        None if form in ("matrix", *MATCHING_FORMATS) else market_layout.header_position(grid)
    )
    if position is not None and form is None and _heads_a_list(grid, position, request):
        position = None
    if position is None and form in ("wide", "long"):
        position = 0
    commented = texts is not None and texts[0] is not texts[1]
    if position is not None and grid.rows:
        if texts and commented:
            grid = trimmed(rows.split(texts[0], grid.separator), request)
        return market_from_table(
            grid, market_layout.headed_layout(grid, position, request), request
        )
    plain = trimmed(rows.split(texts[1], grid.separator), request) if texts and commented else grid
    if not plain.rows:
        raise InputError("the file has no rows")
    request.doubts += rows.doubtful_comments(texts[0] if texts else "", plain)
    numeric = form is None and _looks_numeric(plain)
    if form in MARKET_FORMATS or (numeric and _is_matrix(plain, request)):
        if request.budget is None:
            labels = plain.rows[-1].filled
            maybe = numeric and len(labels) == 3 and all(map(str.isdigit, labels))
            raise InputError(NEEDS_BUDGET + "; if the rows are triplets, use `reduce`" * maybe)
        return market_from_table(plain, market_layout.matrix_layout(plain, request), request)
    try:
        return _from_list(plain, texts and texts[1], request)
    except InputError as error:
        if numeric and request.wants_market is None and "--budget" not in str(error):
            raise InputError(f"{error}; if this is a matrix of values, give --budget") from None
        raise


def _heads_a_list(grid: Grid, position: int, request: Request) -> bool:
    """Whether a header that has only a word such as "id" or "agent" stands above labels."""
    header = grid.rows[position]
    needed = 3 if request.wants_market is False else 2
    if headers.market_evidence(header) >= needed or request.wants_market:
        return False
    if request.budget is not None and request.wants_market is None:
        return False
    known = headers.triplet_columns(header) or headers.edge_columns(header)
    return bool(known) or request.wants_market is False or not _looks_numeric(grid)


def _looks_numeric(grid: Grid) -> bool:
    """Whether the last rows are mostly numbers, after what may be a name."""
    cells = [
        cell
        for row in grid.rows[-HEAD:][len(grid.rows) > 1 :]
        for cell in row.filled[-3:][len(row.filled) > 1 :]
    ]
    return 2 * sum(map(is_number, cells)) >= len(cells)


def _is_matrix(grid: Grid, request: Request) -> bool:
    """Whether rows of numbers are values. Whole numbers, two or three to a row, may be labels."""
    if request.wants_market is not None:
        return request.wants_market
    if request.budget is not None:
        return True
    if any(headers.is_header(row) for row in grid.rows[:HEAD]):
        return False
    cells = (cell for row in grid.rows[-HEAD:] for cell in row.cells)
    return len(grid.rows[-1].filled) > 3 or any(is_number(it) and not it.isdigit() for it in cells)


def _from_list(grid: Grid, text: str | None, request: Request) -> Instance:
    labels, whole = lists.labels_only(grid), not request.skip_rows + request.skip_columns
    headed = any(map(headers.is_header, labels.rows[:HEAD]))
    if text and whole and grid.separator == "\t" and not headed:
        words = rows.split(text, SPACES)  # tabs may only line labels up
        spaced = lists.labels_only(words)
        if len({len(row.cells) for row in spaced.rows[1:]}) == 1 and len(spaced.rows[-1].cells) < 4:
            grid, labels = words, spaced
    width = _WIDTHS.get(request.format) or lists.usual_width(labels)
    if width == 3:
        return lists.triplets_from(labels, request)
    if width == 2:
        return instance_of_listing(listing_of(grid, request, cubic=True), request)
    raise InputError(
        "found no JSON, no header with a budget column, no rows of three labels and no graph; "
        f"--format says which it is of {', '.join(FORMATS)}"
    )
