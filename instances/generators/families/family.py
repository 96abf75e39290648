"""What a family is."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from instances.generators.planted import Planting
from instances.generators.planted_xor import XorPlanting


@dataclass(frozen=True)
class Family:
    """`build(size, seed, **parameters)`. `parameters` describes the integers that it also takes."""

    name: str
    description: str
    build: Callable[..., Any]
    parameters: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class PlantedFamily(Family):
    """A family that knows its optimum: `plant` takes what `build` does, and keeps the answer."""

    plant: Callable[..., Planting | XorPlanting] = field(kw_only=True)
    problem: str = field(kw_only=True)


def planted(
    name: str,
    description: str,
    make: Callable[..., Planting | XorPlanting],
    problem: str = "matching",
    **parameters: str,
) -> PlantedFamily:
    """The family whose instances of `problem` come from `make`, with their answers."""

    def build(size: int, seed: int, **chosen: int) -> object:
        return make(size, seed, **chosen).instance

    return PlantedFamily(name, description, build, parameters, plant=make, problem=problem)
