"""DIMACS, graph6 and sparse6. No header's claim is believed before the file bears it out."""

import re
from itertools import islice

from instances import limits
from instances.errors import InputError, quoted
from instances.readers.rows import HEAD, numbered_lines

Edges = list[tuple[str, str]]

_CODE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]+)")
_PROBLEM = re.compile(r"p\s+([A-Za-z]+)\s+([0-9]+)\s+([0-9]+)(\s+[0-9]+)?")
_EDGE = re.compile(r"(?:[ea]\s+)?([0-9]{1,18})\s+([0-9]{1,18})")
_DIMACS_COMMENT = re.compile(r"c(\s|$)|[#%]")
_BITS = bytes(max(code - 63, 0).bit_count() for code in range(256))


def is_graph6(text: str) -> bool:
    """Whether the text is lines of graph6 or sparse6."""
    start = text.lstrip()[: 1 << 16]
    lines = [line for _, line in islice(numbered_lines(start), HEAD) if line[0] != "#"]
    if not lines or not _CODE.fullmatch(lines[0]):
        return False
    if lines[0][0] in "{[":  # so starts JSON, and also a graph of 60 or of 28 vertices
        return len(lines[0]) == 1 + _graph6_length(ord(lines[0][0]) - 63)
    if lines[0].isalpha() and len(lines[0]) != 1 + _graph6_length(ord(lines[0][0]) - 63):
        return False  # just a word
    return lines[0][0] in ">:" or not any(re.search(r"[0-9,;\s]", line) for line in lines)


def is_dimacs(text: str) -> bool:
    """Whether the first line that is no comment is a DIMACS problem line."""
    lines = (line for _, line in numbered_lines(text[: 1 << 20]))
    return bool(_PROBLEM.fullmatch(next((it for it in lines if not _DIMACS_COMMENT.match(it)), "")))


def dimacs_edges(text: str) -> Edges:
    """The edges of a DIMACS graph, which must be as many as it states."""
    lines = (it for it in numbered_lines(text) if not _DIMACS_COMMENT.match(it[1]))
    at, line = next(lines, (1, ""))
    problem = _PROBLEM.fullmatch(line)
    if not problem or problem[1].lower() in ("cnf", "wcnf"):
        raise InputError(f"line {at}: expected `p edge VERTICES EDGES`, found {quoted(line)}")
    size, stated = (int(digits.lstrip("0")[:18] or 0) for digits in problem.group(2, 3))
    limits.enforce(size, limits.MAX_VERTICES, "vertices in a graph")
    edges = []
    for number, line in lines:
        if not (edge := _EDGE.fullmatch(line)):
            raise InputError(f"line {number}: expected `e VERTEX VERTEX`, found {quoted(line)}")
        one, other = int(edge[1]), int(edge[2])
        if not (1 <= one <= size and 1 <= other <= size):
            raise InputError(f"line {number}: the vertices are numbered from 1 to {size}")
        edges.append((str(one), str(other)))
        limits.enforce(len(edges), 3 * limits.MAX_VERTICES, "edges in a graph")
    if len(edges) != stated and not len(edges) == 2 * stated == 3 * size:
        raise InputError(f"line {at}: {stated} edges are stated, but {len(edges)} follow")
    _refuse_isolated(edges, range(1, size + 1))
    return edges


def graph6_edges(line: str) -> Edges:
    """The edges of one graph in graph6 or sparse6."""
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
        if not size <= words <= 3 * size + 1000:
            raise InputError(
                f"the graph is not cubic: it has too {'few' if words < size else 'many'} edges "
                f"for its {size:,} vertices"
            )
        graph = nx.from_sparse6_bytes(b":" + data)  # type: ignore[call-overload]
    else:
        if len(rest) != _graph6_length(size):
            raise InputError(
                f"{quoted(line)} is not graph6: {size:,} vertices take "
                f"{_graph6_length(size):,} characters after the size, not {len(rest):,}"
            )
        if (count := sum(rest.translate(_BITS))) > 3 * size + 1000:
            raise InputError(f"the graph is not cubic: it has {count:,} edges on {size:,} vertices")
        graph = nx.from_graph6_bytes(data)
    edges = [(str(one), str(other)) for one, other in graph.edges()]
    _refuse_isolated(edges, range(size))
    return edges


def _size(data: bytes) -> tuple[int, bytes]:
    """The number of vertices, and what follows it."""
    skip, width = (2, 6) if data[:2] == b"~~" else (1, 3) if data[:1] == b"~" else (0, 1)
    if len(data) < skip + width:
        raise InputError("the graph's line ends within its number of vertices")
    size = 0
    for code in data[skip : skip + width]:
        size = 64 * size + code - 63
    return size, data[skip + width :]


def _graph6_length(size: int) -> int:
    return (size * (size - 1) // 2 + 5) // 6


def _refuse_isolated(edges: Edges, vertices: range) -> None:
    ends = {vertex for edge in edges for vertex in edge}
    if len(ends) < len(vertices):
        alone = next(vertex for vertex in vertices if str(vertex) not in ends)
        raise InputError(f"the graph is not cubic: vertex {alone} has degree 0")
