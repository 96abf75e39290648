"""A user's frozen dataclass as a kind of instance. Its annotations say how to read it back."""

import dataclasses
from collections import abc
from collections.abc import Callable, Sequence
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from instances.documents import member, note_other_fields, require_fields
from instances.errors import InputError, quoted, within
from instances.jsontext import Document
from instances.kinds.kind import Kind
from instances.kinds.plain import PlainData, decoded, encoded
from instances.numbers import rational, text

_LISTS: dict[Any, type] = {it: it for it in (list, tuple, set, frozenset)}
_TAGS = {f"${it.__name__}": it for it in _LISTS.values()}
_LISTS |= {abc.Sequence: tuple, abc.Collection: tuple, abc.Set: frozenset}
_MAPS = (dict, abc.Mapping)


class Records(PlainData):
    """A collection or a Fraction that is not of its annotation's type is written with its own.

    `shipped` gives the kind of a field such as a `Graph`, and None for any other type.
    """

    def __init__(self, type: type[Any], shipped: Callable[[Any], Kind | None]) -> None:
        self.type, self._shipped = type, shipped

    def to_json(self, instance: Any) -> Document:
        if type(instance) is not self.type:
            raise InputError(f"expected a {self.type.__name__}, found {quoted(instance)}")
        with within(f"a {self.type.__name__} does not fit its annotations"):
            again = self._read(data := self._json(instance, self.type), self.type)
        if again != instance and self.type.__dataclass_params__.eq:
            raise InputError(f"{quoted(instance)} would be read back as another instance")
        return {"data": data}

    def from_json(self, document: Document) -> Any:
        note_other_fields(document, ("data", "problem"))
        data = member(document, "data", dict)
        try:
            return self._read(data, self.type)
        except (InputError, TypeError) as error:
            raise InputError(f"data: {error}") from None

    def _json(self, thing: Any, hint: Any) -> Any:
        if (hint := _narrowed(hint)) is Any or thing is None:
            return encoded(thing)
        built = _class_of(hint)
        if type(thing) is hint and (kind := self._shipped(hint)) is not None:
            return kind.to_json(thing)
        if type(thing) is hint and (fields := _fields(built)) is not None:
            return {name: self._json(getattr(thing, name), it) for name, it in fields.items()}
        if built is dict and isinstance(thing, abc.Mapping):
            keys, values = get_args(hint) or (Any, Any)
            pairs = [[self._json(k, keys), self._json(v, values)] for k, v in thing.items()]
            return dict(pairs) if all(type(it) is str and it[:1] != "$" for it in thing) else pairs
        if built in _LISTS and type(thing) in _LISTS:
            items = list(map(self._json, thing, _item_hints(hint, len(thing))))
            items = sorted(items, key=str) if isinstance(thing, abc.Set) else items
            return items if type(thing) is built else {f"${type(thing).__name__}": items}
        if type(thing) is hint and isinstance(thing, Enum | Fraction):
            return thing.name if isinstance(thing, Enum) else text(thing)
        return encoded(thing)

    def _read(self, node: Any, hint: Any) -> Any:
        if (hint := _narrowed(hint)) is Any or node is None:
            return decoded(node)
        built, tag = _class_of(hint), next(iter(node), "") if isinstance(node, dict) else ""
        if tag == "$Fraction":
            return decoded(node)
        if built in _LISTS and tag in _TAGS:
            built, node = _TAGS[tag], node[tag]
        if (kind := self._shipped(hint)) is not None:
            return kind.from_json(_expected(node, dict))
        if (fields := _fields(hint)) is not None:
            return self._record(_expected(node, dict), hint, fields)
        if built is dict:
            keys, values = get_args(hint) or (Any, Any)
            pairs = [*map(list, node.items())] if isinstance(node, dict) else node
            return dict(self._read(pairs, list[tuple[keys, values]]))  # type: ignore[valid-type]
        if built in _LISTS:
            return built(map(self._read, _expected(node, list), _item_hints(hint, len(node))))
        if built is Fraction:
            return rational(node)
        if isinstance(built, type) and issubclass(built, Enum):
            if not isinstance(node, str) or node not in built.__members__:
                raise InputError(f"{quoted(node)} is not one of {', '.join(built.__members__)}")
            return built[node]
        if built in (int, float) and isinstance(node, Decimal | float):
            return float(node)
        return _expected(node, int if built in (int, float) else built)

    def _record(self, node: Document, record: Any, fields: dict[str, Any]) -> Any:
        require_fields(node, list(fields))
        values = {}
        for name, given in node.items():
            with within(name):
                values[name] = self._read(given, fields[name])
        try:
            return record(**values)
        except Exception as error:  # a missing field, or the user's own __post_init__
            raise InputError(f"{record.__name__}: {quoted(error, 200)}") from None


def is_record(kind: type) -> bool:
    """Whether the type is a frozen dataclass."""
    return bool(getattr(getattr(kind, "__dataclass_params__", None), "frozen", False))


@cache
def _fields(hint: Any) -> dict[str, Any] | None:
    """The annotations of a dataclass or a named tuple; None for any other type."""
    if not isinstance(hint, type) or not (
        dataclasses.is_dataclass(hint) or hasattr(hint, "_fields")
    ):
        return None
    try:
        hints = get_type_hints(hint)
    except NameError as error:
        raise InputError(f"the annotations of {hint.__name__} cannot be read: {error}") from None
    names = getattr(hint, "_fields", None) or [
        it.name for it in dataclasses.fields(hint) if it.init
    ]
    return {name: hints.get(name, Any) for name in names}


def _class_of(hint: Any) -> Any:
    origin = get_origin(hint) or hint
    return dict if origin in _MAPS else _LISTS.get(origin, origin)


def _narrowed(hint: Any) -> Any:
    """`X | None` is X. Other unions are plain data, since JSON cannot tell their members apart."""
    if get_origin(hint) in (Union, UnionType):
        options = [it for it in get_args(hint) if it is not NoneType]
        return options[0] if len(options) == 1 else Any
    return Any if hint is object or get_origin(hint) is Literal else hint


def _item_hints(hint: Any, count: int) -> Sequence[Any]:
    hints = get_args(hint) or (Any, ...)
    if get_origin(hint) is not tuple or hints[-1] is ...:
        return [hints[0]] * count
    if len(hints) != count:
        raise InputError(f"expected {len(hints)} items, found {count}")
    return hints


def _expected(node: Any, kind: Any) -> Any:
    if not isinstance(kind, type) or not isinstance(node, kind):
        raise InputError(f"expected {getattr(kind, '__name__', kind)}, found {quoted(node)}")
    return node
