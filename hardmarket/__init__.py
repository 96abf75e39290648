"""Exact verification of hardness reductions and revenue guarantees for autobidding markets.

The public API is what `hardmarket.api` lists; docs/reference/api.md describes it. It loads on
first use, so that the command line starts without it.
"""

import importlib.util
import os
import sys
from typing import TYPE_CHECKING


def _refuse_hidden_packages() -> None:
    """Our other packages have everyday names, so a user's own file may be found in their place."""
    home = os.path.dirname(os.path.dirname(__file__))
    for name in ("checkers", "exact", "instances", "reductions"):
        ours = os.path.join(home, name, "__init__.py")
        found = importlib.util.find_spec(name)
        if found is None or found.origin is None or not os.path.exists(ours):
            continue
        if os.path.realpath(found.origin) != os.path.realpath(ours):
            theirs = found.origin.removesuffix(f"{os.sep}__init__.py")
            clash = f"{theirs} hides hardmarket's own package `{name}`: rename it"
            program = sys.orig_argv[-len(sys.argv) :][:1]
            if [os.path.basename(it) for it in program] == ["hardmarket"]:
                print(f"hardmarket: {clash}", file=sys.stderr)
                raise SystemExit(2)  # an uncaught error's exit code of 1 would mean "refuted"
            raise ImportError(clash, name=name, path=found.origin)


_refuse_hidden_packages()

from instances.version import VERSION  # noqa: E402

__version__ = VERSION

if TYPE_CHECKING:
    from hardmarket.api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name in ("strategies", "testing"):
            return importlib.import_module(f"hardmarket.{name}")
        if name == "__all__" or not (name.startswith("_") or _is_submodule(name)):
            api = importlib.import_module("hardmarket.api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        raise AttributeError(f"module 'hardmarket' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__getattr__("__all__"))

    def _is_submodule(name: str) -> bool:
        return importlib.util.find_spec(f"hardmarket.{name}") is not None
