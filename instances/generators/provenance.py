"""The record that a generated instance carries."""

from typing import Any

from instances.version import VERSION


def provenance(family: str, seed: int | None, **parameters: Any) -> dict[str, Any]:
    """Family, parameters, seed and tool version. Parameters are JSON values."""
    return {"family": family, "parameters": parameters, "seed": seed, "tool_version": VERSION}
