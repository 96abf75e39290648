"""Make a counterexample smaller, for as long as it stays one.

Every candidate is strictly simpler than the instance that it comes from, so shrinking ends.
"""

import json
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from instances.documents import Instance, instance_from, to_document
from instances.errors import InputError
from instances.jsontext import Document
from instances.numbers import decimal_text, rational, text

T = TypeVar("T")


def simpler_markets(market: Instance) -> Iterator[Instance]:
    """A market of any kind with fewer buyers, goods, rounds or digits."""
    document = to_document(market)
    bare = {key: it for key, it in document.items() if key not in ("provenance", "optimum")}
    for candidate in _simpler_markets(bare):
        with suppress(InputError):
            yield instance_from(candidate)


def shrink(
    start: Any,
    attempt: Callable[[Any], T | None],
    deadline: float,
    simpler: Callable[[Any], Iterable[Any]] = simpler_markets,
    encode: Callable[[Any], Document] = to_document,
) -> T | None:
    """What `attempt` gives for the simplest instance on which it gives anything.

    None if nothing simpler than `start` was found before `time.monotonic()` reached the deadline.
    """
    best, tried = None, set[str]()
    candidates = iter(simpler(start))
    while time.monotonic() < deadline and (candidate := next(candidates, None)) is not None:
        if (key := json.dumps(encode(candidate), default=str)) not in tried:
            tried.add(key)
            if (found := attempt(candidate)) is not None:
                best, candidates = found, iter(simpler(candidate))
    return best


def thinned(items: Sequence[T]) -> Iterator[list[T]]:
    """The items less one half, then less one quarter, and so on to single ones; never none."""
    width = len(items) // 2
    while width:
        for start in range(0, len(items), width):
            yield [*items[:start], *items[start + width :]]
        width //= 2


def _simpler_markets(market: Document) -> Iterator[Document]:
    """Markets of all kinds have this much of their document in common."""
    buyers = market["buyers"]
    for kept in thinned(buyers):
        yield market | {"buyers": kept}
    for goods in thinned(market["goods"]):
        rows = [b | {"values": _only(b["values"], set(goods))} for b in buyers]
        yield market | {"goods": goods, "buyers": rows}
    if (rounds := market.get("rounds", 1)) > 1:
        for last in (rounds // 2, rounds - 1):
            for shift in (0, rounds - last):
                rows = [b | {"active": _window(b["active"], shift, last)} for b in buyers]
                yield market | {"rounds": last, "buyers": rows}
    for position, buyer in enumerate(buyers):
        for simpler in _simpler_buyers(buyer):
            yield market | {"buyers": [*buyers[:position], simpler, *buyers[position + 1 :]]}


def _simpler_buyers(buyer: Document) -> Iterator[Document]:
    values = buyer["values"]
    for good in values:
        yield buyer | {"values": _only(values, values.keys() - {good})}
    for budget in _plainer(buyer["budget"]):
        yield buyer | {"budget": budget}
    for good, value in values.items():
        for plainer in _plainer(value) if isinstance(value, str) else ():
            yield buyer | {"values": values | {good: plainer}}


def _plainer(written: str) -> list[str]:
    """Positive numbers that are shorter to write, or as short and smaller."""
    number = rational(written)
    near = [*map(rational, (1, 2, round(number), number // 2)), number.limit_denominator(10)]
    rounded = (rational(decimal_text(number, digits)) for digits in (1, 2))
    options = {(len(text(it)), it) for it in (*near, *rounded) if it > 0}
    return [text(it) for length, it in sorted(options) if (length, it) < (len(written), number)]


def _only(values: dict[str, Any], goods: set[str]) -> dict[str, Any]:
    return {good: value for good, value in values.items() if good in goods}


def _window(window: list[int], shift: int, last: int) -> list[int]:
    return [min(max(end - shift, 1), last) for end in window]
