"""All the families, by name."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from hardmarket.families import concave, markets, matchings
from hardmarket.families.family import Family, PlantedFamily
from hardmarket.problems import problem_names, source_problem
from instances.errors import InputError, quoted
from instances.generators.planted import Planting


@cache
def families() -> Mapping[str, Family]:
    """Every family, by name."""
    problems = map(source_problem, problem_names())
    sources = (
        Family(it.name, it.family, it.generate, it.parameters) for it in problems if it.family
    )
    listed = (*matchings.FAMILIES, *sources, *markets.FAMILIES, *concave.FAMILIES)
    return {it.name: it for it in listed}


def generate(family: str, size: int, seed: int = 0, **parameters: int) -> Any:
    """An instance of the named family; the same arguments always give the same instance."""
    if family not in families():
        raise InputError(f"family: {quoted(family)} is not one of {', '.join(families())}")
    _require_parameters(families()[family], parameters)
    return families()[family].build(size, seed, **parameters)


def plant(family: str, size: int, seed: int = 0, **parameters: int) -> Planting:
    """What `generate` gives, together with its hidden maximum matching.

    >>> len(plant("third", 12).selected)
    4
    """
    planted = {name: it for name, it in families().items() if isinstance(it, PlantedFamily)}
    if family not in planted:
        raise InputError(
            f"family: {quoted(family)} is not one with a known answer: {', '.join(planted)}"
        )
    _require_parameters(planted[family], parameters)
    return planted[family].plant(size, seed, **parameters)


def _require_parameters(family: Family, given: Iterable[str]) -> None:
    for name in set(given) - family.parameters.keys():
        known = ", ".join(family.parameters) or "none"
        raise InputError(f"family {family.name} has no parameter {quoted(name)}; it has: {known}")
