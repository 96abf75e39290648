"""A picture is a list of shapes. Only PNG needs matplotlib."""

from dataclasses import dataclass, field
from pathlib import PurePath
from xml.etree import ElementTree

from hardmarket.drawing.shapes import WHITE, Disc, Line, Shape, printable
from instances.errors import InputError
from instances.files import FilePath, write_bytes


@dataclass
class Picture:
    """Shapes on white, later ones on top. A notebook shows it."""

    title: str
    width: float
    height: float
    shapes: list[Shape] = field(default_factory=list, repr=False)

    def add(self, *shapes: Shape) -> None:
        """Draw on top."""
        self.shapes += shapes

    def svg(self) -> str:
        """An `<svg>` element, for a file or a page."""
        width, height = _number(self.width), _number(self.height)
        root = ElementTree.Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
        root.attrib |= {"width": width, "height": height, "viewBox": f"0 0 {width} {height}"}
        root.attrib["font-family"] = "Helvetica, Arial, sans-serif"
        ElementTree.SubElement(root, "title").text = printable(self.title)
        ElementTree.SubElement(root, "rect", width=width, height=height, fill=WHITE)
        root.extend(element for shape in self.shapes for element in _elements(shape))
        ElementTree.indent(root, "")
        return ElementTree.tostring(root, encoding="unicode") + "\n"

    _repr_svg_ = svg

    def png(self) -> bytes:
        """The same picture at twice the size."""
        try:
            from hardmarket.drawing.raster import render
        except ImportError:
            raise InputError(
                'a PNG needs matplotlib: run pip install ".[plot]" in your clone of hardmarket, '
                "or write an .svg, which needs nothing"
            ) from None
        return render(self.width, self.height, self.shapes)

    def save(self, path: FilePath) -> None:
        """Write SVG or PNG, as the name's ending says; "-" prints SVG."""
        ending = ".svg" if path == "-" else PurePath(path).suffix.lower()
        if ending not in (".svg", ".png"):
            raise InputError(f"{path}: expected a name that ends in .svg or .png")
        write_bytes(self.png() if ending == ".png" else self.svg().encode(), path)


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _elements(shape: Shape) -> list[ElementTree.Element]:
    if isinstance(shape, Line):
        points = " ".join(f"{_number(x)},{_number(y)}" for x, y in shape.points)
        style = {"fill": "none", "stroke": shape.colour, "stroke-width": _number(shape.width)}
        style |= {"stroke-dasharray": "5 4"} if shape.dashed else {}
        return [ElementTree.Element("polyline", style, points=points)]
    x, y = shape.at
    if isinstance(shape, Disc):
        place = {"cx": _number(x), "cy": _number(y), "r": _number(shape.radius)}
        style = {"stroke": shape.rim} if shape.rim else {"opacity": "0.6"}
        return [ElementTree.Element("circle", place | style, fill=shape.fill)]
    style = {"x": _number(x), "y": _number(y + 0.35 * shape.size), "fill": shape.colour}
    style |= {"font-size": _number(shape.size), "text-anchor": shape.anchor}
    if shape.turned:
        style["transform"] = f"rotate(-90 {_number(x)} {_number(y)})"
    halo = style | {"stroke": WHITE, "stroke-width": "4", "stroke-linejoin": "round"}
    layers = [halo | {"aria-hidden": "true"}, style] if shape.halo else [style]
    texts = [ElementTree.Element("text", it) for it in layers]  # not all viewers have paint-order
    for element in texts:
        element.text = printable(shape.text)
    return texts
