"""Plain data as a kind of instance: dictionaries, lists, tuples, sets, numbers and text."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from instances.documents import member, note_other_fields
from instances.errors import InputError
from instances.jsontext import Document
from instances.kinds.kind import Kind
from instances.numbers import rational

_READERS: Mapping[str, Callable[[Any], Any]] = {
    "$tuple": tuple,
    "$set": set,
    "$frozenset": frozenset,
    "$dict": dict,
    "$Fraction": rational,
}
"""A type that JSON lacks is written as an object of one field, such as {"$set": [1, 2]}."""


class PlainData(Kind):
    """It brings files, but no cases and no shrinking: only its problem knows what is valid."""

    def __init__(self, type: type[Any] = object) -> None:
        self.type = type

    def parts(self, instance: Any) -> tuple[()]:
        return ()

    def to_json(self, instance: Any) -> Document:
        return {"data": encoded(instance)}

    def from_json(self, document: Document) -> Any:
        note_other_fields(document, ("data", "problem"))
        try:
            return decoded(member(document, "data", object))
        except TypeError as error:
            raise InputError(f"data: {error}") from None


def encoded(thing: Any) -> Any:
    """Plain data as JSON."""
    if thing is None or isinstance(thing, bool | int | float | str):
        return thing
    if isinstance(thing, Fraction):
        return {"$Fraction": str(thing)}
    if isinstance(thing, Mapping):
        if all(isinstance(key, str) and key not in _READERS for key in thing):
            return {key: encoded(it) for key, it in thing.items()}
        return {"$dict": [[encoded(key), encoded(it)] for key, it in thing.items()]}
    if type(thing) not in (list, tuple, set, frozenset):
        raise InputError(
            f"a {type(thing).__name__} is not plain data: give the problem a kind, or the methods "
            "to_json and from_json"
        )
    items = list(map(encoded, thing))
    if isinstance(thing, set | frozenset):
        items.sort(key=str)
    return items if isinstance(thing, list) else {f"${type(thing).__name__}": items}


def decoded(node: Any) -> Any:
    """The reverse."""
    if isinstance(node, dict):
        found = {key: decoded(it) for key, it in node.items()}
        tag = next(iter(found), "")
        return _READERS[tag](found[tag]) if tag in _READERS else found
    if isinstance(node, list):
        return list(map(decoded, node))
    return float(node) if isinstance(node, Decimal) else node
