"""Exact verification of hardness reductions and revenue guarantees for autobidding markets.

The public API is what `hardmarket.api` lists; docs/api.md describes it. It loads on first use, so
that the command line starts without it.
"""

import importlib.util
from typing import TYPE_CHECKING

from instances.version import VERSION

__version__ = VERSION

if TYPE_CHECKING:
    from hardmarket.api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name == "__all__" or not (name.startswith("_") or _is_submodule(name)):
            api = importlib.import_module("hardmarket.api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        raise AttributeError(f"module 'hardmarket' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__getattr__("__all__"))

    def _is_submodule(name: str) -> bool:
        return importlib.util.find_spec(f"hardmarket.{name}") is not None
