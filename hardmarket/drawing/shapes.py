"""The shapes and colours that pictures are made of, in pixels from the top left."""

from dataclasses import dataclass
from fractions import Fraction

from instances.numbers import decimal_text, text

Point = tuple[float, float]

INK, GREY, FAINT, WHITE = "#1f2328", "#59636e", "#d8dee4", "#ffffff"
BLUE, ORANGE, GREEN, PURPLE = "#0072b2", "#d55e00", "#009e73", "#8250df"
PALE_BLUE, GOLD, SILVER = "#dcecf7", "#ffd766", "#b4bcc6"
RADIUS = 15
"""Of a vertex."""


@dataclass(frozen=True)
class Line:
    """Straight pieces through the points."""

    points: tuple[Point, ...]
    colour: str = FAINT
    width: float = 1
    dashed: bool = False


@dataclass(frozen=True)
class Disc:
    """A circle; with no `rim` it is slightly transparent, so that a crowd of them shows."""

    at: Point
    radius: float
    fill: str
    rim: str | None = None


@dataclass(frozen=True)
class Label:
    """Text, centred vertically. `anchor` is start, middle or end; a `halo` clears its ground."""

    at: Point
    text: str
    size: float = 12
    anchor: str = "middle"
    colour: str = INK
    halo: bool = False
    turned: bool = False


Shape = Line | Disc | Label


def printable(words: str) -> str:
    """Control characters as escapes: XML cannot hold them, and elsewhere they mislead."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in words)


def shortened(words: str, length: int) -> str:
    """A name that fits its place."""
    words = printable(words)
    return words if len(words) <= length else words[: length - 1] + "…"


def number_label(number: Fraction) -> str:
    """The fraction if it is short, and otherwise its first digits."""
    exact = text(number)
    return exact if len(exact) <= 5 else f"≈{decimal_text(number, 3)}"


def coordinate(value: float) -> str:
    """To a tenth of a pixel."""
    return f"{value:.1f}".removesuffix(".0")


def text_width(words: str, size: float = 12) -> float:
    """Enough room for the words in a common sans-serif font."""
    return 0.62 * size * len(words)
