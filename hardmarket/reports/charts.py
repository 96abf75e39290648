"""The report's charts. Every dot is a case of the run; lines and rings are for reference."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from hardmarket.drawing.picture import Picture
from hardmarket.drawing.shapes import (
    BLUE,
    FAINT,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    WHITE,
    Disc,
    Label,
    Line,
    Point,
    text_width,
)
from hardmarket.reduction_checks.approximation import line_text
from hardmarket.verification.claim import Verdict
from hardmarket.verification.results import ClaimResult, Verification

_ANY_INSTANCE = ("lemma-2", "reduction-guarantee", "theorem-2-tight")
_NO_K4 = ("stronger-lemma-2", "stronger-theorem-2")
"""The claims whose points are (revenue ratio, matching ratio). Others' are (bound, reached)."""

_PAPER_POINT = (854 / 855, 94 / 95)
_FARTHEST = 16


@dataclass(frozen=True)
class _Panel:
    """A square that shows from the first ticks to (1, 1)."""

    left: float
    title: str
    xs: tuple[float, ...]
    ys: tuple[float, ...]
    top: float = 34
    side: float = 370

    def place(self, x: float, y: float) -> Point:
        across, down = (x - self.xs[0]) / (1 - self.xs[0]), (1 - y) / (1 - self.ys[0])
        return self.left + across * self.side, self.top + down * self.side

    def shows(self, x: float, y: float) -> bool:
        return self.xs[0] <= x <= 1 and self.ys[0] <= y <= 1


_PANELS = (
    _Panel(70, "revenue ratios from 0.8", (0.8, 0.85, 0.9, 0.95, 1), (0, 0.25, 0.5, 0.75, 1)),
    _Panel(540, "the top right corner", (0.996, 0.997, 0.998, 0.999, 1), (0.97, 0.98, 0.99, 1)),
)


def transfer_chart(verification: Verification) -> Picture | None:
    """Matching ratio against revenue ratio; None if the run rounded no outcome."""
    rows = {row.id: row.tally.points for row in verification.claims}
    without_k4 = {point for name in _NO_K4 for point in rows.get(name, ())}
    others = {point for name in _ANY_INSTANCE for point in rows.get(name, ())} - without_k4
    if not others and not without_k4:
        return None
    series = [
        (without_k4, GREEN, "an outcome, with no K4"),
        (others, BLUE, "any other outcome" if without_k4 else "an outcome"),
    ]
    lines = [(Fraction(9), INK, False), (Fraction(7), ORANGE, True)]
    if verification.threshold and verification.constants:
        slope = verification.constants.slope
        lines += [(slope, PURPLE, False)] if slope and slope not in (7, 9) else []
    picture = Picture("Matching ratio against revenue ratio", 940, 490)
    for panel in _PANELS:
        _frame(picture, panel)
        for steepness, colour, dashed in lines:
            run = min(1 - panel.xs[0], (1 - panel.ys[0]) / float(steepness))
            ends = panel.place(1 - run, 1 - float(steepness) * run), panel.place(1, 1)
            picture.add(Line(ends, colour, 1.5, dashed))
        picture.add(Disc(panel.place(*_PAPER_POINT), 6, WHITE, INK))
        for points, colour, _ in series:
            _dots(picture, (panel.place(*it) for it in points if panel.shows(*it)), colour)
    x, y = _PANELS[1].place(*_PAPER_POINT)
    picture.add(Label((x + 12, y + 10), "(854/855, 94/95)", 11, "start", halo=True))
    x, y = 70, 474
    for _, colour, words in (it for it in series if it[0]):
        picture.add(Disc((x, y), 3.5, colour), Label((x + 10, y), words, 12, "start"))
        x += 24 + text_width(words)
    for steepness, colour, dashed in lines:
        words = line_text(steepness) + (", as observed" if colour == PURPLE else "")
        picture.add(Line(((x, y), (x + 24, y)), colour, 1.5, dashed))
        picture.add(Label((x + 30, y), words, 12, "start"))
        x += 50 + text_width(words)
    return picture


def bounds_chart(verification: Verification) -> Picture | None:
    """For each claim that has a bound, what its cases reached as a multiple of that bound."""
    strips = [(row, found) for row in verification.claims if (found := _multiples(row))]
    if not strips:
        return None
    least = min(0, math.floor(math.log2(max(min(it[0] for _, it in strips), 1 / _FARTHEST))))
    most = max(1, math.ceil(math.log2(min(max(it[-1] for _, it in strips), _FARTHEST))))
    left = 30 + max(text_width(row.id) for row, _ in strips)
    bottom = 30 + 34 * len(strips)
    picture = Picture("Each case as a multiple of its bound", 940, bottom + 50)

    def across(multiple: float) -> float:
        power = math.log2(min(max(multiple, 1 / _FARTHEST), _FARTHEST))
        return left + (830 - left) * (power - least) / (most - least)

    for tick in (Fraction(2) ** power for power in range(least, most + 1)):
        x = across(float(tick))
        picture.add(Line(((x, 26), (x, bottom)), INK if tick == 1 else FAINT))
        edge = {_FARTHEST: " or more", 1 / _FARTHEST: " or less"}.get(float(tick), "")
        picture.add(Label((x, bottom + 14), f"{tick}{edge}", 11, colour=GREY))
    picture.add(Label((across(1), 14), "the bound"), Label((890, 14), "least"))
    picture.add(Label(((left + 830) / 2, bottom + 36), "reached ÷ bound, on a logarithmic scale"))
    for number, (row, multiples) in enumerate(strips):
        y = 47 + 34 * number
        picture.add(Line(((left, y + 17), (830, y + 17))))
        picture.add(Label((left - 16, y), row.id, 12, "end"))
        picture.add(Label((890, y), f"{multiples[0]:.7g}", colour=GREY))
        spread = ((across(it), y + (7 * n + 9) % 19 - 9) for n, it in enumerate(multiples))
        _dots(picture, spread, ORANGE if row.verdict is Verdict.REFUTED else BLUE)
    return picture


def _multiples(row: ClaimResult) -> Sequence[float]:
    if row.id in _ANY_INSTANCE + _NO_K4:
        return []
    return sorted(reached / bound for bound, reached in row.tally.points if bound > 0)


def _frame(picture: Picture, panel: _Panel) -> None:
    for x in panel.xs:
        across, down = panel.place(x, panel.ys[0])
        picture.add(Line(((across, down), panel.place(x, 1))))
        picture.add(Label((across, down + 14), f"{x:g}", 11, colour=GREY))
    for y in panel.ys:
        across, down = panel.place(panel.xs[0], y)
        picture.add(Line(((across, down), panel.place(1, y))))
        picture.add(Label((across - 8, down), f"{y:g}", 11, "end", GREY))
    middle, bottom = panel.left + panel.side / 2, panel.top + panel.side
    picture.add(
        Label((middle, 14), panel.title, 13), Label((middle, bottom + 36), "revenue ratio ρ")
    )
    picture.add(Label((panel.left - 50, bottom - panel.side / 2), "matching ratio", turned=True))


def _dots(picture: Picture, places: Iterable[Point], colour: str) -> None:
    """One dot for each pixel, which bounds the size of the page."""
    pixels = sorted({(round(x), round(y)) for x, y in places})
    picture.add(*(Disc(pixel, 3, colour) for pixel in pixels))
