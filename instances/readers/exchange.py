"""GraphML, GML and Pajek, through networkx. What it would drop in silence is refused first.

A real number in GraphML or GML is taken as a double, and means its shortest decimal. Vertices of
GML and Pajek go by their labels if these all differ, and otherwise by number.
"""

import re
from typing import Any

from instances import limits
from instances.errors import InputError, quoted
from instances.readers import headers
from instances.readers.graph_formats import Listing, counted
from instances.readers.labelled import Labelled, cell_of
from instances.readers.request import Request
from instances.readers.rows import SPACES, WORKBOOK, Grid, Row, numbered_lines

OPENINGS = {
    "graphml": re.compile(r"\s*<(\?xml|!|graphml)"),
    "gml": re.compile(r"(\s*+(#|Creator\b|Version\b)[^\r\n]*+)*+\s*graph\s*\["),
    "pajek": re.compile(r"(\s*+%[^\r\n]*+)*+\s*\*(network|vertices)\b", re.IGNORECASE),
}

_NAMES = {"graphml": "GraphML", "gml": "GML", "pajek": "Pajek"}
_VERTEX = re.compile(r'([0-9]+)(?:\s+(?:"([^"]*)"|(\S+)).*)?')


def exchange_listing(text: str, form: str, request: Request) -> Listing:
    """The graph, whose vertices go by their labels in GML and Pajek if these tell them apart."""
    try:
        graph = {"graphml": _graphml, "gml": _gml, "pajek": _pajek}[form](text)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # networkx lets through whatever a damaged file makes it raise
        raise InputError(f"not readable as {_NAMES[form]}: {quoted(error, 100)}") from None
    names = {it: cell_of(label) for it, label in graph.nodes(data="label") if form != "graphml"}
    if len({*names.values()} - {""}) < len(graph):
        names = {it: str(it) for it in graph}
    edges, usual = list(graph.edges(data=True)), graph.graph.get("edge_default", {})
    keys = [*dict.fromkeys([*usual, *(it for edge in edges for it in edge[2] if it != "id")])]
    known = (keys[at] for at in [headers.weight_column(Row(0, keys))] if at is not None)
    if (weight := request.columns.pop("weight", None) or next(known, None)) not in (None, *keys):
        raise InputError(f"--column: the edges have no attribute {quoted(weight)}")
    request.note_unused([it for it in keys if it != weight], "attributes of edges")
    rows = [
        Row(0, [names[one], names[other], cell_of(data.get(weight, usual.get(weight, 1)))])
        for one, other, data in edges
    ]
    grid = Labelled(rows, WORKBOOK, ("source", "target", weight or ""), 2)
    listing = Listing(f"a {_NAMES[form]} graph", grid, (0, 1, 2), list(names.values()))
    return listing._replace(directed=graph.is_directed())


def _graphml(text: str) -> Any:
    import networkx as nx

    if "<!ENTITY" in text:
        raise InputError("the file declares XML entities, which no graph needs")
    if len(re.findall(r"<(?:\w+:)?graph[\s>]", text)) != 1:
        raise InputError("the file is XML, and not GraphML with just one graph")
    return nx.parse_graphml(text, force_multigraph=True)


def _gml(text: str) -> Any:
    import networkx as nx

    # Few programs declare their parallel edges, and networkx refuses those that are not declared.
    declared = "" if re.search(r"\bmultigraph\s+1", text) else " multigraph 1 "
    return nx.parse_gml(re.sub(r"\bgraph\s*\[", rf"\g<0>{declared}", text, count=1), "id")


def _pajek(text: str) -> Any:
    """networkx needs a line for each vertex, takes a later heading for an edge, and drops a weight
    that is no float. An attribute it keeps as text."""
    import networkx as nx

    section, size, labels, links = "", 0, {}, []
    for at, line in numbered_lines(text):
        if heading := re.match(r"\*(network|vertices(?=\s+(\d+))|edges|arcs)\b", line.lower()):
            if heading[2] and size:
                raise InputError(f"line {at}: a second graph starts; give each graph a file")
            section, size = heading[1], int(heading[2] or size)
        elif section == "vertices" and (vertex := _VERTEX.fullmatch(line)):
            labels[str(int(vertex[1]))] = vertex[2] or vertex[3]
        elif section in ("edges", "arcs") and line[0] not in "%*" and line.split()[1:]:
            links.append((section, Row(at, [*line.split(), "1"][:3])))
        elif line[0] != "%":
            raise InputError(f"line {at}: expected *Vertices, *Edges or *Arcs and their rows")
    limits.enforce(size, limits.MAX_VERTICES, "vertices in a graph")
    rows = [row for _, row in links]
    counted(Listing("", Grid(rows, SPACES), (0, 1)), Row(1, []), range(1, size + 1), len(rows))
    kind = "*arcs" if any(section == "arcs" for section, _ in links) else "*edges"
    lines = [f"*vertices {size}", *(f"{it} {it}" for it in range(1, size + 1)), kind]
    graph = nx.parse_pajek([*lines, *("{} {} 1 weight {}".format(*it.cells) for it in rows)])
    nx.set_node_attributes(graph, labels, "label")
    return graph
