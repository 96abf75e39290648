"""Graphs and XOR systems: the instances whose solutions give each name a 0 or a 1."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Integral
from typing import TYPE_CHECKING, Any

from instances.display import Brief
from instances.errors import InputError, quoted
from instances.frozen import FrozenDict, assign, checked_name, distinct
from instances.numbers import ONE, Number, amount, plain, rational

if TYPE_CHECKING:
    import networkx

Name = str | int
Assignment = Mapping[str, int]
"""A 0 or a 1 for each vertex or variable."""


@dataclass(frozen=True, init=False)
class Graph(Brief):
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
class XorSystem(Brief):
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
    whole = isinstance(name, Integral) and not isinstance(name, bool)
    return str(name) if whole else checked_name(name, what)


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
