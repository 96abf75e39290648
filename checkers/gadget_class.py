"""A class of gadgets, and the check that none in it is better than a bound.

Scale a gadget so that offset + slope × yes = 1; its threshold is then 1 − slope × (yes − no). Its
weights w satisfy, in each state s, Σ w·term(s) + slope × (yes − E[f](s)) ≤ 1, with equality in the
states that are lifts. Any sum of these rows in which no weight has a negative coefficient bounds
the slope.

See docs/mathematics/gadgets.md.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from checkers.gadget_table import read_back
from instances.constraints import Predicate
from instances.gadget import Gap
from instances.numbers import common_denominator, total

MAX_LIFTS = 4
"""With more lifts than this there would be 30 goods or more, so the class has no helpers."""


class Term(NamedTuple):
    """What one unit of weight pays, by how many of the goods in `mask` differ from `pattern`."""

    mask: int
    pattern: int
    pays: tuple[int, ...]

    def at(self, state: int) -> int:
        """The payment in this state, whose bit k says that good k is dear."""
        return self.pays[((state ^ self.pattern) & self.mask).bit_count()]


def cover_terms(goods: int, width: int) -> Iterator[Term]:
    """An owner for each good, and a shared buyer for each set of up to `width` goods."""
    yield from (Term(1 << good, 0, (1, 0)) for good in range(goods))
    for size in range(1, width + 1):
        for wanted in combinations(range(goods), size):
            yield Term(sum(1 << good for good in wanted), 0, (0, *[1] * size))


@dataclass(frozen=True)
class GadgetClass:
    """The gadgets for a predicate whose ports have these `signs`, "" or "~", and any helpers.

    Helpers that agree in every lift can be merged, with each other or with a port, and a constant
    one can be dropped. So one helper for each other way to be dear or cheap in the lifts is enough.
    """

    predicate: Predicate
    gap: Gap
    signs: tuple[str, ...]

    @cached_property
    def rows(self) -> list[tuple[int, ...]]:
        """The assignments that must be lifted for the gap to carry over."""
        predicate, best = self.predicate, max(self.predicate.table)
        wanted = (it for it in predicate.rows if self.gap.yes != best or predicate.mean(it) == best)
        return list(filter(predicate.allows, wanted))

    @cached_property
    def goods(self) -> dict[str, tuple[int, ...]]:
        """The ports and then the helpers, each with whether it is dear in each lift."""
        goods = {
            sign + name: tuple(row[place] ^ len(sign) for row in self.rows)
            for place, name in enumerate(self.predicate.variables)
            for sign in self.signs
        }
        if len(self.rows) <= MAX_LIFTS:
            for dear in product((0, 1), repeat=len(self.rows)):
                if len(set(dear)) > 1 and dear not in goods.values():
                    goods["h" + "".join(map(str, dear))] = dear
        return goods

    @cached_property
    def lifts(self) -> list[int]:
        """The state of each of the `rows`."""
        columns = zip(*self.goods.values(), strict=True)
        return [sum(dear << good for good, dear in enumerate(column)) for column in columns]

    def shortfall(self, state: int) -> Fraction:
        """yes − E[f], for the variables as they are read back from this state."""
        bits = []
        for place in range(len(self.predicate.variables)):
            ports = enumerate(self.signs, place * len(self.signs))
            bits.append(read_back({sign: state >> port & 1 for port, sign in ports}))
        return self.gap.yes - self.predicate.mean(bits)

    def least_threshold(self, terms: list[Term], dual: Mapping[int, Fraction]) -> Fraction | None:
        """What this sum of states' rows proves of all gadgets of these terms; None if nothing."""
        if any(times < 0 and state not in self.lifts for state, times in dual.items()):
            return None
        scale = common_denominator(dual.values())
        whole = [(state, int(times * scale)) for state, times in dual.items()]
        if any(sum(times * term.at(state) for state, times in whole) < 0 for term in terms):
            return None
        slopes = total(times * self.shortfall(state) for state, times in dual.items())
        if slopes <= 0:
            return None
        return 1 - total(dual.values()) / slopes * (self.gap.yes - self.gap.no)
