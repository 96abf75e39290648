"""Look out for what a traced number cannot notice: `type()`, `is`, chance and the clock.

The user's own code is read as it is called. It is enough that a function could do such a thing, so
a harmless one may cost coverage. Libraries are not read.
"""

import dis
import os
import random
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import pairwise
from pathlib import Path
from types import CodeType, FrameType, ModuleType
from typing import Any

from reductions.tracing.trace import Trace

OURS = tuple(
    os.path.join(Path(__file__).parents[2], package, "")
    for package in ("checkers", "exact", "hardmarket", "instances", "reductions")
)
"""The folders of this project's code."""

_CHANCE, _IDENTITY = "uses random numbers", "compares with `is`"
_NAMES = {"random": _CHANCE, "urandom": _CHANCE, "is_": _IDENTITY, "is_not": _IDENTITY}
_MODULES = dict.fromkeys(("random", "_random", "secrets", "uuid"), _CHANCE)
_MODULES |= dict.fromkeys(("time", "datetime"), "reads the clock")
_NO_NUMBER = ("LOAD_GLOBAL", "LOAD_ATTR")
"""What `is` may follow, as in `x is MISSING`."""

_read: dict[CodeType, str] = {}


@contextmanager
def watching(trace: Trace) -> Iterator[None]:
    """If the block ends well but has done one of these things, the run leaves the trace."""
    seen: list[str] = []

    def called(frame: FrameType, event: str, argument: Any) -> Any:
        if not is_users(frame.f_code.co_filename):
            return None
        if (doubt := _read.get(frame.f_code)) is None:
            doubt = _read[frame.f_code] = next(_doubts(frame), "")
        seen.append(doubt)
        frame.f_trace_lines = False
        return raised

    def raised(frame: FrameType, event: str, argument: Any) -> Any:
        if event == "exception" and issubclass(argument[0], TypeError):
            seen.append("catches a TypeError")
        return raised

    state, earlier = random.getstate(), sys.gettrace()
    sys.settrace(called)
    try:
        yield
    finally:
        sys.settrace(earlier)
    for doubt in filter(None, [*seen, _CHANCE * (random.getstate() != state)]):
        trace.leave(doubt)


@cache
def is_users(file: str) -> bool:
    """Whether a file of code is neither ours nor a library's."""
    library = {"site-packages", "dist-packages"} & set(Path(file).parts)
    return not library and not file.startswith((*OURS, sysconfig.get_path("stdlib"), "<frozen"))


def _doubts(frame: FrameType) -> Iterator[str]:
    yield from filter(None, map(_NAMES.get, frame.f_code.co_names))
    for before, step in pairwise(dis.get_instructions(frame.f_code)):
        if step.opname == "IS_OP" and before.opname not in _NO_NUMBER:
            if not before.opname.startswith("LOAD_CONST") or type(before.argval) is int:
                yield _IDENTITY
        elif step.opname == "LOAD_GLOBAL":
            thing = frame.f_globals.get(step.argval, frame.f_builtins.get(step.argval))
            if thing is type or thing is id:
                yield f"uses {thing.__name__}()"
            yield from filter(None, map(_MODULES.get, _home(thing).split(".")))


def _home(thing: object) -> str:
    """The module that the thing comes from; for a method, the one that its object comes from."""
    owner = thing if isinstance(thing, ModuleType) else getattr(thing, "__self__", thing)
    if isinstance(owner, ModuleType):
        return owner.__name__
    return str(getattr(owner, "__module__", None) or type(owner).__module__)
