"""JSON text in and out, with exact numbers and no silently dropped key."""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from functools import partial
from typing import Any

from instances import limits
from instances.errors import InputError, quoted

Document = dict[str, Any]


class _Repeats(dict[str, Any]):
    """An object in which `key` came twice."""

    key: str


def parse(source: str) -> Document:
    """The JSON object in `source`. A number comes as an int or a Decimal, never as a float."""
    try:
        document = _load(source)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None
    except RecursionError:
        limits.enforce(limits.MAX_NESTING + 1, limits.MAX_NESTING, "levels of nesting")
    if not isinstance(document, dict):
        raise InputError(f"expected a JSON object, found {quoted(document)}")
    _inspect(document, ())
    return document


def render(document: Document) -> str:
    """The document as text: a line for each field, and for each row of a field that is a table."""
    fields = (f" {_compact(key)}: {''.join(_rows(value))}" for key, value in document.items())
    return "{\n" + ",\n".join(fields) + "\n}\n"


def _load(source: str) -> Any:
    load = partial(json.loads, source, object_pairs_hook=_object, parse_constant=Decimal)
    # The built-in conversions are much faster. They fail on a huge number, unless Python's own
    # bound on the digits of an integer has been lifted.
    if 0 < sys.get_int_max_str_digits() <= limits.MAX_DIGITS:
        try:
            return load(parse_float=Decimal)
        except json.JSONDecodeError:
            raise
        except (ValueError, InvalidOperation):
            pass
    return load(parse_float=_decimal, parse_int=_integer)


def _rows(value: Any) -> Iterator[str]:
    if isinstance(value, list | tuple) and value and isinstance(value[0], dict | list | tuple):
        yield from ("[\n  ", ",\n  ".join(map(_compact, value)), "\n ]")
    elif isinstance(value, dict) and value and all(isinstance(v, dict) for v in value.values()):
        rows = (f"{_compact(str(key))}: {_compact(row)}" for key, row in value.items())
        yield from ("{\n  ", ",\n  ".join(rows), "\n }")
    else:
        yield _compact(value)


def _decimal_as_text(value: object) -> str:
    if not isinstance(value, Decimal):
        raise TypeError(f"{type(value).__name__} cannot be written as JSON")
    return str(value)


_compact = json.JSONEncoder(allow_nan=False, default=_decimal_as_text).encode


def _object(pairs: list[tuple[str, Any]]) -> Document:
    entries = dict(pairs)
    if len(entries) == len(pairs):
        return entries
    marked = _Repeats(entries)
    marked.key = Counter(key for key, _ in pairs).most_common(1)[0][0]
    return marked


def _integer(digits: str) -> int | Decimal:
    return int(digits) if len(digits) < 600 else Decimal(digits)


def _decimal(digits: str) -> Decimal | str:
    try:
        return Decimal(digits)
    except InvalidOperation:  # an absurd exponent, refused with its place when it is used
        return digits


def _inspect(node: Any, path: tuple[str | int, ...]) -> None:
    """Refuse repeated keys and deep nesting. The limit on nesting bounds this recursion."""
    limits.enforce(len(path) + 1, limits.MAX_NESTING, "levels of nesting")
    if isinstance(node, _Repeats):
        place = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
        place = " ".join(place.lstrip(".").split()) or "top level"
        raise InputError(f"{place}: key {quoted(node.key)} comes twice")
    children = node.values() if isinstance(node, dict) else node
    if _CONTAINERS.isdisjoint(map(type, children)):
        return
    for step, child in node.items() if isinstance(node, dict) else enumerate(node):
        if type(child) in _CONTAINERS:
            _inspect(child, (*path, step))


_CONTAINERS = frozenset({dict, list, _Repeats})
