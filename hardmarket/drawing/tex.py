"""Any text as LaTeX that pdflatex sets with no package, and a picture as TikZ."""

import re
import unicodedata
from collections.abc import Sequence

from hardmarket.drawing.shapes import WHITE, Disc, Line, Shape, coordinate, printable

_TEXT = {
    **{sign: f"\\{sign}" for sign in "&#%_"},
    **{sign: f"{{{sign}}}" for sign in "[]`'"},  # so that they make no option or ligature
    "^": r"\^{}",
    '"': r"\texttt{\char34}",
    "…": r"\dots{}",
    "–": r"\textendash{}",
    "—": r"\textemdash{}",
    "‘": "{`}",
    "’": "{'}",
    "“": "{``}",
    "”": "{''}",
    "ß": r"\ss{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "œ": r"\oe{}",
    "Œ": r"\OE{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "ı": r"\i{}",
}
_LOWER = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon varphi chi psi omega"
)
_UPPER = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
_SIGNS = "le ge ne approx times div cdot pm surd infty in to oplus bot lfloor rfloor"
_MATH = {
    **{
        sign: f"\\{name}"
        for signs, names in (
            ("αβγδεζηθικλμνξπρστυφχψω", _LOWER),
            ("ΓΔΘΛΞΠΣΦΨΩ", _UPPER),
            ("≤≥≠≈×÷·±√∞∈→⊕⊥⌊⌋", _SIGNS),
        )
        for sign, name in zip(signs, names.split(), strict=True)
    },
    **{sign: f"^{digit}" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{sign: f"_{digit}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    "<": "<",
    ">": ">",
    "|": "|",
    "{": r"\{",
    "}": r"\}",
    "\\": r"\backslash",
    "$": r"\mathdollar",
    "~": r"{\sim}",
    "−": "-",
    "⁻": "^-",
    "′": "'",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}
_PIXEL = 0.75
"""In TeX's points."""


def escaped(words: str) -> str:
    r"""The words as text. A character that TeX's own fonts lack is given by its code point.

    >>> print(escaped("50% of ρ_é 元"))
    50\% of $\rho$\_\'{e} {[}U+5143{]}
    """
    text = "".join(map(_character, unicodedata.normalize("NFC", printable(words))))
    return re.sub("-(?=-)", "-{}", text)


def _character(sign: str) -> str:
    if sign in _TEXT:
        return _TEXT[sign]
    if sign in _MATH:
        return f"${_MATH[sign]}$"
    if sign.isascii():
        return sign
    letter, *marks = list(unicodedata.normalize("NFD", sign))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        dotless = r"\i" if letter == "i" else letter
        return f"\\{_ACCENTS[marks[0]]}{{{dotless}}}"
    return f"{{[}}U+{ord(sign):04X}{{]}}"


def tikz(width: float, height: float, shapes: Sequence[Shape]) -> str:
    """A `tikzpicture`, which shrinks to the width of the line if it is wider."""
    lines = [
        r"% Needs \usepackage{tikz}.",
        r"\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tikzpicture}}[x={_PIXEL}pt, y=-{_PIXEL}pt, line join=round,",
        r"  every node/.style={inner sep=0, font=\sffamily\fontsize{10}{12}\selectfont}]",
        rf"\useasboundingbox (0,0) rectangle {_place(width, height)};",
        *map(_command, shapes),
        r"\end{tikzpicture}}%",
    ]
    return "\n".join(lines) + "\n"


def _command(shape: Shape) -> str:
    if isinstance(shape, Line):
        style = f"draw={_colour(shape.colour)}, line width={shape.width * _PIXEL:.2f}pt"
        path = " -- ".join(_place(*point) for point in shape.points)
        return rf"\path[{style}{', dashed' if shape.dashed else ''}] {path};"
    x, y = shape.at
    if isinstance(shape, Disc):
        style = f"draw={_colour(shape.rim)}" if shape.rim else "opacity=0.6"
        circle = f"{_place(x, y)} circle[radius={shape.radius * _PIXEL:.2f}pt]"
        return rf"\path[fill={_colour(shape.fill)}, {style}] {circle};"
    style = f"anchor={_ANCHORS[shape.anchor]}, scale={shape.size * _PIXEL / 10:.3f}"
    style += f", text={_colour(shape.colour)}"
    if shape.turned:
        style += ", rotate=90"
    if shape.halo:
        style += f", fill={_colour(WHITE)}, inner sep=1pt"
    drop = 0.35 * shape.size
    base = _place(x + drop, y) if shape.turned else _place(x, y + drop)
    return rf"\node[{style}] at {base} {{{escaped(shape.text)}}};"


def _place(x: float, y: float) -> str:
    return f"({coordinate(x)},{coordinate(y)})"


def _colour(code: str) -> str:
    return "{{rgb,255:red,{};green,{};blue,{}}}".format(*bytes.fromhex(code[1:]))
