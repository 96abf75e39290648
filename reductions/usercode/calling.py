"""Users' own Python: loading it from a path that they gave, and calling it.

Nothing here is reached from a data file. Whatever the code prints goes to standard error, so that
`--json` stays one document.
"""

import hashlib
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, KeysView, ValuesView
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn

from exact.errors import TooLarge, Undecided
from instances.errors import InputError, quoted
from instances.files import blaming
from reductions.reduction import Reduction
from reductions.tracing.watch import OURS


class UserFault(Exception):
    """The user's function raised, or returned the wrong kind of thing. The message is one line."""


class Mismatch(UserFault):
    """It raised what code raises when it is given another kind of object than it expects."""


class Overrun(Undecided):
    """The user's function ran out of time, and is not waited for again."""


def call(what: str, function: Callable[..., object], *arguments: object) -> object:
    """`function(*arguments)`. An exception becomes a UserFault that names the user's line."""
    try:
        with redirect_stdout(sys.stderr):
            return function(*arguments)
    except (UserFault, Undecided):  # from a contained function, or from a solver that it used
        raise
    except MemoryError:
        raise TooLarge(f"{what} ran out of memory") from None
    except (Exception, SystemExit) as error:
        fault = Mismatch if isinstance(error, AttributeError | TypeError) else UserFault
        raise fault(f"{what} raised {_described(error)}") from None


def eagerly(function: Callable[..., object], *arguments: object) -> object:
    """`function(*arguments)`, with a generator or a dictionary's view worked out to a tuple."""
    found = function(*arguments)
    return tuple(found) if isinstance(found, Iterator | KeysView | ValuesView) else found


def load(spec: str, default_name: str) -> tuple[Any, str]:
    """Run the file of `FILE.py:NAME`. Returns the object called NAME, and the spec in full."""
    path, name = _split(spec, default_name)
    with blaming(path):
        found = vars(_run(path))
        if name not in found:
            raise InputError(f"it defines no {quoted(name)}")
    return found[name], f"{path}:{name}"


def path_of(spec: str) -> str:
    """The FILE.py of `FILE.py:NAME`."""
    return _split(spec, "name")[0]


def module_of(spec: str) -> ModuleType:
    """The module that `load` made of the file."""
    return sys.modules[_module_name(path_of(spec))]


@contextmanager
def loading(seconds: float | None) -> Iterator[None]:
    """While a file is loaded in this process, it can neither end the process nor hold it up."""

    def late(*_: object) -> None:
        raise _Stopped(f"did not end within {seconds:g} s")

    timed = (
        seconds is not None
        and hasattr(signal, "setitimer")
        and threading.current_thread() is threading.main_thread()
    )
    ends, os._exit = os._exit, _refuse_exit
    handler = signal.signal(signal.SIGALRM, late) if timed else None
    try:
        if timed:
            signal.setitimer(signal.ITIMER_REAL, min(seconds or 0, 10**6))
        yield
    except _Stopped as stop:
        raise InputError(f"your file: loading it {stop}") from None
    finally:
        os._exit = ends
        if timed:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)


def load_reduction(spec: str) -> Reduction:
    """The `Reduction` that `FILE.py:NAME` names; NAME is `reduction` if left out.

    It runs the file, in this process and with your rights. A file that is missing, raises or has
    no such `Reduction` is an InputError.

    >>> import hardmarket as hm, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "mine.py")
    ...     _ = path.write_text("import hardmarket; reduction = hardmarket.paper_reduction()")
    ...     print(hm.load_reduction(str(path)).name)
    the paper's reduction
    """
    found, source = load(spec, "reduction")
    if not isinstance(found, Reduction):
        raise InputError(f"{source}: expected a hardmarket.Reduction, found {type(found).__name__}")
    return replace(found, source=source)


def load_algorithm(spec: str) -> tuple[Callable[..., Any], str]:
    """The function that `FILE.py:NAME` names, by default `algorithm`; and the spec in full."""
    found, source = load(spec, "algorithm")
    if not callable(found):
        raise InputError(f"{source}: expected a function, found {type(found).__name__}")
    return found, source


class _Stopped(BaseException):
    """Not an Exception, so that the user's own handlers let it pass."""


def _refuse_exit(status: int) -> NoReturn:
    if os._exit is not _refuse_exit:  # the file kept this function, and calls it later
        os._exit(status)
    raise _Stopped(f"ended its process, with exit status {status}")


def _split(spec: str, default_name: str) -> tuple[str, str]:
    path, colon, name = spec.rpartition(":")
    if not colon or spec.endswith(".py"):
        path, name = spec, default_name
    if not path.endswith(".py") or not name.isidentifier():
        raise InputError(f"expected FILE.py:NAME, found {quoted(spec)}")
    return path, name


def _module_name(path: str) -> str:
    return f"_user_{hashlib.sha256(os.fsencode(os.path.abspath(path))).hexdigest()[:12]}"


def _run(path: str) -> ModuleType:
    """Compile the source itself: a cached .pyc can outlive an edit made within the same second."""
    content, whole = Path(path).read_bytes(), os.path.abspath(path)
    module = ModuleType(_module_name(path))
    module.__file__ = whole
    sys.modules[module.__name__] = module  # dataclasses look their module up
    if (folder := os.path.dirname(whole)) not in sys.path:
        sys.path.append(folder)  # last, so that a neighbour called exact.py hides nothing
    try:
        code = compile(content, whole, "exec", dont_inherit=True)
    except (SyntaxError, ValueError) as error:
        raise InputError(f"not valid Python: {error}") from None
    try:
        call("loading it", exec, code, vars(module))
    except UserFault as fault:
        raise InputError(str(fault)) from None
    return module


def _described(error: BaseException) -> str:
    """The exception, and the innermost line of the first file in its traceback that is not ours."""
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [it for it in frames if not it.filename.startswith(OURS)]
    words = f"{type(error).__name__}: {error}".removesuffix(": ")
    if not theirs:
        return _one_line(words)
    last = next(it for it in reversed(theirs) if it.filename == theirs[0].filename)
    return f"{_one_line(words)} ({os.path.basename(last.filename)}, line {last.lineno})"


def _one_line(words: str) -> str:
    words = " ".join(words.split())
    return words if len(words) <= 300 else words[:297] + "..."
