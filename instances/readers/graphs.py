"""A Graph, of any degree and perhaps with weights, from what its file lists.

`--format` is needed only for a file that could be something else:

- a `rudy` file without weights, whose first line could be an edge;
- a `dimacs` file with another word than `edge`, where a row `U V W` could be a hyperedge;
- an `adjlist` file, unless its last row is a lone vertex, as networkx writes it;
- a `matrix` that fills one triangle, or has at most three columns;
- `edges` that may be points;
- any `tgf` file.
"""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from itertools import chain

from instances import limits
from instances.boolean import Graph
from instances.errors import InputError, quoted
from instances.numbers import ONE, text
from instances.readers import headers
from instances.readers.amounts import Amounts, is_number
from instances.readers.graph_formats import COUNT, Listing, is_mirrored
from instances.readers.request import Request


def graph_of(listing: Listing, request: Request, *, weighted: bool) -> Graph:
    """The graph of a listing. An edge counts once if all are listed from both ends."""
    edges, request.layout = listing.edges, listing.layout
    weights, kept = weights_of(listing, request, weighted=weighted), no_loops(listing, request)
    names = [str(it) for it in listing.vertices or ()] or in_order(dict.fromkeys(chain(*edges)))
    limits.enforce(len(names), limits.MAX_VERTICES, "vertices in a graph")
    if listing.vertices is None and not request.as_is:
        _doubt_lookalikes(names, request)
    if (listing.matrix or request.distances) and not (listing.halved or request.as_is):
        listing = _undirected(listing, weights, names)
    rows, seen = listing.grid.rows, dict[frozenset[str], int]()
    pairs = ((seen.setdefault(frozenset(edges[at]), at), at) for at in kept)
    repeat = next(((rows[first], rows[at]) for first, at in pairs if first != at), None)
    if repeat and (listing.halved or (not request.as_is and is_mirrored(listing))):
        rank = {name: at for at, name in enumerate(names)}
        kept = [at for at in kept if rank[edges[at][0]] < rank[edges[at][1]]]
        note = "every edge is listed from both ends, and counts once; --as-is counts it twice"
        request.notes += [note] * (not listing.halved)
    elif repeat and weighted and not request.as_is:
        request.notes.append(f"{listing.grid.lines(*repeat)} join the same vertices; both count")
    return Graph(names, [edges[at] for at in kept], [weights[at] for at in kept])


def _undirected(listing: Listing, weights: list[Fraction], names: list[str]) -> Listing:
    """Refuse a listing whose two directions differ. A matrix may fill just one triangle."""
    arcs = [(*ends, weight) for ends, weight in zip(listing.edges, weights, strict=True)]
    known, pairs = {*arcs}, {*listing.edges}
    unequal = [at for at, (a, b, weight) in enumerate(arcs) if (b, a, weight) not in known]
    if listing.matrix:
        rank = {name: at for at, name in enumerate(names)}
        if not unequal or len({rank[a] < rank[b] for a, b in pairs if a != b}) == 1:
            return listing._replace(halved=not unequal)
    elif not listing.directed:  # an edge need not be listed from its other end
        unequal = [at for at in unequal if (arcs[at][1], arcs[at][0]) in pairs]
    if unequal:
        one, other, _ = arcs[unequal[0]]
        raise InputError(
            f"{listing.grid.lines(listing.grid.rows[unequal[0]])}: the "
            f"{'matrix' if listing.matrix else 'graph'} is asymmetric: {quoted(one)} to "
            f"{quoted(other)} differs from the way back, and this problem's graphs are undirected; "
            "--as-is takes each direction for an edge of its own"
        )
    return listing


def no_loops(listing: Listing, request: Request) -> list[int]:
    """The positions of the edges that are no loops. A loop is refused, unless the user drops it."""
    grid, kept = listing.grid, [at for at, (a, b) in enumerate(listing.edges) if a != b]
    if loops := len(grid.rows) - len(kept):
        row = grid.rows[min({*range(len(grid.rows))} - {*kept})]
        if not request.drop_loops:
            loop = f"vertex {quoted(row.cells[listing.columns[0]])} has a loop"
            raise InputError(f"{grid.lines(row)}: {loop}; --drop-loops leaves loops out")
        request.notes.append(f"left out {loops:,} loop{'s' * (loops > 1)}")
    return kept


def in_order(vertices: Collection[str]) -> list[str]:
    """By number if all are numbers, and else as they come."""
    return sorted(vertices, key=int) if all(map(COUNT.fullmatch, vertices)) else list(vertices)


def weights_of(listing: Listing, request: Request, *, weighted: bool) -> list[Fraction]:
    """The weight in each row. Unless `weighted`, all must be 1."""
    grid = listing.grid
    if len(listing.columns) < 3:
        return [ONE] * len(grid.rows)
    column = listing.columns[2]
    amounts = Amounts(grid, (row.cell(column) for row in grid.rows), request, signed=True)
    weights = [amounts.at(row, column) for row in grid.rows]
    if not weighted:
        skip = grid.skipping_column(column) if listing.table else "--skip-column weight"
        refuse_weights(weights, lambda at: grid.lines(grid.rows[at]), skip)
    return weights


def refuse_weights(weights: Sequence[Fraction], place: Callable[[int], str], skip: str) -> None:
    """Refuse the first weight other than 1; `place` names an edge by its position."""
    for at, weight in enumerate(weights):
        if weight != 1:
            raise InputError(
                f"{place(at)}: the edge has the weight {quoted(text(weight))}, and this problem "
                f"has no weights; they are for max-cut, and {skip} leaves them out"
            )


def _doubt_lookalikes(names: Collection[str], request: Request) -> None:
    """Refuse "2" beside "2.0", as floats leave them. Report it beside "02", and "A" beside "a"."""
    seen: dict[str, str] = {}
    for name in names:
        if name == "{}" or (name.count("(") != name.count(")") and name.strip("()") != name):
            raise InputError(f"{quoted(name)} may be no vertex; if it is one, give --as-is")
        usual = headers.folded(name).removesuffix(".0")
        usual = usual.lstrip("0") if usual.isdigit() else usual
        if (other := seen.setdefault(usual, name)) != name:
            doubt = f"{quoted(other)} and {quoted(name)} may be one vertex"
            if is_number(name) and not (name + other).isdigit():
                raise InputError(f"{doubt}; spell them alike, or give --as-is")
            request.doubts.append(f"{doubt}; read them as two")
            return
