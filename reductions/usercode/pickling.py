"""What a user's file defines, packed for another process, so that the file need not run again."""

import io
import marshal
import pickle
import sys
from collections.abc import Callable
from contextlib import redirect_stderr, suppress
from dataclasses import dataclass
from functools import lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

from reductions.usercode.calling import load, module_of

_CACHED = type(lru_cache(print))


@dataclass(frozen=True)
class PickledModule:
    """`content` is None if something will not travel, such as an open file that a function uses."""

    spec: str
    default_name: str
    content: bytes | None
    recursion_limit: int

    @classmethod
    def of(cls, thing: object, spec: str, default_name: str) -> "PickledModule":
        """The thing that the loaded file of `spec` defines, with all else in it that can travel."""
        content = _packed(thing, module_of(spec))
        return cls(spec, default_name, content, sys.getrecursionlimit())

    def opened(self) -> Any:
        """The thing. Only if it could not travel is its file run again, in silence."""
        sys.setrecursionlimit(self.recursion_limit)
        with suppress(Exception), redirect_stderr(io.StringIO()):
            thing, names = pickle.loads(self.content or b"")
            module = sys.modules[names["__name__"]] = ModuleType(names["__name__"])
            vars(module).update(names)  # where pickle looks for the user's classes
            for it in names.values():
                if isinstance(it, FunctionType) and it.__module__ == module.__name__:
                    it.__globals__.update(names | it.__globals__)
            return thing
        with redirect_stderr(io.StringIO()):
            return load(self.spec, self.default_name)[0]


def _packed(thing: object, module: ModuleType) -> bytes | None:
    import cloudpickle

    class Packer(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, it: Any) -> Any:
            if isinstance(it, _CACHED) and it.__module__ == module.__name__:
                return _cached, (it.__wrapped__, it.cache_parameters())
            if isinstance(it, CodeType):  # cloudpickle drops the file's name
                return marshal.loads, (marshal.dumps(it),)
            return super().reducer_override(it)

    def packed(it: object) -> bytes | None:
        with suppress(Exception), io.BytesIO() as stream:
            Packer(stream).dump(it)
            return stream.getvalue()
        return None

    cloudpickle.register_pickle_by_value(module)
    try:
        names = {key: it for key, it in vars(module).items() if key != "__builtins__"}
        return packed((thing, names)) or packed(
            (thing, {key: it for key, it in names.items() if packed(it)})
        )
    finally:
        cloudpickle.unregister_pickle_by_value(module)


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)
