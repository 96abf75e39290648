"""What a family is."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from instances.generators.planted import Planting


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

    plant: Callable[..., Planting] = field(kw_only=True)
