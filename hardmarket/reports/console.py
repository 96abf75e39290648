"""Printing. Names from users' files stay text: no markup is read, no control character sent."""

import os
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import islice

from instances.numbers import decimal_text, pretty

MAX_ROWS, _SCREEN_ROWS = 60, 8

_STYLES = {"bold": 1, "red": 31, "green": 32, "yellow": 33}


def plain(value: object) -> str:
    """Text that is safe for a terminal; a rational gets its decimal beside it."""
    line = pretty(value) if isinstance(value, Fraction) else "" if value is None else str(value)
    if not line.isprintable():
        line = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
    encoding = sys.stdout.encoding or "utf-8"
    return line.encode(encoding, "backslashreplace").decode(encoding)


def say(*parts: object) -> None:
    """Print one line."""
    print(*map(plain, parts))


def paragraph(words: str, style: str | None = None, indent: int = 0) -> None:
    """Print words, which on a terminal are wrapped at spaces, so that no number is split."""
    lines = [plain(words)]
    if sys.stdout.isatty():
        wrapper = textwrap.TextWrapper(
            screen_width(), break_long_words=False, break_on_hyphens=False
        )
        wrapper.subsequent_indent = " " * indent
        lines = wrapper.wrap(lines[0])
    print(coloured("\n".join(lines), style))


def coloured(line: str, style: str | None) -> str:
    """The line in one of the styles, if it goes to a terminal and NO_COLOR is not set."""
    wanted = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    if style is None or not (wanted and sys.stdout.isatty()):
        return line
    return f"\x1b[{_STYLES[style]}m{line}\x1b[0m"


def screen_width() -> int:
    """The terminal's width; a file or a pipe gets a generous one."""
    return shutil.get_terminal_size((160, 0)).columns


def complain(message: object) -> None:
    """Print one line on standard error."""
    print(f"hardmarket: {plain(message)}", file=sys.stderr)


def table(
    columns: Sequence[str], rows: Iterable[Sequence[object]], limit: int | None = MAX_ROWS
) -> None:
    """Print a table, cut short after `limit` rows; by default, more briefly on a terminal."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    grid = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for position, column in enumerate(columns):
        grid.add_column(Text(plain(column)), overflow="fold", no_wrap=position == 0)
    remaining = iter(rows)
    if limit == MAX_ROWS and sys.stdout.isatty():
        limit, remaining = _SCREEN_ROWS, (list(map(_brief, row)) for row in rows)
    for row in islice(remaining, limit):
        grid.add_row(*(Text(plain(cell)) for cell in row))
    if grid.row_count:
        console = Console(width=screen_width())
        with console.capture() as captured:
            console.print(grid)
        print("\n".join(line.rstrip() for line in captured.get().splitlines()))
    if left := sum(1 for _ in remaining):
        say(f"... and {left:,} more rows; --json prints them all")


def _brief(cell: object) -> object:
    """A long fraction as a decimal, so that its cell is not split."""
    if isinstance(cell, Fraction) and len(pretty(cell)) > 24:
        return f"about {decimal_text(cell)}"
    return cell
