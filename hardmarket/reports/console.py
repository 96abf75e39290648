"""Printing. Names from users' files stay text: no markup is read, no control character sent."""

import shutil
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import islice

from instances.numbers import pretty

MAX_ROWS = 60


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


def complain(message: object) -> None:
    """Print one line on standard error."""
    print(f"hardmarket: {plain(message)}", file=sys.stderr)


def table(
    columns: Sequence[str], rows: Iterable[Sequence[object]], limit: int | None = MAX_ROWS
) -> None:
    """Print a table, cut short after `limit` rows. The first column is never wrapped."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    grid = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for position, column in enumerate(columns):
        grid.add_column(Text(plain(column)), overflow="fold", no_wrap=position == 0)
    remaining = iter(rows)
    for row in islice(remaining, limit):
        grid.add_row(*(Text(plain(cell)) for cell in row))
    if grid.row_count:
        console = Console(width=shutil.get_terminal_size((160, 0)).columns)
        with console.capture() as captured:
            console.print(grid)
        print("\n".join(line.rstrip() for line in captured.get().splitlines()))
    if left := sum(1 for _ in remaining):
        say(f"... and {left:,} more rows; --json prints them all")
