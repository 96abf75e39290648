"""A matching instance as a graph: triplets are discs, and shared elements are coloured edges."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from hardmarket.drawing.layout import arrange
from hardmarket.drawing.picture import Picture
from hardmarket.drawing.room import Room
from hardmarket.drawing.shapes import (
    BLUE,
    GOLD,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE_BLUE,
    RADIUS,
    SILVER,
    WHITE,
    Disc,
    Label,
    Line,
    Point,
    number_label,
    shortened,
)
from instances.conflict_graph import conflict_graph
from instances.matching import Element, MatchingInstance
from instances.numbers import ONE, ZERO
from reductions.paper.market import element_name, good_name, special_name
from reductions.paper.rounding import Rounding, State

SET_COLOURS = (BLUE, ORANGE, GREEN)

_PHASE_NAMES = {
    "raise_prices": "I: raise prices",
    "sell_weak_goods": "II: sell weak goods",
    "concentrate_budgets": "III: concentrate budgets",
    "sell_partial_goods": "IV: sell partial goods",
}
_PAGE = 1000


@dataclass(frozen=True)
class _Layout:
    """Where the triplets are in a square of this side, and each element's arms towards them.

    An arm runs from the element's label to a triplet that holds it.
    """

    side: float
    places: Mapping[int, Point]
    arms: Mapping[Element, Mapping[int, tuple[Point, ...]]]


def instance_picture(instance: MatchingInstance, chosen: Collection[int] = ()) -> Picture:
    """The instance, with the `chosen` triplets in gold."""
    layout = _lay_out(instance, 95, 0.42)  # edges often cross at their centres
    picture = Picture(f"{len(instance.triplets)} triplets", layout.side, layout.side + 26)
    for (column, _), arms in layout.arms.items():
        picture.add(*(Line(arm, SET_COLOURS[column], 1.6) for arm in arms.values()))
    for position, place in layout.places.items():
        fill = GOLD if position in chosen else WHITE
        picture.add(Disc(place, RADIUS, fill, INK), Label(place, good_name(position)))
    room = Room(layout.places.values())
    for (column, label), arms in layout.arms.items():
        words = shortened(label, 10)
        place = room.place(words, list(arms.values()))
        picture.add(Label(place, words, 11, colour=SET_COLOURS[column], halo=True))
    for column, colour in enumerate(SET_COLOURS):
        x, y = layout.side / 2 + 70 * column - 100, layout.side + 10
        picture.add(Line(((x, y), (x + 18, y)), colour, 2))
        picture.add(Label((x + 23, y), f"set {column + 1}", 11, "start", GREY))
    return picture


def rounding_picture(instance: MatchingInstance, rounding: Rounding) -> Picture:
    """One panel for the input and one for each phase. A disc shows its good's price."""
    layout = _lay_out(instance, 28 + 7 * min(len(instance.triplets), 6), 0.5)
    wide, tall, count = layout.side + 30, layout.side + 44, len(rounding.states)
    rows = math.ceil(count / max(1, _PAGE // wide))
    columns = math.ceil(count / rows)
    width = max(columns * wide, 760)
    picture = Picture("The rounding, phase by phase", width, rows * tall + 34)
    for number, (name, state) in enumerate(rounding.states):
        left = (number % columns + 0.5) * width / columns - layout.side / 2
        top, middle = number // columns * tall, left + layout.side / 2
        picture.add(Label((middle, top + 16), shortened(_PHASE_NAMES.get(name, name), 28), 13))
        revenue = f"revenue {number_label(state.revenue)}"
        picture.add(Label((middle, top + 34), revenue, colour=GREY))
        _draw_state(picture, layout, state, (left, top + 40))
    x, y = width / 2 - 345, picture.height - 16
    for fill, words in ((GOLD, "elements pay in full"), (PALE_BLUE, "special buyer pays in full")):
        picture.add(Disc((x, y), 7, fill, INK), Label((x + 13, y), words, 12, "start", GREY))
        x += 155 if fill == GOLD else 185
    picture.add(Line(((x, y), (x + 24, y)), ORANGE, 5))
    words = "an element (dot) pays for a good (disc, with its price)"
    picture.add(Label((x + 30, y), words, 12, "start", GREY))
    return picture


def _draw_state(picture: Picture, layout: _Layout, state: State, corner: Point) -> None:
    def moved(point: Point) -> Point:
        return point[0] + corner[0], point[1] + corner[1]

    gadget, taken = state.gadget, dict.fromkeys(layout.places, ZERO)
    for element, arms in layout.arms.items():
        for position, arm in arms.items():
            paid = state.payments.get(element_name(element), {}).get(good_name(position), ZERO)
            taken[position] += paid
            width = 1 + 5.5 * float(min(ONE, paid / gadget.element_payment))
            picture.add(Line(tuple(map(moved, arm)), ORANGE if paid else SILVER, width))
    for arms in layout.arms.values():
        picture.add(Disc(moved(next(iter(arms.values()))[0]), 3.5, WHITE, GREY))
    for position, place in layout.places.items():
        good = good_name(position)
        special = state.payments.get(special_name(position), {}).get(good, ZERO)
        fill = PALE_BLUE if special == gadget.special_payment else WHITE
        fill = GOLD if taken[position] == 3 * gadget.element_payment else fill
        price = number_label(state.prices[good])
        picture.add(Disc(moved(place), RADIUS, fill, INK))
        picture.add(Label(moved(place), price, 12 if len(price) < 4 else 9))


def _lay_out(instance: MatchingInstance, spacing: float, split: float) -> _Layout:
    """An edge is about `spacing` long; its arms meet at `split`."""
    margin = RADIUS + (8 if instance.is_3d2m else 40)
    placed = arrange(len(instance.triplets), conflict_graph(instance).edges, spacing, margin)
    bundles: dict[tuple[int, ...], list[Element]] = {}
    for element, holders in instance.holders.items():
        bundles.setdefault(holders, []).append(element)
    arms = {}
    for holders, elements in bundles.items():
        ends = [placed.places[position] for position in holders]
        for number, element in enumerate(elements):
            paths = _arms(ends, placed.centres[holders[0]], number - (len(elements) - 1) / 2, split)
            arms[element] = dict(zip(holders, paths, strict=True))
    return _Layout(placed.side, placed.places, arms)


def _arms(
    ends: list[Point], centre: Point, lane: float, split: float
) -> Iterator[tuple[Point, ...]]:
    """Elements with the same holders bend apart, each into its own lane."""
    (x, y), (last_x, last_y) = ends[0], ends[-1]
    if len(ends) == 1:
        turn = math.atan2(y - centre[1], x - centre[0]) + 1.1 * lane
        yield (x + 38 * math.cos(turn), y + 38 * math.sin(turn)), (x, y)
        return
    bend = 26 * lane / (math.dist(ends[0], ends[-1]) or 1)
    aside = (y - last_y) * bend, (last_x - x) * bend
    if len(ends) > 2:
        xs, ys = zip(*ends, strict=True)
        hub = sum(xs) / len(ends) + aside[0], sum(ys) / len(ends) + aside[1]
        yield from ((hub, end) for end in ends)
        return
    for stops in pairwise((0, split, 1)):
        steps = [stops[0] + (stops[1] - stops[0]) * k / 6 for k in (range(7) if lane else (0, 6))]
        curve = tuple(
            (
                x + (last_x - x) * t + 4 * t * (1 - t) * aside[0],
                y + (last_y - y) * t + 4 * t * (1 - t) * aside[1],
            )
            for t in steps
        )
        yield curve if stops[0] else curve[::-1]
