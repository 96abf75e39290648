"""What the text formats share: exact decimals, comments, and what a format has no place for.

A format may lack names, a constant or a maximum. These go into comments of a fixed wording, which
`instances.readers.remarks` reads back.
"""

import json
import warnings
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from math import lcm

from instances.errors import InputError, InputWarning, quoted
from instances.numbers import Exact, magnitude, text

_MOST_IN_FLOATS = 2**53


def places(number: Exact) -> int | None:
    """How many decimal places the number has; None if they never end.

    >>> from fractions import Fraction
    >>> places(3), places(Fraction(1, 8)), places(Fraction(1, 3))
    (0, 3, None)
    """
    twos = (number.denominator & -number.denominator).bit_length() - 1
    rest, fives = number.denominator >> twos, 0
    while rest % 5 == 0:
        rest, fives = rest // 5, fives + 1
    return max(twos, fives) if rest == 1 else None


def decimal(number: Exact | float) -> str:
    """The number in full, with no exponent. One that has no such form is refused.

    >>> from fractions import Fraction
    >>> decimal(Fraction(-1, 8)), decimal(12)
    ('-0.125', '12')
    """
    if isinstance(number, float):
        return repr(number)
    if number.denominator == 1:
        return text(number)
    if (count := places(number)) is None:
        raise InputError(
            f"{quoted(text(number))} has no exact decimal form; write .json, or scale the numbers"
        )
    sign, digits, _ = Decimal(int(number * 10**count)).as_tuple()
    return format(Decimal((sign, digits, -count)), "f")


def whole_multiplier(numbers: Iterable[Exact]) -> int:
    """The least factor that makes all of the numbers whole."""
    return lcm(*{number.denominator for number in numbers})


def warn_of_floats(numbers: Iterable[Exact]) -> None:
    """The file is exact, but say so if a solver that reads it into floats would not be."""
    largest = max(map(magnitude, numbers), default=0)
    if largest > _MOST_IN_FLOATS:
        shown = quoted(text(largest), 30)
        warn(f"{shown} is written exactly, but most solvers round numbers above 2^53")


def warn(message: str) -> None:
    """Tell the user how other programs will read the file."""
    warnings.warn(message, InputWarning, stacklevel=3)


def commented(mark: str, comments: Iterable[str]) -> Iterator[str]:
    """The comments as lines. A line break in one starts another comment, and never data."""
    for comment in comments:
        for line in comment.splitlines():
            yield f"{mark} {''.join(it if it.isprintable() else ' ' for it in line)}"


def name_remarks(written: Mapping[str, str]) -> Iterator[str]:
    """A comment for each of our names that is `written` as another."""
    for name, theirs in written.items():
        if name != theirs:
            yield f"hardmarket: {theirs} stands for {json.dumps(name)}"


def objective_remarks(constant: Exact, *, negated: bool = False) -> list[str]:
    """A comment, and a warning, where the file's objective cannot be the instance's."""
    if not constant and not negated:
        return []
    relation = f"{text(constant)} {'minus' if negated else 'plus'} this file's"
    lacks = "only minimises" if negated else "has no constant"
    warn(f"the format {lacks}, so for other solvers the objective is {relation}")
    return [f"The objective is {relation}."]


def joined(lines: Iterable[str]) -> str:
    """The text of a file."""
    return "\n".join([*lines, ""])
