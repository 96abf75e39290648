"""A connected sum of small integer tables over Boolean variables."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

Values = tuple[int, ...]


class Table(NamedTuple):
    """Entries by row, the first variable being the high bit. An `exclusive` last row is no use."""

    scope: tuple[int, ...]
    entries: tuple[int, ...]
    exclusive: bool

    def at(self, values: Sequence[int]) -> int:
        """The entry that these values of all the variables select."""
        row = 0
        for position in self.scope:
            row = 2 * row + values[position]
        return self.entries[row]


@dataclass(frozen=True)
class Part:
    """Connected tables over the variables 0 to `count` − 1."""

    count: int
    tables: tuple[Table, ...]

    @property
    def ceiling(self) -> int:
        """The sum if every table had its largest entry."""
        return sum(max(table.entries) for table in self.tables)

    def value(self, values: Sequence[int]) -> int:
        """The sum of the tables."""
        return sum(table.at(values) for table in self.tables)

    def climbed(self, start: Sequence[int]) -> Values:
        """These values after one sweep, which flips each variable in turn if that gains."""
        values = list(start)
        around: list[list[Table]] = [[] for _ in values]
        for table in self.tables:
            for position in table.scope:
                around[position].append(table)
        for position, near in enumerate(around):
            before = sum(table.at(values) for table in near)
            values[position] ^= 1
            values[position] ^= sum(table.at(values) for table in near) <= before
        return tuple(values)
