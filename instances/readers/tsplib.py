"""TSPLIB's symmetric tours, with its rules for distances, and its Hamiltonian cycle problems."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from instances import limits
from instances.boolean import Graph
from instances.errors import InputError, quoted
from instances.numbers import Exact, magnitude, rational
from instances.readers.graph_formats import COUNT
from instances.readers.remarks import Remarks
from instances.readers.request import Request
from instances.readers.rows import Row, numbered_lines

_Point = Sequence[float]
_Edges = dict[tuple[int, int], Exact]

_KEYWORD = re.compile(r"([A-Za-z_]+)\s*(?::(.*))?|([A-Z_]+)\s+(.*)")
_OTHER_TYPES = {
    "ATSP": "an asymmetric tour problem",
    "SOP": "a sequential ordering problem",
    "CVRP": "a vehicle routing problem",
    "TOUR": "a tour, which is a solution",
}
_IDLE_SECTIONS = ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION")


def _nearest(length: float) -> int:
    """TSPLIB's `nint` rounds a half up, where Python's `round` goes to the even."""
    return int(length + 0.5)


def _squared(one: _Point, other: _Point) -> float:
    return sum((a - b) * (a - b) for a, b in zip(one, other, strict=True))


def _gaps(one: _Point, other: _Point) -> Iterator[float]:
    return (abs(a - b) for a, b in zip(one, other, strict=True))


def _geographical(one: _Point, other: _Point) -> int:
    """Kilometres between points in DDD.MM, with TSPLIB's own values of π and the radius."""
    north, east, other_north, other_east = (
        3.141592 * (int(it) + 5 * (it - int(it)) / 3) / 180 for it in (*one, *other)
    )
    q1, q2 = math.cos(east - other_east), math.cos(north - other_north)
    cosine = 0.5 * ((1 + q1) * q2 - (1 - q1) * math.cos(north + other_north))
    return int(6378.388 * math.acos(max(-1, min(1, cosine))) + 1)


_RULES: dict[str, Callable[[_Point, _Point], int]] = {
    **dict.fromkeys(("EUC_2D", "EUC_3D"), lambda a, b: _nearest(math.sqrt(_squared(a, b)))),
    **dict.fromkeys(("MAN_2D", "MAN_3D"), lambda a, b: _nearest(sum(_gaps(a, b)))),
    **dict.fromkeys(("MAX_2D", "MAX_3D"), lambda a, b: _nearest(max(_gaps(a, b)))),
    "CEIL_2D": lambda a, b: math.ceil(math.sqrt(_squared(a, b))),
    "ATT": lambda a, b: math.ceil(math.sqrt(_squared(a, b) / 10)),
    "GEO": _geographical,
}
"""The format defines these in floating point, and published optima rest on that."""

_COLUMNS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda row, size: range(size),
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), lambda row, size: range(row + 1, size)),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), lambda row, size: range(row)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), lambda row, size: range(row, size)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), lambda row, size: range(row + 1)),
}
"""The columns that a matrix lists in each row."""


def graph_from_tsplib(text: str, request: Request, *, weighted: bool) -> Graph:
    """The graph on the nodes "1" to "n". That of a tour problem is complete."""
    request.refuse_options("TSPLIB")
    fields, sections, comments = _parts(text)
    kind = fields.get("TYPE", "TSP")
    if kind not in ("TSP", "HCP"):
        what = _OTHER_TYPES.get(kind, f"of the type {quoted(kind)}")
        raise InputError(f"the file is {what}; of TSPLIB's types, TSP and HCP are read")
    if not COUNT.fullmatch(stated := fields.get("DIMENSION", "")):
        raise InputError(f"DIMENSION: expected the number of nodes, found {quoted(stated)}")
    limits.enforce(size := int(stated), limits.MAX_VERTICES, "vertices in a graph")
    if "FIXED_EDGES_SECTION" in sections:
        raise InputError("the file has fixed edges, and our tours have none that they must use")
    rule = "HCP" if kind == "HCP" else fields.get("EDGE_WEIGHT_TYPE", "")
    used = {"HCP": "EDGE_DATA", "EXPLICIT": "EDGE_WEIGHT"}.get(rule, "NODE_COORD") + "_SECTION"
    if rule not in ("HCP", "EXPLICIT", *_RULES):
        known = ", ".join(["EXPLICIT", *_RULES])
        raise InputError(f"EDGE_WEIGHT_TYPE: expected {known}; found {quoted(rule)}")
    for name in sections.keys() - {used, *_IDLE_SECTIONS}:
        raise InputError(f"the file has a {name}, which is not read beside {rule}")
    if used not in sections:
        raise InputError(f"the file has no {used}")
    if kind == "HCP":
        edges = _listed(sections[used], size, fields.get("EDGE_DATA_FORMAT", "EDGE_LIST"))
    elif not weighted:
        raise InputError("the file has distances, which are for tsp")
    else:
        limits.enforce(math.comb(size, 2), limits.MAX_EDGES, "edges in a graph")
        if rule == "EXPLICIT":
            edges = _explicit(sections[used], size, fields.get("EDGE_WEIGHT_FORMAT", ""))
        else:
            points = _points(sections[used], size, 3 if rule.endswith("3D") else 2)
            pairs = combinations(range(size), 2)
            edges = {(a, b): _RULES[rule](points[a], points[b]) for a, b in pairs}
    remarks, request.layout = Remarks(comments), f"TSPLIB ({rule})"
    names = [remarks.name(str(node + 1)) for node in range(size)]
    return Graph(names, ((names[one], names[other]) for one, other in edges), edges.values())


def _parts(text: str) -> tuple[dict[str, str], dict[str, list[Row]], list[str]]:
    """The first word after each keyword, the rows of each section, and the comments."""
    fields: dict[str, str] = {}
    sections: dict[str, list[Row]] = {}
    comments: list[str] = []
    rows: list[Row] | None = None
    for number, line in numbered_lines(text):
        found = _KEYWORD.fullmatch(line) if line[0].isalpha() else None
        if not found and rows is not None:
            rows.append(Row(number, line.split()))
            continue
        if not found or "EOF" in fields:
            wanted = "nothing after EOF" if "EOF" in fields else "`KEYWORD: value`"
            raise InputError(f"line {number}: expected {wanted}, found {quoted(line)}")
        key, value = (found[1] or found[3]).upper(), found[2] or found[4] or ""
        rows = None
        if key == "COMMENT":
            comments.append(value)
        elif key in fields or key in sections:
            raise InputError(f"line {number}: {key} comes twice")
        elif key.endswith("_SECTION"):
            rows = sections[key] = [Row(number, value.split())]
        else:
            fields[key] = "".join(value.upper().split()[:1])
    return fields, sections, comments


def _number(word: str, line: int) -> Exact:
    try:
        return rational(word)
    except InputError as error:
        raise error.at(f"line {line}") from None


def _node(word: str, line: int, size: int) -> int:
    if not COUNT.fullmatch(word) or not 1 <= int(word) <= size:
        raise InputError(f"line {line}: expected a node from 1 to {size}, found {quoted(word)}")
    return int(word) - 1


def _points(rows: list[Row], size: int, width: int) -> dict[int, _Point]:
    points: dict[int, _Point] = {}
    for line, cells in (row for row in rows if row.cells):
        if len(cells) != 1 + width:
            found = quoted(" ".join(cells))
            raise InputError(f"line {line}: expected a node and {width} coordinates, found {found}")
        if (node := _node(cells[0], line, size)) in points:
            raise InputError(f"line {line}: node {node + 1} comes twice")
        coordinates = [_number(word, line) for word in cells[1:]]
        if any(magnitude(it) > 2**53 for it in coordinates):
            raise InputError(f"line {line}: a coordinate is too large for TSPLIB's arithmetic")
        points[node] = list(map(float, coordinates))
    if len(points) != size:
        raise InputError(f"DIMENSION is {size}, but {len(points)} nodes have coordinates")
    return points


def _explicit(rows: list[Row], size: int, layout: str) -> _Edges:
    if layout not in _COLUMNS:
        known = ", ".join(_COLUMNS)
        raise InputError(f"EDGE_WEIGHT_FORMAT: expected {known}; found {quoted(layout)}")
    columns = [_COLUMNS[layout](row, size) for row in range(size)]
    needed, count = sum(map(len, columns)), sum(len(row.cells) for row in rows)
    if count != needed:
        raise InputError(f"a {layout} of {size} nodes has {needed} distances, but {count} follow")
    places = ((row, column) for row in range(size) for column in columns[row])
    words = ((line, word) for line, cells in rows for word in cells)
    edges: _Edges = {}
    for (row, column), (line, word) in zip(places, words, strict=True):
        length, pair = _number(word, line), (min(row, column), max(row, column))
        if row != column and edges.setdefault(pair, length) != length:
            raise InputError(
                f"line {line}: the matrix is asymmetric: {row + 1} to {column + 1} differs from "
                "the way back, and this problem's graphs are undirected"
            )
    return edges


def _listed(rows: list[Row], size: int, layout: str) -> _Edges:
    """Pairs of nodes; or for each node its neighbours and a -1. One more -1 closes the section."""
    if layout not in ("EDGE_LIST", "ADJ_LIST"):
        raise InputError(f"EDGE_DATA_FORMAT: expected EDGE_LIST, ADJ_LIST; found {quoted(layout)}")
    edges: _Edges = {}
    start: int | None = None
    closed = False
    for line, word in ((line, word) for line, cells in rows for word in cells):
        if closed:
            raise InputError(f"line {line}: {quoted(word)} comes after the closing -1")
        if word == "-1" and (start is None or layout == "ADJ_LIST"):
            closed, start = start is None, None
        elif start is None:
            start = _node(word, line, size)
        else:
            if (end := _node(word, line, size)) == start:
                raise InputError(f"line {line}: node {word} has a loop")
            edges[min(start, end), max(start, end)] = 1
            start = start if layout == "ADJ_LIST" else None
    if not closed:
        raise InputError("the edges have no closing -1, so the file may be cut short")
    return edges
