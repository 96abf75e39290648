"""Tell what a user's object is by its class. Its attributes may mean anything."""

from collections.abc import Iterator, Mapping, Sequence, Set, ValuesView

from instances.errors import InputError, quoted


def is_from(thing: object, package: str, *classes: str) -> bool:
    """`isinstance` for classes of a package that need not be installed, and is not imported."""
    return any(_package(it) == package and it.__name__ in classes for it in type(thing).__mro__)


def is_array(thing: object) -> bool:
    """Whether it follows numpy's array protocol, and has `tolist`."""
    return hasattr(type(thing), "__array__") and hasattr(type(thing), "tolist")


def is_listing(thing: object) -> bool:
    """Whether it is a sequence, a set, an iterator or an array; text and mappings are not."""
    if isinstance(thing, str | bytes | bytearray | Mapping):
        return False
    return isinstance(thing, Sequence | Set | ValuesView | Iterator) or is_array(thing)


def described(thing: object) -> str:
    """The name of its type, for a message. What is built into Python is also shown.

    >>> from fractions import Fraction
    >>> described([1]), described(Fraction(1, 2)), described(None)
    ('the list [1]', 'an object of type fractions.Fraction', 'None')
    """
    name, package = type(thing).__name__, _package(type(thing))
    if package == "builtins":
        return "None" if thing is None else f"the {name} {quoted(thing)}"
    ours = package == "instances" or package.startswith("_")
    return f"an object of type {name if ours else f'{package}.{name}'}"


def refusal(thing: object, wanted: str) -> InputError:
    """The error for what is none of the forms that are `wanted`."""
    return InputError(f"{described(thing)}, not {wanted}")


def _package(kind: type) -> str:
    return str(kind.__module__).partition(".")[0]
