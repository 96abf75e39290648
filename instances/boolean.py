"""Graphs and XOR systems: the instances whose solutions give each name a 0 or a 1."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Integral
from typing import TYPE_CHECKING, Any

from instances import documents
from instances.display import Brief
from instances.documents import Documented, format_of, header, member, note_other_fields
from instances.errors import InputError, quoted
from instances.frozen import FrozenDict, assign, checked_name, distinct
from instances.jsontext import Document
from instances.numbers import ONE, Number, amount, is_integer, plain, rational, text

if TYPE_CHECKING:
    import networkx

Name = str | int
Assignment = Mapping[str, int]
"""A 0 or a 1 for each vertex or variable."""


@dataclass(frozen=True, init=False)
class Graph(Brief, Documented):
    """Named `vertices`, and undirected `edges` as pairs, whose `weights` are 1 unless given.

    Integer names become text. Isolated vertices, parallel edges and negative weights are valid; an
    unknown vertex or a loop is an InputError.

    >>> import hardmarket as hm
    >>> hm.Graph([1, 2, 3], [(1, 2)]).edges
    (('1', '2'),)
    """

    vertices: tuple[str, ...]
    edges: tuple[tuple[str, ...], ...]
    weights: tuple[Fraction, ...]
    provenance: Mapping[str, Any] | None = field(compare=False, repr=False)

    def __init__(
        self,
        vertices: Iterable[Name],
        edges: Iterable[Sequence[Name]],
        weights: Iterable[Number] | None = None,
        provenance: Mapping[str, Any] | None = None,
    ) -> None:
        names = tuple(_name(it, "vertex") for it in vertices)
        pairs = scopes(names, edges, 2, "vertex", "edges")
        origin = None if provenance is None else FrozenDict(provenance)
        assign(self, vertices=names, edges=pairs, provenance=origin)
        assign(self, weights=_weights(weights, len(pairs), "edges", rational))

    def document(self) -> Document:
        """The graph as JSON."""
        pairs = zip(self.edges, self.weights, strict=True)
        edges = [[*ends] if weight == 1 else [*ends, text(weight)] for ends, weight in pairs]
        body = {"vertices": list(self.vertices), "edges": edges}
        return header("graph") | documents.origin(self.provenance) | body

    @classmethod
    def from_document(cls, document: Document, notes: list[str] | None = None) -> "Graph":
        """The graph that the document describes. An edge is two names, and perhaps a weight."""
        _require_format(document, "graph", "a graph", "an edge")
        rows = member(document, "edges", list)
        note_other_fields(document, ("vertices", "edges"), notes)
        split = [(r[:2], r[2]) if isinstance(r, list) and len(r) == 3 else (r, 1) for r in rows]
        edges, weights = [it[0] for it in split], [it[1] for it in split]
        vertices = member(document, "vertices", list)
        return cls(vertices, edges, weights, documents.provenance_in(document))

    def to_networkx(self) -> "networkx.Graph[str]":
        """The same graph, with a `weight` on each edge. Parallel edges become one, of their sum."""
        import networkx

        graph: networkx.Graph[str] = networkx.Graph()
        graph.add_nodes_from(self.vertices)
        for (one, other), weight in zip(self.edges, self.weights, strict=True):
            earlier = graph[one][other]["weight"] if graph.has_edge(one, other) else 0
            graph.add_edge(one, other, weight=plain(earlier + weight))
        return graph


@dataclass(frozen=True, init=False)
class XorSystem(Brief, Documented):
    """`equations` x ⊕ y ⊕ z = parity, each on three of the `variables`; `parities` are 0 or 1.

    Integer names become text, and `weights` are 1 unless given. Unused variables are valid; an
    unknown one, or one that an equation repeats, is an InputError.

    >>> import hardmarket as hm
    >>> hm.XorSystem("abc", [("a", "b", "c")], [1]).parities
    (1,)
    """

    variables: tuple[str, ...]
    equations: tuple[tuple[str, ...], ...]
    parities: tuple[int, ...]
    weights: tuple[Fraction, ...]
    provenance: Mapping[str, Any] | None = field(compare=False, repr=False)

    def __init__(
        self,
        variables: Iterable[Name],
        equations: Iterable[Sequence[Name]],
        parities: Iterable[int],
        weights: Iterable[Number] | None = None,
        provenance: Mapping[str, Any] | None = None,
    ) -> None:
        names, sides = tuple(_name(it, "variable") for it in variables), tuple(parities)
        triples = scopes(names, equations, 3, "variable", "equations")
        if len(sides) != len(triples):
            raise InputError(f"{len(triples):,} equations have {len(sides):,} parities")
        for position, side in enumerate(sides):
            if not isinstance(side, Integral) or side not in (0, 1):
                raise InputError(f"equations[{position}]: the parity {quoted(side)} is not 0 or 1")
        origin = None if provenance is None else FrozenDict(provenance)
        assign(self, variables=names, equations=triples, parities=tuple(map(int, sides)))
        assign(
            self, weights=_weights(weights, len(triples), "equations", amount), provenance=origin
        )

    def document(self) -> Document:
        """The system as JSON."""
        rows = [
            {"variables": list(names), "parity": parity} | ({} if w == 1 else {"weight": text(w)})
            for names, parity, w in zip(self.equations, self.parities, self.weights, strict=True)
        ]
        body = {"variables": list(self.variables), "equations": rows}
        return header("xor") | documents.origin(self.provenance) | body

    @classmethod
    def from_document(cls, document: Document, notes: list[str] | None = None) -> "XorSystem":
        """The system that the document describes."""
        _require_format(document, "xor", "an XOR system", "an equation")
        equations, parities, weights = [], [], []
        for position, row in enumerate(member(document, "equations", list)):
            try:
                equations.append(member(row, "variables", list))
                parities.append(member(row, "parity", int))
                documents.require_fields(row, ("variables", "parity", "weight"))
                weights.append(row.get("weight", 1))
            except InputError as error:
                raise error.at(f"equations[{position}]") from None
        variables = member(document, "variables", list)
        note_other_fields(document, ("variables", "equations"), notes)
        return cls(variables, equations, parities, weights, documents.provenance_in(document))


def _require_format(document: Document, name: str, noun: str, row: str) -> None:
    """Refuse another format, and a list of weights beside the rows, which would be ignored."""
    if (found := format_of(document)) != name:
        raise InputError(f"expected {noun}, found format {quoted(found)}")
    if "weights" in document:
        raise InputError(f"weights: {row} holds its own weight")


def scopes(
    names: Sequence[str], rows: Iterable[Sequence[Name]], width: int, what: str, plural: str
) -> tuple[tuple[str, ...], ...]:
    """Rows of `width` different known names. An error says which of the `plural` is wrong."""
    known, found = distinct(names, what), []
    for position, row in enumerate(rows):
        try:
            if isinstance(row, str | Mapping) or not hasattr(row, "__len__") or len(row) != width:
                raise InputError(f"expected {width} names, found {quoted(row)}")
            scope = tuple(it if type(it) is str else _name(it, what) for it in row)
            if not known.issuperset(scope):
                raise InputError(f"unknown {what} {quoted(min(set(scope) - known))}")
            if len(set(scope)) < width:
                raise InputError(f"{what} {quoted(max(scope, key=scope.count))} comes twice")
        except InputError as error:
            raise error.at(f"{plural}[{position}]") from None
        found.append(scope)
    return tuple(found)


def _name(name: object, what: str) -> str:
    return str(name) if is_integer(name) else checked_name(name, what)


def _weights(
    given: Iterable[Number] | None, count: int, plural: str, read: Callable[[Number], Fraction]
) -> tuple[Fraction, ...]:
    if given is None:
        return (ONE,) * count
    weights = []
    for position, weight in enumerate(given):
        try:
            weights.append(read(weight))
        except InputError as error:
            raise error.at(f"{plural}[{position}]: weight") from None
    if len(weights) != count:
        raise InputError(f"{count:,} {plural} have {len(weights):,} weights")
    return tuple(weights)
