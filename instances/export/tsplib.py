"""A complete graph in TSPLIB's format."""

from collections.abc import Iterable
from fractions import Fraction

from instances.boolean import Graph
from instances.errors import InputError, quoted
from instances.export import notation
from instances.numbers import text

_MOST = 2**31 - 1


def tsplib_text(graph: Graph, comments: Iterable[str] = ()) -> str:
    """The vertex at position k, from 1, is node k. Of parallel edges, a tour takes the lightest."""
    node = {name: at for at, name in enumerate(graph.vertices)}
    lengths: dict[tuple[int, ...], Fraction] = {}
    for ends, length in zip(graph.edges, graph.weights, strict=True):
        pair = tuple(sorted(node[end] for end in ends))
        lengths[pair] = min(length, lengths.get(pair, length))
    rows = []
    for one in range(len(node) - 1):
        row = []
        for other in range(one + 1, len(node)):
            if (found := lengths.get((one, other))) is None or found.denominator != 1:
                between = f"{quoted(graph.vertices[one])} and {quoted(graph.vertices[other])}"
                has = "no edge" if found is None else f"the distance {quoted(text(found))}"
                raise InputError(
                    f"TSPLIB has a whole distance for every pair, and {between} have {has}; "
                    "write .json"
                )
            row.append(text(found))
        rows.append(" ".join(row))
    if any(abs(length) > _MOST for length in lengths.values()):
        notation.warn("the distances are written exactly, but TSPLIB's solvers read 32 bits")
    names = notation.name_remarks({name: str(at + 1) for name, at in node.items()})
    head = ["NAME: hardmarket", "TYPE: TSP", *notation.commented("COMMENT:", [*comments, *names])]
    head += [f"DIMENSION: {len(node)}", "EDGE_WEIGHT_TYPE: EXPLICIT"]
    head += ["EDGE_WEIGHT_FORMAT: UPPER_ROW", "EDGE_WEIGHT_SECTION"]
    return notation.joined([*head, *rows, "EOF"])
