"""All the families, by name."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from instances.errors import InputError, quoted
from instances.generators.families import (
    CONCAVE_MARKETS,
    MARKETS,
    MATCHINGS,
    XOR_SYSTEMS,
    Family,
    PlantedFamily,
)
from instances.generators.planted import Planting
from instances.generators.planted_xor import XorPlanting
from reductions.problems import problem_names, source_problem


@cache
def families() -> Mapping[str, Family]:
    """Every family, by name."""
    problems = map(source_problem, problem_names())
    sources = (
        Family(it.name, it.family, it.generate, it.parameters) for it in problems if it.family
    )
    listed = (*MATCHINGS, *sources, *XOR_SYSTEMS, *MARKETS, *CONCAVE_MARKETS)
    return {it.name: it for it in listed}


def generate(family: str, size: int, seed: int = 0, **parameters: int) -> Any:
    """An instance of a seeded family; the same arguments always give the same instance.

    `hardmarket generate --list` gives each family, what its `size` counts, and its `parameters`.
    The result is a MatchingInstance, a Graph, an XorSystem or a market, as the family decides. An
    unknown family or parameter, or a size that the family does not have, is an InputError.

    >>> from hardmarket import generate
    >>> generate("planted", 36, seed=1, cycle_length=9).optimum
    16
    """
    if family not in families():
        raise InputError(f"family: {quoted(family)} is not one of {', '.join(families())}")
    _require_parameters(families()[family], parameters)
    return families()[family].build(size, seed, **parameters)


def plant(family: str, size: int, seed: int = 0, **parameters: int) -> Planting | XorPlanting:
    """What `generate` gives for the same arguments, together with its hidden answer.

    The result is a Planting, or for `planted-xor` an XorPlanting. Without a `girth` it takes linear
    time. A family that does not know its optimum is an InputError.

    >>> from hardmarket import plant
    >>> len(plant("third", 12).selected), len(plant("planted-xor", 12).assignment)
    (4, 12)
    """
    found = planted_family(family)
    _require_parameters(found, parameters)
    return found.plant(size, seed, **parameters)


def planted_family(name: str) -> PlantedFamily:
    """The family of this name, which must be one that knows its optimum."""
    planted = {key: it for key, it in families().items() if isinstance(it, PlantedFamily)}
    if name not in planted:
        raise InputError(
            f"family: {quoted(name)} is not one with a known answer: {', '.join(planted)}"
        )
    return planted[name]


def _require_parameters(family: Family, given: Iterable[str]) -> None:
    for name in set(given) - family.parameters.keys():
        known = ", ".join(family.parameters) or "none"
        raise InputError(f"family {family.name} has no parameter {quoted(name)}; it has: {known}")
