"""The entry point: runs a command, and turns errors into exit codes.

The rest of the program is imported inside `run`, so that Ctrl-C during start-up is quiet too.
"""

import _thread
import gc
import os
import sys
import threading
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

_CRASHED, _INTERRUPTED, _PIPE_CLOSED = 4, 130, 141


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit code."""
    from typer import Abort

    from exact.errors import SolverError, Undecided
    from hardmarket.cli.apps import BAD_INPUT, FAILED, UNDECIDED
    from hardmarket.cli.root import build
    from hardmarket.reports.console import complain
    from instances.errors import InputError

    try:
        with _reading_notes() as refusals:
            try:
                build()(list(arguments), prog_name="hardmarket")
                code = 0
            except SystemExit as stop:
                if isinstance(stop.__context__, BrokenPipeError):  # typer makes this exit code 1
                    raise stop.__context__ from None
                if isinstance(stop.__context__, Abort) or not isinstance(stop.code, int):
                    raise RuntimeError("the command ended without a result") from stop
                code = stop.code
        sys.stdout.flush()
        return code or (BAD_INPUT if refusals else 0)
    except InputError as error:
        complain(error)
        return BAD_INPUT
    except SolverError as error:
        from hardmarket.lean.project import ProofError

        complain(error)
        if isinstance(error, ProofError):
            return FAILED
        return UNDECIDED if isinstance(error, Undecided) else _CRASHED
    except BrokenPipeError:
        raise
    except OSError as error:  # such as a full disk behind standard output
        complain(error)
        return BAD_INPUT
    except MemoryError:
        pass  # reported below, once the traceback has let go of what filled the memory
    complain("out of memory: the input is too large for this machine")
    return UNDECIDED


@contextmanager
def _reading_notes() -> Iterator[list[Warning]]:
    """Print the readers' warnings as plain lines, and gather those that refuse part of a file."""
    from hardmarket.reports.console import complain
    from instances.readers.request import InputWarning, PartlyRefused

    refusals: list[Warning] = []
    show_other = warnings.showwarning

    def show(message: Warning | str, *details: Any, **named: Any) -> None:
        if isinstance(message, PartlyRefused):
            refusals.append(message)
            complain(message)
        elif isinstance(message, InputWarning):
            complain(f"note: {message}")
        else:
            show_other(message, *details, **named)

    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = show
        yield refusals


def main() -> None:
    """The `hardmarket` command. A closed pipe and Ctrl-C end it quietly."""
    # Large instances are millions of objects with no cycles, which the default would scan often.
    gc.set_threshold(100_000, 20, 20)
    if sys.stdout is None:
        sys.stdout = open(os.devnull, "w")  # noqa: SIM115
    sys.unraisablehook = _repeat_lost_interrupt
    try:
        code = run(sys.argv[1:])
    except KeyboardInterrupt:
        code = _INTERRUPTED
    except BrokenPipeError:
        code = _PIPE_CLOSED
    except BaseException as error:  # Python's own exit code would be 1, which means "refuted"
        code = _INTERRUPTED if _is_wrapped_interrupt(error) else _CRASHED
        if code == _CRASHED:
            with suppress(Exception):
                traceback.print_exc()
                print("hardmarket: this is an error of ours, and no verdict", file=sys.stderr)
    if code:
        _drop_unwritable_output()
    sys.exit(code)


def _is_wrapped_interrupt(error: BaseException) -> bool:
    """ctypes, through which z3 is called, keeps only the name of an exception in an argument."""
    return type(error).__name__ == "ArgumentError" and "KeyboardInterrupt" in str(error)


def _repeat_lost_interrupt(lost: "sys.UnraisableHookArgs") -> None:
    """Python drops a Ctrl-C that lands in a destructor, and z3's terms all have one."""
    if lost.exc_type is KeyboardInterrupt:
        threading.Timer(0.01, _thread.interrupt_main).start()
    else:
        sys.__unraisablehook__(lost)


def _drop_unwritable_output() -> None:
    """Keep the interpreter from complaining, as it exits, of what it cannot flush."""
    for stream in filter(None, (sys.__stdout__, sys.__stderr__)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
