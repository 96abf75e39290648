"""Write reference/problems.md and its picture from the shipped problems and reductions.

python docs/problems_page.py
"""

import inspect
import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hardmarket.drawing.picture import Picture
from hardmarket.drawing.shapes import BLUE, GREY, INK, Label, Line, Point, text_width
from reductions.problems import problem_names, source_problem
from reductions.problems.base.interface import Problem
from reductions.reduction import Reduction
from reductions.routes import shipped_steps

DOCS = Path(__file__).resolve().parent
_COLUMN, _ROW, _SIZE = 190, 40, 14

_PAGE = """\
<!-- Written by docs/problems_page.py. Run `make docs` to bring it up to date. -->

# Problems and shipped reductions

Any of these problems can be the source or the target of [your reduction](\
../guides/check-a-reduction.md).
`hardmarket solve NAME INSTANCE` solves one. The last column is the Python type of its instances.

| name | the problem | instances |
|---|---|---|
{problems}

## Reductions

![The shipped reductions, as arrows from source to target](../images/problems.svg)

A solid arrow is a reduction. A dashed arrow needs none, since its source is a special case of its
target. `--problem` and `--target` follow the shortest chain of arrows, from the `decision` form
if need be:

```sh
hardmarket verify --problem clique --target independent-set
```

| source | target | how |
|---|---|---|
{reductions}
"""


@dataclass(frozen=True)
class Arrow:
    """From one problem to another: by a reduction, or with None as a special case."""

    source: str
    target: str
    reduction: Reduction | None = None


def arrows() -> list[Arrow]:
    """Every shipped reduction, and each special case through which a chain can pass."""
    steps = [(source_problem(it.problem), source_problem(it.target), it) for it in shipped_steps()]
    found = [Arrow(source.name, target.name, it) for source, target, it in steps]
    found += [
        Arrow(name, source.name)
        for source in {source.name: source for source, _, _ in steps}.values()
        for name in problem_names()
        if name != source.name and source.takes(source_problem(name))
    ]
    return sorted(found, key=lambda it: (it.source, it.target))


def page() -> str:
    """The text of the page."""
    problems = map(_problem_row, map(source_problem, problem_names()))
    reductions = (
        f"| `{it.source}` | `{it.target}` | {_how(it.reduction)} |"
        for it in arrows()
        if it.reduction is not None
    )
    return _PAGE.format(problems="\n".join(problems), reductions="\n".join(reductions))


def _summary(thing: object) -> str:
    """The first line of its module's docstring, as a link to the module."""
    module = inspect.getmodule(thing)
    if module is None or module.__doc__ is None:
        raise ValueError(f"{thing} needs a module with a docstring")
    title, colon, rest = module.__doc__.splitlines()[0].partition(":")
    ending = "/__init__.py" if hasattr(module, "__path__") else ".py"
    return f"[{title}](../../{module.__name__.replace('.', '/')}{ending}){colon}{rest}"


def _problem_row(problem: Problem[Any, Any]) -> str:
    return f"| `{problem.name}` | {_summary(type(problem))} | `{problem.kind.__name__}` |"


def _how(reduction: Reduction) -> str:
    if reduction.target != "rmfup":
        return _summary(reduction.forward)
    if reduction.problem == "matching":
        return "[The paper's reduction](concepts.md#a-reduction)."
    return "A [gadget](../mathematics/gadgets.md#the-shipped-gadgets) for each constraint."


def _places(links: list[Arrow]) -> dict[str, Point]:
    """Each problem's column and row. A neighbour goes in the next column, as high as it fits."""
    neighbours: dict[str, list[tuple[str, int]]] = {}
    for it in sorted(links, key=lambda it: it.reduction is None):
        neighbours.setdefault(it.source, []).append((it.target, 1))
        neighbours.setdefault(it.target, []).append((it.source, -1))
    places: dict[str, Point] = {}

    def place(name: str, column: int, row: float) -> None:
        row = max([row, *(y + 1 for x, y in places.values() if x == column)])
        places[name] = (column, row)
        for other, step in sorted(neighbours[name], key=lambda it: len(neighbours[it[0]])):
            if other not in places:
                place(other, column + step, row)

    for name in ["rmfup", *(it.target for it in links)]:
        if name not in places:
            place(name, 0, max((y + 1 for _, y in places.values()), default=0))
    return places


def _arrow(link: Arrow, centres: dict[str, Point]) -> Iterator[Line]:
    """It joins the sides of the two names that face each other, or in one column bends right."""
    (x0, y0), (x1, y1) = centres[link.source], centres[link.target]
    way, drop = math.copysign(1, x1 - x0), 0 if link.reduction else -10
    start = x0 + way * (text_width(link.source, _SIZE) / 2 + 4), y0 + drop
    tip = x1 - way * (text_width(link.target, _SIZE) / 2 + 4), y1 + drop + (y0 - y1) / 10
    points: tuple[Point, ...] = start, tip
    if x0 == x1:
        tip = x1 + text_width(link.target, _SIZE) / 2 + 4, y1
        points = start, (x0 + 0.7 * _COLUMN, (y0 + y1) / 2), tip
    angle = math.atan2(tip[1] - points[-2][1], tip[0] - points[-2][0])
    left, right = (
        (tip[0] - 8 * math.cos(angle + turn), tip[1] - 8 * math.sin(angle + turn))
        for turn in (-0.4, 0.4)
    )
    colour = BLUE if link.reduction else GREY
    yield Line(points, colour, 1.5, dashed=link.reduction is None)
    yield Line((left, tip, right), colour, 1.5)


def picture() -> Picture:
    """The problems that have an arrow, and the arrows."""
    links = arrows()
    places = _places(links)
    first = min(column for column, _ in places.values())
    centres = {
        name: ((column - first + 0.5) * _COLUMN, (row + 0.75) * _ROW)
        for name, (column, row) in places.items()
    }
    right, bottom = map(max, zip(*centres.values(), strict=True))
    drawn = Picture("The shipped reductions", right + _COLUMN / 2, bottom + 0.75 * _ROW)
    drawn.add(*(line for it in links for line in _arrow(it, centres)))
    drawn.add(*(Label(at, name, _SIZE, colour=INK) for name, at in centres.items()))
    return drawn


def files() -> dict[Path, str]:
    """What each generated file should hold."""
    return {DOCS / "reference/problems.md": page(), DOCS / "images/problems.svg": picture().svg()}


if __name__ == "__main__":
    for path, content in files().items():
        path.write_text(content, encoding="utf-8")
