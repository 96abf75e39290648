"""A user's reduction on its way to a worker, which cannot import the user's code."""

import hashlib
import inspect
import os
import pickle
import sys
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from instances.errors import InputError
from reductions.reduction import FUNCTIONS, Reduction
from reductions.tracing.watch import is_users
from reductions.usercode.calling import path_of
from reductions.usercode.containment import Remote, in_children
from reductions.usercode.guarded import own_part
from reductions.usercode.pickling import PickledModule

_children = ExitStack()
"""Those of a worker, which end when it does or when it gets another reduction."""


@dataclass(frozen=True)
class Travelling:
    """Unpickling this gives the reduction, with children of the worker's own if it had any."""

    reduction: Reduction

    def __reduce__(self) -> tuple[Any, ...]:
        reduction = self.reduction
        if not isinstance(reduction.forward, Remote):
            return pickle.loads, (_by_value(reduction),)
        outline = None  # with an outline, the worker need not load the user's libraries
        ends = (reduction.problem, reduction.target)
        if reduction.origin is None and not any(own_part(it, guarded_too=True) for it in ends):
            functions: dict[str, Any] = {it: print for it in FUNCTIONS if getattr(reduction, it)}
            outline = replace(reduction, **functions)
        return _contained, (outline, *reduction.forward.recipe)


def code_digest(reduction: Reduction) -> str:
    """A digest of the reduction's file and of the user's modules in its folder that are loaded."""
    if reduction.source is None:
        raise InputError(
            "journal: it could not tell if this reduction changed; load it with load_reduction"
        )
    source = reduction.source
    paths = [path_of(source) if ".py:" in source else source]
    folder = os.path.join(os.path.dirname(os.path.abspath(paths[0])), "")
    files = {getattr(module, "__file__", None) or "" for module in list(sys.modules.values())}
    if ".py:" in source:
        paths += sorted(it for it in files if it.startswith(folder) and is_users(it))
    digest = hashlib.sha256(source.rpartition(":")[2].encode())
    for path in filter(os.path.isfile, paths):
        digest.update(Path(path).read_bytes())
    return digest.hexdigest()


def _contained(outline: Reduction | None, module: PickledModule, seconds: float) -> Reduction:
    _children.close()
    return in_children(outline or module.opened(), module, seconds, _children)


def _by_value(reduction: Reduction) -> bytes:
    """With the code of the user's modules in it. A module of tests has no name to import it by."""
    import cloudpickle

    ends = (own_part(reduction.problem), own_part(reduction.target))
    parts = [*(getattr(reduction, name) for name in FUNCTIONS), *map(type, ends)]
    modules = {inspect.getmodule(part) for part in parts if part is not None}
    with ExitStack() as stack:
        for module in modules:
            with suppress(TypeError, ValueError):
                if module is not None and is_users(inspect.getfile(module)):
                    cloudpickle.register_pickle_by_value(module)
                    stack.callback(cloudpickle.unregister_pickle_by_value, module)
        return cloudpickle.dumps(reduction)  # type: ignore[no-any-return]
