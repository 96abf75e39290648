"""Keep the labels of a picture off one another."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from hardmarket.drawing.shapes import RADIUS, Point, text_width

LINE = 13
"""The height of a label."""
_STEPS = (0, 0.15, 0.3, 0.45, 0.6, 0.75)


class Room:
    """The places that are taken, at first by the `discs`. `half` is half of a label's width."""

    def __init__(self, discs: Iterable[Point] = ()) -> None:
        self._taken: dict[float, list[tuple[Point, float]]] = defaultdict(list)
        for x, y in discs:
            for step in (-1, 1):
                self.take((x, y + step * (RADIUS - LINE / 2)), RADIUS)

    def take(self, spot: Point, half: float) -> None:
        """Put a label here."""
        for band in (-1, 0, 1):
            self._taken[spot[1] // LINE + band].append((spot, half))

    def is_free(self, spot: Point, half: float) -> bool:
        """Whether a label here would meet none of the others."""
        return all(
            abs(x - spot[0]) >= half + other or abs(y - spot[1]) >= LINE
            for (x, y), other in self._taken[spot[1] // LINE]
        )

    def place(self, words: str, arms: Sequence[Sequence[Point]]) -> Point:
        """Take the first free spot on lines that start at one point; failing that, the point."""
        half = text_width(words, 11) / 2 + 5
        spots = (_along(arm, step) for step in _STEPS for arm in arms)
        spot = next((it for it in spots if self.is_free(it, half)), arms[0][0])
        self.take(spot, half)
        return spot


def _along(points: Sequence[Point], share: float) -> Point:
    piece, rest = divmod(share * (len(points) - 1), 1)
    (x, y), (end_x, end_y) = points[int(piece)], points[int(piece) + 1]
    return x + rest * (end_x - x), y + rest * (end_y - y)
