"""DIMACS, graph6 and sparse6. No header's claim is believed before the file bears it out."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from instances import limits
from instances.errors import InputError, quoted, within
from instances.readers.rows import HEAD, SPACES, Grid, Row, numbered_lines

COUNT = re.compile(r"[0-9]{1,18}")

_CODE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]+)")
_PROBLEM = re.compile(r"p\s+([A-Za-z]+)\s+([0-9]+)\s+([0-9]+)(\s+[0-9]+)?")
_EDGE = re.compile(r"(?:[ea]\s+)?([0-9]{1,18})\s+([0-9]{1,18})(?:\s+(\S+))?")
_OF_EDGES = re.compile(r"(?<![^\r\n])[ \t]*p\s+(edges?|col|sp|(max)?cut)\s", re.IGNORECASE)
_DIMACS_COMMENT = re.compile(r"c(\s|$)|[#%]")
_BITS = bytes(max(code - 63, 0).bit_count() for code in range(256))


class Listing(NamedTuple):
    """A graph as its file lists it, a row for each edge.

    `columns` are those of the two ends, and perhaps of the weight. `vertices` is None unless the
    file states them, and `halved` says that its count takes two rows for each edge. A `table` has
    columns that the user can name. The rows of a `matrix` are its entries, and those of a
    `directed` graph are arcs.
    """

    layout: str
    grid: Grid
    columns: tuple[int, ...]
    vertices: Sequence[int | str] | None = None
    halved: bool = False
    table: bool = False
    matrix: bool = False
    directed: bool = False

    @property
    def edges(self) -> list[tuple[str, str]]:
        """The two ends in each row."""
        one, other = self.columns[:2]
        return [(str(row.cells[one]), str(row.cells[other])) for row in self.grid.rows]


def is_graph6(text: str) -> bool:
    """Whether the text is lines of graph6 or sparse6."""
    start = text.lstrip()[: 1 << 16]
    lines = [line for _, line in islice(numbered_lines(start), HEAD) if line[0] != "#"]
    if not lines or not _CODE.fullmatch(lines[0]):
        return False
    if lines[0][0] in "{[":  # so starts JSON, and also a graph of 60 or of 28 vertices
        return len(lines[0]) == 1 + _graph6_length(ord(lines[0][0]) - 63)
    if lines[0].isalpha() and len(lines[0]) != 1 + _graph6_length(ord(lines[0][0]) - 63):
        return len(lines) == 1  # a word above other lines is a title
    return lines[0][0] in ">:" or not any(re.search(r"[0-9,;\s]", line) for line in lines)


def is_dimacs(text: str) -> bool:
    """Whether the first line that is no comment is a DIMACS problem line."""
    lines = (line for _, line in numbered_lines(text[: 1 << 20]))
    return bool(_PROBLEM.fullmatch(next((it for it in lines if not _DIMACS_COMMENT.match(it)), "")))


def dimacs_parts(
    text: str, kinds: str, expected: str
) -> tuple[int, int, int, Iterator[tuple[int, str]]]:
    """The problem line's number and its two counts, and the lines below that are no comments.

    The problem's name must match the pattern `kinds`, and `expected` shows a right line.
    """
    lines = (it for it in numbered_lines(text) if not _DIMACS_COMMENT.match(it[1]))
    at, line = next(lines, (1, ""))
    problem = _PROBLEM.fullmatch(line)
    if not problem or not re.fullmatch(kinds, problem[1].lower()):
        raise InputError(f"line {at}: expected `{expected}`, found {quoted(line)}")
    size, stated = (int(digits.lstrip("0")[:18] or 0) for digits in problem.group(2, 3))
    return at, size, stated, lines


def dimacs_listing(text: str, *, stated: bool) -> Listing:
    """A DIMACS graph, whose edges may have weights."""
    at, size, count, lines = dimacs_parts(text, "(?!w?cnf).*", "p edge VERTICES EDGES")
    rows, directed = [], False
    for number, line in lines:
        if not (edge := _EDGE.fullmatch(line)):
            raise InputError(f"line {number}: expected `e VERTEX VERTEX`, found {quoted(line)}")
        if edge[3] and line[0].isdigit() and not stated and not _OF_EDGES.search(text):
            raise InputError(
                f"line {number}: the row may be a set of vertices, as in a hypergraph; "
                "if it is an edge with its weight, give --format dimacs"
            )
        rows.append(Row(number, [*edge.group(1, 2), edge[3] or "1"]))
        directed |= line[0] == "a"
        limits.enforce(len(rows), limits.MAX_EDGES, "edges in a graph")
    listing = Listing("a DIMACS graph", Grid(rows, SPACES), (0, 1, 2), directed=directed)
    return counted(listing, Row(at, []), range(1, size + 1), count)


def counted(listing: Listing, counts: Row, vertices: range, stated: int) -> Listing:
    """The listing, if it bears out the row that states its vertices and its number of edges."""
    limits.enforce(len(vertices), limits.MAX_VERTICES, "vertices in a graph")
    grid = listing.grid
    for row in grid.rows:
        for at in listing.columns[:2]:
            if not COUNT.fullmatch(row.cells[at]) or (end := int(row.cells[at])) not in vertices:
                span = f"from {vertices.start} to {vertices.stop - 1}"
                raise InputError(f"{grid.lines(row)}: the vertices are numbered {span}")
            row.cells[at] = str(end)
    halved = len(grid.rows) != stated
    if halved and not lists_twice(listing, stated):
        raise InputError(
            f"{grid.lines(counts)}: {stated} edges are stated, but {len(grid.rows)} follow"
        )
    return listing._replace(vertices=vertices, halved=halved)


def lists_twice(listing: Listing, count: int) -> bool:
    """Whether so many edges are listed from both ends. A loop may stand once, or go uncounted."""
    rows, loops = len(listing.grid.rows), sum(one == other for one, other in listing.edges)
    return 2 * count in (rows, rows + loops, rows - loops) and is_mirrored(listing)


def is_mirrored(listing: Listing) -> bool:
    """Whether every edge is listed from both its ends, with the same weight."""
    ahead = Counter(tuple(map(row.cell, listing.columns)) for row in listing.grid.rows)
    return all(ahead[(it[1], it[0], *it[2:])] == count for it, count in ahead.items())


def graph6_listing(at: int, line: str, *, cubic: bool) -> Listing:
    """The graph6 or sparse6 on line `at`. If it must be cubic, a hopeless one is not unpacked."""
    with within(f"line {at}"):
        size, edges = _graph6_edges(line, cubic)
    rows = [Row(at, [str(one), str(other)]) for one, other in edges]
    return Listing("sparse6" if ":" in line else "graph6", Grid(rows, SPACES), (0, 1), range(size))


def _graph6_edges(line: str, cubic: bool) -> tuple[int, Iterable[tuple[int, int]]]:
    import networkx as nx

    code = _CODE.fullmatch(line)
    if not code:
        raise InputError(f"{quoted(line)} is neither graph6 nor sparse6")
    data = code[2].encode()
    size, rest = _size(data)
    limits.enforce(size, limits.MAX_VERTICES, "vertices in a graph")
    if code[1]:
        # An edge takes one or two words of a bit and a vertex number.
        words = 6 * len(rest) // (1 + max(1, (size - 1).bit_length()))
        if cubic and not size <= words <= 3 * size + 1000:
            raise InputError(
                f"the graph is not cubic: it has too {'few' if words < size else 'many'} edges "
                f"for its {size:,} vertices"
            )
        limits.enforce(words, limits.MAX_EDGES, "edges in a graph")
        graph = nx.from_sparse6_bytes(b":" + data)  # type: ignore[call-overload]
    else:
        if len(rest) != _graph6_length(size):
            raise InputError(
                f"{quoted(line)} is {'cut short, or ' * (len(rest) < _graph6_length(size))}"
                f"not graph6: {size:,} vertices take "
                f"{_graph6_length(size):,} characters after the size, not {len(rest):,}"
            )
        count = sum(rest.translate(_BITS))
        if cubic and count > 3 * size + 1000:
            raise InputError(f"the graph is not cubic: it has {count:,} edges on {size:,} vertices")
        limits.enforce(count, limits.MAX_EDGES, "edges in a graph")
        graph = nx.from_graph6_bytes(data)
    return size, graph.edges()


def _size(data: bytes) -> tuple[int, bytes]:
    """The number of vertices, and what follows it."""
    skip, width = (2, 6) if data[:2] == b"~~" else (1, 3) if data[:1] == b"~" else (0, 1)
    if len(data) < skip + width:
        raise InputError("the graph's line ends within its number of vertices")
    digits = enumerate(reversed(data[skip : skip + width]))
    return sum((code - 63) * 64**at for at, code in digits), data[skip + width :]


def _graph6_length(size: int) -> int:
    return (size * (size - 1) // 2 + 5) // 6
