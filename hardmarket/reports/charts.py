"""The report's charts. Every dot is a case of the run; lines and rings are for reference."""

import math
from collections.abc import Iterable, Iterator, Sequence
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
    shortened,
    text_width,
)
from hardmarket.reports.outline import is_the_papers
from hardmarket.runs.results import ClaimResult, Verification
from instances.numbers import ZERO, rational
from reductions.checks.approximation import line_text
from reductions.claims.claim import Verdict
from reductions.reduction import proof_of

_ANY_INSTANCE = ("lemma-2", "reduction-guarantee", "theorem-2-tight")
_NO_K4 = ("stronger-lemma-2", "stronger-theorem-2")
"""The claims whose points are (revenue ratio, source's ratio). Others' are (bound, reached)."""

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


_QUARTERS, _FROM_FOUR_FIFTHS = (0, 0.25, 0.5, 0.75, 1), (0.8, 0.85, 0.9, 0.95, 1)
_PAPER_PANELS = (
    _Panel(70, "revenue ratios from 0.8", _FROM_FOUR_FIFTHS, _QUARTERS),
    _Panel(540, "the top right corner", (0.996, 0.997, 0.998, 0.999, 1), (0.97, 0.98, 0.99, 1)),
)
_PANELS = (
    _Panel(70, "all revenue ratios", _QUARTERS, _QUARTERS),
    _Panel(540, "revenue ratios from 0.8", _FROM_FOUR_FIFTHS, _QUARTERS),
)


@dataclass(frozen=True)
class _Guide:
    """The line 1 − slope × (1 − ρ), and what the legend says of it."""

    slope: Fraction
    remark: str
    colour: str
    dashed: bool = False


def known_chart() -> Picture:
    """The shares of the best revenue that can be guaranteed: in the paper, and here."""
    picture = Picture("What is known", 720, 236)
    picture.add(Label((360, 14), "Share of the best revenue with one price for each good", 13))

    def across(share: float) -> float:
        return 20 + 680 * (share - 0.3) / 0.7

    bars = (
        (82, "The paper", (1 / 2, "1/2"), (854 / 855, "854/855"), "Chlebík and Chlebíková 2006"),
        (
            166,
            "Here (not refereed)",
            (0.655, "0.655"),
            (13 / 14, "13/14"),
            "Håstad 2001",
        ),
    )
    for y, title, (low, reached), (high, hard), source in bars:
        picture.add(Label((20, y - 26), title, 13, "start"))
        for start, end, colour in ((0.3, low, GREEN), (low, high, FAINT), (high, 1, ORANGE)):
            picture.add(Line(((across(start), y), (across(end), y)), colour, 26))
        picture.add(Label((28, y), "in polynomial time", 12, "start", WHITE))
        picture.add(Label((across((low + high) / 2), y), "open", colour=GREY))
        for share, colour in ((low, GREEN), (high, ORANGE)):
            picture.add(Line(((across(share), y - 18), (across(share), y + 13)), colour, 2))
        picture.add(Label((across(low), y - 28), reached, 14))
        picture.add(Label((across(high) + 16, y - 28), f"NP-hard above {hard}", 14, "end"))
        picture.add(Label((700, y + 25), f"given {source}", 11, "end", GREY))
    picture.add(Line(((20, 210), (700, 210)), GREY))
    for tenth in range(3, 11):
        x = across(tenth / 10)
        picture.add(Line(((x, 206), (x, 214)), GREY), Label((x, 225), f"{tenth / 10:g}", 11))
    return picture


def transfer_chart(verification: Verification) -> Picture | None:
    """The source's ratio against the revenue ratio; None if the run read no outcome back."""
    rows = {row.id: row.tally.points for row in verification.claims}
    without_k4 = {point for name in _NO_K4 for point in rows.get(name, ())}
    others = {point for name in _ANY_INSTANCE for point in rows.get(name, ())} - without_k4
    if (not others and not without_k4) or not verification.settings.tested.target._has_constants:
        return None
    series = [
        (without_k4, GREEN, "an outcome, with no K4"),
        (others, BLUE, "any other outcome" if without_k4 else "an outcome"),
    ]
    settings = verification.settings
    ratio = f"{settings.tested.source.noun} ratio"
    guides = [it for it in _guides(verification) if it.slope > 0]
    panels = _PAPER_PANELS if is_the_papers(settings) else _PANELS
    picture = Picture(f"{ratio[0].upper()}{ratio[1:]} against revenue ratio", 940, 490)
    for panel in panels:
        _frame(picture, panel, shortened(ratio, 40))
        for guide in guides:
            run = min(Fraction(1 - panel.xs[0]), Fraction(1 - panel.ys[0]) / guide.slope)
            start = panel.place(float(1 - run), float(1 - guide.slope * run))
            picture.add(Line((start, panel.place(1, 1)), guide.colour, 1.5, guide.dashed))
        if is_the_papers(settings):
            picture.add(Disc(panel.place(*_PAPER_POINT), 6, WHITE, INK))
        for points, colour, _ in series:
            _dots(picture, (panel.place(*it) for it in points if panel.shows(*it)), colour)
    if is_the_papers(settings):
        x, y = panels[1].place(*_PAPER_POINT)
        picture.add(Label((x + 12, y + 10), "(854/855, 94/95)", 11, "start", halo=True))
    x, y = 70, 474
    for _, colour, words in (it for it in series if it[0]):
        picture.add(Disc((x, y), 3.5, colour), Label((x + 10, y), words, 12, "start"))
        x += 24 + text_width(words)
    for guide in guides:
        words = shortened(line_text(guide.slope), 24) + guide.remark
        picture.add(Line(((x, y), (x + 24, y)), guide.colour, 1.5, guide.dashed))
        picture.add(Label((x + 30, y), words, 12, "start"))
        x += 40 + text_width(words)
    return picture


def _guides(verification: Verification) -> Iterator[_Guide]:
    """What a gadget claims, or else what was observed. No function of a user's is called."""
    settings, seen = verification.settings, verification.constants
    reduction = settings.tested.declared
    if not settings.checks_a_reduction:
        if settings.gadget.gain > 0:
            yield _Guide(settings.gadget.slope(4), "", INK)
            yield _Guide(settings.gadget.slope(3), ", with no K4", ORANGE, dashed=True)
    elif proof_of(reduction) is not None and reduction.guarantee is not None:
        yield _Guide(1 - rational(reduction.guarantee(ZERO)), ", as claimed", INK)
    elif verification.ok and seen and seen.slope and settings.tested.source.maximise:
        yield _Guide(seen.slope, ", as observed", PURPLE)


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


def _frame(picture: Picture, panel: _Panel, ratio: str) -> None:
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
    picture.add(Label((panel.left - 50, bottom - panel.side / 2), ratio, turned=True))


def _dots(picture: Picture, places: Iterable[Point], colour: str) -> None:
    """One dot for each pixel, which bounds the size of the page."""
    pixels = sorted({(round(x), round(y)) for x, y in places})
    picture.add(*(Disc(pixel, 3, colour) for pixel in pixels))
