"""Claims, families and commands are found by being in their package: no list to keep up."""

import importlib
import pkgutil
from types import ModuleType


def modules_of(package: str) -> list[ModuleType]:
    """The package's modules, imported, by their `ORDER` and then by name."""
    found = pkgutil.iter_modules(importlib.import_module(package).__path__, f"{package}.")
    modules = [importlib.import_module(entry.name) for entry in found]
    return sorted(modules, key=lambda module: (getattr(module, "ORDER", 100), module.__name__))
