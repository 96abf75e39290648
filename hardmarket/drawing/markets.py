"""A market as buyers beside goods, with a line for each positive value."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from hardmarket.drawing.picture import Picture
from hardmarket.drawing.shapes import (
    GOLD,
    GREY,
    INK,
    ORANGE,
    PALE_BLUE,
    SILVER,
    WHITE,
    Disc,
    Label,
    Line,
    Point,
    shortened,
    text_width,
)
from hardmarket.drawing.triplets import number_label
from instances.market import Buyer, Market
from instances.numbers import ZERO, total
from instances.outcome import Outcome, VariableOutcome

_ROW, _TOP, _SPAN = 36, 46, 230


def market_picture(
    market: Market,
    outcome: Outcome | VariableOutcome | None = None,
    windows: Mapping[str, tuple[int, int]] | None = None,
) -> Picture:
    """Buyers of a single good go on the right, if there are others to go on the left."""
    rank = {good: number for number, good in enumerate(market.goods)}
    buyers = sorted(market.buyers, key=lambda b: sum(map(rank.__getitem__, b.values)) / _count(b))
    left = [buyer for buyer in buyers if len(buyer.values) != 1] or buyers
    right = [buyer for buyer in buyers if buyer not in left]
    captions = {b.name: _caption(b, outcome, (windows or {}).get(b.name)) for b in buyers}
    margins = [
        30 + max((text_width(captions[b.name]) for b in side), default=60) for side in (left, right)
    ]
    crowd = max((len(buyer.values) for buyer in buyers), default=0)
    span = _SPAN + 12 * max(0, min(crowd, 20) - 3)
    tall = max(_ROW * len(left), _ROW * len(right), 1.6 * _ROW * len(rank), _ROW)
    middle, reach = margins[0] + span, 0.6 * _SPAN if right else 0
    title = f"{len(buyers)} buyers, {len(rank)} goods"
    picture = Picture(title, max(middle + reach + margins[1], 480), _TOP + tall + 12)
    heading = "Buyers with budgets, goods, and values on the lines"
    if outcome is not None:
        heading = f"Revenue {number_label(outcome.revenue)}; orange is a payment, grey a value"
    picture.add(Label((picture.width / 2, 18), heading, 13))
    goods = _column(market.goods, middle, tall)
    places = _column([b.name for b in left], margins[0], tall)
    places |= _column([b.name for b in right], middle + reach, tall)
    _draw_bids(picture, buyers, places, goods, outcome)
    for name, (x, y) in places.items():
        step, anchor = (-13, "end") if x < middle else (13, "start")
        picture.add(
            Disc((x, y), 7, PALE_BLUE, INK), Label((x + step, y), captions[name], 12, anchor)
        )
    for good, (x, y) in goods.items():
        words = shortened(good, 20)
        if isinstance(outcome, Outcome):
            words += f" at {number_label(outcome.prices.get(good, ZERO))}"
        picture.add(Disc((x, y), 9, GOLD, INK), Label((x, y - 19), words, halo=True))
    return picture


def _count(buyer: Buyer) -> int:
    return len(buyer.values) or 1


def _caption(
    buyer: Buyer, outcome: Outcome | VariableOutcome | None, window: tuple[int, int] | None
) -> str:
    money = f"budget {number_label(buyer.budget)}"
    if outcome is not None:
        spent = total(outcome.payments.get(buyer.name, {}).values())
        money = f"pays {number_label(spent)} of {number_label(buyer.budget)}"
    rounds = "" if window is None else f", rounds {window[0]}–{window[1]}"
    return f"{shortened(buyer.name, 24)} ({money}{rounds})"


def _column(names: Sequence[str], x: float, tall: float) -> dict[str, Point]:
    return {name: (x, _TOP + tall * (row + 0.5) / len(names)) for row, name in enumerate(names)}


def _draw_bids(
    picture: Picture,
    buyers: Sequence[Buyer],
    places: Mapping[str, Point],
    goods: Mapping[str, Point],
    outcome: Outcome | VariableOutcome | None,
) -> None:
    """Each number goes on its line, at the first spot that no other number has taken."""
    bids: list[tuple[Fraction, Fraction, Point, Point]] = []
    for buyer in buyers:
        paid = {} if outcome is None else outcome.payments.get(buyer.name, {})
        for good in {**buyer.values, **paid}:
            numbers = paid.get(good, ZERO), buyer.values.get(good, ZERO)
            bids.append((*numbers, places[buyer.name], goods[good]))
    most = max((abs(bid[0]) for bid in bids), default=ZERO)
    for payment, _, start, end in sorted(bids, key=lambda bid: bid[0] != 0):
        width = 1.2 + 1.8 * float(abs(payment) / most) if payment else 1.2
        picture.add(Line((start, end), ORANGE if payment else SILVER, width))
    spots: list[Point] = []
    for payment, value, (x, y), (end_x, end_y) in bids:
        along = (0.3, 0.18, 0.42, 0.54, 0.1, 0.66, 0.78)
        options = [(x + (end_x - x) * t, y + (end_y - y) * t) for t in along]
        free = (a for a in options if all(_apart(a, spot) for spot in spots))
        spots.append(next(free, options[0]))
        words, colour = number_label(payment or value), ORANGE if payment else GREY
        (spot_x, spot_y), half = spots[-1], text_width(words, 11) / 2 + 2
        picture.add(Line(((spot_x - half, spot_y), (spot_x + half, spot_y)), WHITE, 12))
        picture.add(Label(spots[-1], words, 11, colour=colour))


def _apart(one: Point, other: Point) -> bool:
    return abs(one[0] - other[0]) > 26 or abs(one[1] - other[1]) > 12
