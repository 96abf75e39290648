"""Outcomes as CSV: a row for each share, with exact numbers and decimals beside them.

A name that starts with `=`, `+`, `-`, `@`, an apostrophe or white space gets an apostrophe in
front, so that no spreadsheet runs it as a formula. One also goes between `;`, `|`, a tab or a line
break and such a sign, since a spreadsheet may start a new cell there.
"""

import csv
import io
import re
from collections.abc import Sequence

from instances.numbers import decimal_text, text
from instances.outcome import Outcome, VariableOutcome, columns_of, lines_of

_ACTIVE = "=+-@＝＋－＠'"
# A spreadsheet that parts cells by another mark than a comma starts a cell after each such mark.
_INNER = r"""(?<=[;|\t\r\n]){}(?=['" ]*[-=+@＝＋－＠])"""


def guarded(name: str) -> str:
    """The name, with an apostrophe wherever a spreadsheet might start a formula, or trim it."""
    first, name = name[:1], re.sub(_INNER.format(""), "'", name)
    return f"'{name}" if first and (first in _ACTIVE or first.isspace()) else name


def unguarded(cell: str) -> str:
    """The name that `guarded` gave this cell for."""
    inside = re.sub(_INNER.format("'"), "", cell)
    marked = inside[:1] == "'" and guarded(inside[1:])[:1] == "'"
    return inside[1:] if marked else inside


def outcome_csv(outcomes: Outcome | VariableOutcome | Sequence[Outcome | VariableOutcome]) -> str:
    """One outcome as CSV, or the rounds of an online run with a `round` column in front.

    An unsold good has a row with no buyer; a buyer with only a multiplier has one with no good.
    """
    online = isinstance(outcomes, Sequence)
    rounds = outcomes if isinstance(outcomes, Sequence) else [outcomes]
    columns = max(map(columns_of, rounds), key=len, default=["share", "payment"])
    stream = io.StringIO(newline="")
    writer = csv.writer(stream)
    decimals = [f"{column}_decimal" for column in columns]
    writer.writerow(["round"] * online + ["buyer", "good", *columns, *decimals])
    for number, outcome in enumerate(rounds, 1):
        for buyer, good, figures in lines_of(outcome):
            numbers = [figures.get(column) for column in columns]
            writer.writerow(
                [str(number)] * online
                + [guarded(buyer), guarded(good)]
                + ["" if it is None else text(it) for it in numbers]
                + ["" if it is None else decimal_text(it, 15) for it in numbers]
            )
    content = stream.getvalue()
    return content if content.isascii() else "\ufeff" + content  # or Excel assumes a code page
