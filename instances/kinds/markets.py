"""Markets, as a kind of instance."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, Unpack

from instances.documents import Instance, instance_from, to_document
from instances.errors import InputError
from instances.files import FilePath, expect, read_as
from instances.generators.markets import dense_market
from instances.jsontext import Document
from instances.kinds.kind import Kind, Stages, thinned
from instances.market import Market
from instances.numbers import decimal_text, rational, text
from instances.readers.request import ReadOptions


class Markets(Kind):
    """Linear ones. `simpler_markets` shrinks online and concave ones too."""

    type, noun, unit = Market, "market", "goods"

    def stages(self, seed: int, thorough: bool) -> Stages:
        sizes = [(buyers, goods) for buyers in range(1, 5) for goods in range(1, 4)]
        drawn = (
            dense_market(buyers, seed + turn, goods=goods, max_value=4 + 5 * turn)
            for buyers, goods in sorted(sizes, key=sum)
            for turn in range(12 if thorough else 3)
        )
        return {"smallest": [Market([], []), Market(["g"], [])], "random": list(drawn)}

    def smaller(self, instance: Instance) -> Iterator[Instance]:
        return simpler_markets(instance)

    def from_json(self, document: Document) -> Any:
        return expect(instance_from(document), self.type)

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> Any:
        return read_as(path, self.type, **options)

    def to_text(self, instance: Any, suffix: str, comments: Iterable[str] = ()) -> str | None:
        try:
            return super().to_text(instance, suffix, comments)
        except InputError as error:
            raise InputError(f"{error}; `export` turns the JSON into LP or MPS") from None

    def parts(self, instance: Market) -> tuple[str, ...]:
        return instance.goods

    def bulk(self, instance: Market) -> int:
        return sum(2 + len(buyer.values) for buyer in instance.buyers)

    def shape(self, instance: Market) -> object:
        buyers = sorted((it.budget, sorted(it.values.values())) for it in instance.buyers)
        return len(instance.goods), buyers


def simpler_markets(market: Instance) -> Iterator[Instance]:
    """A market of any kind with fewer buyers, goods, rounds or digits."""
    document = to_document(market)
    bare = {key: it for key, it in document.items() if key not in ("provenance", "optimum")}
    for candidate in _simpler_markets(bare):
        with suppress(InputError):
            yield instance_from(candidate)


def _simpler_markets(market: Document) -> Iterator[Document]:
    """Shrink the JSON, whose buyers and goods look alike in every kind of market."""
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
