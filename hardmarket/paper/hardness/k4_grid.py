"""Exhaustive cases for the rounding: a grid of payments on K4, and every phase III choice.

Each element pays for each of its two goods in multiples of 1/6 (1/9 in the thorough profile), a
good's price is the sum of its payments, and every phase III choice is followed. Outcomes that
differ only by renumbering the triplets are run once.
"""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import permutations, product
from operator import itemgetter
from typing import TypeVar

from instances.matching import MatchingInstance
from instances.outcome import Outcome
from reductions.paper.market import Gadget, element_name, good_name
from reductions.paper.rounding import Choice

T = TypeVar("T")


def grid_outcomes(k4: MatchingInstance, gadget: Gadget, steps: int) -> Iterator[Outcome]:
    """Each way for the six elements to pay in multiples of 1/steps of their third.

    One outcome stands for all that differ by a renumbering of the four triplets. A good's price is
    the sum of its payments, so prices run from 0 through 2/3 to 1.
    """
    # (s, t) is what the element of s and t pays for s.
    arcs = [arc for s, t in k4.holders.values() for arc in ((s, t), (t, s))]
    splits = [bytes((a, b)) for a in range(steps + 1) for b in range(steps + 1 - a)]
    symmetries = [
        itemgetter(*(arcs.index((order[s], order[t])) for s, t in arcs))
        for order in permutations(range(4))
    ]
    step = gadget.element_payment / steps
    seen: set[bytes] = set()
    for key in map(b"".join, product(splits, repeat=6)):
        if key in seen:
            continue
        seen.update(bytes(symmetry(key)) for symmetry in symmetries)
        paid = dict(zip(arcs, key, strict=True))
        prices = {
            good_name(s): step * sum(paid[s, t] for t in range(4) if t != s) for s in range(4)
        }
        payments = {
            element_name(element): {
                good_name(s): step * paid[s, t],
                good_name(t): step * paid[t, s],
            }
            for element, (s, t) in k4.holders.items()
        }
        yield Outcome.from_payments(prices, payments)


def every_choice(run: Callable[[Choice], T]) -> Iterator[T]:
    """The result of `run` under each way of answering the choices that it asks for."""
    scripts: list[list[int]] = [[]]
    while scripts:
        script, made = scripts.pop(), list[int]()
        yield run(partial(_follow, script, made, scripts))


def _follow(
    script: list[int],
    made: list[int],
    scripts: list[list[int]],
    buyer: str,
    payments: Mapping[str, Fraction],
) -> str:
    """Follow the script; past its end take the first option, and queue the others."""
    if len(made) < len(script):
        made.append(script[len(made)])
    else:
        scripts += [[*made, option] for option in range(1, len(payments))]
        made.append(0)
    return list(payments)[made[-1]]
