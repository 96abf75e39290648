"""How the data types look in a shell or a notebook. Nothing here bears on a result."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, is_dataclass
from fractions import Fraction
from importlib import import_module
from itertools import islice
from typing import Any, ClassVar, NamedTuple

from instances import limits
from instances.errors import InputError
from instances.numbers import decimal_text, pretty, text

WIDTH = 600
_ITEMS = (8, 4, 2, 1, 0)  # how much of each collection to show, in the order tried
_ROWS, _COLUMNS, _LETTERS = 100, 12, 120
_BRACKETS: dict[type, str] = {tuple: "()", list: "[]", set: "{}"}


class Brief:
    """A dataclass whose repr is cut short where the usual one would pass `WIDTH` characters.

    The short form is in angle brackets. It has the attributes in `_gist`, or else the fields.
    """

    __slots__ = ()
    _gist: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        if "__repr__" not in vars(cls):  # @dataclass would replace one that is only inherited
            cls.__repr__ = brief  # type: ignore[method-assign]


def brief(self: object) -> str:
    """The repr of a `Brief`, or of a named tuple."""
    for items in (None, *_ITEMS):
        shown = ""
        for piece in _pieces(self, items):
            shown += piece
            if len(shown) > WIDTH:
                break
        else:
            return shown if items is None else f"<{shown}>"
    return f"<{shown[:WIDTH]}...>"


def _pieces(thing: Any, items: int | None) -> Iterator[str]:
    """The repr, bit by bit, so that a large thing is never written out. None cuts nothing."""
    if (is_dataclass(thing) or hasattr(thing, "_fields")) and not isinstance(thing, type):
        gist = () if items is None else getattr(thing, "_gist", ())
        names = gist or getattr(thing, "_fields", ()) or [f.name for f in fields(thing) if f.repr]
        yield f"{type(thing).__name__}("
        for at, name in enumerate(names):
            yield f"{', ' * bool(at)}{name}="
            try:
                yield from _pieces(getattr(thing, name), items)
            except InputError:  # a sum with too many digits
                yield "?"
        yield ")"
    elif isinstance(thing, dict) or type(thing) in _BRACKETS:
        yield from _collection(thing, items)
    elif isinstance(thing, Fraction) and items is None:  # repr() refuses very long numbers
        yield f"Fraction({text(thing.numerator)}, {text(thing.denominator)})"
    elif isinstance(thing, Fraction) and len(text(thing)) > 48:
        yield f"about {decimal_text(thing, 12)}"
    elif isinstance(thing, str) and items is not None:
        yield repr(_cut(str(thing), _LETTERS))
    elif callable(thing) and items is not None:
        yield getattr(thing, "__name__", type(thing).__name__)
    else:
        yield repr(thing)


def _collection(thing: Any, items: int | None) -> Iterator[str]:
    if not thing:
        yield repr(thing)
        return
    opening, closing = tuple(_BRACKETS.get(type(thing), "{}"))
    count = len(thing) if items is None or (items and len(thing) <= 3) else min(items, len(thing))
    yield opening
    for at, item in enumerate(islice(thing, count)):
        yield ", " * bool(at)
        yield from _pieces(item, items)
        if isinstance(thing, dict):
            yield ": "
            yield from _pieces(thing[item], items)
    if count < len(thing):
        yield f"{', ' * bool(count)}... {len(thing):,} in all"
    yield "," * (count == len(thing) == 1 and closing == ")") + closing


def _cut(words: str, letters: int) -> str:
    return words if len(words) <= letters else f"{words[:letters]}..."


class Sheet(NamedTuple):
    """A table whose rows are made on demand. A cell is text, exact numbers, a bool or None."""

    caption: str
    header: Sequence[str]
    rows: Iterable[Iterable[object]]

    def adding(self, *words: str) -> "Sheet":
        """The same table, with more in its caption."""
        return self._replace(caption="; ".join([self.caption, *words]))

    def html(self) -> str:
        """The top left corner of the table. All text is escaped."""
        rows = [_html_row("td", it) for it in islice(self.rows, _ROWS + 1)]
        if len(rows) > _ROWS:
            rows[_ROWS:] = [_html_row("td", ["..."])]
        head = f"<thead>{_html_row('th', self.header)}</thead>"
        table = f"<table>{head}<tbody>{''.join(rows)}</tbody></table>"
        # The classes keep MathJax from taking a name between dollar signs for a formula.
        inert = 'class="tex2jax_ignore mathjax_ignore"'
        return f"<div {inert}><p>{_escaped(self.caption)}</p>{table}</div>"

    def frame(self, floats: bool) -> Any:
        """The whole table as a pandas DataFrame, whose Fractions become floats if asked."""
        try:
            pandas = import_module("pandas")
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError(
                "to_frame() needs pandas: run pip install pandas", name=error.name
            ) from None
        rows = []
        for row in self.rows:
            rows.append([_float(it) if floats and isinstance(it, Fraction) else it for it in row])
            limits.enforce(len(rows) * len(self.header), limits.MAX_CELLS, "cells in a table")
        return pandas.DataFrame(rows, columns=list(self.header))


def _float(number: Fraction) -> float:
    try:
        return float(number)
    except OverflowError:
        raise InputError(f"floats: {decimal_text(number)} is too large for a float") from None


def _html_row(tag: str, row: Iterable[object]) -> str:
    cells = list(islice(row, _COLUMNS + 1))
    if len(cells) > _COLUMNS:
        cells[_COLUMNS:] = ["..."]
    style = 'style="white-space:nowrap;text-align:left"'  # Jupyter would squeeze a long cell
    tagged = (f"<{tag} {style}>{_escaped(_cut(_words(it), _LETTERS))}</{tag}>" for it in cells)
    return f"<tr>{''.join(tagged)}</tr>"


def _words(cell: object) -> str:
    if isinstance(cell, tuple):
        return f"({', '.join(map(_words, cell[:_LETTERS]))})"
    return pretty(cell) if isinstance(cell, Fraction) else "" if cell is None else str(cell)


def _escaped(words: str) -> str:
    return words.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


class Tabular(Brief):
    """A dataclass that a notebook shows as a table, and that pandas can take."""

    __slots__ = ()

    def _sheet(self) -> Sheet:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        return self._sheet().html()

    def to_frame(self, *, floats: bool = False) -> Any:
        """The table that a notebook shows, whole, as a pandas DataFrame.

        Numbers are Fractions unless `floats`. Without pandas it raises ModuleNotFoundError.
        """
        return self._sheet().frame(floats)


def counted(**counts: int) -> str:
    """Such as "2 buyers, 1 good"."""
    return ", ".join(f"{count:,} {noun}{'s' * (count != 1)}" for noun, count in counts.items())
