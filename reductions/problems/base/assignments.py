"""Solutions that give each variable one of its values."""

from collections.abc import Collection, Mapping
from numbers import Integral, Real
from typing import Any

from instances import documents
from instances.frozen import labels
from instances.jsontext import Document

Ranges = Mapping[Any, Collection[Any]]


def adopted(ranges: Ranges, returned: Any) -> Any:
    """A mapping in the variables' order, with whole numbers as `int`.

    Where all ranges are 0 and 1, a set of variables or of literals gives those that are 1. So does
    a list, unless the variables are numbers: then it could as well be the values in order.
    """
    if isinstance(returned, Mapping):
        given = {_name(ranges, name): whole(it) for name, it in returned.items()}
        return {name: given[name] for name in ranges if name in given} | given
    listed = isinstance(returned, list | tuple) and not any(type(it) is int for it in ranges)
    if not (listed or isinstance(returned, set | frozenset)):
        return returned
    if not all(tuple(it) in ((0, 1), (1, 0)) for it in ranges.values()):
        return returned
    try:
        ones = {_name(ranges, it) for it in returned}
    except TypeError:
        return returned
    ones -= {it for it in ones - ranges.keys() if type(it) is int and -it in ranges.keys() - ones}
    return dict.fromkeys(ranges, 0) | dict.fromkeys(sorted(ones, key=str), 1)


def whole(number: Any) -> Any:
    """An `int` for a Boolean, for numpy's integers, and for any other number that is whole."""
    if type(number) is int:
        return number
    if isinstance(number, Integral) or type(number).__name__ == "bool":  # numpy's is no Integral
        return int(number)
    return int(number) if isinstance(number, Real) and number % 1 == 0 else number  # type: ignore[call-overload]


def written(solution: Mapping[Any, Any]) -> Document:
    """The solution as JSON, with each variable's name as text."""
    values = (documents.written(it) for it in solution.values())
    plain = (it if isinstance(it, int | str | list | None) else str(it) for it in values)
    return dict(zip(labels(solution), plain, strict=True))


def read(ranges: Ranges | None, given: Document) -> dict[Any, Any]:
    """The reverse of `written`. What is unknown stays as it is, for a check to refuse."""
    if ranges is None:
        return given
    names = dict(zip(labels(ranges), ranges, strict=True))

    def value(name: Any, shown: Any) -> Any:
        return next((it for it in ranges.get(name, ()) if written({0: it})["0"] == shown), shown)

    return {names.get(key, key): value(names.get(key), it) for key, it in given.items()}


def _name(ranges: Ranges, name: Any) -> Any:
    """A graph's vertex 3 is called "3"."""
    name = whole(name) if name not in ranges or not isinstance(name, str | tuple) else name
    return str(name) if name not in ranges and type(name) is int and str(name) in ranges else name
