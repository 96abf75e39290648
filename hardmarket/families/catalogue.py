"""What a family is, and all of them by name."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache

from hardmarket.discovery import modules_of
from instances.documents import Instance
from instances.errors import InputError, quoted


@dataclass(frozen=True)
class Family:
    """`build(size, seed, **parameters)`. `parameters` describes the integers that it also takes."""

    name: str
    description: str
    build: Callable[..., Instance]
    parameters: Mapping[str, str] = field(default_factory=dict)


@cache
def families() -> Mapping[str, Family]:
    """Every family, by name."""
    modules = modules_of("hardmarket.families")
    return {family.name: family for module in modules for family in getattr(module, "FAMILIES", ())}


def generate(family: str, size: int, seed: int = 0, **parameters: int) -> Instance:
    """An instance of the named family; the same arguments always give the same instance."""
    if family not in families():
        raise InputError(f"family: {quoted(family)} is not one of {', '.join(families())}")
    chosen = families()[family]
    for name in parameters.keys() - chosen.parameters.keys():
        known = ", ".join(chosen.parameters) or "none"
        raise InputError(f"family {family} has no parameter {quoted(name)}; it has: {known}")
    return chosen.build(size, seed, **parameters)
