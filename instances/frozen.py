"""Support for immutable data types."""

import dataclasses
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from itertools import compress
from typing import Any, NoReturn, TypeVar

from instances.errors import InputError, quoted
from instances.numbers import amount, plain_amounts, rational

K = TypeVar("K")
V = TypeVar("V")
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


class FrozenDict(dict[K, V]):
    """A dict that cannot change. Unlike MappingProxyType it hashes and pickles."""

    __slots__ = ()

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("this mapping is immutable")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


def assign(instance: object, **fields: object) -> None:
    """Set the fields of a frozen dataclass from its own `__init__`."""
    for name, value in fields.items():
        object.__setattr__(instance, name, value)


def checked_name(name: object, what: str) -> str:
    """`name`, if it is text that can be written to a file."""
    if not isinstance(name, str) or not name:
        raise InputError(f"a {what} needs a non-empty text name, found {quoted(name)}")
    if not name.isascii() and any("\ud800" <= letter <= "\udfff" for letter in name):
        raise InputError(f"the {what} name {quoted(name)} is not valid Unicode")
    return name


def distinct(names: Iterable[str], what: str) -> frozenset[str]:
    """The names as a set, refusing the first that comes twice."""
    seen: set[str] = set()
    for name in names:
        if name in seen:
            raise InputError(f"{what} {quoted(name)} is listed twice")
        seen.add(name)
    return frozenset(seen)


def labels(things: Iterable[object]) -> list[str]:
    """A different text for each thing, which is the same in every run.

    It is what `str` gives, with primes where two would be alike. But a set's members are sorted,
    and an object that prints as its address shows its class, its attributes and a running number.

    >>> labels([1, "1", frozenset("ba"), object(), object()])
    ['1', "1'", "frozenset({'a', 'b'})", 'object()', 'object() #2']
    """
    taken: dict[str, None] = {}
    counts: Counter[str] = Counter()
    for thing in things:
        label = _steady(thing, str) or "''"
        if _is_anonymous(thing):
            counts[label] += 1
            label += f" #{counts[label]}" * (counts[label] > 1)
        while label in taken:
            label += "'"
        taken[label] = None
    return list(taken)


def _is_anonymous(thing: object) -> bool:
    kind: Any = type(thing)
    return kind.__repr__ is object.__repr__ and kind.__str__ is object.__str__


def _steady(thing: Any, write: Callable[[object], str] = repr, *, nested: bool = False) -> str:
    """`write(thing)`, without a set's order or an address. `nested` is inside an object."""
    kind = type(thing)
    if isinstance(thing, str | int):
        return write(thing)

    def joined(parts: Iterable[object], order: Callable[..., list[str]] = list) -> str:
        return ", ".join(order(_steady(it, nested=nested) for it in parts))

    def call(fields: Iterable[tuple[str, object]], *, nested: bool) -> str:
        shown = (f"{name}={_steady(it, nested=nested)}" for name, it in fields)
        return f"{kind.__name__}({', '.join(shown)})"

    if _is_anonymous(thing):  # its attributes may lead back to it, so only the first are shown
        fields = {} if nested else getattr(thing, "__dict__", {})
        return call(((k, it) for k, it in fields.items() if isinstance(it, Hashable)), nested=True)
    if isinstance(thing, set | frozenset) and thing:
        return f"{kind.__name__}({{{joined(thing, sorted)}}})"
    if kind is tuple:
        return f"({joined(thing)}{',' * (len(thing) == 1)})"
    text = write(thing)
    if "{" in text and isinstance(thing, tuple) and hasattr(thing, "_fields"):
        return call(zip(kind._fields, thing, strict=True), nested=nested)
    if "{" in text and dataclasses.is_dataclass(thing) and not nested:
        names = (it.name for it in dataclasses.fields(thing) if it.repr)
        return call(((name, getattr(thing, name)) for name in names), nested=True)
    return _ADDRESS.sub("", text)


def number_map(
    numbers: Mapping[str, object], convert: Callable[[object], Fraction], what: str, *, sparse: bool
) -> FrozenDict[str, Fraction]:
    """Convert each entry, naming the one that fails; a sparse map drops its zeros."""
    if type(numbers) is not dict and not isinstance(numbers, Mapping):
        raise InputError(f"{what}: expected names with numbers, found {quoted(numbers)}")
    in_bulk = len(numbers) > 8 and convert in (amount, rational)
    if in_bulk and (plain := plain_amounts(numbers.values())) is not None:
        pairs = zip(numbers, plain, strict=True)
        return FrozenDict(compress(pairs, plain) if sparse else pairs)
    converted = {}
    for name, value in numbers.items():
        try:
            number = convert(value)
        except InputError as error:
            raise error.at(f"{what} of {quoted(name)}") from None
        if not sparse or number:
            converted[name] = number
    return FrozenDict(converted)
