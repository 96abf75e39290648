"""The JSON formats: instances and outcomes to documents, and back.

See docs/reference/formats.md.
"""

import inspect
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeVar, get_args

from instances.concave import ConcaveBuyer, ConcaveMarket, PiecewiseLinear, Value
from instances.errors import InputError, InputWarning, quoted, within
from instances.jsontext import Document
from instances.market import Buyer, Market, require_goods
from instances.matching import MatchingInstance
from instances.numbers import magnitude, rational, text
from instances.online import OnlineMarket
from instances.outcome import Outcome, Table, VariableOutcome

FORMAT_VERSION = 1

Instance = MatchingInstance | Market | OnlineMarket | ConcaveMarket
T = TypeVar("T")

_TELLTALES = {"triplets": "matching", "buyers": "market", "allocation": "outcome"}
_TELLTALES |= {"edges": "graph", "equations": "xor"}
_PROBLEMS = {"graph": "max-cut or independent-set", "xor": "max-3lin", "formula": "sat"}
_PROBLEMS |= {"items": "knapsack", "sets": "set-cover", "qubo": "qubo", "mip": "mip"}
_PROBLEMS |= {"smt": "smt or omt"}
_KINDS = {
    dict: "an object",
    list: "a list",
    int: "a whole number",
    str: "text",
    bool: "true or false",
}
_ASIDE = ("format", "version", "provenance", "counterexample", "comment", "problem", "optimum")
_BUYER = frozenset({"name", "budget", "values", "active", "comment"})
_VALUE_KINDS = {it.kind: (it, inspect.signature(it).parameters) for it in get_args(Value)}


class Documented(ABC):
    """An instance that writes its own JSON."""

    @abstractmethod
    def document(self) -> Document:
        """The instance as JSON."""


def header(name: str) -> Document:
    """The two fields that open every document we write."""
    return {"format": name, "version": FORMAT_VERSION}


def format_of(document: Document) -> str:
    """The document's format, stated or evident from its fields. A newer version is refused."""
    if "format" in document:
        name = member(document, "format", str)
    else:
        name = next((kind for key, kind in _TELLTALES.items() if key in document), "")
        if not name:
            raise InputError('expected a "format", or "triplets", "buyers" or "allocation"')
    version = member(document, "version", int) if "version" in document else FORMAT_VERSION
    if not 1 <= version <= FORMAT_VERSION:
        raise InputError(
            f"version: format {quoted(name)} version {quoted(version)} is not known; this release "
            f"reads version {FORMAT_VERSION}, and a newer file needs a newer hardmarket"
        )
    return name


def member(document: Any, key: str, kind: type[T]) -> T:
    """A required field of the given JSON type; `object` accepts any."""
    if not isinstance(document, dict):
        raise InputError(f"expected an object, found {quoted(document)}")
    if key not in document:
        raise InputError(f'missing field "{key}"')
    value = document[key]
    if not isinstance(value, kind) or (kind is int and isinstance(value, bool)):
        raise InputError(f"{key}: expected {_KINDS[kind]}, found {quoted(value)}")
    return value


def number_in(document: Document, key: str) -> Fraction:
    """A required field that holds a number."""
    given = member(document, key, object)
    with within(key):
        return rational(given)


def flag(document: Document, key: str) -> bool:
    """A field that is true or false, and false if it is absent."""
    return key in document and member(document, key, bool)


def opened(document: Document, name: str, fields: Sequence[str]) -> None:
    """Refuse another format, and any field but these and the ones that say where it came from."""
    if (found := format_of({"format": name} | document)) != name:
        raise InputError(f"expected format {quoted(name)}, found {quoted(found)}")
    require_fields({key: it for key, it in document.items() if key not in _ASIDE}, fields)


def note_other_fields(
    document: Document, fields: Sequence[str], notes: list[str] | None = None
) -> None:
    """Tell of any field but these, and of any that a buyer does not have.

    The note joins a reader's `notes`. Without them it is a warning, and the document may be that
    of a decision, whose `k` the caller reads.
    """
    known = {*fields, *_ASIDE, "k"} if notes is None else {*fields, *_ASIDE}
    buyers = document["buyers"] if "buyers" in fields else ()
    others = {
        "fields": [key for key in document if key not in known],
        "fields of buyers": [*dict.fromkeys(k for row in buyers for k in row if k not in _BUYER)],
    }
    for what, keys in others.items():
        if keys:
            note = f"{what} not used: {', '.join(map(quoted, keys[:12]))}"
            if notes is None:
                warnings.warn(note, InputWarning, stacklevel=3)
            else:
                notes.append(note)


def listed(things: object, what: str) -> list[Any]:
    """The things as a list. Text and mappings are refused, though they can be iterated."""
    if isinstance(things, str | bytes | Mapping) or not isinstance(things, Iterable):
        raise InputError(f"{what}: expected a list, found {quoted(things)}")
    return list(things)


def written(thing: Any) -> Any:
    """Nested data as JSON has it. Fractions, and integers that a float would round, are text."""
    if isinstance(thing, Fraction | int) and not isinstance(thing, bool):
        return int(thing) if thing.denominator == 1 and magnitude(thing) <= 2**53 else text(thing)
    if isinstance(thing, Mapping):
        return {str(key): written(it) for key, it in thing.items()}
    return list(map(written, thing)) if isinstance(thing, list | tuple) else thing


def instance_from(document: Document, notes: list[str] | None = None) -> Instance:
    """The matching instance or market that the document describes."""
    name = format_of(document)
    if name == "matching":
        triplets = member(document, "triplets", list)
        note_other_fields(document, ("triplets", "optimum"), notes)
        return MatchingInstance(triplets, document.get("optimum"), provenance_in(document))
    if name == "market":
        market = _market_from(document)
        note_other_fields(document, ("goods", "buyers", "rounds", "optimum"), notes)
        return market
    hint = f"; `reduce` takes it with --problem {_PROBLEMS[name]}" if name in _PROBLEMS else ""
    raise InputError(f"expected a matching instance or a market, found format {quoted(name)}{hint}")


def require_fields(document: Document, known: Sequence[str]) -> None:
    """Refuse any other field, where ignoring a mistyped one would change the meaning."""
    for key in document:
        if key not in known:
            raise InputError(f"there is no field {quoted(key)}; there are: {', '.join(known)}")


def outcome_from(document: Document) -> Outcome | VariableOutcome:
    """The outcome that the document describes; fields that it does not need are ignored."""
    if (name := format_of(document)) != "outcome":
        raise InputError(f"expected an outcome, found format {quoted(name)}")
    allocation, revenue = member(document, "allocation", dict), document.get("revenue")
    if "payments" not in document:
        prices = member(document, "prices", dict)
        return Outcome(prices, allocation, document.get("multipliers"), revenue)
    if "prices" in document:
        raise InputError('an outcome has "prices" or "payments", not both')
    return VariableOutcome(allocation, member(document, "payments", dict), revenue)


def to_document(thing: Instance | Documented | Outcome | VariableOutcome) -> Document:
    """An instance or outcome as a JSON document."""
    if isinstance(thing, Documented):
        return thing.document()
    if isinstance(thing, MatchingInstance):
        triplets = [list(triplet) for triplet in thing.triplets]
        return header("matching") | origin(thing.provenance, thing.optimum) | {"triplets": triplets}
    if isinstance(thing, Market):
        return _market_document(
            thing, texts, None if thing.optimum is None else text(thing.optimum)
        )
    if isinstance(thing, ConcaveMarket):
        return _market_document(thing, _concave_values, None)
    if isinstance(thing, OnlineMarket):
        document: Document = header("market") | {"rounds": thing.rounds}
        document |= to_document(thing.market)
        for row in document["buyers"]:
            row["active"] = list(thing.active[row["name"]])
        return document
    document = header("outcome") | {"revenue": text(thing.revenue)}
    if isinstance(thing, VariableOutcome):
        return document | {
            "allocation": _table(thing.allocation),
            "payments": _table(thing.payments),
        }
    document |= {"prices": texts(thing.prices), "allocation": _table(thing.allocation)}
    if thing.multipliers is not None:
        document["multipliers"] = texts(thing.multipliers)
    return document


def texts(numbers: Mapping[str, Fraction]) -> dict[str, str]:
    """Named rationals as they stand in a document."""
    return {name: text(number) for name, number in numbers.items()}


def _table(rows: Table) -> Document:
    return {buyer: texts(row) for buyer, row in rows.items()}


def origin(provenance: Mapping[str, Any] | None, optimum: int | str | None = None) -> Document:
    """The fields that say where an instance came from, as far as that is known."""
    fields = {"provenance": provenance, "optimum": optimum}
    return {key: value for key, value in fields.items() if value is not None}


def provenance_in(document: Document) -> Document | None:
    """The document's provenance, if it has one."""
    return None if document.get("provenance") is None else member(document, "provenance", dict)


def _market_document(
    market: Market | ConcaveMarket, write_values: Callable[[Any], Document], optimum: str | None
) -> Document:
    buyers = [
        {"name": buyer.name, "budget": text(buyer.budget), "values": write_values(buyer.values)}
        for buyer in market.buyers
    ]
    body = {"goods": list(market.goods), "buyers": buyers}
    return header("market") | origin(market.provenance, optimum) | body


def _market_from(document: Document) -> Market | OnlineMarket | ConcaveMarket:
    goods, rows = member(document, "goods", list), member(document, "buyers", list)
    for position, row in enumerate(rows):
        try:
            member(row, "name", str)
            member(row, "values", dict)
            member(row, "budget", object)
        except InputError as error:
            raise error.at(f"buyers[{position}]") from None
    market: Market | ConcaveMarket
    if any(dict in map(type, row["values"].values()) for row in rows):
        market = ConcaveMarket(goods, map(_concave_buyer_from, rows), provenance_in(document))
        if document.get("optimum") is not None:
            raise InputError("optimum: a market with concave values cannot state one")
    else:
        buyers = [Buyer(row["name"], row["budget"], row["values"]) for row in rows]
        market = Market(goods, buyers, document.get("optimum"), provenance_in(document))
    known = frozenset(goods)
    for row in rows:  # a Buyer drops its zeros, and a mistyped good with them
        require_goods(row["name"], row["values"], known)
    windows = {row["name"]: row["active"] for row in rows if "active" in row}
    if "rounds" in document or windows:
        if isinstance(market, ConcaveMarket):
            raise InputError("an online market cannot have concave values")
        return OnlineMarket(market, member(document, "rounds", int), windows)
    return market


def _concave_buyer_from(row: Document) -> ConcaveBuyer:
    values = {}
    for good, given in row["values"].items():
        with within(f"buyer {quoted(row['name'])}: value of {quoted(good)}"):
            values[good] = _value_from(given) if isinstance(given, dict) else given
    return ConcaveBuyer(row["name"], row["budget"], values)


def _value_from(document: Document) -> Value:
    """A field that the kind does not have is refused: ignoring it would change the function."""
    name = member(document, "kind", str)
    if name not in _VALUE_KINDS:
        raise InputError(f"kind: {quoted(name)} is not one of {', '.join(_VALUE_KINDS)}")
    build, parameters = _VALUE_KINDS[name]
    given = {key: it for key, it in document.items() if key != "kind"}
    for key in given:
        if key not in parameters:
            known = ", ".join(parameters)
            raise InputError(f"a {name} value has no field {quoted(key)}; it has: {known}")
    for key, parameter in parameters.items():
        if parameter.default is parameter.empty:
            member(given, key, object)
    value: Value = build(**given)
    return value


def _concave_values(values: Mapping[str, Value]) -> Document:
    return {good: _value_document(value) for good, value in values.items()}


def _value_document(value: Value) -> Document:
    """Linear values are objects too, so that the file is read back as a concave market."""
    if isinstance(value, PiecewiseLinear):
        return {"kind": value.kind, "points": [list(map(text, point)) for point in value.points]}
    numbers = {key: it for key, it in vars(value).items() if it or key != "knee"}
    return {"kind": value.kind} | texts(numbers)
