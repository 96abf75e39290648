"""A market as buyers beside goods, with a line for each positive value."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from hardmarket.drawing.picture import Picture
from hardmarket.drawing.room import LINE, Room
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
    number_label,
    shortened,
    text_width,
)
from instances.concave import (
    ConcaveBuyer,
    ConcaveMarket,
    Linear,
    Logarithmic,
    PiecewiseLinear,
    Value,
)
from instances.market import Buyer, Market
from instances.numbers import ZERO, total
from instances.outcome import Outcome, VariableOutcome

_ROW, _TOP, _SPAN = 36, 46, 230
_STOPS = sorted((step / 50 for step in range(4, 45)), key=lambda stop: abs(stop - 0.3))
"""How far along its line a label may stand, the best first."""
_FEW = 100
"""Up to this many lines, a label also keeps off the others."""
_RESIDUE = Fraction(1, 10**9)
"""A concave market is solved in floats, so a payment below this share of a budget is not marked."""

_Buyer = Buyer | ConcaveBuyer


@dataclass(frozen=True)
class _Bid:
    """A line from a buyer to a good, and the value that is written on it."""

    start: Point
    end: Point
    payment: Fraction
    value: str

    @property
    def paid(self) -> str:
        return number_label(self.payment) if self.payment else ""

    @property
    def half(self) -> float:
        """Half the width of its label."""
        return text_width(f"{self.paid} {self.value}".strip(), 11) / 2 + 2

    def at(self, stop: float) -> Point:
        (x, y), (end_x, end_y) = self.start, self.end
        return x + (end_x - x) * stop, y + (end_y - y) * stop

    def crosses(self, spot: Point, half: float) -> bool:
        (x, y), (end_x, end_y) = self.start, self.end
        slope = (end_y - y) / (end_x - x)
        near = abs(y + slope * (spot[0] - x) - spot[1]) < LINE / 2 + abs(slope) * half
        return near and min(x, end_x) < spot[0] < max(x, end_x)


def market_picture(
    market: Market | ConcaveMarket,
    outcome: Outcome | VariableOutcome | None = None,
    windows: Mapping[str, tuple[int, int]] | None = None,
    period: str = "",
) -> Picture:
    """The columns move apart until every label has room. `period` says when the revenue came."""
    heading = "Buyers with budgets, goods, and values on the lines"
    if outcome is not None:
        revenue = number_label(outcome.revenue)
        heading = f"Revenue {revenue}{period}; orange is a payment, grey a value"
    for stretch in (1, 1.4, 2, 3):
        picture, roomy = _picture(market, outcome, windows or {}, stretch)
        if roomy:
            break
    picture.add(Label((picture.width / 2, 18), heading, 13))
    return picture


def _picture(
    market: Market | ConcaveMarket,
    outcome: Outcome | VariableOutcome | None,
    windows: Mapping[str, tuple[int, int]],
    stretch: float,
) -> tuple[Picture, bool]:
    """Buyers of a single good go on the right, if there are others to go on the left."""
    rank = {good: number for number, good in enumerate(market.goods)}
    buyers: list[_Buyer] = list(market.buyers)
    buyers.sort(key=lambda b: sum(map(rank.__getitem__, b.values)) / (len(b.values) or 1))
    left = [buyer for buyer in buyers if len(buyer.values) != 1] or buyers
    right = [buyer for buyer in buyers if buyer not in left]
    captions = {b.name: _caption(b, outcome, windows.get(b.name)) for b in buyers}
    margins = [
        30 + max((text_width(captions[b.name]) for b in side), default=60) for side in (left, right)
    ]
    crowd = max((len(buyer.values) for buyer in buyers), default=0)
    span = stretch * (_SPAN + 24 * max(0, min(crowd, 12) - 3))
    tall = max(_ROW * len(left), _ROW * len(right), 1.6 * _ROW * len(rank), _ROW)
    middle, reach = margins[0] + span, 0.6 * stretch * _SPAN if right else 0
    title = f"{len(buyers)} buyers, {len(rank)} goods"
    picture = Picture(title, max(middle + reach + margins[1], 480), _TOP + tall + 12)
    goods = _column(market.goods, middle, tall)
    places = _column([b.name for b in left], margins[0], tall)
    places |= _column([b.name for b in right], middle + reach, tall)
    names = [Label((x, y - 19), _priced(it, outcome), halo=True) for it, (x, y) in goods.items()]
    bids = []
    for buyer in buyers:
        paid = {} if outcome is None else outcome.payments.get(buyer.name, {})
        for good in {**buyer.values, **paid}:
            value = _value_label(buyer.values.get(good, ZERO))
            payment = paid.get(good, ZERO)
            if isinstance(buyer, ConcaveBuyer) and abs(payment) < _RESIDUE * buyer.budget:
                payment = ZERO
            written = f"({value})" if payment else value
            bids.append(_Bid(places[buyer.name], goods[good], payment, written))
    spots, roomy = _spots(bids, names)
    _draw_bids(picture, bids, spots)
    for name, (x, y) in places.items():
        step, anchor = (-13, "end") if x < middle else (13, "start")
        picture.add(
            Disc((x, y), 7, PALE_BLUE, INK), Label((x + step, y), captions[name], 12, anchor)
        )
    picture.add(*(Disc(place, 9, GOLD, INK) for place in goods.values()), *names)
    return picture, roomy


def _caption(
    buyer: _Buyer, outcome: Outcome | VariableOutcome | None, window: tuple[int, int] | None
) -> str:
    money = f"budget {number_label(buyer.budget)}"
    if outcome is not None:
        spent = total(outcome.payments.get(buyer.name, {}).values())
        money = f"pays {number_label(spent)} of {number_label(buyer.budget)}"
    if window is not None:
        first, last = window
        money += f", round {first}" if first == last else f", rounds {first}–{last}"
    return f"{shortened(buyer.name, 24)} ({money})"


def _priced(good: str, outcome: Outcome | VariableOutcome | None) -> str:
    if isinstance(outcome, Outcome):
        return f"{shortened(good, 20)} at {number_label(outcome.prices.get(good, ZERO))}"
    return shortened(good, 20)


def _value_label(value: Fraction | Value) -> str:
    """A number, or a function of the share x."""
    if isinstance(value, Fraction):
        return number_label(value)
    if isinstance(value, Linear):
        return f"{number_label(value.slope)}·x"
    if isinstance(value, PiecewiseLinear):
        return shortened(f"slopes {', '.join(map(number_label, value.slopes))}", 28)
    scale, shift = number_label(value.scale), number_label(value.shift)
    if isinstance(value, Logarithmic):
        if value.knee:
            return f"slope {scale} ÷ (max(x, {number_label(value.knee)}) + {shift})"
        return f"{scale}·ln(1 + {'x' if value.shift == 1 else f'x ÷ {shift}'})"
    power = f"^({number_label(value.exponent)})"
    return f"{scale}·(x + {shift}){power} − const" if value.shift else f"{scale}·x{power}"


def _column(names: Sequence[str], x: float, tall: float) -> dict[str, Point]:
    return {name: (x, _TOP + tall * (row + 0.5) / len(names)) for row, name in enumerate(names)}


def _spots(bids: Sequence[_Bid], names: Iterable[Label]) -> tuple[list[Point], bool]:
    """A place on each line for its label, and whether each of them is clear of all the others."""
    room = Room()
    for name in names:
        room.take(name.at, text_width(name.text) / 2)
    spots, roomy, lines = [], True, bids if len(bids) <= _FEW else ()
    for bid in bids:
        half = bid.half
        ends = bid.start[0], bid.end[0]
        inside = (it for it in map(bid.at, _STOPS) if all(abs(it[0] - x) > half + 10 for x in ends))
        free = [spot for spot in inside if room.is_free(spot, half)]
        roomy &= bool(free)
        covered = [sum(line.crosses(spot, half) for line in lines) for spot in free]
        spots.append(free[covered.index(min(covered))] if free else bid.at(0.5))
        room.take(spots[-1], half)
    return spots, roomy


def _draw_bids(picture: Picture, bids: Sequence[_Bid], spots: Sequence[Point]) -> None:
    most = max((abs(bid.payment) for bid in bids), default=ZERO)
    for bid in sorted(bids, key=lambda bid: bid.payment != 0):
        width = 1.2 + 1.8 * float(abs(bid.payment) / most) if bid.payment else 1.2
        picture.add(Line((bid.start, bid.end), ORANGE if bid.payment else SILVER, width))
    for bid, (x, y) in zip(bids, spots, strict=True):
        first, last = x - bid.half, x + bid.half
        picture.add(Line(((first, y), (last, y)), WHITE, LINE - 1))
        if bid.payment:
            gap = first + text_width(bid.paid + " ", 11)
            picture.add(Label((gap - 2, y), bid.paid, 11, "end", ORANGE))
            picture.add(Label((gap + 3, y), bid.value, 11, "start", GREY))
        else:
            picture.add(Label((x, y), bid.value, 11, colour=GREY))
