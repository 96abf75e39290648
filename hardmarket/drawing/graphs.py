"""A graph, and an XOR system as the graph of its variables and equations."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

from hardmarket.drawing.layout import arrange
from hardmarket.drawing.picture import Picture
from hardmarket.drawing.room import Room
from hardmarket.drawing.shapes import (
    BLUE,
    GOLD,
    GREY,
    INK,
    PALE_BLUE,
    RADIUS,
    WHITE,
    Disc,
    Label,
    Line,
    number_label,
    shortened,
)
from instances.boolean import Graph, XorSystem

_MARGIN = RADIUS + 20
_Edges = Mapping[tuple[int, int], str]
"""Two vertices, and what is written between them."""


def graph_picture(graph: Graph, chosen: Collection[str] = ()) -> Picture:
    """The `chosen` vertices are gold. Parallel edges share a line, which lists their weights."""
    rank = {name: number for number, name in enumerate(graph.vertices)}
    weights: dict[tuple[int, int], list[Fraction]] = {}
    for ends, weight in zip(graph.edges, graph.weights, strict=True):
        one, other = sorted(rank[end] for end in ends)
        weights.setdefault((one, other), []).append(weight)
    edges = {
        ends: "" if listed == [1] else shortened(" + ".join(map(number_label, listed)), 14)
        for ends, listed in weights.items()
    }
    vertices = [(name, GOLD if name in chosen else WHITE) for name in graph.vertices]
    return discs_picture(f"{len(vertices)} vertices, {len(graph.edges)} edges", vertices, edges)


def xor_picture(system: XorSystem, chosen: Collection[str] = ()) -> Picture:
    """An equation is a blue disc with its parity, joined to its variables by its weight."""
    rank = {name: number for number, name in enumerate(system.variables)}
    vertices = [(name, GOLD if name in chosen else WHITE) for name in system.variables]
    edges: dict[tuple[int, int], str] = {}
    for names, parity, weight in zip(
        system.equations, system.parities, system.weights, strict=True
    ):
        words = "" if weight == 1 else number_label(weight)
        edges |= {(rank[name], len(vertices)): words for name in names}
        vertices.append((f"= {parity}", PALE_BLUE))
    return discs_picture(
        f"{len(rank)} variables, {len(system.equations)} equations", vertices, edges
    )


def discs_picture(
    title: str, vertices: Sequence[tuple[str, str]], edges: _Edges, letters: int = 10
) -> Picture:
    """Labelled discs, each with its fill, and lines between them. A label is cut at `letters`."""
    placed = arrange(len(vertices), edges, 95, _MARGIN)
    heights = [y for _, y in placed.places.values()] or [0]
    places = {it: (x, y - min(heights) + _MARGIN) for it, (x, y) in placed.places.items()}
    picture = Picture(title, placed.side, max(heights) - min(heights) + 2 * _MARGIN)
    picture.add(*(Line((places[one], places[other]), GREY, 1.2) for one, other in edges))
    room = Room(places.values())
    for (one, other), words in edges.items():
        (x, y), (end_x, end_y) = ends = places[one], places[other]
        if words:  # edges often cross at their centres
            start = x + 0.42 * (end_x - x), y + 0.42 * (end_y - y)
            spot = room.place(words, [(start, end) for end in ends])
            picture.add(Label(spot, words, 11, colour=BLUE, halo=True))
    for number, (name, fill) in enumerate(vertices):
        (x, y), words = places[number], shortened(name, letters)
        label = Label((x, y), words) if len(words) < 4 else Label((x, y + 24), words, halo=True)
        picture.add(Disc((x, y), RADIUS, fill, INK), label)
    return picture
