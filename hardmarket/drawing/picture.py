"""A picture is a list of shapes. Only PNG and PDF need matplotlib."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import PurePath
from xml.etree import ElementTree

from hardmarket.drawing.shapes import WHITE, Disc, Line, Shape, coordinate, printable
from hardmarket.drawing.tex import tikz
from instances.errors import InputError
from instances.files import FilePath, write_bytes


@dataclass
class Picture:
    """What `draw` returns: shapes on white, later ones on top. A notebook shows it.

    `save` writes it to a file. `svg()` and `tikz()` give text; `png()` and `pdf()` give bytes, and
    are an InputError without matplotlib.

    Attributes:
        title: what a screen reader says of it.
        width, height: in pixels.
        shapes: the lines, discs and labels.

    >>> import hardmarket as hm
    >>> picture = hm.draw(hm.k4())
    >>> picture.title, picture.svg()[:4], "tikzpicture" in picture.tikz()
    ('4 triplets', '<svg', True)
    """

    title: str
    width: float
    height: float
    shapes: list[Shape] = field(default_factory=list, repr=False)

    def add(self, *shapes: Shape) -> None:
        """Draw on top."""
        self.shapes += shapes

    def svg(self) -> str:
        """An `<svg>` element, for a file or a page."""
        width, height = coordinate(self.width), coordinate(self.height)
        root = ElementTree.Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
        root.attrib |= {"width": width, "height": height, "viewBox": f"0 0 {width} {height}"}
        root.attrib["font-family"] = "Helvetica, Arial, sans-serif"
        ElementTree.SubElement(root, "title").text = printable(self.title)
        ElementTree.SubElement(root, "rect", width=width, height=height, fill=WHITE)
        root.extend(element for shape in self.shapes for element in _elements(shape))
        ElementTree.indent(root, "")
        return ElementTree.tostring(root, encoding="unicode") + "\n"

    _repr_svg_ = svg

    def tikz(self) -> str:
        """LaTeX to `\\input`. It needs the package tikz, and shrinks to the width of the line."""
        return tikz(self.width, self.height, self.shapes)

    def png(self) -> bytes:
        """The same picture at twice the size."""
        return self._painted("png")

    def pdf(self) -> bytes:
        """One page of the picture's size, in vectors and text."""
        return self._painted("pdf")

    def save(self, path: FilePath) -> None:
        """Write .svg, .png, .pdf, or TikZ as .tex or .tikz, by the ending; "-" prints SVG."""
        forms: dict[str, Callable[[], str | bytes]]
        forms = {".svg": self.svg, ".png": self.png, ".pdf": self.pdf}
        forms |= {".tex": self.tikz, ".tikz": self.tikz}
        ending = ".svg" if path == "-" else PurePath(path).suffix.lower()
        if ending not in forms:
            raise InputError(f"{path}: expected a name that ends in one of {', '.join(forms)}")
        content = forms[ending]()
        write_bytes(content.encode() if isinstance(content, str) else content, path)

    def _painted(self, form: str) -> bytes:
        try:
            from hardmarket.drawing.painting import render
        except ImportError:
            raise InputError(
                f'a {form.upper()} needs matplotlib: run pip install ".[plot]" in your clone of '
                "hardmarket, or write an .svg or a .tex, which need nothing"
            ) from None
        return render(self.width, self.height, self.shapes, form)


def _elements(shape: Shape) -> list[ElementTree.Element]:
    if isinstance(shape, Line):
        points = " ".join(f"{coordinate(x)},{coordinate(y)}" for x, y in shape.points)
        style = {"fill": "none", "stroke": shape.colour, "stroke-width": coordinate(shape.width)}
        style |= {"stroke-dasharray": "5 4"} if shape.dashed else {}
        return [ElementTree.Element("polyline", style, points=points)]
    x, y = shape.at
    if isinstance(shape, Disc):
        place = {"cx": coordinate(x), "cy": coordinate(y), "r": coordinate(shape.radius)}
        style = {"stroke": shape.rim} if shape.rim else {"opacity": "0.6"}
        return [ElementTree.Element("circle", place | style, fill=shape.fill)]
    style = {"x": coordinate(x), "y": coordinate(y + 0.35 * shape.size), "fill": shape.colour}
    style |= {"font-size": coordinate(shape.size), "text-anchor": shape.anchor}
    if shape.turned:
        style["transform"] = f"rotate(-90 {coordinate(x)} {coordinate(y)})"
    halo = style | {"stroke": WHITE, "stroke-width": "4", "stroke-linejoin": "round"}
    layers = [halo | {"aria-hidden": "true"}, style] if shape.halo else [style]
    texts = [ElementTree.Element("text", it) for it in layers]  # not all viewers have paint-order
    for element in texts:
        element.text = printable(shape.text)
    return texts
