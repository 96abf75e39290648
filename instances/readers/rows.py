"""Text to rows of cells, whatever separates them. Empty rows are left out."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal, NamedTuple

from instances import limits
from instances.errors import InputError, quoted

SPACES = " "
"""As a separator: any run of white space."""
WORKBOOK = ""
"""As a separator: none, since the cells come from a workbook."""

HEAD = 60
"""How many rows are looked at to tell what a file is."""

_SEPARATORS = "\t;|,"  # a comma last, as it may be a decimal mark
_STATED = re.compile(r'\s*"?sep=([^\r\n"])"?[ \t,;]*(?=[\r\n])', re.IGNORECASE)
_FENCE = re.compile(r"\A(\s*)```[\w-]*(?=[\r\n])(.*[\r\n])```\s*\Z", re.DOTALL)
_COMMENT = re.compile(r'("[^"\r\n]*")|(?:(?<!\S)#|(?<![^\r\n])%(?![\w,;]))[^\r\n]*')
_TAG = re.compile(r"#\w")
_EDGE_DATA = re.compile(r"(?<![^\r\n])(\S+ \S+|\([^{\r\n]*\)) \{(?:'[^\r\n]*)?\}(?![^\r\n])")
_TUPLES = re.compile(r"(?<![^\r\n])\([^,\r\n]*+, [^\r\n]*\)[ ,;]\([^\r\n]*")
_WEIGHT = re.compile(r"'weight': (?:np\.\w+\()?([^,})]*)")
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")  # from a terminal
_INVISIBLE = "\0\x1a\ufeff\u200b\u200e\u200f\u2060"


class Stored(str):
    """A number that a workbook stores as such, so that no mark in it is in doubt."""

    __slots__ = ()


class Row(NamedTuple):
    """The trimmed cells of a row, and the line of the file on which it starts."""

    line: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        """The cell in this column; empty if the row is shorter, or there is no such column."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Grid:
    """The rows of a file or a sheet. Messages count the columns that have been `dropped`."""

    rows: list[Row]
    separator: str
    dropped: tuple[int, ...] = field(default=(), kw_only=True)

    def lines(self, *rows: Row) -> str:
        """Rows as a message names them: "line 2", "lines 2 and 3", or "row 2" in a workbook."""
        noun = "row" if self.separator == WORKBOOK else "line"
        return f"{noun}{'s' * (len(rows) > 1)} {' and '.join(str(row.line) for row in rows)}"

    def place(self, row: Row, column: int) -> str:
        """A cell as a message names it: "line 2, column 3 (cell C2)"."""
        letters, rest = "", self.number(column)
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        if self.separator == WORKBOOK:
            return f"cell {letters}{row.line}"
        return f"line {row.line}, column {self.number(column)} (cell {letters}{row.line})"

    def number(self, column: int) -> int:
        """The number that a column has in the file, from 1."""
        for at in self.dropped:
            column += at <= column
        return column + 1

    def column(self, column: int) -> str:
        """A column as a message names it."""
        return f"column {self.number(column)}"

    def skipping(self, row: Row) -> str:
        """The option that leaves this row out."""
        return f"--skip-row {row.line}"

    def skipping_column(self, column: int) -> str:
        """The option that leaves this column out."""
        return f"--skip-column {self.number(column)}"


def tidy(cell: str) -> str:
    """A cell without its padding, with plain spaces, and with each accent composed."""
    cell = cell.strip()
    if cell.isascii() and cell.isprintable():
        return cell
    cell = _COLOUR.sub("", cell).replace("\xa0", " ")
    return normalised("NFC", cell.strip(_INVISIBLE).strip())


def normalised(form: Literal["NFC", "NFKC"], name: str) -> str:
    """A Unicode normal form, of what is short enough to be a name: its cost can be quadratic."""
    return unicodedata.normalize(form, name) if len(name) <= 1000 else name


def unfenced(text: str) -> str:
    """The text without a Markdown code fence around it; its lines keep their numbers."""
    fenced = _FENCE.match(text) if "```" in text[:100] else None
    return fenced[1] + fenced[2] if fenced else text


def without_comments(text: str) -> str:
    """The text without `#` comments, and without the `{...}` that networkx writes after an edge.

    A `#` opens a comment at the start of a line or after a space, and a lone `%` at the start.
    Tuples, as which networkx writes the vertices of a grid, get tabs between them.
    """
    if "{" in text:
        text = _EDGE_DATA.sub(r"\1", text)
    if "(" in text:
        text = _TUPLES.sub(lambda line: re.sub(r"\)[ ,;](?=\S)", ")\t", line[0]), text)
    return _COMMENT.sub(lambda found: found[1] or "", text) if "#" in text or "%" in text else text


def doubtful_comments(text: str, grid: Grid) -> Iterator[str]:
    """A doubt about the first comment such as `#2,3,4`, with which its line would fit the grid."""
    separator = None if grid.separator == SPACES else grid.separator
    for number, line in numbered_lines(text) if grid.rows and _TAG.search(text) else ():
        comment = line[len(without_comments(line)) :] if "#" in line else ""
        if _TAG.match(comment) and len(line.split(separator)) == len(grid.rows[-1].cells):
            yield f"line {number}: took {quoted(comment)} for a comment; a name with # needs quotes"
            return


def with_edge_weights(text: str) -> str:
    """The text with networkx's `{'weight': 3}` as a third column, if any edge has a weight."""

    def row(edge: re.Match[str]) -> str:
        weight = _WEIGHT.search(edge[0])
        return f"{edge[1]} {weight[1] if weight else 1}"

    return _EDGE_DATA.sub(row, text) if _WEIGHT.search(text) else text


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The trimmed lines that are not empty, with their numbers."""
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        if line := tidy(line):
            yield number, line


def separator_of(text: str, evidence: Callable[[Row], int], bare: str) -> str:
    """The separator that the file states, that reveals a header, or that splits most rows.

    `evidence` is above 1 for a header, and `bare` is the text without its comments.
    """
    if stated := _STATED.match(text):
        return stated[1]
    used = [it for it in _SEPARATORS if it in bare]
    headed = {it: max(map(evidence, _head(text, it)), default=0) for it in used}
    if max(headed.values(), default=0) > 1:
        return max(headed, key=headed.__getitem__)
    split = {it: [len(row.cells) > 1 for row in _head(bare, it)] for it in used}
    for separator, flags in split.items():
        if 2 * sum(flags) > len(flags):
            return separator
    return next((it for it, flags in split.items() if flags and flags[-1]), SPACES)


def split(text: str, separator: str, *, strict: bool = True) -> Grid:
    """The rows of a text. If `strict`, a stray quotation mark is refused."""
    breaks = max(text.count("\n"), text.count("\r"))
    cells = text.count(separator) if separator != SPACES else 0
    limits.enforce(breaks + cells, limits.MAX_CELLS, "cells in a table")
    return Grid(list(_rows(text, separator, strict=strict)), separator)


def records(text: str, separator: str, *, strict: bool = True) -> Iterator[Row]:
    """The records of a CSV text, just as they are written."""
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        yield from io.StringIO(text, newline="")
        ended = True

    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_FILE_BYTES))
    reader, line = csv.reader(lines(), delimiter=separator, skipinitialspace=True), 1
    for cells in reader:
        if ended and strict:  # the reader ran out of lines in the middle of this record
            raise InputError(f"line {line}: a quotation mark is never closed")
        yield Row(line, cells)
        line = reader.line_num + 1


def _head(text: str, separator: str) -> Iterator[Row]:
    return islice(_rows(text[: 1 << 18], separator, strict=False), HEAD)


def _rows(text: str, separator: str, *, strict: bool) -> Iterator[Row]:
    if stated := _STATED.match(text):
        text = re.sub(r"[^\r\n]", "", stated[0]) + text[stated.end() :]
    found: Iterable[Row] = (
        _words(text) if separator == SPACES else records(text, separator, strict=strict)
    )
    for line, raw in found:
        whole = "".join(raw)
        cells = list(map(str.strip if whole.isascii() and whole.isprintable() else tidy, raw))
        if any(cells):
            if strict and ("\n" in whole or "\r" in whole):
                _refuse_swallowed_rows(line, cells, separator)
            yield Row(line, cells)


def _refuse_swallowed_rows(line: int, cells: list[str], separator: str) -> None:
    """Two stray quotation marks make one cell of the rows between them."""
    for cell in cells:
        if len(cell.splitlines()) > 1 and cell.count(separator) >= max(2, len(cells) - 1):
            raise InputError(f"line {line}: a quotation mark takes in the rows that follow it")


def _words(text: str) -> Iterator[Row]:
    count = 0
    for number, line in numbered_lines(text):
        if '"' in line:
            words = [inside or bare for inside, bare in _WORD.findall(line)]
        else:
            words = line.split(maxsplit=limits.MAX_CELLS)
        count += len(words)
        limits.enforce(count, limits.MAX_CELLS, "cells in a table")
        yield Row(number, words)
