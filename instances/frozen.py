"""Support for immutable data types."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from itertools import compress
from typing import Any, NoReturn, TypeVar

from instances.errors import InputError, quoted
from instances.numbers import amount, plain_amounts, rational

K = TypeVar("K")
V = TypeVar("V")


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
    """A different text for each thing: what `str` gives, with primes where two would be alike."""
    taken: dict[str, None] = {}
    for thing in things:
        label = str(thing) or "''"
        while label in taken:
            label += "'"
        taken[label] = None
    return list(taken)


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
