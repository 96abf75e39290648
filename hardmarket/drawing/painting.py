"""A picture as PNG or PDF, through matplotlib."""

import io
import warnings
from collections.abc import Sequence
from typing import Any

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from hardmarket.drawing.shapes import WHITE, Disc, Line, Shape, printable

_POINTS_PER_INCH = 72
_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}


def render(width: float, height: float, shapes: Sequence[Shape], form: str) -> bytes:
    """One pixel of the picture is one point, so that widths and font sizes carry over."""
    image = io.BytesIO()
    # A user's style may turn on TeX, and journals refuse fonts of type 3.
    look: list[Any] = ["default", {"pdf.fonttype": 42}]
    with style.context(look), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        size = width / _POINTS_PER_INCH, height / _POINTS_PER_INCH
        figure = Figure(figsize=size, facecolor=WHITE)
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
        axes.set_axis_off()
        for layer, shape in enumerate(shapes):
            _paint(axes, shape, layer)
        undated = {"CreationDate": None} if form == "pdf" else None
        figure.savefig(image, format=form, dpi=2 * _POINTS_PER_INCH, metadata=undated)
    return image.getvalue()


def _paint(axes: Axes, shape: Shape, layer: int) -> None:
    if isinstance(shape, Line):
        xs, ys = zip(*shape.points, strict=True)
        dashes = "--" if shape.dashed else "-"
        look = {"color": shape.colour, "linewidth": shape.width, "solid_capstyle": "butt"}
        axes.plot(xs, ys, dashes, zorder=layer)[0].set(**look)
    elif isinstance(shape, Disc):
        disc = Circle(shape.at, shape.radius, facecolor=shape.fill, edgecolor=shape.rim or "none")
        disc.set(alpha=1 if shape.rim else 0.6, zorder=layer)
        axes.add_patch(disc)
    else:
        axes.text(
            *shape.at,
            printable(shape.text),
            parse_math=False,
            fontsize=0.92 * shape.size,  # DejaVu Sans runs wider than Helvetica
            color=shape.colour,
            ha=_ALIGNMENT[shape.anchor],
            va="center",
            rotation=90 if shape.turned else 0,
            bbox={"color": WHITE, "pad": 0.5} if shape.halo else None,
            zorder=layer,
        )
