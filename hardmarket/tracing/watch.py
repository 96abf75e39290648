"""Look out for what a traced number cannot notice: tests of its type or identity, and chance.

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

from hardmarket.tracing.numbers import Trace

OURS = tuple(
    os.path.join(Path(__file__).parents[2], package, "")
    for package in ("checkers", "exact", "hardmarket", "instances", "reductions")
)
"""The folders of this project's code."""

_CHANCE = "uses random numbers"
_RANDOM = {"random", "_random", "secrets", "urandom", "uuid"}
_NO_NUMBER = ("LOAD_GLOBAL", "LOAD_ATTR")
"""What `is` may follow, as in `x is MISSING`."""

_read: dict[CodeType, str] = {}


@contextmanager
def watching(trace: Trace) -> Iterator[None]:
    """If the block ends well but has done one of these things, the run leaves the trace."""
    seen: list[str] = []

    def called(frame: FrameType, event: str, argument: Any) -> Any:
        if not _is_users(frame.f_code.co_filename):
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
def _is_users(file: str) -> bool:
    library = {"site-packages", "dist-packages"} & set(Path(file).parts)
    return not library and not file.startswith((*OURS, sysconfig.get_path("stdlib"), "<frozen"))


def _doubts(frame: FrameType) -> Iterator[str]:
    if _RANDOM & set(frame.f_code.co_names):
        yield _CHANCE
    for before, step in pairwise(dis.get_instructions(frame.f_code)):
        if step.opname == "IS_OP" and before.opname not in _NO_NUMBER:
            if not before.opname.startswith("LOAD_CONST") or type(before.argval) is int:
                yield "compares with `is`"
        elif step.opname == "LOAD_GLOBAL":
            thing = frame.f_globals.get(step.argval, frame.f_builtins.get(step.argval))
            if thing is type or thing is id:
                yield f"uses {thing.__name__}()"
            elif _RANDOM & set(_home(thing).split(".")):
                yield _CHANCE


def _home(thing: object) -> str:
    """The module that the thing comes from; for a method, the one that its object comes from."""
    if isinstance(thing, ModuleType):
        return thing.__name__
    owner = getattr(thing, "__self__", thing)
    return str(getattr(owner, "__module__", None) or type(owner).__module__)
